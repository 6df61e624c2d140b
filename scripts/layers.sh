#!/bin/bash
# Fails on an include that points to a higher layer. Each list runs from the lowest layer up.
source "$(dirname "$0")/common.sh"

status=0
check_layers() {
  local root=$1 layer higher
  shift
  for layer in "$root"/*/; do
    [[ " $* " == *" $(basename "$layer") "* ]] || { echo "$layer is not listed as a layer in $0" && status=1; }
  done
  while (($#)); do
    layer=$1
    shift
    higher=$(IFS='|' && echo "\.\.${*:+|$*}")
    if grep -rnE "#\s*include\s*[\"<]($higher)/" "$root/$layer"; then
      echo "$root/$layer may include only from itself and the layers below it."
      status=1
    fi
  done
}

check_layers src interface support model graph tiles arrays network passes estimation method \
  regions superpixels classes objects seeds boxes particles measures run
check_layers apps common input output slicer
if grep -n 'src' apps/CMakeLists.txt; then
  echo "The command may use only the engine's public headers."
  status=1
fi
exit "$status"
