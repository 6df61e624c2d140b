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
