# This folder also builds by itself, as any other project would use the installed package.
cmake_minimum_required(VERSION 3.22.1)
project(InformationCriterionSegmentationExamples LANGUAGES C CXX)

if(NOT TARGET InformationCriterionSegmentation::InformationCriterionSegmentation)
  find_package(InformationCriterionSegmentation REQUIRED OPTIONAL_COMPONENTS VTK)
endif()
find_package(ITK REQUIRED COMPONENTS ITKImageGradient ITKIOMeta ITKIONIFTI ITKIOPNG ITKWatersheds)
if(ITK_VERSION VERSION_LESS 6)
  include(${ITK_USE_FILE})
else()
  itk_generate_factory_registration()
  set(ITK_LIBRARIES ${ITK_INTERFACE_LIBRARIES})
endif()

foreach(example MergeWatershed SegmentScan StreamVolume)
  add_executable(${example} ${example}.cxx)
  target_link_libraries(${example} PRIVATE InformationCriterionSegmentation::InformationCriterionSegmentation
                                           ${ITK_LIBRARIES})
endforeach()

find_package(VTK 9 QUIET COMPONENTS IOImage RenderingCore RenderingOpenGL2)
if(VTK_FOUND AND TARGET InformationCriterionSegmentation::VTK)
  add_executable(RenderSurfaces RenderSurfaces.cxx)
  target_link_libraries(RenderSurfaces PRIVATE InformationCriterionSegmentation::VTK ${ITK_LIBRARIES} ${VTK_LIBRARIES})
  vtk_module_autoinit(TARGETS RenderSurfaces MODULES ${VTK_LIBRARIES})
endif()
