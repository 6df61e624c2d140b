#!/bin/bash
# Tests the other builds: one without vector instructions, the CMake and Debian packages, the sdist and the wheel. Then it
# tests what needs Dask, Zarr or napari. Run test.sh first.
source "$(dirname "$0")/common.sh"

install_packages clang dpkg-dev file xvfb xauth libgl1 libegl1 libgl1-mesa-dri libglx-mesa0 libxkbcommon-x11-0 \
  libxcb-cursor0 libxcb-icccm4 libxcb-keysyms1 libxcb-shape0 libdbus-1-3 libfontconfig1 libglib2.0-0

build_target icsegScalarFingerprint
build/test/icsegFingerprint >build/fingerprint.txt
build/test/icsegScalarFingerprint | cmp - build/fingerprint.txt
xvfb-run --auto-servernum build/venv/bin/python -m pytest -q test/command/test_adoption.py

make_environment build/venv build
rm -rf build/sdist
build/venv/bin/python -m build --sdist --outdir build/sdist . >/dev/null
scripts/package.sh

outside=$(mktemp -d)
trap 'rm -rf "$outside"' EXIT
cd "$outside"

# Clang builds the sdist. The plain functions need no itk.
make_environment sdist numpy pytest
CC=clang CXX=clang++ make_environment sdist --no-deps --no-cache-dir "$root"/build/sdist/*.tar.gz
sdist/bin/python -m pytest -q -p no:cacheprovider "$root/test/python/test_functions.py"

make_environment wheel --no-compile -r "$root/test/extras/requirements.txt" "$(echo "$root"/dist/*-cp311-*.whl)[zarr,napari,vtk]"
ICSEG=$outside/wheel/bin/icseg "$root/build/venv/bin/python" -m pytest -q -p no:cacheprovider \
  "$root"/test/command/test_{manual,results}.py
NAPARI_CONFIG=$outside/napari.yaml xvfb-run --auto-servernum wheel/bin/python -m pytest -q -p no:cacheprovider "$root/test/extras"
