#!/bin/bash
# Builds the command, and segments the Colin27 brain scan with it.
source "$(dirname "$0")/common.sh"

configure
cmake --build build --target icseg
mkdir -p build/demo
build/bin/icseg "$colin27" build/demo/labels.nii.gz --preview build/demo/preview.png --table build/demo/regions.csv
echo "The labels, a preview and a table of the regions are in $PWD/build/demo"
