#!/bin/bash
# Runs the engine's tests under the address and undefined-behaviour sanitizers, and the threaded ones under the thread
# sanitizer.
source "$(dirname "$0")/common.sh"

install_packages g++ cmake ninja-build libgtest-dev
build_with() {
  cmake -S . -B "build/$1" -G Ninja -DICSEG_USE_ITK=OFF -DICSEG_BUILD_TESTS=ON -DICSEG_UNITY_BUILD=ON \
    -DCMAKE_BUILD_TYPE=None -DCMAKE_CXX_FLAGS="-O1 -g1 -fsanitize=$2 -fno-sanitize-recover=all" "${@:3}" >/dev/null
  cmake --build "build/$1"
}

build_with address address,undefined,float-cast-overflow
with_fixed_addresses ctest --test-dir build/address --output-on-failure --parallel "$(nproc)"

if echo 'int main() {}' | g++ -x c++ -fsanitize=thread -o build/thread-probe - && with_fixed_addresses build/thread-probe; then
  build_with thread thread -DICSEG_ENGINE_TESTS=Threads
  with_fixed_addresses ctest --test-dir build/thread --output-on-failure --parallel "$(nproc)"
else
  echo "Skipping the thread sanitizer, which cannot run on this computer."
fi
