"""From a scan to a picture of its regions and a table of their volumes.

python scan_to_table.py SCAN PICTURE.png TABLE.csv
"""

import csv
import sys

import itk
import numpy as np


def main(scan_path: str, picture_path: str, table_path: str) -> None:
    scan = itk.imread(scan_path, itk.F)
    segmenter = itk.InformationCriterionSegmentationImageFilter.New(scan)
    segmenter.Update()
    labels = itk.array_view_from_image(segmenter.GetOutput())

    volumes = np.bincount(labels.ravel())[1:] * np.prod(scan.GetSpacing())
    with open(table_path, "w", newline="") as table:
        rows = zip(range(1, len(volumes) + 1), volumes, segmenter.GetRegionMeans(), strict=True)
        csv.writer(table).writerows([("label", "volume", "mean"), *rows])

    middle = len(labels) // 2
    pixels = itk.array_view_from_image(scan)[middle]
    grey = np.interp(pixels, np.percentile(pixels, [0.5, 99.5]), [0, 255]).astype(np.uint8)
    picture = np.dstack([grey] * 3)
    for axis in (0, 1):
        picture[labels[middle] != np.roll(labels[middle], 1, axis)] = (255, 110, 0)
    itk.imwrite(itk.image_from_array(picture, is_vector=True), picture_path)


if __name__ == "__main__":
    if len(sys.argv) != 4:
        sys.exit(__doc__)
    main(*sys.argv[1:])
