#!/bin/bash
# Builds the command, and finds a brain's regions, objects, tissues and ventricle, a plate's nuclei and a CT's objects.
source "$(dirname "$0")/common.sh"

configure
cmake --build build --target icseg icseg-slicer

fetch_samples

segment() {
  build/bin/icseg "$2" "build/demo/$1.nii.gz" --preview "build/demo/$1.png" --measures "build/demo/$1.csv" "${@:3}"
}
segment regions "$colin27"
segment brain "$colin27" --objects
segment ventricle "$colin27" --box 58,78,72,88,156,102 --outside 74,134,91
segment nuclei "$samples/stardist/data/images/img2d.tif" --particles
segment tissues "${colin27/ch2/ch2bet}" --ignore-value 0 --classes 3
segment ct "$samples/pydicom/data/test_files/CT_small.dcm" --objects
echo "The labels, a preview and the measures of each are in $PWD/build/demo"
