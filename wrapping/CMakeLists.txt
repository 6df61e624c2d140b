# ITK 5.2 has CastXML read all headers as C++11, and 5.3 as C++14. The CastXML of their time lacks C++17's allocation.
set(icseg_castxml_options ${CMAKE_CXX17_STANDARD_COMPILE_OPTION})
if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU")
  string(APPEND icseg_castxml_options " -fno-sized-deallocation -fno-aligned-new")
endif()
foreach(standard 11 14)
  set(CMAKE_CXX${standard}_STANDARD_COMPILE_OPTION ${icseg_castxml_options})
  set(CMAKE_CXX${standard}_EXTENSION_COMPILE_OPTION ${icseg_castxml_options})
endforeach()

itk_wrap_module(InformationCriterionSegmentation)

unique(icseg_input_types "${WRAP_ITK_SCALAR};SI")
# New() prefers an output of the input's type, and else takes the first. So 16 bits come first.
set(icseg_label_types UI)
if(ITK_WRAP_unsigned_short)
  list(PREPEND icseg_label_types US)
endif()

# Bytes are offered for every input but bytes, for which they would become the default.
macro(icseg_wrap_label_filter)
  itk_wrap_image_filter_combinations("${icseg_input_types}" "${icseg_label_types}" "2;3")
  if(ITK_WRAP_unsigned_char)
    set(icseg_wider_types ${icseg_input_types})
    list(REMOVE_ITEM icseg_wider_types UC)
    itk_wrap_image_filter_combinations("${icseg_wider_types}" UC "2;3")
  endif()
endmacro()

set(WRAPPER_SUBMODULE_ORDER itkInformationCriterionEnums itkRegionImageFilterBase
                            itkInformationCriterionImageFilterBase itkMergePathImageFilterBase)
itk_auto_load_submodules()
itk_end_wrap_module()
