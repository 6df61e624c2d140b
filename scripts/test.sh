#!/bin/bash
# Builds everything, installs the Python package into build/venv, and runs the tests.
source "$(dirname "$0")/common.sh"

install_packages insighttoolkit5-examples
build_everything
ctest --test-dir build --output-on-failure --parallel "$(nproc)"
make_environment build/venv -r test/requirements.txt
install_python_package
build/venv/bin/python -m pytest -q
