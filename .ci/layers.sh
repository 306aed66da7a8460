#!/usr/bin/env bash
# Fails if a folder includes from its own layer or a later one. That rules out any cycle.
set -euo pipefail
cd "$(dirname "$0")/.."

# In order. Folders that share a line do not include each other.
layers=(
  'include/leapfind'
  'kernels/core'
  'kernels/simd kernels/skip kernels/linear'
  'kernels/numeric kernels/motif'
  'kernels/set kernels/spelling'
  'kernels/plan'
  'kernels/drivers'
  'kernels/columns kernels/unicode'
  'autotune/hardware'
  'autotune/tuner'
  'autotune/report'
  'cli/input'
  'cli python/native'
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
  for root in kernels/ autotune/ include/ ''; do
    [[ -f $root$header ]] || continue
    to=$(dirname "$root$header")
    if [[ -z ${layer_of[$from]:-} || -z ${layer_of[$to]:-} ]]; then
      echo "$file: $from or $to is in no layer; add it to $0" >&2
      status=1
    elif [[ $from != "$to" ]] && ((layer_of[$to] >= layer_of[$from])); then
      echo "$file: $from may not include $header, from $to" >&2
      status=1
    fi
  done
done < <(git grep -nE '^#include ["<]' -- include kernels autotune cli python/native)
exit $status
