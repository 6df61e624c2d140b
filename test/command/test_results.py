"""Boxes, measures, cohorts, and the files that other programs open."""

import json
import subprocess
import xml.etree.ElementTree as xml

import nrrd
import numpy as np
import pydicom
import pytest
import SimpleITK as sitk
from dicom_files import write_series

BOX = "19,7,2,40,28,10"
NAME = '=Läsion, "left"'


@pytest.fixture
def scan(icseg, volume):
    image = sitk.GetImageFromArray(volume)
    image.SetSpacing((0.5, 0.5, 2))
    image.SetOrigin((10, 20, 30))
    return icseg.save("scan.nrrd", image)


def test_millilitres_and_maximum_from_a_box(icseg, scan, volume, truth):
    (row,) = icseg.measures(scan, "--box", BOX, "--label-name", f"1={NAME}")
    assert float(row["volume_ml"]) == pytest.approx(20 * 20 * 7 * 0.5 / 1000, rel=0.03)
    assert (float(row["max"]), row["name"]) == (volume.max(), "'" + NAME)
    assert float(row["median"]) == pytest.approx(np.median(volume[truth == 2]), abs=1)


def test_a_box_from_slicer(icseg, scan):
    box = {"type": "ROI", "coordinateSystem": "RAS", "center": [-24.75, -28.75, 42], "size": [10.75, 10.75, 17]}
    (icseg.folder / "box.mrk.json").write_text(json.dumps({"markups": [box]}))
    assert np.array_equal(icseg.labels(scan, "--box", "box.mrk.json"), icseg.labels(scan, "--box", BOX))
    assert "points" in icseg.refusal(scan, "out.mha", "--box", BOX, "--inside", "box.mrk.json")


def test_a_click_in_millimetres(icseg, scan, truth):
    expected = icseg.labels(scan, "--inside", "30,18,6")
    assert np.mean(expected == (truth == 2)) > 0.98
    for system, point in (("lps", "25.1,28.9,42.4"), ("ras", "-25,-29,42")):
        assert np.array_equal(icseg.labels(scan, "--coordinates", system, f"--inside={point}"), expected)


def test_a_bad_case_loses_no_other(icseg, volume):
    icseg.save("case-a.mha", volume), icseg.save("case-c.mha", volume[:, :30])
    (icseg.folder / "case-b.mha").write_text("ObjectType = Image")
    done = icseg.run("case-{}.mha", "--each", "--measures", "all.csv")
    assert done.returncode == 1 and "case-b" in done.stderr
    assert [row["case"] + row["label"] for row in icseg.rows("all.csv")] == ["a1", "a2", "c1", "c2"]


def test_names_pass_through_a_segmentation_of_slicer(icseg, scan, truth):
    icseg.labels(scan, "--label-name", "2=left kidney", output="out.seg.nrrd")
    labels, header = nrrd.read(str(icseg.folder / "out.seg.nrrd"))
    assert np.array_equal(labels.T, truth)
    assert (header["Segment1_Name"], header["Segment1_LabelValue"]) == ("left kidney", "2")
    assert icseg.measures(scan, "--labels", "out.seg.nrrd")[1]["name"] == "left kidney"


def test_a_dicom_segmentation_refers_to_its_slices(icseg, volume, truth):
    # No multiple of 8 pixels, so that frames do not end on a byte.
    volume, truth = volume[:, :35, :43], truth[:, :35, :43]
    write_series(icseg.folder / "series", volume, "1.2.3", np.arange(12) * 2.5)
    done = icseg.run("series", "out.dcm", "--label-name", f"2={NAME}")
    assert done.returncode == 0, done.stderr
    data = pydicom.dcmread(icseg.folder / "out.dcm")
    assert (data.PatientID, data.StudyInstanceUID, data.FrameOfReferenceUID) == ("phantom", "1.2.7", "1.2.8")
    assert data.SegmentSequence[1].SegmentLabel == NAME
    found = np.zeros_like(truth)
    for frame, pixels in zip(data.PerFrameFunctionalGroupsSequence, data.pixel_array, strict=True):
        index = round(frame.PlanePositionSequence[0].ImagePositionPatient[2] / 2.5)
        source = frame.DerivationImageSequence[0].SourceImageSequence[0]
        assert source.ReferencedSOPInstanceUID == f"1.2.3.{index + 1}"
        found[index][pixels > 0] = frame.SegmentIdentificationSequence[0].ReferencedSegmentNumber
    assert np.array_equal(found, truth)


def test_a_dicom_segmentation_needs_dicom(icseg, scan):
    assert "DICOM" in icseg.refusal(scan, "out.dcm")


def test_the_module_for_slicer(icseg, scan):
    module = icseg.program.with_name("icseg-slicer")
    description = xml.fromstring(subprocess.check_output([module, "--xml"]))
    assert {"inputVolume", "find", "box", "measures"} <= {name.text for name in description.iter("name")}
    flags = ["--inputVolume", scan, "--outputVolume", "out.nrrd", "--box", "24.75,28.75,42,5.375,5.375,8.5"]
    done = subprocess.run([module, *flags], cwd=icseg.folder, capture_output=True, text=True, check=True)
    assert "<filter-progress>" in done.stdout
    assert np.array_equal(icseg.load("out.nrrd"), icseg.labels(scan, "--box", BOX))


@pytest.mark.parametrize("prompt", [("--box", "58,78,72,88,156,102"), ("--inside", "70,85,88")])
def test_a_ventricle_is_neither_its_neighbour_nor_the_head(icseg, prompt):
    # In Colin27, fluid is near 30 and grey matter near 85. A lateral ventricle holds about 10 ml.
    (row,) = icseg.measures("/usr/share/mricron/templates/ch2.nii.gz", *prompt)
    assert float(row["median"]) < 50 and 4 < float(row["volume_ml"]) < 20


def test_particles_in_colour_are_sought_in_their_own_stain(icseg):
    """Blue discs lie among green stripes, which outshine them in the luminance."""
    y, x = np.indices((200, 200))
    discs = np.hypot(y % 50 - 25, x % 50 - 25) < 10
    stripes = 100 + 100 * np.sin(x / 3 + y / 7)
    colours = np.stack([0 * stripes, stripes, 60 * discs], -1) + np.random.default_rng(0).normal(25, 3, (200, 200, 3))
    source = icseg.save("field.png", sitk.GetImageFromArray(colours.astype(np.uint8), isVector=True))
    labels = icseg.labels(source, "--particles", "--table", "table.csv", "--fitted", "fitted.mha")
    assert labels.max() == 16 and np.mean((labels > 0) == discs) > 0.99

    # Tables and fitted values still hold the luminance.
    mean = (colours.astype(np.uint8) @ [0.2125, 0.7154, 0.0721])[labels == 1].mean()
    first = icseg.rows("table.csv")[0]
    assert float(first["mean"]) == pytest.approx(mean, rel=1e-4) and "mean_2" not in first
    assert icseg.load("fitted.mha")[labels == 1] == pytest.approx(mean, rel=1e-4)
