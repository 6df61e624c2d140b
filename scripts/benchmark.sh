#!/bin/bash
# Usage: benchmark.sh [peers] [objects] [boxes] [particles] [tissues] [options] [scaling] [python] [large] [huge].
# The default is all.
# The peers get an environment of their own, and the product links none of them.
source "$(dirname "$0")/common.sh"

install_packages time
build_everything
fetch_samples
make_environment build/peers -r benchmarks/requirements.txt
if (($# == 0)) || [[ " $* " =~ \ (boxes|python|large)\  ]]; then
  make_environment build/venv '.[zarr]'
fi
build/peers/bin/python -u benchmarks/benchmark.py "$@"
