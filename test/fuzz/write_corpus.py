"""Usage: write_corpus.py FOLDER. Writes valid files for the fuzzer to start from, each after its parser's number."""

import sys
import tempfile
from pathlib import Path

import nibabel
import nrrd
import numpy as np
import SimpleITK as sitk
import tifffile

PARSERS = (".mha", ".nrrd", ".nii", ".mrc", ".vtk", ".txt")
PIXELS = np.arange(72, dtype=np.int16).reshape(2, 3, 2, 6)


def write_samples(folder):
    for extension in PARSERS[:-1]:
        for compress in (False, True):
            for name, image in (("scalar", PIXELS[0]), ("vector", PIXELS.astype(np.float32)[..., :3]))[
                : 1 + (extension != ".mrc")
            ]:
                sitk.WriteImage(sitk.GetImageFromArray(image), folder / f"{name}{compress}{extension}", compress)
    nibabel.save(nibabel.Nifti2Image(PIXELS, np.eye(4)), folder / "second.nii")
    nrrd.write(str(folder / "text.nrrd"), PIXELS, {"encoding": "ascii", "kinds": ["list", *["domain"] * 3]})
    for name, keywords in (("imagej", {"imagej": True}), ("ome", {"ome": True}), ("shaped", {})):
        metadata = {"axes": "ZCYX", "spacing": 2, "unit": "um", "PhysicalSizeX": 0.5}
        tifffile.imwrite(folder / "a.tif", PIXELS, photometric="minisblack", metadata=metadata, **keywords)
        (folder / f"{name}.txt").write_text(tifffile.tiffcomment(folder / "a.tif"))
    (folder / "a.tif").unlink()
    (folder / "list.mha").write_text(
        "NDims = 3\nDimSize = 2 2 2\nElementType = MET_UCHAR\nElementDataFile = a%02d 1 2 1\n"
    )


with tempfile.TemporaryDirectory() as scratch:
    write_samples(Path(scratch))
    for sample in Path(scratch).iterdir():
        Path(sys.argv[1], sample.name).write_bytes(bytes([PARSERS.index(sample.suffix)]) + sample.read_bytes())

# After the files' parsers come the fields of a PET, and then contours or frames.
pet = "BQML", "", "", "START", "70", "140e6", "3600", "20240102100000", "100000", *("20240102", "110000") * 2, "60000"
Path(sys.argv[1], "pet").write_bytes(bytes([len(PARSERS)]) + "\n".join(pet).encode())
contour = [(2, 2, 3), (9, 2, 3), (9, 9, 3), (2, 9, 3)]
frame = [(1, 1, 2), (1, 0, 0), (0, 1, 0), (0, 0, 0)]
for number, points in enumerate((contour, frame), len(PARSERS) + 1):
    Path(sys.argv[1], f"labels{number}").write_bytes(bytes([number]) + np.array(points * 2, float).tobytes())
