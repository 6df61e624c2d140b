"""Units, further grids, PET, time and cohorts. The figures are worked out by hand, or by NumPy and SciPy."""

import nibabel
import numpy as np
import pytest
import SimpleITK as sitk
from dicom_files import write_pet
from scipy.spatial.distance import pdist


def placed(pixels, spacing, origin=(0, 0, 0)):
    image = sitk.GetImageFromArray(pixels)
    image.SetSpacing(spacing)
    image.SetOrigin(origin)
    return image


def test_one_hot_pixel_does_not_move_the_quartiles(icseg, truth):
    values = np.random.default_rng(1).normal(size=truth.shape).astype(np.float32)
    values[5, 15, 30] = 1e9
    row = icseg.measures(icseg.save("a.mha", values), "--labels", icseg.save("l.mha", truth))[1]
    expected = np.quantile(values[truth == 2], [0.25, 0.5, 0.75])
    assert [float(row[name]) for name in ("q1", "median", "q3")] == pytest.approx(expected, abs=0.02)


def test_diameters_and_sum(icseg):
    z, y, x = np.indices((20, 30, 40))
    thing = (np.hypot(np.hypot((x - 20 + z - 10) / 9, (y - 15) / 6), (z - 10) / 7) < 1).astype(np.uint8)
    scan = icseg.save("a.mha", placed(3 * thing, (0.5, 1, 2)))
    (row,) = icseg.measures(scan, "--labels", icseg.save("l.mha", placed(thing, (0.5, 1, 2))))
    widest = max(pdist(np.argwhere(section) * (1, 0.5)).max() for section in thing if section.sum() > 1)
    assert float(row["longest_diameter"]) == pytest.approx(pdist(np.argwhere(thing) * (2, 1, 0.5)).max())
    assert float(row["axial_diameter"]) == pytest.approx(widest)
    assert float(row["sum"]) == 3 * thing.sum() and float(row["sphericity"]) <= 1


def test_the_peak_is_the_mean_of_a_millilitre(icseg):
    # A ball of 1 ml has a radius of 6.2 mm, and so holds 7 pixels of 5 mm.
    values = np.ones((9, 9, 9), np.float32)
    values[4, 4, 4] = 15
    labels = icseg.save("l.mha", placed(np.ones(values.shape, np.uint8), (5, 5, 5)))
    (row,) = icseg.measures(icseg.save("a.mha", placed(values, (5, 5, 5))), "--labels", labels)
    assert (float(row["max"]), float(row["peak"])) == pytest.approx((15, 3))


def test_units(icseg, volume, truth):
    scan, labels = icseg.save("a.mha", volume), icseg.save("l.mha", truth)
    row = icseg.measures(scan, "--labels", labels)[1]
    assert (row["unit"], float(row["volume_ml"])) == ("mm", pytest.approx(2.8))
    row = icseg.measures(scan, "--labels", labels, "--unit", "um")[1]
    assert (row["unit"], float(row["volume"]), float(row["volume_ml"])) == (
        "um",
        pytest.approx(2.8e12),
        pytest.approx(2.8),
    )
    assert "--unit" in icseg.refusal(scan, "o.mha", "--particles", "--min-diameter", 5000)


def test_another_grid_needs_the_flag(icseg, volume, truth):
    # Linear interpolation keeps a ramp, so its mean is the centroid.
    ramp = np.broadcast_to(np.arange(-3, 54, 3, dtype=np.float32), (8, 16, 19))
    flags = icseg.save("a.mha", volume), "--labels", icseg.save("l.mha", truth), "--measure-in", "ramp.mha"
    icseg.save("ramp.mha", placed(ramp.copy(), (3, 3, 3), (-3, -3, -3)))
    assert "--resample" in icseg.refusal(*flags, "--measures", "m.csv")
    assert float(icseg.measures(*flags, "--resample")[1]["mean_2"]) == pytest.approx(29.5, abs=0.2)


@pytest.mark.parametrize(("injected", "scanned"), [("100000", "110000"), ("233000", "003000")])
def test_suv_after_one_half_life(icseg, truth, injected, scanned):
    # Half of 140 MBq is left in 70 kg, which is 1000 Bq/g.
    write_pet(icseg.folder / "pet", truth * 2000, injected, scanned)
    assert [float(row["mean"]) for row in icseg.measures("pet", "--suv")] == pytest.approx([2, 4])
    assert "--suv" in icseg.run("pet", "--measures", "plain.csv").stderr


def test_suv_names_a_missing_field(icseg, truth):
    write_pet(icseg.folder / "pet", truth, PatientWeight=None)
    assert "weight" in icseg.refusal("pet", "--suv", "--measures", "m.csv").lower()


def test_a_curve_for_each_label(icseg, truth):
    series = truth.T[..., None] * np.array([10, 30, 20], np.int16)
    nibabel.save(nibabel.Nifti1Image(series, np.eye(4)), icseg.folder / "dynamic.nii")
    nibabel.save(nibabel.Nifti1Image(truth.T, np.eye(4)), icseg.folder / "labels.nii")
    assert "--time" in icseg.refusal("dynamic.nii", "o.nii")
    rows = icseg.measures("dynamic.nii", "--labels", "labels.nii", "--time", "all")
    curve = [(row["time"], float(row["mean"])) for row in rows if row["label"] == "2"]
    assert curve == [("0", 20), ("1", 60), ("2", 40)]
    assert icseg.labels("dynamic.nii", "--time", "0,2", output="o.nii").shape == (2, *truth.shape)


def test_named_parts_of_a_path_become_columns(icseg, volume):
    for subject, visit in ("1a", "1b", "2a"):
        (icseg.folder / f"sub-{subject}").mkdir(exist_ok=True)
        icseg.save(f"sub-{subject}/sub-{subject}_{visit}.mha", volume)
    icseg.save("sub-2/sub-3_a.mha", volume)
    rows = icseg.measures("sub-{subject}/sub-{subject}_{visit}.mha", "out/{subject}/{visit}.mha", "--each")
    assert [row["subject"] + row["visit"] for row in rows[::2]] == ["1a", "1b", "2a"]
    assert (icseg.folder / "out/1/b.mha").exists()


def test_a_second_run_does_not_take_its_outputs_for_cases(icseg, volume):
    icseg.save("a.mha", volume)
    flags = "{}.mha", "{}-labels.mha", "--each"
    assert icseg.measures(*flags) == icseg.measures(*flags)


@pytest.mark.parametrize("flag", ["--measures", "--table", "--report"])
def test_a_table_never_replaces_a_scan(icseg, volume, flag):
    assert "pet.nii.gz" in icseg.refusal(icseg.save("a.mha", volume), flag, icseg.save("pet.nii.gz", volume))


def test_the_input_can_be_saved_as_it_was_read(icseg, volume):
    assert icseg.run(icseg.save("a.nrrd", volume), "--save-input", "b.mha").returncode == 0
    assert np.array_equal(icseg.load("b.mha"), volume)
