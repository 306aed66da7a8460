#!/usr/bin/env bash
# The command's main cases and the DLL, under wine: windows.sh BUILD
# The build has zstd, but not gzip.
build=$(realpath "$1")
# shellcheck source=tests/package/common.sh
source "$(dirname "$0")/../package/common.sh"
unset XDG_CONFIG_HOME
export LC_ALL=C.UTF-8

leapfind() { wine "$build/leapfind.exe" "$@" 2>&1; }
status_of() { leapfind "$@" >/dev/null && echo 0 || echo $?; }

mkdir -p 'папка/深'
echo 'a needle, a needle' >'папка/深/文件.txt'
echo 'ÉCOLE, Straße, needle' >'папка/b.TXT'
echo 'needle' >'папка/c.txt2'
expect offsets $'2\n12' "$(leapfind find needle 'папка/深/文件.txt')"
expect "no match" 1 "$(status_of find pin 'папка/b.TXT')"
expect "a missing file" '*нет.txt*' "$(leapfind find pin нет.txt || true)"
expect "its exit code" 2 "$(status_of find pin нет.txt)"
expect Unicode $'0:école\n8:strasse' "$(leapfind find -ui -e école -e strasse 'папка/b.TXT')"
expect wildcards $'папка?b.TXT:1\nпапка?深?文件.txt:2' "$(leapfind find -c needle 'папка\*.txt' 'п*\?\*')"
expect folders 3 "$(leapfind find -rc needle папка | wc -l)"
mkdir odd
echo needle | tee odd/a. odd/nul odd/z >/dev/null
echo pin >odd/a
expect "names that Windows reads as others" '*a.*nul*z' "$(leapfind find -rl needle odd)"
expect "a folder that is met twice" 1 "$(leapfind find -Rc needle 'папка/深' 'папка/深' | wc -l)"
echo '{"a":1}' >json
printf '@Z:%s\\leapfind.exe find "{""a"":1}" json\r\n' "${build//\//\\}" >quotes.bat
expect "doubled quotes" 0 "$(wine cmd /c quotes.bat)"

# A C library in text mode would drop the CR, and stop at the 0x1A.
printf 'a\r\n\x1a\0needle' >binary
expect "standard input from a file" 5 "$(leapfind find needle <binary)"
expect "standard input from a pipe" 5 "$(leapfind find needle < <(cat binary))"
expect "standard output" '*35 0a' "$(leapfind find needle binary | od -An -tx1)"
expect "a closed pipe" 0 "$(head -c 3000000 /dev/zero | leapfind find --hex 00 | head -n 1 || true)"

seq 2000000 >numbers
for threads in 1 2; do
  expect "$threads threads" "$(grep -o 777 numbers | wc -l)" "$(leapfind find -c -j $threads 777 numbers)"
done
expect numbers 2 "$(printf 0714 | leapfind where -c --multiple-of 7 --width 2)"
expect FASTA r1:2 "$(printf '>r1\r\nGGAT\r\nCCTA\r\n' | leapfind find --fasta ATCC)"
expect UTF-16 6 "$(echo 'a игла' | iconv -f UTF-8 -t UTF-16 | leapfind find --encoding UTF-16 игла)"
expect zstd 2 "$(echo 'a needle' | zstd | leapfind find -z needle)"
expect gzip '*built without gzip*' "$(echo 'a needle' | gzip | leapfind find -z needle || true)"
expect "a byte-order mark" $'4\n6' "$(printf '\xfe\xff\0 \0a\0b' | leapfind find --classes '\w')"
expect UTF-32 12 "$(echo 'a 𝄞' | iconv -f UTF-8 -t UTF-32 | leapfind find 𝄞)"
expect "selected lines" игла "$(printf 'a\nигла\n' | iconv -f UTF-8 -t UTF-16 | leapfind find -i --select ИГЛА)"
expect "a code page" 2 "$(echo 'a игла' | iconv -f UTF-8 -t KOI8-R | leapfind find --encoding KOI8-R игла)"

expect "the DLL" $'2\r\n12\r' "$(echo 'a needle, a needle' | wine "$build/offsets_example.exe")"

expect tuning '*wrote *AppData*leapfind*.json*' "$(leapfind tune --budget 2)"
expect "the profile in use" '*AppData*' "$(leapfind info)"
cp "$WINEPREFIX"/drive_c/users/*/AppData/Roaming/leapfind/*.json профиль.json
cp "$root/kernels/plan/profiles/amd-zen3.json" linux.json
expect comparing '*профиль*linux*' "$(leapfind compare профиль.json linux.json)"
