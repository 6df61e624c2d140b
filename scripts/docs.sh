#!/bin/bash
# Builds the reference for C++ and Python in build/reference. Any warning is an error.
source "$(dirname "$0")/common.sh"

install_packages g++ doxygen
rm -rf build/reference
mkdir -p build/reference
doxygen docs/reference/Doxyfile

install_python_package
make_environment build/venv sphinx
build/venv/bin/sphinx-build -q --fail-on-warning --doctree-dir build/reference/doctrees docs/reference build/reference/python
echo "The reference is at $PWD/build/reference/cpp/index.html and $PWD/build/reference/python/index.html"
