"""Tells itk which functions the module has."""

from itk_icseg.catalog import OUTPUT_TYPES, snake_case

snake_case_functions = tuple(map(snake_case, OUTPUT_TYPES))
