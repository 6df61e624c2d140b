#!/bin/bash
# Usage: fuzz.sh [SECONDS]. Fuzzes the header parsers under the sanitizers. Inputs that fail are kept in build/fuzz/work.
source "$(dirname "$0")/common.sh"

install_packages cmake ninja-build clang libclang-rt-dev libgtest-dev nlohmann-json3-dev libexpat1-dev libnifti2-dev \
  zlib1g-dev
make_environment build/venv -r test/requirements.txt
CC=clang CXX=clang++ cmake -S . -B build/fuzz -G Ninja -DICSEG_USE_ITK=OFF -DICSEG_BUILD_TESTS=ON -DICSEG_BUILD_FUZZER=ON \
  -DICSEG_UNITY_BUILD=ON -DCMAKE_BUILD_TYPE=None \
  -DCMAKE_CXX_FLAGS="-O1 -g1 -fsanitize=address,undefined,fuzzer-no-link -fno-sanitize-recover=all" >/dev/null
cmake --build build/fuzz --target icsegFuzzParsers

mkdir -p build/fuzz/work/corpus
build/venv/bin/python test/fuzz/write_corpus.py build/fuzz/work/corpus
cd build/fuzz/work
with_fixed_addresses ../test/icsegFuzzParsers corpus -seed=1 -max_total_time="${1:-40}" -timeout=20 -max_len=4096 \
  -verbosity=0 -print_final_stats=1 -print_funcs=0
