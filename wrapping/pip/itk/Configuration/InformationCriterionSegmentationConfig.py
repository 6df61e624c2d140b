"""Tells itk which classes the module has, and what must be loaded before them."""

from itk_icseg.catalog import instantiations

depends = ("ITKPyBase", "ITKCommon", "ITKPyUtils", "ITKBridgeNumPy", "ITKImageFilterBase")
templates = (
    ("InformationCriterionEnums", "itk::InformationCriterionEnums", "itkInformationCriterionEnums", True),
    *((each.name, f"itk::{each.name}", each.mangled_name, True, each.cpp_arguments) for each in instantiations()),
)
factories = ()
