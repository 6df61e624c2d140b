"""Opens scans and saves labels, with their place in LPS millimetres."""

import gzip
import locale
import os
import re
import subprocess
import tempfile
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import napari
import numpy as np

from itk_icseg.napari_plugin import layers
from itk_icseg_command import environment_for, find_program

_SUFFIXES = (".nii", ".nii.gz", ".nrrd", ".nhdr", ".mha", ".mhd")
_OTHER_UNIT = re.compile(rb'^(space units|units|DistanceUnits) *[:=](?![ "m?]*\r?$)(.*)', re.MULTILINE | re.IGNORECASE)


@contextmanager
def staged(path: str) -> Iterator[Path]:
    """A path to write to, which takes the place of `path` only if all goes well."""
    with tempfile.TemporaryDirectory(prefix=".icseg-", dir=Path(path).absolute().parent) as folder:
        yield Path(folder, Path(path).name)
        os.replace(Path(folder, Path(path).name), path)


def _start_of(path: Path) -> bytes:
    with path.open("rb") as file:
        return file.read(8192)


def _verify_plain_stack(slices: list[Any], folder: Path) -> None:
    """ITK drops a tilt, takes a mosaic for one slice, and gives all slices the pixel type of the first."""
    first = dict(slices[0])
    across = np.subtract(tuple(slices[-1].GetOrigin()), tuple(slices[0].GetOrigin()))
    normal = np.asarray(slices[0].GetDirection())[:, 2]
    faults = {
        "is a mosaic": any(word in str(first.get("0008|0008")) for word in ("MOSAIC", "VFRAME")),
        "is tilted": np.linalg.norm(np.cross(across, normal)) > 1e-3 * np.linalg.norm(across),
        "scales its slices differently": len(set(map(type, slices))) > 1,
    }
    for fault, is_present in faults.items():
        if is_present:
            raise ValueError(f"{folder} {fault}, which ITK misreads. Install the wheel that holds the icseg command.")


def _read_series(folder: Path) -> Any:
    import itk

    names = itk.GDCMSeriesFileNames.New(UseSeriesDetails=True, Directory=str(folder))
    series = names.GetSeriesUIDs()
    if len(series) != 1:
        raise ValueError(f"{folder} holds {len(series)} DICOM series. Put the one that you want in a folder alone.")
    _verify_plain_stack([itk.imread(name) for name in names.GetFileNames(series[0])], folder)
    image = itk.imread(str(folder))
    if dict(image).get("ITK_non_uniform_sampling_deviation", 0) > 0.05 * image.GetSpacing()[2]:
        raise ValueError(f"The slices in {folder} are not evenly spaced. One may be missing.")
    return image


def _read_file(path: Path) -> Any:
    """ITK passes over units and a NIfTI file's missing end, so those are looked at here."""
    import itk

    if unit := _OTHER_UNIT.search(_start_of(path)):
        raise ValueError(f"{path} has the unit {unit[2].decode('latin-1').strip()}. Convert it to millimetres.")
    image = itk.imread(str(path))
    if "vox_offset" in (fields := dict(image)):
        pixels = image.GetLargestPossibleRegion().GetNumberOfPixels()
        with (gzip.open if path.suffix.lower() == ".gz" else open)(path, "rb") as file:
            if file.seek(0, os.SEEK_END) < float(fields["vox_offset"]) + pixels * int(fields["bitpix"]) // 8:
                raise ValueError(f"{path} is truncated.")
    return image


def _read_with_command(path: Path, program: Path) -> Any:
    import itk

    with tempfile.TemporaryDirectory() as folder:
        # In the input's own format, the copy would keep its unit.
        copy = Path(folder, "scan.nrrd" if path.suffix.lower() in (".mha", ".mhd") else "scan.mha")
        words = [str(program), str(path.absolute()), "--save-input", str(copy), "--quiet"]
        done = subprocess.run(
            words, env=environment_for(program), capture_output=True, text=True, errors="replace", check=False
        )
        if done.returncode != 0:
            raise ValueError(done.stderr.strip())
        return itk.imread(str(copy))


def _read(name: str) -> list[tuple[Any, dict[str, Any], str]]:
    import itk

    path = Path(name)
    before = locale.setlocale(locale.LC_ALL)
    try:
        program, read_with_itk = find_program("icseg"), _read_series if path.is_dir() else _read_file
        image = _read_with_command(path, program) if program else read_with_itk(path)
    finally:
        locale.setlocale(locale.LC_ALL, before)  # Some of ITK's readers leave it at "C".
    dimension = image.GetImageDimension()
    if dimension > 3 or image.GetNumberOfComponentsPerPixel() > 1:
        raise ValueError(f"{path} has time points or components. Extract one volume first.")
    affine = np.eye(dimension + 1)
    affine[:-1, :-1] = itk.array_from_matrix(image.GetDirection())[::-1, ::-1]
    affine[:-1, -1] = tuple(image.GetOrigin())[::-1]
    placing: dict[str, Any] = {"scale": tuple(image.GetSpacing())[::-1], "units": ("mm",) * dimension}
    is_turned = dimension == 3 and not np.allclose(np.abs(affine[:-1, :-1]), np.eye(dimension), atol=1e-6)
    placing |= {"metadata": {layers.TO_PATIENT: affine}} if is_turned else {"affine": affine}
    return [(itk.array_from_image(image), {"name": path.name.split(".")[0], **placing}, "image")]


def reader_for(path: str | list[str]) -> Callable[[str], Any] | None:
    if not isinstance(path, str):
        return None
    if Path(path).is_dir():
        is_dicom = any(each.is_file() and _start_of(each)[128:132] == b"DICM" for each in Path(path).iterdir())
        return _read if is_dicom else None
    return _read if path.lower().endswith(_SUFFIXES) else None


def write_labels(path: str, data: Any, attributes: dict[str, Any]) -> list[str]:
    import itk

    placing = ("scale", "translate", "rotate", "shear", "affine", "units", "axis_labels", "multiscale", "metadata")
    layer = napari.layers.Labels(data, **{name: attributes[name] for name in placing if name in attributes})
    pixels = np.asarray(layers.finest_of(layer))
    if pixels.min() < 0 or pixels.max() > np.iinfo(np.uint32).max:
        raise ValueError("Only labels from 0 to 2^32 - 1 can be saved.")
    is_narrow = pixels.max() <= np.iinfo(np.uint16).max
    image = itk.image_from_array(pixels.astype(np.uint16 if is_narrow else np.uint32, order="C"))
    spacing = layers.spacing_of(layer)
    image.SetSpacing(spacing[::-1].tolist())
    image.SetOrigin(layers.corners_of(layer)[0, ::-1].tolist())
    image.SetDirection(itk.matrix_from_array((layers.steps_of(layer).T / spacing)[::-1, ::-1].copy()))
    with staged(path) as scratch:
        itk.imwrite(image, str(scratch), compression=True)
    return [path]
