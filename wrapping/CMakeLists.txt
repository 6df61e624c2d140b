itk_wrap_module(InformationCriterionSegmentation)

unique(icseg_input_types "${WRAP_ITK_SCALAR};SI")
# New() prefers an output of the input's type, and else takes the first. So 16 bits come first, and nothing narrower.
set(icseg_label_types UI)
if(ITK_WRAP_unsigned_short)
  list(PREPEND icseg_label_types US)
endif()

set(WRAPPER_SUBMODULE_ORDER itkInformationCriterionEnums itkRegionImageFilterBase
                            itkInformationCriterionImageFilterBase itkMergePathImageFilterBase)
itk_auto_load_submodules()
itk_end_wrap_module()
