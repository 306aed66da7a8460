#!/usr/bin/env bash
# Fails if a folder includes from its own layer or a later one. That rules out any cycle.
# The command, the Python module and the hosts may include only their own headers and the public ones.
set -euo pipefail
cd "$(dirname "$0")/.."

# In order. Folders that share a line do not include each other.
layers=(
  'include/leapfind'
  'kernels/platform'
  'kernels/core'
  'kernels/vector'
)
# A kind of search may build on those before it, in the order that the build lists them.
for kind in $(grep -oP '^set\(kind_folders \K[^)]+' kernels/CMakeLists.txt | xargs); do
  layers+=("kernels/$kind")
done
layers+=(
  'kernels/plan'
  'kernels/engine'
  'kernels/engine/columns'
  'kernels/compile'
  'kernels/like'
  'kernels/api'
  'kernels/api/c kernels/api/unicode'
  'files/platform'
  'files/chain'
  'files/source'
  'files/unpack files/decode files/records'
  'files/search'
  'files/warnings'
  'files/api'
  'autotune/platform'
  'autotune/hardware'
  'autotune/tuner'
  'autotune/report'
  'autotune/api'
  'cli/platform'
  'cli python/native hosts'
  'hosts/sqlite hosts/postgresql hosts/re2/leapfind'
)
declare -A layer_of
for index in "${!layers[@]}"; do
  for folder in ${layers[index]}; do layer_of[$folder]=$index; done
done

status=0
while IFS=: read -r file _ header; do
  from=$(dirname "$file")
  header=${header#*[\"<]}
  header=${header%[\">]*}
  for root in kernels/ autotune/ include/ hosts/ ''; do
    [[ -f $root$header ]] || continue
    to=$(dirname "$root$header")
    if [[ -z ${layer_of[$from]:-} || -z ${layer_of[$to]:-} ]]; then
      echo "$file: $from or $to is in no layer; add it to $0" >&2
      status=1
    elif [[ $from =~ ^(cli|python|hosts) && ! $to =~ ^(include|${from%%/*}) ]]; then
      echo "$file: $header is not a public header" >&2
      status=1
    elif [[ $from != "$to" ]] && ((layer_of[$to] >= layer_of[$from])); then
      echo "$file: $from may not include $header, from $to" >&2
      status=1
    fi
  done
done < <(git grep -nE '^#include ["<]' -- include kernels files autotune cli python/native hosts)
exit $status
