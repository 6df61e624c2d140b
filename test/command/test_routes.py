"""The command, the C++ filters, ITK Python, the plain functions and the manual agree."""

import csv
import json
import re
import subprocess
import sys
from pathlib import Path

import itk
import nibabel
import numpy as np
import pytest
import SimpleITK as sitk
import xarray

import itk_icseg
from itk_icseg import _engine, catalog, parameters

SCAN = "/usr/share/doc/insighttoolkit5-examples/examples/Data/KmeansTest_T1UCharRaw.nii.gz"
FUNCTIONS = {
    "Segment": "regions",
    "Objects": "objects",
    "Classify": "classes",
    "Grow": "grow",
    "Particles": "particles",
    "Pick": "pick",
    "Keep": "measure",
}


@pytest.fixture(scope="module")
def cpp_setters():
    """Pairs of a class and a parameter, as the compiler found them."""
    program = Path(__file__).parents[2] / "build/test/icsegListSetters"
    return [tuple(line.split()) for line in subprocess.check_output([program], text=True).splitlines()]


@pytest.mark.parametrize("parameter", _engine.descriptions(), ids=lambda each: each.name)
def test_every_route_has_every_parameter(icseg, root, cpp_setters, parameter):
    manual = (root / "docs/options.md").read_text("utf-8")
    assert f"`--{parameter.flag}" in manual and f"`{parameter.name}`" in manual
    assert f"--{parameter.flag} " in icseg.run("--help").stdout
    for name, entry in catalog.CLASSES.items():
        is_heeded = _engine.Task[entry.task] in parameter.tasks
        assert ((name, parameter.name) in cpp_setters) == is_heeded, name
        assert hasattr(getattr(itk, name).values()[0], f"Set{parameter.name}") == is_heeded, name
        if is_heeded and entry.task in FUNCTIONS:
            assert parameter.help in getattr(itk_icseg, FUNCTIONS[entry.task]).__doc__
            assert parameter.name in [each.name for each in parameters.keywords_of(_engine.Task[entry.task]).values()]


@pytest.fixture
def oblique(icseg):
    image = sitk.ReadImage(SCAN)[20:110, 30:100, 10:40]
    image.SetSpacing((0.9, 1.1, 2.3))
    image.SetDirection(sitk.VersorTransform((1, 2, 3), 0.4).GetMatrix())
    return str(icseg.save("scan.nii.gz", image))


def test_each_kind_of_image_gives_what_the_command_gives(icseg, oblique):
    expected = icseg.labels(oblique, "--objects", "--table", "t.csv", "--report", "r.json", "--fitted", "f.mha")
    rows = list(csv.DictReader((icseg.folder / "t.csv").read_text().splitlines()))
    report = json.loads((icseg.folder / "r.json").read_text())
    assert len(rows) > 3
    for read, pixels_of in (
        (sitk.ReadImage, sitk.GetArrayFromImage),
        (itk.imread, itk.array_from_image),
        (nibabel.load, lambda image: np.asanyarray(image.dataobj).T),
    ):
        result = itk_icseg.objects(read(oblique), full_output=True)
        assert np.array_equal(pixels_of(result.labels), expected)
        assert pixels_of(result.fitted) == pytest.approx(icseg.load("f.mha"))
        assert list(result.report) == list(report)
        assert result.report["value"] == pytest.approx(report["value"])
        assert list(result.table) == list(rows[0])
        for name, column in result.table.items():
            assert column == pytest.approx([float(row[name]) for row in rows], abs=1e-3), name
    assert np.array_equal(itk.information_criterion_object_image_filter(itk.imread(oblique)), expected)


def test_geometry_comes_back(oblique):
    nifti, simple, native = nibabel.load(oblique), sitk.ReadImage(oblique), itk.imread(oblique)
    assert np.array_equal(itk_icseg.classes(nifti, 2).affine, nifti.affine)
    assert itk_icseg.classes(nifti, 2, spacing=(1, 2, 3)).header.get_zooms() == pytest.approx((1, 2, 3))
    fractions = itk_icseg.classes(simple, 2, full_output=True).fractions
    assert (fractions.GetDirection(), fractions.GetNumberOfComponentsPerPixel()) == (simple.GetDirection(), 2)
    assert itk_icseg.classes(native, 2).GetDirection() == native.GetDirection()


def test_masks_of_other_kinds(oblique):
    nifti, simple = nibabel.load(oblique), sitk.ReadImage(oblique)
    inside = nifti.get_fdata() > 50
    for mask in (inside, simple > 50):
        assert np.array_equal(itk_icseg.regions(nifti, mask=mask).get_fdata() > 0, inside)
    moved = simple > 50
    moved.SetOrigin((1, 2, 3))
    with pytest.raises(ValueError, match="mask is on another grid"):
        itk_icseg.regions(nifti, mask=moved)


def test_xarray(volume, truth):
    coords = {"z": np.arange(12) * -2.0, "y": np.arange(36) * 0.5, "c": ["only"]}
    image = xarray.DataArray(volume[None], coords, tuple("czyx"))
    mask = xarray.DataArray(truth.T == 2, dims=tuple("xyz"))
    result = itk_icseg.regions(image, channel_axis="c", mask=mask, full_output=True)
    assert result.labels.equals(image[0].drop_vars("c").copy(data=truth - 1))
    assert (result.table["centroid_z"], result.table["centroid_y"]) == (-12, 8.75)
    with pytest.raises(ValueError, match="channel_axis='time'"):
        itk_icseg.regions(image[0].rename(z="time"))
    with pytest.raises(ValueError, match="not evenly spaced"):
        itk_icseg.regions(image[0].assign_coords(z=np.arange(12) ** 2))


def test_the_tissue_example(icseg, root):
    tissue = np.digitize(np.linalg.norm(np.indices((60, 60, 60)) - 29.5, axis=0), [14, 21, 27])
    drift = np.linspace(0.8, 1.2, 60)
    scan = np.random.default_rng(0).normal(np.take([150, 100, 40, 0], tissue) * drift, 4).clip(0)
    for name, pixels in (("t1.nii", scan), ("brain.nii", (tissue < 3).astype(np.uint8))):
        nibabel.save(nibabel.Nifti1Image(pixels, np.diag([2, 2, 2, 1])), icseg.folder / name)
    command = [sys.executable, Path(root, "examples/tissue_volumes.py"), "t1.nii", "brain.nii"]
    printed = subprocess.run(command, cwd=icseg.folder, capture_output=True, text=True, check=True).stdout
    expected = np.bincount(tissue.ravel())[2::-1] * 8 / 1000
    assert list(map(float, re.findall(r"([\d.]+) ml", printed))) == pytest.approx(expected, rel=0.03)
