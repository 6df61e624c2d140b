#!/bin/bash
# Runs the formatters and linters. It needs the build and the environment that test.sh leaves.
source "$(dirname "$0")/common.sh"

scripts/layers.sh
install_packages git clang-format clang-tidy
make_environment build/venv ruff mypy nanobind
build/venv/bin/ruff check
build/venv/bin/ruff format --check
git ls-files -z '*.h' '*.hxx' '*.cxx' | xargs -0 clang-format --dry-run --Werror
if git grep --files-without-match 'Licensed under the Apache License' -- '*.h' '*.hxx' '*.cxx'; then
  echo "These files lack the licence header." >&2
  exit 1
fi

# Some modules and stubs are generated, so the package is checked where it is installed.
build/venv/bin/mypy --package itk_icseg --package itk_icseg_command
cp build/venv/lib/python3*/site-packages/itk/InformationCriterionSegmentationPython.pyi build/generated_stub.pyi
build/venv/bin/mypy build/generated_stub.pyi
build/venv/bin/mypy wrapping/pip/generate.py wrapping/pip/itk/Configuration/*.py benchmarks/*.py examples/*.py
build/venv/bin/mypy wrapping/pip/itk/*.py
build/venv/bin/mypy fitting/*.py

# Debian's ITK headers accept only GCC. The binding and the fuzzer are not in build/, and borrow a neighbour's flags.
python_headers=$(build/venv/bin/python -c 'import sysconfig; print(sysconfig.get_path("include"))')
{
  git ls-files '*.cxx' ':!src'

  # Most of the time goes on the standard headers, so each of the engine's folders is read as one file.
  for folder in src/*/; do
    git ls-files "$folder*.cxx" | sed "2,\$s|^|--extra-arg=-include$root/|" | paste -s -d ' '
  done
} | xargs -L 1 -P "$(nproc)" clang-tidy -p build --quiet \
  --extra-arg=-U__clang__ --extra-arg=-fgnuc-version=6.5 --extra-arg=-std=c++17 --extra-arg=-w \
  --extra-arg=-DICSEG_NO_DISPATCH --extra-arg="-I$PWD/apps" --extra-arg="-isystem$python_headers" \
  --extra-arg="-isystem$(build/venv/bin/python -m nanobind --include_dir)"
