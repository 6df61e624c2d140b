#!/bin/bash
# Usage: cross.sh [windows] [arm64]. The default is both.
# Builds the engine for other platforms, runs its tests in an emulator, and compares its labels with those found here.
source "$(dirname "$0")/common.sh"

build_target icsegFingerprint
build/test/icsegFingerprint | grep ^labels >build/labels.txt

# Takes a name, an emulator, and the options that make CMake build for it.
check() {
  local name=$1 emulator=$2 folder=$root/build/$1
  shift 2
  cmake -S /usr/src/googletest -B "$folder/googletest" -G Ninja -DBUILD_GMOCK=OFF "$@" \
    -DCMAKE_INSTALL_PREFIX="$folder/prefix" >/dev/null
  cmake --build "$folder/googletest" --target install >/dev/null
  cmake -S . -B "$folder" -G Ninja -DICSEG_USE_ITK=OFF -DICSEG_BUILD_TESTS=ON -DICSEG_UNITY_BUILD=ON "$@" \
    -DCMAKE_EXE_LINKER_FLAGS=-static \
    -DCMAKE_CROSSCOMPILING_EMULATOR="$emulator" -DGTest_DIR="$folder/prefix/lib/cmake/GTest" >/dev/null
  cmake --build "$folder" --target icsegEngineTests icsegFingerprint

  ctest --test-dir "$folder" --output-on-failure --parallel "$(nproc)"
  "$emulator" "$folder"/test/icsegFingerprint* | tr -d '\r' | grep ^labels | cmp - build/labels.txt
  echo "The labels on $name equal those here."
}

(($#)) || set -- windows arm64
for platform in "$@"; do
  case $platform in
    windows)
      install_packages g++-mingw-w64-x86-64-posix wine wine64
      export WINEPREFIX=$root/build/wine WINEDEBUG=-all
      # Left alone, Wine's server stops between tests, and takes down one that is just starting.
      mkdir -p "$WINEPREFIX"
      wineserver --persistent
      trap 'wineserver --kill' EXIT
      wineboot --init
      check windows wine -DCMAKE_SYSTEM_NAME=Windows -DCMAKE_C_COMPILER=x86_64-w64-mingw32-gcc-posix \
        -DCMAKE_CXX_COMPILER=x86_64-w64-mingw32-g++-posix
      ;;
    arm64)
      install_packages g++-aarch64-linux-gnu qemu-user
      check arm64 qemu-aarch64 -DCMAKE_SYSTEM_NAME=Linux -DCMAKE_SYSTEM_PROCESSOR=aarch64 \
        -DCMAKE_C_COMPILER=aarch64-linux-gnu-gcc -DCMAKE_CXX_COMPILER=aarch64-linux-gnu-g++
      ;;
    *)
      echo "cross.sh knows windows and arm64, not $platform." >&2
      exit 2
      ;;
  esac
done
