"""Usage: tissue_volumes.py T1 BRAIN_MASK. Prints the volumes of the brain's three tissues."""

import sys

import nibabel
import numpy as np

import itk_icseg as icseg

t1, brain = map(nibabel.load, sys.argv[1:])
result = icseg.classes(t1, 3, mask=brain, bias_correct=True, full_output=True)

# Shares count the voxels on a boundary more fairly than labels do. Classes are numbered by rising mean.
millilitres_per_voxel = result.table["volume"].sum() / result.table["pixels"].sum() / 1000
voxels = np.asanyarray(result.fractions.dataobj).sum(axis=(0, 1, 2), dtype=float)
for tissue, count in zip(("Cerebrospinal fluid", "Grey matter", "White matter"), voxels, strict=True):
    print(f"{tissue}: {count * millilitres_per_voxel:.1f} ml")
