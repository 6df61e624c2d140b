"""Splits images and scans into regions, objects or tissue classes, and finds their number by itself.

The same engine is in the `itk` namespace, as filters.
"""

from itk_icseg.functions import classes, grow, measure, objects, particles, pick, regions
from itk_icseg.meshes import surfaces
from itk_icseg.result import Result

__all__ = ["Result", "classes", "grow", "measure", "objects", "particles", "pick", "regions", "surfaces"]
