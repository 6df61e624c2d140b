"""Labels from other tools, and back to them."""

import nibabel
import nrrd
import numpy as np
import pydicom
import pytest
from dicom_files import write_series, write_structures


@pytest.fixture(autouse=True)
def series(icseg, volume):
    write_series(icseg.folder / "ct", volume, "1.2.3", np.arange(12) * 2.0)


def square(first, end, height):
    """The contour around the pixels from `first` up to `end` along both axes of the series."""
    corners = (first, first), (end, first), (end, end), (first, end)
    return [(1 + 0.75 * (x - 0.5), 2 + 0.5 * (y - 0.5), height) for x, y in corners]


def test_contours_with_a_hole(icseg, truth):
    write_structures(icseg.folder / "rs.dcm", {"wall": [square(4, 20, 6), square(8, 12, 6), square(4, 20, 8)]})
    expected = np.zeros_like(truth)
    expected[3:5, 4:20, 4:20], expected[3, 8:12, 8:12] = 1, 0
    assert np.array_equal(icseg.labels("ct", "--labels", "rs.dcm", output="out.seg.nrrd"), expected)
    header = nrrd.read_header(str(icseg.folder / "out.seg.nrrd"))
    assert header["Segment0_Name"] == "wall"
    assert list(map(float, header["Segment0_Color"].split())) == pytest.approx([1, 0, 0.2], abs=0.01)
    assert np.array_equal(icseg.labels("ct", "--mask", "rs.dcm") > 0, expected)


def test_segments_that_overlap_are_each_measured_whole(icseg):
    write_structures(icseg.folder / "rs.dcm", {"lesion": [square(8, 12, 6)], "organ": [square(4, 20, 6)]})
    assert icseg.run("ct", "seg.dcm", "--labels", "rs.dcm").returncode == 0
    for labels in ("rs.dcm", "seg.dcm"):
        rows = icseg.measures("ct", "--labels", labels)
        assert [(row["name"], row["pixels"]) for row in rows] == [("lesion", "16"), ("organ", "256")]
    assert "overlap" in icseg.run("ct", "flat.mha", "--labels", "rs.dcm").stderr


def test_our_own_segmentation_is_read_back_and_is_no_series(icseg, truth):
    assert icseg.run("ct", "ct/seg.dcm", "--label-name", "2=肝臓").returncode == 0
    assert np.array_equal(icseg.labels("ct", "--labels", "ct/seg.dcm"), truth)
    assert icseg.measures("ct", "--labels", "ct/seg.dcm")[1]["name"] == "肝臓"


@pytest.mark.parametrize(("height", "frame"), [(7, "1.2.8"), (6, "1.2.9")], ids=["between slices", "another frame"])
def test_contours_that_do_not_fit_are_named(icseg, height, frame):
    write_structures(icseg.folder / "rs.dcm", {"wall": [square(4, 20, height)]}, frame)
    assert "rs.dcm" in icseg.run("ct", "out.mha", "--labels", "rs.dcm").stderr


def test_a_source_in_another_character_set(icseg):
    for path in (icseg.folder / "ct").iterdir():
        data = pydicom.dcmread(path)
        data.SpecificCharacterSet, data.PatientName = ["", "ISO 2022 IR 87"], "Phantom=模型"
        data.save_as(path)
    assert icseg.run("ct", "seg.dcm").returncode == 0
    assert pydicom.dcmread(icseg.folder / "seg.dcm").PatientName == "Phantom=模型"


def test_labels_that_scaling_left_beside_whole_numbers(icseg, volume, truth):
    nibabel.save(nibabel.Nifti1Image(volume.T, np.eye(4)), icseg.folder / "scan.nii")
    for name, factor in (("near.nii", 0.99998), ("far.nii", 0.7)):
        nibabel.save(nibabel.Nifti1Image(truth.T * factor, np.eye(4)), icseg.folder / name)
    assert np.array_equal(icseg.labels("scan.nii", "--labels", "near.nii"), truth)
    assert "far.nii" in icseg.refusal("scan.nii", "out.mha", "--labels", "far.nii")


def test_many_clicks_are_one_segment(icseg, volume):
    write_series(icseg.folder / "slice", volume[6:7], "1.2.4", [0.0])
    done = icseg.run("slice", "seg.dcm", *["--inside=30,18"] * 256)
    assert done.returncode == 0, done.stderr
    assert len(pydicom.dcmread(icseg.folder / "seg.dcm").SegmentSequence) == 1
