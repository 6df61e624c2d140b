# Defines the target that users link: the engine's library, with ITK's headers and ITKCommon for the filters.
# ITK's paths are looked up where this runs, so an installed package holds none from the machine that built it.
function(icseg_add_filters_target engine)
  set(target InformationCriterionSegmentation::InformationCriterionSegmentation)
  if(TARGET ${target})
    return()
  endif()
  find_package(ITK REQUIRED COMPONENTS ITKCommon)
  add_library(${target} INTERFACE IMPORTED GLOBAL)
  target_include_directories(${target} INTERFACE ${ITK_INCLUDE_DIRS})
  target_link_libraries(${target} INTERFACE ${engine} ${ITK_LIBRARIES})
endfunction()

# Defines the component VTK in the same way. The filters' target must be there.
function(icseg_add_vtk_target surfaces)
  set(target InformationCriterionSegmentation::VTK)
  if(TARGET ${target})
    return()
  endif()
  find_package(VTK 9 REQUIRED COMPONENTS FiltersCore)
  add_library(${target} INTERFACE IMPORTED GLOBAL)
  target_link_libraries(${target} INTERFACE ${surfaces} InformationCriterionSegmentation::InformationCriterionSegmentation
                                            VTK::FiltersCore)
endfunction()
