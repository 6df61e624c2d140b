#!/bin/bash
# Repeats the experiments of Aue and Lee (2011), prints them beside the paper's figures, and draws the plot.
source "$(dirname "$0")/common.sh"

install_packages libgtest-dev
configure -DICSEG_BUILD_TESTS=ON
cmake --build build --target icsegExperiments
build/experiments/icsegExperiments build/consistency.svg
echo "The plot is $PWD/build/consistency.svg"
