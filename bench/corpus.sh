#!/usr/bin/env bash
# Writes the benchmark's real texts into a folder, from installed Debian packages.
set -euo pipefail

folder=${1:?usage: bench/corpus.sh FOLDER}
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
