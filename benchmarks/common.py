"""The command and the scan that the parts of the benchmark share."""

from pathlib import Path

import phantoms
from timing import Command

BUILD = Path(__file__).parent.parent / "build"
ICSEG = BUILD / "bin/icseg"
COLIN27 = Path("/usr/share/mricron/templates/ch2.nii.gz")


def labels_of(source: Path) -> Path:
    return source.with_name("labels.mha")


def icseg(source: Path, *flags: object) -> Command:
    return [ICSEG, source, labels_of(source), *flags]


def write_colin27(folder: Path) -> Path:
    """Uncompressed, so that no program's time is that of zlib."""
    return phantoms.write(folder / "colin27.mha", phantoms.read(COLIN27))
