"""Tells itk which functions the module has."""

from itk_icseg.catalog import CLASSES, snake_case

snake_case_functions = tuple(map(snake_case, CLASSES))
