#!/bin/bash
# Usage: benchmark.sh [peers] [scaling] [python] [large] [huge]. Without arguments it runs them all.
# The peers get an environment of their own, and the product links none of them.
source "$(dirname "$0")/common.sh"

install_packages time
build_everything
make_environment build/peers -r benchmarks/requirements.txt
if (($# == 0)) || [[ " $* " == *" python "* ]]; then
  make_environment build/venv .
fi
build/peers/bin/python benchmarks/benchmark.py "$@"
