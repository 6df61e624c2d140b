#!/bin/bash
# Writes to dist/ the manylinux wheels that hold the Python package, the command, and the libraries that it needs.
# One is for Python 3.11. The other serves all later versions, and is built by python3.12 or one that micromamba installs.
source "$(dirname "$0")/common.sh"

# The Debian packages whose libraries may go into the wheel. None is copyleft, so a new one must be looked at first.
bundled=(libcharls2 libdcmtk17 libdouble-conversion3 libexpat1 libgdcm3.0 libicu72 libinsighttoolkit5.2
  libjpeg62-turbo libjson-c5 liblz4-1 liblzma5 libnifti2-2 libopenjp2-7 libpng16-16 libssl3 libtbb12 libuuid1 libvtk9.1
  libxml2 libznz3 zlib1g)
compiled_in=(libcli11-dev libeigen3-dev nlohmann-json3-dev)
on_every_system=(libc6 libgcc-s1 libstdc++6)

install_packages patchelf
configure
cmake --build build --target icseg icseg-slicer
build_wheel
newer=build/venv-3.12
if [[ -x $newer/bin/pip ]] || { command -v python3.12 >/dev/null && python3.12 -m venv "$newer"; } ||
  { command -v micromamba >/dev/null && micromamba create -qy -p "$root/$newer" -c conda-forge python=3.12 pip; }; then
  build_wheel "$newer"
else
  echo "There is neither python3.12 nor micromamba, so only the wheel for Python 3.11 is made." >&2
fi
make_environment build/venv wheel 'auditwheel==6.1.*' # Later ones want a newer patchelf than Debian 12's.

for library in $(ldd build/bin/icseg build/lib/*/*.so | awk '/=>/ { print $3 }' | sort -u); do
  # Debian 12 lists some libraries under /lib, and others under /usr/lib, which is the same folder.
  package=$({ dpkg-query --search "$library" 2>/dev/null || dpkg-query --search "/usr$library"; } | cut -d: -f1)
  if [[ " ${bundled[*]} ${on_every_system[*]} " != *" $package "* ]]; then
    echo "The command needs $library from $package, whose licence has not been looked at." >&2
    exit 1
  fi
done

add_licences() {
  local package
  for package in "${bundled[@]}" "${compiled_in[@]}"; do
    install -D -m 644 "/usr/share/doc/$package/copyright" "$1/$package.txt"
  done
  install -m 644 "$(find build/venv -path '*/nanobind-*' -name LICENSE)" "$1/nanobind.txt"
  sed '/\*\//q' "$(find build/venv -name robin_map.h)" >"$1/robin_map.txt"
  echo "This software is based in part on the work of the Independent JPEG Group." >"$1/ijg.txt"
}

add_command_to() {
  local stage=$root/build/stage unpacked home library
  rm -rf "$stage"
  build/venv/bin/wheel unpack --dest "$stage" "$1" >/dev/null
  unpacked=$(echo "$stage"/*)
  home=$unpacked/itk_icseg_command
  cmake --install build --component Command --prefix "$home" --strip >/dev/null
  install -D -m 644 -t "$home/share" /usr/share/libdcmtk*/dicom.dic
  add_licences "$(echo "$unpacked"/*.dist-info)/licenses"

  build/venv/bin/wheel pack --dest-dir "$stage" "$unpacked" >/dev/null
  build/venv/bin/auditwheel repair --plat "manylinux_2_35_$(uname -m)" --wheel-dir "$stage/audited" "$stage"/*.whl \
    2>"$stage/audit.log" || { cat "$stage/audit.log"; exit 1; }

  # auditwheel keeps a search path that Debian gave a library, which then does not find those beside it.
  build/venv/bin/wheel unpack --dest "$stage/audited" "$stage"/audited/*.whl >/dev/null
  for library in "$stage"/audited/*/*.libs/*; do
    [[ $(patchelf --print-rpath "$library") != *..* ]] || patchelf --force-rpath --set-rpath '$ORIGIN' "$library"
  done
  build/venv/bin/wheel pack --dest-dir dist "$stage"/audited/*/ >/dev/null
}

mkdir -p dist
rm -f dist/*.whl
for wheel in build/wheel/*.whl; do
  add_command_to "$wheel"
done
du -h dist/*.whl
