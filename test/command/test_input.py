"""Files as people have them, good and bad."""

import gzip
import json
import shutil
from pathlib import Path

import numpy as np
import pydicom
import pytest
import SimpleITK as sitk
from dicom_files import write_series

PYDICOM_SAMPLES = Path(pydicom.__file__).parent / "data/test_files"
VOLUME_FORMATS = [".nii", ".nii.gz", ".nrrd", ".nhdr", ".mha", ".mhd", ".vtk", ".tif"]


@pytest.mark.parametrize("extension", VOLUME_FORMATS)
def test_formats_whole_and_in_pieces(icseg, volume, truth, extension):
    source = icseg.save("scan" + extension, volume)
    for divisions in (1, 5):
        assert np.array_equal(icseg.labels(source, "--stream-divisions", divisions, output="out" + extension), truth)


@pytest.mark.parametrize("name", ["Größe 1.Nii.Gz", "A.NRRD", "b c.Mha", "d.TIFF", "e.VTK"])
def test_names_in_any_case(icseg, volume, truth, name):
    plain = "plain." + name.lower().split(".", 1)[1]
    icseg.save(plain, volume).rename(icseg.folder / name)
    assert icseg.run(name, "out " + name).returncode == 0
    assert np.array_equal(icseg.load((icseg.folder / ("out " + name)).rename(icseg.folder / plain)), truth)


def test_a_namesake_does_not_supply_the_pixels(icseg, volume, truth):
    icseg.save("scan.nii", volume * 0)
    assert np.array_equal(icseg.labels(icseg.save("scan.nii.gz", volume)), truth)


@pytest.mark.parametrize("extension", [".png", ".tif", ".mha", ".nii"])
def test_colour(icseg, volume, truth, extension):
    grey = volume[5].astype(np.uint8)
    for green, is_colour in ((grey, False), (grey // 2, True)):
        picture = sitk.GetImageFromArray(np.dstack([grey, green, grey]), isVector=True)
        if extension == ".nii":
            # As RGB24, which SimpleITK does not write: a scalar header, with the type and the bits changed.
            header = bytearray(icseg.save("in.nii", grey).read_bytes()[:352])
            header[70:74] = np.array([128, 24], np.int16).tobytes()
            (icseg.folder / "in.nii").write_bytes(header + sitk.GetArrayFromImage(picture).tobytes())
        else:
            icseg.save("in" + extension, picture)
        assert ("luminance" in icseg.run("in" + extension, "out.png").stderr) == is_colour
        assert np.array_equal(icseg.load("out.png"), truth[5])


def test_time_points(icseg, volume, truth):
    assert np.array_equal(icseg.labels(icseg.save("one.nii", volume[None])), truth)
    assert "3 time points" in icseg.refusal(icseg.save("three.nrrd", np.stack([volume] * 3)), "out.mha")


@pytest.mark.parametrize("name", ["a.nii", "a.nii.gz", "a.nrrd"])
@pytest.mark.parametrize("dtype", [np.float32, np.float64])
def test_pixels_that_are_not_finite(icseg, volume, truth, name, dtype):
    image = volume.astype(dtype)
    image[:2], image[11, 5, 5] = np.nan, -np.inf
    assert np.array_equal(icseg.labels(icseg.save(name, image), "--stream-divisions", 4), truth * np.isfinite(image))


@pytest.mark.parametrize("compress", [False, True])
@pytest.mark.parametrize("extension", [".nii", ".nii.gz", ".nrrd", ".mha", ".vtk", ".tif", ".png", ".jpg"])
def test_truncated_files(icseg, volume, extension, compress):
    image = volume[5].astype(np.uint8) if extension in (".png", ".jpg") else volume
    path = icseg.save("scan" + extension, image, useCompression=compress)
    assert icseg.labels(path).max() >= 2
    whole = path.read_bytes()
    for length in (0, 3, 60, len(whole) // 2, len(whole) - 100):
        path.write_bytes(whole[:length])
        assert path.name in icseg.refusal(path, "labels.mha")


@pytest.mark.parametrize(
    "pack",
    [
        gzip.compress,
        lambda whole: b"".join(gzip.compress(whole[at : at + 5000]) for at in range(0, len(whole), 5000)),
        lambda whole: gzip.compress(whole) + bytes(512),
        lambda whole: gzip.compress(whole + bytes(16)),
    ],
    ids=["one member", "many members", "padded file", "padded pixels"],
)
def test_ways_of_compressing(icseg, volume, truth, pack):
    (icseg.folder / "scan.nii.gz").write_bytes(pack(icseg.save("scan.nii", volume).read_bytes()))
    assert np.array_equal(icseg.labels("scan.nii.gz"), truth)


def test_wrong_checksum(icseg, volume):
    packed = bytearray(gzip.compress(icseg.save("scan.nii", volume).read_bytes()))
    packed[-8] ^= 1
    (icseg.folder / "scan.nii.gz").write_bytes(packed)
    assert "damaged" in icseg.refusal("scan.nii.gz", "labels.mha")


@pytest.mark.parametrize("endian", ["little", "big"])
@pytest.mark.parametrize("skip", [0, 3, 6, -1])
def test_compressed_pixels_after_other_bytes(icseg, volume, truth, skip, endian):
    sizes = " ".join(map(str, volume.shape[::-1]))
    header = f"NRRD0004\ntype: short\ndimension: 3\nsizes: {sizes}\nendian: {endian}\nencoding: gzip\n"
    pixels = volume.astype(volume.dtype.newbyteorder(endian)).tobytes()
    before = b"\x7f" * (10 if skip < 0 else skip)
    (icseg.folder / "a.nrrd").write_bytes(f"{header}byte skip: {skip}\n\n".encode() + gzip.compress(before + pixels))
    assert np.array_equal(icseg.labels("a.nrrd", "--fitted", "fit.mha"), truth)
    assert icseg.load("fit.mha")[truth == 2] == pytest.approx(volume[truth == 2].mean())


def test_headers_that_promise_too_much(icseg, volume):
    nrrd = b"NRRD0004\ntype: short\ndimension: 3\nsizes: 3000 3000 3000\nendian: little\nencoding: gzip\n\n"
    (icseg.folder / "a.nrrd").write_bytes(nrrd + gzip.compress(b"abcd"))
    assert "truncated" in icseg.refusal("a.nrrd", "out.mha")
    meta = "NDims = 3\nDimSize = 99999 99999 99999\nElementType = MET_SHORT\nElementDataFile = LOCAL\n"
    (icseg.folder / "a.mha").write_text(meta)
    assert "limit" in icseg.refusal("a.mha", "out.mha")
    icseg.save("b.mhd", volume).with_suffix(".raw").unlink()
    assert "b.raw is missing" in icseg.refusal("b.mhd", "out.mha")
    assert "does not exist" in icseg.refusal("absent.nii", "out.mha")


@pytest.mark.parametrize("flag", ["--mask", "--initial"])
def test_another_grid(icseg, volume, truth, flag):
    other = sitk.GetImageFromArray(truth)
    other.SetSpacing((1, 1, 2))
    message = icseg.refusal(icseg.save("scan.mha", volume), "out.mha", flag, icseg.save("other.nrrd", other))
    assert "other.nrrd" in message and "spacing is (1, 1, 2) and not (1, 1, 1)" in message


def test_dicom_series(icseg, volume, truth):
    folder = icseg.folder / "Série 1"
    write_series(folder, volume, "1.2.3", np.arange(12) * 2.5)
    (folder / "notes.txt").write_text("not an image")
    (folder / "1.2.3-95").rename(folder / "misnamed.jpg")
    assert np.array_equal(icseg.labels(folder, "--fitted", "fitted.mha"), truth)
    assert icseg.load("fitted.mha").max() == pytest.approx(volume[truth == 2].mean())
    assert sitk.ReadImage(str(icseg.folder / "labels.mha")).GetSpacing() == pytest.approx((0.75, 0.5, 2.5))

    write_series(folder, volume[:5], "1.2.4", range(5))
    assert "5 slices, UID 1.2.4" in icseg.refusal(folder, "out.mha")
    for choice in ("2", "1.2.4"):
        assert np.array_equal(icseg.labels(folder, "--series", choice), truth[:5])


@pytest.mark.parametrize("jump", [0, 2])
def test_each_spacing_of_a_series_can_be_chosen(icseg, volume, truth, jump):
    heights = np.r_[0:25:5, 22 + jump : 36 + jump : 2]
    write_series(icseg.folder / "ct", volume, "1.2.3", heights)
    message = icseg.refusal("ct", "out.mha")
    assert "--series" in message and "5 mm apart" in message and "2 mm apart" in message
    assert np.array_equal(icseg.labels("ct", "--series", 1), truth[:5])
    assert np.array_equal(icseg.labels("ct", "--series", 2), truth[5 if jump else 4 :])


def test_broken_dicom_series(icseg, volume):
    folder = icseg.folder / "series"
    write_series(folder, volume, "1.2.3", range(12))
    for last in (folder / "1.2.3-99", folder / "1.2.3-88"):
        whole = last.read_bytes()
        for length in (140, 400, len(whole) // 2, len(whole) - 10):
            last.write_bytes(whole[:length])
            assert last.name in icseg.refusal(folder, "out.mha")
        last.write_bytes(whole)
    shutil.copy(folder / "1.2.3-95", folder / "copy")
    assert "same position" in icseg.refusal(folder, "out.mha")
    (folder / "copy").unlink()
    (folder / "1.2.3-95").unlink()
    assert "a slice is missing" in icseg.refusal(folder, "out.mha")


@pytest.mark.parametrize(
    "flags",
    [
        "--criterion best",
        "--regions 0",
        "--regions -3",
        "--sigma nan",
        "--threads 1.5",
        "--classes 256",
        "--classes 3 --regions 2",
        "--regions 5 --max-regions 4",
        "--surface-labels 1",
    ],
)
def test_wrong_command_lines(icseg, flags):
    assert "--help" in icseg.refusal("in.mha", "out.mha", *flags.split(), status=2)


def test_flags_reach_the_engine(icseg, volume, truth):
    source, mask = icseg.save("scan.mha", volume), icseg.save("mask.mha", truth - 1)
    assert np.array_equal(icseg.labels(source, "--mask", mask), truth - 1)
    assert np.array_equal(icseg.labels(source, "--initial", mask, "--no-refine"), truth)
    assert np.array_equal(icseg.labels(icseg.save("negative.mha", -volume), "--classes", "auto"), 3 - truth)
    assert icseg.labels(source, "--regions", "010").max() == 10
    assert (
        icseg.labels(source, "--sigma", 7, "--penalty-weight", 1e5, "--criterion", "BIC", "--report", "r.json").max()
        == 1
    )
    report = json.loads((icseg.folder / "r.json").read_text())
    assert (report["criterion"], report["sigma"]) == ("bic", 7)


def test_channels_and_what_is_written_about_them(icseg, volume, truth):
    flat = np.random.default_rng(1).normal(500, 5, volume.shape).astype(np.float32)
    first, second = icseg.save("flat.mha", flat), icseg.save("scan.nrrd", volume)
    outputs = ("--fitted", "f.nrrd", "--table", "t.csv", "--fractions", "s.nrrd", "--bias-field", "b.nrrd")
    labels = icseg.labels(first, "--add-channel", second, "--classes", 2, "--bias-correct", *outputs)
    assert np.array_equal(labels == labels[5, 20, 30], truth == 2)
    assert icseg.load("f.nrrd")[5, 20, 30] == pytest.approx([500, 160], abs=0.5)
    assert (icseg.folder / "t.csv").read_text().splitlines()[0].endswith("centroid_z,mean_2,sd_2")
    assert np.array_equal(icseg.load("s.nrrd").argmax(axis=-1) + 1, labels)
    assert np.array_equal(icseg.load("b.nrrd"), np.ones((*volume.shape, 2)))
    assert "small.mha" in icseg.refusal(first, "o.mha", "--add-channel", icseg.save("small.mha", volume[1:]))


def test_seeds(icseg, volume, truth):
    source, seeds = icseg.save("scan.mha", volume), np.zeros_like(truth)
    assert "no seeds" in icseg.refusal(source, "o.mha", "--seeds", icseg.save("seeds.nrrd", seeds))
    seeds[0, 0, 0], seeds[5, 20, 30] = 40, 80
    flags = (
        "--seeds",
        icseg.save("seeds.nrrd", seeds),
        "--surface",
        "s.ply",
        "--surface-labels",
        80,
        "--preview",
        "p.png",
    )
    assert np.array_equal(icseg.labels(source, *flags), 40 * truth)


def test_signed_dicom_that_was_compressed_as_unsigned(icseg):
    """The mean is that of pydicom's own decoding, in Hounsfield units."""
    icseg.labels(PYDICOM_SAMPLES / "J2K_pixelrep_mismatch.dcm", "--regions", 1, "--fitted", "f.mha")
    assert icseg.load("f.mha")[..., 0, 0] == pytest.approx(-658.4368)


def test_big_endian_dicom_of_32_bits_is_named(icseg):
    assert "big-endian" in icseg.refusal(PYDICOM_SAMPLES / "rtdose_expb.dcm", "out.mha")
