#!/usr/bin/env bash
# Runs a program on an emulated x86-64 CPU. qemu has no AVX-512, and Bochs emulates only whole
# machines, so this boots a kernel whose initramfs holds the program and its libraries.
#
# usage: .ci/bochs.sh KERNEL CPU_MODEL [NAME=VALUE...] PROGRAM [ARGUMENT...]
set -euo pipefail

kernel=$1 model=$2
shift 2
settings=()
while [[ $1 == *=* ]]; do
  settings+=("$1")
  shift
done
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

mkdir -p "$work"/root/{bin,proc,sys,dev,tmp} "$work/iso/isolinux"
cp /bin/busybox "$work/root/bin"
strip -o "$work/root/program" "$1"
ldd "$1" | grep -oP '/\S+' | xargs cp --dereference --parents --target-directory "$work/root"
# Lazy binding saves registers with an instruction whose emulation the kernel was told to avoid.
cat >"$work/root/init" <<END
#!/bin/busybox sh
/bin/busybox --install -s /bin
mount -t proc proc /proc
mount -t sysfs sysfs /sys
mount -t devtmpfs devtmpfs /dev
env LD_BIND_NOW=1 ${settings[*]@Q} /program $(printf '%q ' "${@:2}")
echo "exit code \$?"
stty sane # waits until the serial port has sent everything
poweroff -f
END
chmod +x "$work/root/init"

cp "$kernel" "$work/iso/kernel"
cd "$work"
(cd root && find . | cpio --create --format=newc --quiet) >iso/initrd
cp /usr/lib/ISOLINUX/isolinux.bin /usr/lib/syslinux/modules/bios/ldlinux.c32 iso/isolinux
# The kernel does not boot with the features that `clearcpuid` names, as Bochs emulates them.
cat >iso/isolinux/isolinux.cfg <<END
default linux
label linux
kernel /kernel
append initrd=/initrd console=ttyS0,115200 quiet loglevel=0 mitigations=off cryptomgr.notests clearcpuid=xsaves,xsavec,pku,fsrm,aperfmperf
END
xorriso -report_about SORRY -as mkisofs -quiet -o boot.iso -b isolinux/isolinux.bin \
  -no-emul-boot -boot-load-size 4 -boot-info-table iso 2>/dev/null

cat >bochsrc <<END
megs: 1024
cpu: model=$model, ips=400000000
clock: sync=none
display_library: term
ata0-master: type=cdrom, path=boot.iso, status=inserted
boot: cdrom
com1: enabled=1, mode=file, dev=serial
speaker: enabled=0
sound: driver=dummy
log: /dev/null
panic: action=fatal
END
# Debian's build starts in its debugger, and it reports a power-off as a failure.
echo continue >debugger
touch serial
TERM=vt100 timeout "${BOCHS_SECONDS:-1500}" bochs -q -f bochsrc -rc debugger </dev/null >screen 2>&1 || true
tr -d '\r' <serial | tee output
if ! grep --quiet '^exit code' output; then
  echo "bochs.sh: the machine stopped, or ran out of time, before the program ended" >&2
  tail -n 5 screen >&2
fi
grep --quiet --line-regexp 'exit code 0' output
