"""DICOM files as scanners write them."""

import numpy as np
import pydicom


def dataset(kind, modality, uid="1.2.3", number=1, **fields):
    data = pydicom.Dataset()
    data.SOPClassUID, data.SOPInstanceUID, data.Modality = kind, f"{uid}.{number}", modality
    data.StudyInstanceUID, data.SeriesInstanceUID, data.FrameOfReferenceUID = "1.2.7", uid, "1.2.8"
    data.PatientID = "phantom"
    data.update(fields)
    return data


def item(**fields):
    """A sequence of one item."""
    data = pydicom.Dataset()
    data.update(fields)
    return [data]


def write_series(folder, volume, uid, heights):
    """File names run against the position, and every other slice is stored with another rescale."""
    folder.mkdir(exist_ok=True)
    for index, (pixels, height) in enumerate(zip(volume, heights, strict=True)):
        data = dataset(pydicom.uid.CTImageStorage, "CT", uid, index + 1)
        data.ImagePositionPatient, data.ImageOrientationPatient = [1, 2, height], [1, 0, 0, 0, 1, 0]
        data.PixelSpacing = [0.5, 0.75]
        data.RescaleSlope, data.RescaleIntercept = (0.5, -100) if index % 2 else (1, -1024)
        stored = (pixels - float(data.RescaleIntercept)) / float(data.RescaleSlope)
        data.set_pixel_data(stored.astype(np.uint16), "MONOCHROME2", 16, generate_instance_uid=False)
        if index % 3 == 0:
            data.compress(pydicom.uid.RLELossless, generate_instance_uid=False)
        data.save_as(folder / f"{uid}-{99 - index}", enforce_file_format=True)


def write_pet(folder, volume, injected="100000", scanned="110000", **fields):
    """In Bq/ml, of 70 kg that got 140 MBq with a half-life of an hour."""
    folder.mkdir()
    tracer = item(RadiopharmaceuticalStartTime=injected, RadionuclideTotalDose=140e6, RadionuclideHalfLife=3600)
    for index, pixels in enumerate(volume):
        data = dataset(pydicom.uid.PositronEmissionTomographyImageStorage, "PT", "1.2.4", index + 1)
        data.ImagePositionPatient, data.ImageOrientationPatient = [1, 2, index], [1, 0, 0, 0, 1, 0]
        data.PixelSpacing, data.RescaleSlope, data.RescaleIntercept = [1, 1], 1, 0
        data.Units, data.DecayCorrection, data.PatientWeight = "BQML", "START", 70
        data.SeriesDate = data.AcquisitionDate = "20240102"
        data.SeriesTime = data.AcquisitionTime = scanned
        data.RadiopharmaceuticalInformationSequence = tracer
        data.update(fields)
        data.set_pixel_data(pixels.astype(np.uint16), "MONOCHROME2", 16, generate_instance_uid=False)
        data.save_as(folder / f"{index}.dcm", enforce_file_format=True)


def write_structures(path, structures, frame="1.2.8"):
    """`structures` has a list of contours for each name, and each contour is a list of points."""
    data = dataset(pydicom.uid.RTStructureSetStorage, "RTSTRUCT", "1.2.5", StructureSetLabel="outlines")
    del data.FrameOfReferenceUID
    data.StructureSetROISequence, data.ROIContourSequence = [], []
    for number, (name, contours) in enumerate(structures.items(), 1):
        data.StructureSetROISequence += item(ROINumber=number, ROIName=name, ReferencedFrameOfReferenceUID=frame)
        data.ROIContourSequence += item(ReferencedROINumber=number, ROIDisplayColor=[255, 0, 51], ContourSequence=[])
        for points in contours:
            data.ROIContourSequence[-1].ContourSequence += item(
                ContourGeometricType="CLOSED_PLANAR",
                NumberOfContourPoints=len(points),
                ContourData=np.ravel(points).tolist(),
            )
    data.file_meta = pydicom.dataset.FileMetaDataset()
    data.file_meta.TransferSyntaxUID = pydicom.uid.ImplicitVRLittleEndian
    data.save_as(path, enforce_file_format=True)
