#!/bin/bash
# Repeats the experiments of Aue and Lee (2011), prints them beside the paper's figures, and draws the plots.
source "$(dirname "$0")/common.sh"

build_target icsegExperiments icsegAcquisitions
build/experiments/icsegExperiments build/consistency.svg
build/experiments/icsegAcquisitions build/acquisitions.svg
echo "The plots are $PWD/build/consistency.svg and $PWD/build/acquisitions.svg"
