"""Runs one peer from file to file: python peers.py NAME PARAMETER INPUT OUTPUT.

Seeds, masks and boxes lie beside the input, as seeds.mha, mask.mha and boxes.npy.
"""

import pkgutil
import sys
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path

import numpy as np
import SimpleITK as sitk


def slic(image: sitk.Image, grid: float) -> sitk.Image:
    return sitk.SLIC(image, [int(grid)] * image.GetDimension())


def watershed(image: sitk.Image, level: float) -> sitk.Image:
    gradient = sitk.GradientMagnitudeRecursiveGaussian(image, 1.0)
    return sitk.MorphologicalWatershed(gradient, level, markWatershedLine=False)


def region_merging(image: sitk.Image, coarseness: float) -> sitk.Image:
    """Statistical region merging gives each region's mean, and wants 8 bits."""
    import dpm_srm

    pixels = sitk.GetArrayFromImage(sitk.Cast(sitk.RescaleIntensity(image, 0, 255), sitk.sitkUInt8))
    merger = (dpm_srm.SRM3D_u8 if pixels.ndim == 3 else dpm_srm.SRM2D_u8)(pixels, Q=coarseness)
    merger.segment()
    return sitk.GetImageFromArray(merger.get_result())


def cut_pursuit(image: sitk.Image, face_cost: float) -> sitk.Image:
    from pycut_pursuit.cp_d0_dist import cp_d0_dist

    pixels = sitk.GetArrayFromImage(image).astype(np.float32)
    index = np.arange(pixels.size, dtype=np.uint32).reshape(pixels.shape)
    following = np.zeros((*pixels.shape, pixels.ndim), np.uint32)
    for axis in range(pixels.ndim):
        np.moveaxis(following[..., axis], axis, 0)[:-1] = np.moveaxis(index, axis, 0)[1:]
    first_edge = np.concatenate([[0], np.cumsum((following > 0).sum(axis=-1).ravel())]).astype(np.uint32)
    # A least size keeps specks from using up its 16-bit labels.
    options = {"edge_weights": face_cost, "min_comp_weight": 10, "verbose": False}
    labels, _ = cp_d0_dist(1, pixels.reshape(1, -1), first_edge, following[following > 0], **options)
    return sitk.GetImageFromArray(labels.reshape(pixels.shape))


def _beside_input(name: str) -> str:
    return str(Path(sys.argv[3]).with_name(name))


def grow_cut(image: sitk.Image, distance_penalty: float) -> sitk.Image:
    import itk

    grower = itk.FastGrowCut[itk.Image[itk.F, 3], itk.Image[itk.UC, 3]].New()
    pixels, seeds = (
        itk.image_from_array(sitk.GetArrayFromImage(each))
        for each in (image, sitk.ReadImage(_beside_input("seeds.mha")))
    )
    grower.SetInput(pixels)
    grower.SetSeedImage(seeds)
    grower.SetDistancePenalty(distance_penalty)
    grower.Update()
    return sitk.GetImageFromArray(itk.array_from_image(grower.GetOutput()))


def random_walker(image: sitk.Image, beta: float) -> sitk.Image:
    from skimage import segmentation

    pixels, seeds = map(sitk.GetArrayFromImage, (image, sitk.ReadImage(_beside_input("seeds.mha"))))
    return sitk.GetImageFromArray(segmentation.random_walker(pixels / np.ptp(pixels), seeds, beta).astype(np.uint8))


def otsu_in_boxes(image: sitk.Image, blur: float) -> sitk.Image:
    """The largest bright piece of each box."""
    from skimage import filters, measure

    pixels = filters.gaussian(sitk.GetArrayFromImage(image), blur)
    labels = np.zeros(pixels.shape, np.uint16)
    for thing, spans in enumerate(np.load(_beside_input("boxes.npy")), 1):
        box = tuple(slice(*span) for span in spans)
        pieces = measure.label(pixels[box] > filters.threshold_otsu(pixels[box].ravel()))
        labels[box][pieces == 1 + np.bincount(pieces.ravel())[1:].argmax()] = thing
    return sitk.GetImageFromArray(labels)


def threshold_and_watershed(image: sitk.Image, least_distance: float) -> sitk.Image:
    from scipy import ndimage
    from skimage import feature, filters, segmentation

    pixels = filters.gaussian(sitk.GetArrayFromImage(image), 1)
    inside = pixels > filters.threshold_otsu(pixels.ravel())
    depth = ndimage.distance_transform_edt(inside)
    peaks = feature.peak_local_max(depth, max(round(least_distance), 1), threshold_abs=2, exclude_border=False)
    markers = np.zeros(pixels.shape, np.int32)
    markers[tuple(peaks.T)] = np.arange(len(peaks)) + 1
    return sitk.GetImageFromArray(segmentation.watershed(-depth, markers, mask=inside))


def atropos(image: sitk.Image, smoothing: float, n4_levels: int = 0) -> sitk.Image:
    import ants

    scan, mask = (
        ants.from_numpy(sitk.GetArrayFromImage(each).T.astype(np.float32), spacing=image.GetSpacing())
        for each in (image, sitk.ReadImage(_beside_input("mask.mha")))
    )
    if n4_levels:
        scan = ants.n4_bias_field_correction(
            scan, mask, shrink_factor=2, spline_param=[1] * 3, convergence={"iters": [50] * n4_levels, "tol": 1e-7}
        )
    classes = ants.atropos(scan, mask, i="Kmeans[3]", m=f"[{smoothing},1x1x1]", c="[5,0]")["segmentation"]
    return sitk.GetImageFromArray(classes.numpy().T.astype(np.uint8))


# Each peer, with what must be loaded before the clock starts.
PEERS: dict[str, tuple[Callable[[sitk.Image, float], sitk.Image], str]] = {
    "SLIC": (slic, "SimpleITK"),
    "Watershed": (watershed, "SimpleITK"),
    "Region merging": (region_merging, "dpm_srm"),
    "Cut pursuit": (cut_pursuit, "pycut_pursuit.cp_d0_dist"),
    "GrowCut": (grow_cut, "itk:FastGrowCut"),
    "Random walker": (random_walker, "skimage.segmentation:random_walker"),
    "Otsu in the box": (otsu_in_boxes, "skimage.filters:threshold_otsu"),
    "Threshold and watershed": (threshold_and_watershed, "skimage.segmentation:watershed"),
    "Atropos": (atropos, "ants"),
    **{f"N4 in {levels} levels and Atropos": (partial(atropos, n4_levels=levels), "ants") for levels in (2, 3, 4)},
}

if __name__ == "__main__":
    name, parameter, source, destination = sys.argv[1:]
    peer, library = PEERS[name]
    pkgutil.resolve_name(library)
    if name == "GrowCut":
        sys.modules["itk"].image_from_array(np.zeros((1, 1, 1), np.float32))
    start = time.perf_counter()
    sitk.WriteImage(peer(sitk.ReadImage(source), float(parameter)), destination)
    print("seconds", time.perf_counter() - start)
