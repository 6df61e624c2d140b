#!/bin/bash
# Builds everything, installs the Python package into build/venv, and runs the tests.
source "$(dirname "$0")/common.sh"

install_packages insighttoolkit5-examples dpkg-dev file
build_everything
ctest --test-dir build --output-on-failure --parallel "$(nproc)"
make_environment build/venv -r test/requirements.txt
rm -rf build/wheel
build/venv/bin/pip wheel --quiet --disable-pip-version-check --no-deps --wheel-dir build/wheel .
build/venv/bin/pip uninstall --quiet --yes itk-informationcriterionsegmentation 2>/dev/null
make_environment build/venv build/wheel/*.whl
build/venv/bin/python -m pytest -q
