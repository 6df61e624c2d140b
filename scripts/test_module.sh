#!/bin/bash
# Usage: test_module.sh [python]. Builds ITK from Debian's source package, builds this module against that build tree as
# a remote module, and runs its tests. With `python`, it builds a small part of ITK's own wrapping instead, which takes
# about an hour, and runs the Python tests of the filters there.
source "$(dirname "$0")/common.sh"

if [[ $# -gt 1 || ${1:-python} != python ]]; then
  echo "Usage: $0 [python]" >&2
  exit 2
fi
home=$root/build/module${1:+-$1}
sources=$root/build/itk-source

# apt gets lists of its own for this, so that the computer's sources stay as they are.
fetch_itk() {
  local apt=$sources.apt
  rm -rf "$apt"
  mkdir -p "$apt"/{lists/partial,parts}
  apt-get indextargets --format 'deb-src [signed-by=/usr/share/keyrings/debian-archive-keyring.gpg] $(REPO_URI) $(RELEASE) main' \
    'Identifier: Packages' 'Origin: Debian' 'Codename: bookworm' | sort -u >"$apt/sources.list"
  local options=(-qq -o "Dir::Etc::SourceList=$apt/sources.list" -o "Dir::Etc::SourceParts=$apt/parts"
    -o "Dir::State::Lists=$apt/lists" -o "Dir::Cache=$apt" -o "APT::Sandbox::User=$(id -un)")
  apt-get "${options[@]}" update
  (cd "$apt" && apt-get "${options[@]}" source insighttoolkit5 >/dev/null)
  mv "$apt"/insighttoolkit5-*/ "$sources"
  rm -rf "$apt"
}

install_packages g++ cmake ninja-build dpkg-dev libinsighttoolkit5-dev libgtest-dev libexpat1-dev libjpeg-dev libpng-dev \
  libtiff-dev zlib1g-dev
[[ -d $sources ]] || fetch_itk

# ITK would download its two style checkers.
options=(-G Ninja -DCMAKE_BUILD_TYPE=None -DCMAKE_CXX_STANDARD=17 -DBUILD_SHARED_LIBS=ON -DITK_USE_KWSTYLE=OFF
  -DITK_USE_CLANG_FORMAT=OFF)
itk_options=(-DBUILD_TESTING=OFF -DBUILD_EXAMPLES=OFF -DITK_BUILD_DEFAULT_MODULES=OFF -DITKGroup_Core=OFF -DCMAKE_CXX_FLAGS=-w)
for library in DOUBLECONVERSION EXPAT GDCM JPEG PNG TIFF ZLIB; do
  itk_options+=("-DITK_USE_SYSTEM_$library=ON")
done
if (($#)); then
  install_packages castxml
  make_environment "$home/venv" swig==4.0.2 -r test/requirements.txt # The version that ITK 5.2 asks for.
  PATH=$home/venv/bin:$PATH
  modules=(BridgeNumPy ImageFilterBase Mesh)
  options+=(-DITK_USE_SYSTEM_CASTXML=ON -DITK_USE_SYSTEM_SWIG=ON "-DPython3_EXECUTABLE=$home/venv/bin/python")
  itk_options+=(-DITK_WRAP_PYTHON=ON -DITK_WRAP_unsigned_short=ON '-DITK_WRAP_VECTOR_COMPONENTS=2;3'
    -DITK_WRAP_{signed_short,double,complex_float,rgb_unsigned_char,rgba_unsigned_char}=OFF)
  module_options=(-DBUILD_TESTING=OFF)
else
  modules=(GoogleTest ImageFilterBase ImageStatistics IOMeta LabelMap TestKernel)
  module_options=(-DBUILD_TESTING=ON -DCMAKE_CXX_FLAGS=-O1 -DICSEG_UNITY_BUILD=ON)
fi
for module in "${modules[@]}"; do
  itk_options+=("-DModule_ITK$module=ON")
done

mkdir -p "$home"
{ cmake -S "$sources" -B "$home/itk" "${options[@]}" "${itk_options[@]}" && cmake --build "$home/itk"; } >"$home/itk.log" 2>&1 ||
  { tail -n 60 "$home/itk.log"; exit 1; }

cmake -S . -B "$home/icseg" "${options[@]}" "-DITK_DIR=$home/itk" "${module_options[@]}" >"$home/icseg.log" 2>&1 ||
  { cat "$home/icseg.log"; exit 1; }
cmake --build "$home/icseg"

if (($#)); then
  PYTHONPATH=$home/itk/Wrapping/Generators/Python "$home/venv/bin/python" -m pytest -q test/python/test_filters.py
else
  ctest --test-dir "$home/icseg" --output-on-failure --no-tests=error --parallel "$(nproc)"
fi
