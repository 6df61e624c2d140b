#!/bin/bash
# Usage: score.sh FOLDER COLUMN... Scores the defaults on images with labels, as docs/benchmarks.md describes.
folder=$(realpath "${1:?Usage: $0 FOLDER COLUMN...}")
source "$(dirname "$0")/common.sh"

configure
cmake --build build --target icseg
make_environment build/venv scikit-image SimpleITK
build/venv/bin/python -u benchmarks/score_folder.py "$folder" "${@:2}"
