"""Other libraries write random mixtures of each format's forms. The pixels and the geometry must come back."""

import csv
import itertools

import mrcfile
import nibabel
import nrrd
import numpy as np
import pydicom
import pytest
import SimpleITK as sitk
import tifffile

SPACING = np.array([0.5, 0.75, 2.0])
LPS_TO_RAS = np.diag([-1, -1, 1, 1])


class Dice:
    def __init__(self, seed):
        self.rng = np.random.default_rng(seed)

    def __call__(self, *choices):
        return choices[self.rng.integers(len(choices))]

    def pixels(self, *dtypes):
        """Blocks without noise, each of which becomes a region of its own value."""
        blocks = self.rng.permutation(120)[:36].reshape(3, 3, 4)
        dtype = np.dtype(self(*dtypes))
        return (np.kron(blocks, np.ones((2, 7, 9))) - 60 * (dtype.kind != "u")).astype(dtype)

    def affine(self, shear=0.0):
        """From x, y and z to ITK's space."""
        turn, _ = np.linalg.qr(self.rng.normal(size=(3, 3)))
        affine = np.eye(4)
        affine[:3] = np.c_[turn @ [[1, 0, 0], [0, 1, shear], [0, 0, 1]] * SPACING, self.rng.uniform(-90, 90, 3)]
        return affine


@pytest.fixture(params=range(12))
def dice(request):
    return Dice(request.param)


def assert_read(icseg, dice, name, pixels, affine, *flags):
    flags = (*flags, "--fitted", "fitted.mha", "--table", "t.csv", "--stream-divisions", dice(1, 2, 5))
    labels = icseg.labels(name, *flags, output="labels.nrrd")
    assert np.array_equal(icseg.load("fitted.mha"), pixels)
    last = list(csv.DictReader((icseg.folder / "t.csv").read_text().splitlines()))[-1]
    centre = affine @ [*np.argwhere(labels == labels.max()).mean(axis=0)[::-1], 1]
    assert [float(last[f"centroid_{axis}"]) for axis in "xyz"] == pytest.approx(centre[:3], abs=0.01)


def test_tiff(icseg, dice):
    pixels = dice.pixels("u1", "i1", "u2", "i2", "u4", "i4", "f2", "f4", "f8")
    forms = {"tile": dice(None, (16, 16)), "rowsperstrip": dice(None, 5), "compression": dice(None, "zlib")}
    forms |= {"byteorder": dice("<", ">"), "bigtiff": dice(False, True), "metadata": dice(None, {"axes": "ZYX"})}
    forms["predictor"] = bool(forms["compression"]) and pixels.dtype.kind != "f" and dice(False, True)
    if dice(False, True):
        name = "a.tif"
        tifffile.imwrite(icseg.folder / name, pixels, photometric="minisblack", **forms)
    else:
        name = "slices"
        (icseg.folder / name).mkdir()
        for number, plane in enumerate(pixels, 7):
            tifffile.imwrite(icseg.folder / name / f"s{number}.tif", plane, **forms | {"metadata": None})
    assert_read(icseg, dice, name, pixels, np.diag([*SPACING, 1]), "--spacing", "0.5,0.75,2")


def test_hyperstacks(icseg, dice):
    channels = np.stack([dice.pixels("u2") for _ in range(2)])
    if dice(False, True):
        axes = "ZCYX"
        forms = {"imagej": True, "resolution": 1 / SPACING[:2], "truncate": dice(False, True)}
        metadata = {"spacing": 2, "unit": "um"}
    else:
        axes = dice("ZCYX", "CZYX")
        forms = {"ome": True, "compression": dice(None, "zlib")}
        metadata = {f"PhysicalSize{axis}": step for axis, step in zip("XYZ", SPACING, strict=True)}
    stack = np.moveaxis(channels, 0, axes.index("C"))
    tifffile.imwrite(
        icseg.folder / "a.tif", stack, photometric="minisblack", metadata={"axes": axes, **metadata}, **forms
    )
    assert "--channels" in icseg.refusal("a.tif", "out.mha")
    assert_read(icseg, dice, "a.tif", channels[1], np.diag([*SPACING / 1000, 1]), "--channels", 2)
    assert sitk.ReadImage(str(icseg.folder / "labels.nrrd")).GetSpacing() == pytest.approx(SPACING / 1000)


def test_nifti(icseg, dice):
    pixels, affine = dice.pixels("u1", "i1", "i2", "u2", "i4", "f4", "f8"), dice.affine(dice(0, 0.2))
    kind, name = dice((nibabel.Nifti1Image, "a.nii"), (nibabel.Nifti2Image, "a.nii.gz"), (nibabel.Nifti1Pair, "a.img"))
    image = kind(pixels.T, None, kind.header_class(endianness=dice("<", ">")), dtype=pixels.dtype)
    image.set_qform(LPS_TO_RAS @ dice.affine(), dice(0, 1))
    image.set_sform(LPS_TO_RAS @ affine, dice(1, 2, 4))
    slope, intercept = dice((1, 0), (0.5, -3))
    image.header.set_slope_inter(slope, intercept)
    nibabel.save(image, icseg.folder / name)
    assert_read(icseg, dice, name, pixels * float(slope) + intercept, affine)

    assert icseg.run(name, "out.nii.gz").returncode == 0
    before, after = (nibabel.load(icseg.folder / each).header for each in (name, "out.nii.gz"))
    assert (after["qform_code"], after["sform_code"]) == (before["qform_code"], before["sform_code"])
    assert after.get_sform() == pytest.approx(before.get_sform(), abs=1e-4)
    assert after.get_qform() == pytest.approx(before.get_qform(), abs=1e-4)


def test_nrrd(icseg, dice):
    pixels, affine = dice.pixels("u1", "<i2", ">i2", ">u4", "<i8", ">f4", "<f8"), dice.affine(dice(0, 0.2))
    space, stored = dice(("left-posterior-superior", affine), ("right-anterior-superior", LPS_TO_RAS @ affine))
    header = {"space": space, "space directions": stored[:3, :3].T, "space origin": stored[:3, 3]}
    path = icseg.folder / dice("a.nrrd", "a.nhdr")
    nrrd.write(str(path), pixels, header | {"encoding": dice("raw", "gzip", "ascii")}, index_order="C")
    if path.suffix == ".nhdr":
        text = path.read_text().strip().replace("\n", dice("\n", "\r\n", " \n"))
        path.write_bytes((dice("", "\ufeff") + text).encode())
    assert_read(icseg, dice, path, pixels, affine)


def test_a_form_that_is_not_read_is_named(icseg):
    nrrd.write(str(icseg.folder / "a.nrrd"), Dice(0).pixels("u1"), {"encoding": "bzip2"})
    message = icseg.refusal("a.nrrd", "out.mha")
    assert "bzip2" in message and "damaged" not in message


def test_mrc(icseg, dice):
    pixels = dice.pixels("i1", "<i2", ">i2", "u2", "f2", "f4")
    with mrcfile.new(icseg.folder / "a.mrc", pixels) as file:
        file.voxel_size = tuple(SPACING)
        file.set_extended_header(np.zeros(dice(0, 100), "V1"))
    assert_read(icseg, dice, "a.mrc", pixels, np.diag([*SPACING, 1]))


def test_dicom(icseg, dice):
    pixels, affine = dice.pixels("u1", "u2", "i2"), dice.affine(dice(0, 0.2))
    slope, intercept = dice((1, 0), (1, -1024), (0.25, 3))
    syntax = dice(pydicom.uid.ImplicitVRLittleEndian, pydicom.uid.ExplicitVRLittleEndian, pydicom.uid.RLELossless)
    shade = dice("MONOCHROME1", "MONOCHROME2")
    (icseg.folder / "series").mkdir()
    for name, index in enumerate(dice.rng.permutation(len(pixels))):
        data = pydicom.Dataset()
        data.SOPClassUID, data.SOPInstanceUID, data.SeriesInstanceUID = pydicom.uid.CTImageStorage, f"1.2.{name}", "1.3"
        data.ImagePositionPatient = (affine @ [0, 0, index, 1])[:3].round(3).tolist()
        data.ImageOrientationPatient = (affine[:3, :2] / SPACING[:2]).T.ravel().round(5).tolist()
        data.PixelSpacing, data.RescaleSlope, data.RescaleIntercept = SPACING[1::-1].tolist(), slope, intercept
        data.set_pixel_data(pixels[index], shade, 8 * pixels.itemsize)
        if syntax.is_compressed:
            data.compress(syntax)
        data.file_meta.TransferSyntaxUID = syntax
        data.save_as(icseg.folder / f"series/{name}", enforce_file_format=True)
    # Slices are stacked along the normal of their plane.
    if np.linalg.det(affine) < 0:
        pixels, affine = pixels[::-1], affine @ [[1, 0, 0, 0], [0, 1, 0, 0], [0, 0, -1, len(pixels) - 1], [0, 0, 0, 1]]
    assert_read(icseg, dice, "series", pixels * float(slope) + intercept, affine)


def test_a_mask_that_is_turned_and_cropped(icseg, dice):
    pixels, affine = dice.pixels("i2").T, dice.affine()
    inside = np.zeros(pixels.shape, np.uint8)
    inside[4:30, 3:20, 1:5] = dice.rng.random((26, 17, 4)) < 0.8
    turn = np.c_[dice(*itertools.permutations(range(3))), dice.rng.choice([-1, 1], 3)]
    nibabel.save(nibabel.Nifti1Image(pixels, affine), icseg.folder / "a.nii")
    nibabel.save(
        nibabel.Nifti1Image(inside, affine).slicer[4:30, 3:, 1:5].as_reoriented(turn), icseg.folder / "mask.nii"
    )
    labels = icseg.labels("a.nii", "--mask", "mask.nii", "--stream-divisions", dice(1, 3))
    assert np.array_equal(labels.T > 0, inside)
