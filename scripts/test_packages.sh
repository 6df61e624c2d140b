#!/bin/bash
# Installs the sdist and the wheel outside the checkout, and tests what needs Dask, Zarr or napari. Run test.sh first.
source "$(dirname "$0")/common.sh"

install_packages clang patchelf xvfb xauth libgl1 libegl1 libgl1-mesa-dri libglx-mesa0 libxkbcommon-x11-0 \
  libxcb-cursor0 libxcb-icccm4 libxcb-keysyms1 libxcb-shape0 libdbus-1-3 libfontconfig1 libglib2.0-0
make_environment build/venv build 'auditwheel==6.1.*' # Later ones want a newer patchelf than Debian 12's.
rm -rf build/dist
build/venv/bin/python -m build --sdist --outdir build/dist . >/dev/null
build/venv/bin/auditwheel repair --plat "manylinux_2_35_$(uname -m)" --wheel-dir build/dist build/wheel/*.whl

outside=$(mktemp -d)
trap 'rm -rf "$outside"' EXIT
cd "$outside"

# Clang builds the sdist. The plain functions need no itk.
make_environment sdist numpy pytest
CC=clang CXX=clang++ make_environment sdist --no-deps --no-cache-dir "$root"/build/dist/*.tar.gz
sdist/bin/python -m pytest -q -p no:cacheprovider "$root/test/python/test_functions.py"

make_environment wheel --no-compile -r "$root/test/extras/requirements.txt" "$(echo "$root"/build/dist/*.whl)[zarr,napari]"
NAPARI_CONFIG=$outside/napari.yaml xvfb-run --auto-servernum wheel/bin/python -m pytest -q -p no:cacheprovider "$root/test/extras"
