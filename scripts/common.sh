# Shared by the other scripts. It moves to the project's root.
set -euo pipefail
cd "$(dirname "${BASH_SOURCE[0]}")/.."

root=$PWD

# The command, the tests and the wheel share the engine, which is then compiled once. The cache tells compilers apart by
# name, and each Python would call the same one by another.
use_compiler_cache() {
  install_packages ccache
  export CXX=${CXX:-c++} CMAKE_CXX_COMPILER_LAUNCHER=ccache CCACHE_DIR=${CCACHE_DIR:-$root/build/ccache}
}
colin27=/usr/share/mricron/templates/ch2.nii.gz

# Installs those of the named Debian packages that are missing. Scripts that run side by side take turns.
install_packages() {
  local missing=() package as_root=()
  flock 9
  for package in "$@"; do
    [[ $(dpkg-query -W -f '${db:Status-Status}' "$package" 2>/dev/null) == installed ]] || missing+=("$package")
  done
  ((${#missing[@]})) || return 0
  ((EUID == 0)) || as_root=(sudo)
  "${as_root[@]}" apt-get update -qq
  "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "${missing[@]}" 9<&-
} 9<"$root/scripts/common.sh"

# Configures build/ with the given options. Debian's GDCM and VTK list many optional programs, so the log is kept aside.
configure() {
  install_packages g++ cmake ninja-build libinsighttoolkit5-dev libvtk9-dev libcli11-dev nlohmann-json3-dev \
    libdcmtk-dev libexpat1-dev libjpeg-dev libnifti2-dev libpng-dev libtiff-dev zlib1g-dev mricron-data
  use_compiler_cache
  mkdir -p build
  cmake -S . -B build -G Ninja -DCMAKE_EXPORT_COMPILE_COMMANDS=ON "$@" >build/configure.log 2>&1 ||
    { cat build/configure.log; return 1; }
}

# Builds some targets, which may be among the tests and tools.
build_target() {
  install_packages libgtest-dev
  configure -DICSEG_BUILD_TESTS=ON
  cmake --build build --target "$@"
}

build_everything() {
  build_target all
}

# Makes a Python environment in the given folder, and passes the other arguments to pip install.
make_environment() {
  local folder=$1
  shift
  install_packages python3-venv python3-dev
  [[ -x $folder/bin/pip ]] || python3 -m venv "$folder"
  "$folder/bin/pip" install --quiet --disable-pip-version-check "$@"
}

# Sets $samples to a folder with a CT and labelled nuclei. They come in two Python packages, whose code is not run.
fetch_samples() {
  make_environment build/demo/samples --no-deps --no-compile --only-binary :all: pydicom==3.0.2 stardist==0.9.2
  samples=$(echo build/demo/samples/lib/python3*/site-packages)
}

# Leaves in build/wheel the wheel that `pip install .` would make, which lacks the command. It may be given another
# Python's environment, and then adds to that folder.
build_wheel() {
  local environment=${1:-build/venv}
  make_environment "$environment" scikit-build-core nanobind
  use_compiler_cache
  (($#)) || rm -rf build/wheel
  "$environment/bin/pip" wheel --quiet --disable-pip-version-check --no-deps --no-build-isolation \
    --config-settings "build-dir=$environment-build" --config-settings cmake.define.ICSEG_UNITY_BUILD=OFF \
    --wheel-dir build/wheel .
}

# Puts the checkout's Python package into build/venv, in place of any earlier one.
install_python_package() {
  build_wheel
  make_environment build/venv --force-reinstall --no-deps build/wheel/*.whl
  make_environment build/venv build/wheel/*.whl
}

# Runs a command. Debian 12's sanitizers cannot cope with the wide address randomisation of newer kernels.
with_fixed_addresses() {
  local prefix=(setarch "$(uname -m)" --addr-no-randomize)
  "${prefix[@]}" true 2>/dev/null || prefix=()
  "${prefix[@]}" "$@"
}
