#!/bin/bash
# Repeats the experiments of Aue and Lee (2011), prints them beside the paper's figures, and draws the plot.
source "$(dirname "$0")/common.sh"

build_target icsegExperiments
build/experiments/icsegExperiments build/consistency.svg
echo "The plot is $PWD/build/consistency.svg"
