#!/usr/bin/env bash
# Writes the benchmark's real texts into two folders, from installed Debian packages.
set -euo pipefail

folder=${1:?usage: bench/corpus.sh FOLDER}/development
mkdir -p "$folder"

# Keeps up to 5 MB of what a command prints, unless the file is there already.
keep() {
  local name=$1
  shift
  [[ -s $folder/$name ]] && return
  head -c 5000000 <("$@" 2>/dev/null) >"$folder/$name"
  if [[ ! -s $folder/$name ]]; then
    rm "$folder/$name"
    echo "skipped: $name (its package is not installed)" >&2
  fi
}

sequence() { zcat "$1" | grep -v '^>' | tr -d '\n'; }
library_source() { find /usr/include/c++ -path '*/bits/*' -type f -print0 | LC_ALL=C sort -z | xargs -0 -r cat; }

keep english bible -l9999 gen1:1-rev22:21
keep dna sequence /usr/share/doc/bowtie/examples/genomes/NC_008253.fna.gz
keep protein sequence /usr/share/doc/mmseqs2/example-data/DB.fasta.gz
keep chinese cat /usr/share/games/fortunes/chinese
keep source library_source
keep executable cat "$(command -v cmake)"

# Without the indentation and the rules of its tables.
guide() {
  local encoding=UTF-8
  [[ $1 == ru ]] && encoding=KOI8-R
  zcat "/usr/share/doc/installation-guide-amd64/$1/install.$1.txt.gz" | iconv -f "$encoding" -t UTF-8 |
    sed 's/━\|─//g' | tr -s ' '
}
mkdir -p "$folder/languages"
for language in fr ko ru; do keep "languages/$language" guide "$language"; done

# Kinds of text that only the built-in byte frequencies are counted from.
mkdir -p "$folder/kinds"
counting() { seq -w 0 999999 | tr -d '\n'; }
wide_prose() { head -qc 400000 "$folder/english" "$folder"/languages/fr | iconv -c -f UTF-8 -t UTF-16LE; }
keep kinds/logs cat /var/log/dpkg.log /var/log/apt/history.log
keep kinds/digits counting
keep kinds/utf16 wide_prose

# For the suite `rows`.
mkdir -p "$folder/rows"
keep rows/english bible -l9999 gen1:1-rev22:21
keep rows/source library_source
keep rows/executable cat "$(command -v cmake)"
keep rows/status cat /var/lib/dpkg/status

# These never set a constant or a table: they only show whether what the others set holds.
folder=$1/held-out
mkdir -p "$folder"
fortunes() { find "/usr/share/games/fortunes/$1" -type f ! -name '*.dat' -print0 | LC_ALL=C sort -z | xargs -0 -r cat; }
in_utf16() { fortunes de | iconv -c -f UTF-8 -t UTF-16LE; }
digits_of_pi() { pi 3000000 | tr -d '.\n'; }
english_fortunes() { find /usr/share/games/fortunes -maxdepth 1 -type f -name '[a-z]*' ! -name '*.*' -print0 |
  LC_ALL=C sort -z | grep -zvE '/(chinese|song100|tang300)$' | xargs -0 -r cat; }

keep prose english_fortunes
keep russian fortunes ru
keep utf16 in_utf16
keep genome sequence /usr/share/doc/abacas-examples/SS_SC84.dna.gz
keep digits digits_of_pi
keep machine-code cat /usr/bin/perl
keep records zcat /usr/share/doc/theseus/examples/1s40.pdb.gz

mkdir -p "$folder/languages"
keep languages/english english_fortunes
keep languages/german fortunes de
keep languages/russian fortunes ru
keep languages/greek guide el
keep languages/vietnamese guide vi
keep languages/chinese guide zh_CN

mkdir -p "$folder/rows"
system_headers() { find /usr/include/linux -type f -print0 | LC_ALL=C sort -z | xargs -0 -r cat; }
keep rows/logs cat /var/log/dpkg.log /var/log/apt/history.log /var/log/apt/term.log
keep rows/packages apt-cache dumpavail
keep rows/source system_headers
keep rows/machine-code cat /usr/bin/perl
keep rows/prose english_fortunes
