#!/bin/bash
# Writes to dist/ the manylinux wheel that holds the Python package, the command, and the libraries that it needs.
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
make_environment build/venv wheel 'auditwheel==6.1.*' # Later ones want a newer patchelf than Debian 12's.

stage=$root/build/stage
rm -rf "$stage" dist/*.whl
build/venv/bin/wheel unpack --dest "$stage" build/wheel/*.whl >/dev/null
unpacked=$(echo "$stage"/*)
home=$unpacked/itk_icseg_command
cmake --install build --component Command --prefix "$home" --strip >/dev/null
install -D -m 644 -t "$home/share" /usr/share/libdcmtk*/dicom.dic

for library in $(ldd "$home/bin/icseg" "$home"/lib/*/*.so | awk '/=>/ { print $3 }' | sort -u); do
  # Debian 12 lists some libraries under /lib, and others under /usr/lib, which is the same folder.
  package=$({ dpkg-query --search "$library" 2>/dev/null || dpkg-query --search "/usr$library"; } | cut -d: -f1)
  if [[ " ${bundled[*]} ${on_every_system[*]} " != *" $package "* ]]; then
    echo "The command needs $library from $package, whose licence has not been looked at." >&2
    exit 1
  fi
done

licences=$(echo "$unpacked"/*.dist-info)/licenses
for package in "${bundled[@]}" "${compiled_in[@]}"; do
  install -D -m 644 "/usr/share/doc/$package/copyright" "$licences/$package.txt"
done
install -m 644 "$(find build/venv -path '*/nanobind-*' -name LICENSE)" "$licences/nanobind.txt"

build/venv/bin/wheel pack --dest-dir "$stage" "$unpacked" >/dev/null
build/venv/bin/auditwheel repair --plat "manylinux_2_35_$(uname -m)" --wheel-dir "$stage/audited" "$stage"/*.whl \
  2>"$stage/audit.log" || { cat "$stage/audit.log"; exit 1; }

# auditwheel keeps a search path that Debian gave a library, which then does not find those beside it.
build/venv/bin/wheel unpack --dest "$stage/audited" "$stage"/audited/*.whl >/dev/null
for library in "$stage"/audited/*/*.libs/*; do
  [[ $(patchelf --print-rpath "$library") != *..* ]] || patchelf --force-rpath --set-rpath '$ORIGIN' "$library"
done
mkdir -p dist
build/venv/bin/wheel pack --dest-dir dist "$stage"/audited/*/ >/dev/null
du -h dist/*.whl
