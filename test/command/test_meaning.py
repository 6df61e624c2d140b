"""Fields that say what a file's numbers mean are honoured, or refused by name."""

import gzip
from pathlib import Path

import nrrd
import numpy as np
import pydicom
import pytest
import SimpleITK as sitk
import tifffile
from dicom_files import dataset, item


def as_one_label(icseg, source):
    (row,) = icseg.measures(source, "--regions", 1)
    return row


def test_enhanced_dicom(icseg, volume, truth):
    """The frames are shuffled, and each has a rescale of its own."""
    order = np.random.default_rng(0).permutation(len(volume))
    data = dataset(pydicom.uid.EnhancedCTImageStorage, "CT")
    data.SharedFunctionalGroupsSequence = item(
        PixelMeasuresSequence=item(PixelSpacing=[0.5, 0.75]),
        PlaneOrientationSequence=item(ImageOrientationPatient=[1, 0, 0, 0, 1, 0]),
    )
    data.PerFrameFunctionalGroupsSequence = [
        item(
            PlanePositionSequence=item(ImagePositionPatient=[1, 2, 3 * int(index)]),
            PixelValueTransformationSequence=item(RescaleSlope=1, RescaleIntercept=-100 * int(index)),
        )[0]
        for index in order
    ]
    data.set_pixel_data((volume[order] + 100 * order[:, None, None]).astype(np.uint16), "MONOCHROME2", 16)
    data.save_as(icseg.folder / "scan.dcm", enforce_file_format=True)
    assert np.array_equal(icseg.labels("scan.dcm"), truth)
    row = as_one_label(icseg, "scan.dcm")
    assert (float(row["mean"]), float(row["volume"])) == pytest.approx((volume.mean(), volume.size * 1.125))


@pytest.mark.filterwarnings("ignore:The DICOM readers are highly experimental")
def test_a_siemens_mosaic_lies_where_nibabel_puts_it(icseg):
    from nibabel.nicom import dicomwrappers

    with gzip.open(Path(dicomwrappers.__file__).parent / "tests/data/siemens_dwi_0.dcm.gz") as file:
        data = pydicom.dcmread(file)
    data.PixelData = np.random.default_rng(0).integers(0, 4000, data.pixel_array.shape, np.uint16).tobytes()
    data.save_as(icseg.folder / "mosaic.dcm")
    mosaic = dicomwrappers.wrapper_from_file(icseg.folder / "mosaic.dcm")
    volume = mosaic.get_data()
    assert volume.shape == (128, 128, 48)
    value = volume[20, 90, 37]
    is_ignored = icseg.labels("mosaic.dcm", "--ignore-value", value) == 0
    assert is_ignored.sum() == np.count_nonzero(volume == value)
    labels = sitk.ReadImage(str(icseg.folder / "labels.mha"))
    for index in np.argwhere(volume == value):
        assert labels[labels.TransformPhysicalPointToIndex((mosaic.affine @ [*index, 1])[:3].tolist())] == 0

    del data[0x0029, 0x1010]
    data.save_as(icseg.folder / "mosaic.dcm")
    assert "private tags" in icseg.refusal("mosaic.dcm", "out.mha")


def test_a_united_imaging_mosaic(icseg, volume, truth):
    data = dataset(pydicom.uid.MRImageStorage, "MR", ImageType=["ORIGINAL", "PRIMARY", "M", "VFRAME"])
    block = data.private_block(0x0065, "Image Private Header", create=True)
    block.add_new(0x51, "SQ", [item(ImagePositionPatient=[0, 0, -2 * index])[0] for index in range(12)])
    picture = volume.reshape(3, 4, 36, 44).swapaxes(1, 2).reshape(108, 176)
    data.set_pixel_data(picture.astype(np.uint16), "MONOCHROME2", 16)
    data.save_as(icseg.folder / "mosaic.dcm", enforce_file_format=True)
    assert np.array_equal(icseg.labels("mosaic.dcm"), truth[::-1])


def test_high_throughput_jpeg_2000(icseg):
    """OpenJPH encoded the stream from these pixels."""
    pixels = np.full((16, 20), 300, np.uint16)
    pixels[4:12, 6:15] = 2100
    stream = bytes.fromhex(
        "ff4fff5100294000000000140000001000000000000000000000001400000010000000000000000000010f0101ff500008000200"
        "00000aff52000c00020001000504044001ff5c00132088909090909090909090909090888888ff64001700014f70656e4a504820"
        "56657220302e32362e332eff90000a0000000001290001ff93c000262bfa05077400c00012805802077400c00013400013c00013"
        "00b6fe028774009464d300c234003ef103877400c000155000057400015200d1807ae0fe00c1940019511a369f2cf4f7002201bf"
        "9600819a6da68b0146b400c00016f400016ec00016e83fa0b21b27bbe1e40f4a201934764be36e31d08c01db388c5a31808f9a00"
        "bd018aa18f62e8a3c5d70018233ec6888fa7f0007005d1e2f20478da007d18d41553574c5fc36703dd61740fa3bffd049f233888"
        "3a21010e9b00c0002de80005d240002d10607089072ff1e083cf7ff0f9dfef9c108c43f8a7bf189f1f810f410f7001e028f1e083"
        "0f2e11fc0d130d36d86013bf900004232940f7eca0b00107463029a4a3530182050f1efc9a800405205c020f420f7c00ffd9"
    )
    data = dataset(pydicom.uid.CTImageStorage, "CT")
    data.set_pixel_data(pixels, "MONOCHROME2", 16)
    data.PixelData, data.file_meta.TransferSyntaxUID = pydicom.encaps.encapsulate([stream]), pydicom.uid.HTJ2KLossless
    data["PixelData"].VR, data["PixelData"].is_undefined_length = "OB", True
    data.save_as(icseg.folder / "scan.dcm", enforce_file_format=True)
    icseg.labels("scan.dcm", "--fitted", "fitted.mha")
    assert np.array_equal(icseg.load("fitted.mha").squeeze(), pixels)


def test_palette_dicom(icseg, truth):
    data = dataset(pydicom.uid.SecondaryCaptureImageStorage, "OT")
    data.set_pixel_data(truth[5].astype(np.uint8), "PALETTE COLOR", 8)
    for colour, levels in {"Red": (0, 200, 10, 0), "Green": (0, 20, 90, 0), "Blue": (0, 5, 250, 0)}.items():
        data.add_new(f"{colour}PaletteColorLookupTableDescriptor", "US", [4, 0, 16])
        data.add_new(f"{colour}PaletteColorLookupTableData", "OW", (np.array(levels, "<u2") * 257).tobytes())
    data.save_as(icseg.folder / "picture.dcm", enforce_file_format=True)
    rows = icseg.measures("picture.dcm", "--channels", "all")
    colours = np.array([[float(row[name]) for name in ("mean", "mean_2", "mean_3")] for row in rows])
    assert colours / colours.max() == pytest.approx(np.array([[200, 20, 5], [10, 90, 250]]) / 250)


def test_ultrasound_regions_and_padding(icseg, volume):
    data = dataset(pydicom.uid.UltrasoundImageStorage, "US")
    data.SequenceOfUltrasoundRegions = item(
        PhysicalUnitsXDirection=3, PhysicalUnitsYDirection=3, PhysicalDeltaX=0.02, PhysicalDeltaY=0.03
    )
    pixels = volume[0].astype(np.uint16)
    pixels[:6] = 4000
    data.set_pixel_data(pixels, "MONOCHROME2", 16)
    data.add_new("PixelPaddingValue", "US", 4000)
    data.save_as(icseg.folder / "echo.dcm", enforce_file_format=True)
    assert float(as_one_label(icseg, "echo.dcm")["volume"]) == pytest.approx(pixels[6:].size * 0.2 * 0.3)


def test_gated_frames_are_no_slices(icseg, volume):
    data = dataset(pydicom.uid.NuclearMedicineImageStorage, "NM", SpacingBetweenSlices=2)
    data.TimeSlotVector, data.SliceVector = [1] * 6 + [2] * 6, list(range(1, 7)) * 2
    data.set_pixel_data(volume.astype(np.uint16), "MONOCHROME2", 16)
    data.save_as(icseg.folder / "heart.dcm", enforce_file_format=True)
    assert "gated" in icseg.refusal("heart.dcm", "out.mha")


def test_the_scale_and_unit_of_a_metaimage(icseg, volume):
    path = icseg.save("scan.mha", volume)
    fields = b"DistanceUnits = um\nElementToIntensityFunctionSlope = 2\nElementToIntensityFunctionOffset = -7\n"
    path.write_bytes(path.read_bytes().replace(b"ElementType", fields + b"ElementType", 1))
    row = as_one_label(icseg, path)
    assert (float(row["mean"]), float(row["volume"])) == pytest.approx((2 * volume.mean() - 7, volume.size * 1e-9))


def test_the_calibration_of_imagej(icseg, volume):
    metadata = {"axes": "ZYX", "cf": 0, "c0": -32768, "c1": 1}
    tifffile.imwrite(icseg.folder / "scan.tif", volume.astype(np.uint16) + 32000, imagej=True, metadata=metadata)
    assert float(as_one_label(icseg, "scan.tif")["mean"]) == pytest.approx(volume.mean() - 768)


@pytest.mark.parametrize("extension", ["nii", "nrrd", "mha", "vtk", "tif"])
@pytest.mark.parametrize("seed", range(4))
def test_every_writer_keeps_the_size_of_a_pixel(icseg, volume, extension, seed):
    random = np.random.default_rng(seed)
    unit, millimetres = [("mm", 1), ("um", 1e-3), ("cm", 10), ("nm", 1e-6)][seed]
    steps = random.uniform(0.3, 3, 3)
    header = {"space dimension": 3, "space directions": np.diag(steps), "space units": [unit] * 3}
    nrrd.write(str(icseg.folder / "scan.nrrd"), volume.T, header)
    icseg.labels("scan.nrrd", output=f"out.{extension}")
    measured = float(as_one_label(icseg, f"out.{extension}")["volume"])
    assert measured == pytest.approx(volume.size * np.prod(steps * millimetres), rel=1e-4, abs=0)
    if extension == "tif":
        with tifffile.TiffFile(icseg.folder / "out.tif") as file:
            across, per = file.pages[0].tags["XResolution"].value
            assert file.imagej_metadata["spacing"] * across / per == pytest.approx(steps[2] / steps[0], rel=1e-4)
    else:
        expected = steps if extension == "nrrd" else steps * millimetres
        found = sitk.ReadImage(str(icseg.folder / f"out.{extension}")).GetSpacing()
        assert found == pytest.approx(expected, rel=1e-4, abs=0)
