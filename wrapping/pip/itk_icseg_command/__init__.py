"""Starts the programs that the wheel holds. This is apart from itk_icseg, so that NumPy need not load first."""

import os
import signal
import sys
from pathlib import Path
from typing import NoReturn

HOME = Path(__file__).parent

HOW_TO_GET_IT = """\
{name}: this package was built from source, which gives the Python functions but not the command.
To get the command on Debian 12, run scripts/package.sh in a checkout, and install the wheel that it leaves in dist/.
Or run scripts/demo.sh there, which builds it as build/bin/icseg."""


def find_program(name: str) -> Path | None:
    """The wheel's own program, or else one that was installed otherwise and that this launcher would hide."""
    for folder in [HOME / "bin", *HOME.glob("lib/*/slicer"), *map(Path, os.get_exec_path())]:
        if _is_compiled(folder / name):
            return folder / name
    return None


def _is_compiled(path: Path) -> bool:
    """Pip's launchers are scripts, or Windows programs, which the command never is."""
    try:
        with path.open("rb") as file:
            return os.access(path, os.X_OK) and file.read(2) not in (b"#!", b"MZ")
    except OSError:
        return False


def required_program(name: str) -> Path:
    return find_program(name) or sys.exit(HOW_TO_GET_IT.format(name=name))


def environment_for(program: Path) -> dict[str, str]:
    dictionary = {"DCMDICTPATH": str(HOME / "share/dicom.dic")} if program.is_relative_to(HOME) else {}
    return {**os.environ, **dictionary}


def _become(name: str) -> NoReturn:
    program = required_program(name)
    # Python ignores these, and the program would inherit that.
    for number in (signal.SIGPIPE, signal.SIGXFSZ):
        signal.signal(number, signal.SIG_DFL)
    os.execve(program, [str(program), *sys.argv[1:]], environment_for(program))


def icseg() -> NoReturn:
    _become("icseg")


def icseg_slicer() -> NoReturn:
    _become("icseg-slicer")
