"""Runs one peer from file to file: python peers.py NAME PARAMETER INPUT OUTPUT."""

import sys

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


PEERS = {"SLIC": slic, "Watershed": watershed, "Region merging": region_merging, "Cut pursuit": cut_pursuit}

if __name__ == "__main__":
    name, parameter, source, destination = sys.argv[1:]
    sitk.WriteImage(PEERS[name](sitk.ReadImage(source), float(parameter)), destination)
