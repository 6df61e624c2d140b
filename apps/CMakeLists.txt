find_package(CLI11 REQUIRED)
find_package(JPEG REQUIRED)
find_package(PNG REQUIRED)
find_package(ITK REQUIRED COMPONENTS ITKGDCM ITKIOGDCM)
set(dicom_includes ${ITK_INCLUDE_DIRS})
set(dicom_libraries ${ITK_LIBRARIES})
find_package(ITK REQUIRED COMPONENTS ITKImageFunction ITKImageGrid ITKIOMeta ITKIONRRD ITKIOPNG ITKIOTIFF ITKIOVTK ITKTIFF)
find_path(TIFF_INCLUDE_DIR tiffio.h REQUIRED)
include(Parsers.cmake)

# All but main(), which the command and the module for 3D Slicer each have of their own.
add_library(
  icsegJob OBJECT
  common/icsegAllocator.cxx
  common/icsegChildProcess.cxx
  common/icsegConsole.cxx
  common/icsegItkIO.cxx
  common/icsegScratchFolder.cxx
  input/dicom/icsegDicom.cxx
  input/dicom/icsegDicomSeries.cxx
  input/icsegInputImage.cxx
  input/jpeg/icsegJpeg.cxx
  input/icsegOverlay.cxx
  input/png/icsegPng.cxx
  input/icsegReaders.cxx
  input/icsegResampling.cxx
  input/icsegSliceFolder.cxx
  input/tiff/icsegTiff.cxx
  input/tiff/icsegTiffPage.cxx
  output/icsegGzipWriter.cxx
  output/icsegOutputFiles.cxx
  output/icsegOutputImage.cxx
  output/icsegPainting.cxx
  output/preview/icsegPreview.cxx
  output/icsegReports.cxx
  output/preview/icsegTints.cxx
  output/icsegWriteNifti.cxx
  output/icsegWriteWithItk.cxx
  output/icsegWriteNrrd.cxx
  output/icsegWritePng.cxx
  output/segments/icsegSegmentList.cxx
  icsegJob.cxx
  icsegJobInputs.cxx
  icsegJobOutputs.cxx)
target_compile_definitions(icsegJob PUBLIC ICSEG_VERSION="${PROJECT_VERSION}")
target_include_directories(icsegJob SYSTEM PRIVATE ${ITK_INCLUDE_DIRS} ${TIFF_INCLUDE_DIR})
target_link_libraries(icsegJob PUBLIC icsegParsers JPEG::JPEG PNG::PNG ${ITK_LIBRARIES} ${CMAKE_DL_LIBS})

# Modules are loaded on demand, and call back into the program. They lie the same way from it, built or installed.
set(module_folder "${CMAKE_INSTALL_LIBDIR}/icseg-${PROJECT_VERSION}")
set(CMAKE_INSTALL_DEFAULT_COMPONENT_NAME Command)

function(icseg_relative_path result from to)
  cmake_path(ABSOLUTE_PATH from BASE_DIRECTORY "${CMAKE_INSTALL_PREFIX}")
  cmake_path(ABSOLUTE_PATH to BASE_DIRECTORY "${CMAKE_INSTALL_PREFIX}")
  cmake_path(RELATIVE_PATH to BASE_DIRECTORY "${from}" OUTPUT_VARIABLE ${result})
  set(${result} "${${result}}" PARENT_SCOPE)
endfunction()

function(icseg_place target folder)
  icseg_relative_path(from_bin "${CMAKE_INSTALL_BINDIR}" "${folder}")
  cmake_path(SET built NORMALIZE "${PROJECT_BINARY_DIR}/bin/${from_bin}")
  set_target_properties(${target} PROPERTIES RUNTIME_OUTPUT_DIRECTORY "${built}" LIBRARY_OUTPUT_DIRECTORY "${built}")
  install(TARGETS ${target} DESTINATION "${folder}")
endfunction()

function(icseg_add_program name folder)
  add_executable(${name} common/icsegModule.cxx ${ARGN})
  icseg_place(${name} "${folder}")
  icseg_relative_path(to_modules "${folder}" "${module_folder}")
  target_compile_definitions(${name} PRIVATE ICSEG_MODULE_FOLDER="${to_modules}")
  set_target_properties(${name} PROPERTIES ENABLE_EXPORTS ON)
  target_link_libraries(${name} PRIVATE icsegJob CLI11::CLI11)
endfunction()

function(icseg_add_module name)
  add_library(${name} MODULE ${ARGN})
  icseg_place(${name} "${module_folder}")
  set_target_properties(${name} PROPERTIES PREFIX "")
  target_include_directories(${name} PRIVATE . "${PROJECT_SOURCE_DIR}/include")
  target_link_options(${name} PRIVATE "$<$<PLATFORM_ID:Darwin>:LINKER:-undefined,dynamic_lookup>")
  add_dependencies(icseg ${name})
  add_dependencies(icseg-slicer ${name})
endfunction()

icseg_add_program(icseg "${CMAKE_INSTALL_BINDIR}" icsegCohort.cxx icsegMain.cxx icsegOptions.cxx
                  icsegPathPattern.cxx)

# Slicer tries every program in a folder that it is given, so this one has a folder of its own.
icseg_add_program(icseg-slicer "${module_folder}/slicer" slicer/icsegSlicerMain.cxx)
add_custom_command(
  TARGET icseg-slicer POST_BUILD
  COMMAND ${CMAKE_COMMAND} -E make_directory "${PROJECT_BINARY_DIR}/bin"
  COMMAND ${CMAKE_COMMAND} -E create_symlink $<TARGET_FILE:icseg-slicer> "${PROJECT_BINARY_DIR}/bin/icseg-slicer"
  VERBATIM)
file(READ slicer/icseg-slicer.xml description)
file(CONFIGURE OUTPUT icsegSlicerDescription.inc CONTENT "R\"xml(${description})xml\"\n" @ONLY)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS slicer/icseg-slicer.xml)
target_include_directories(icseg-slicer PRIVATE "${CMAKE_CURRENT_BINARY_DIR}")

icseg_add_module(icsegDicom input/dicom/icsegDicomFile.cxx input/dicom/icsegDicomMosaic.cxx)
target_include_directories(icsegDicom SYSTEM PRIVATE ${dicom_includes})
target_link_libraries(icsegDicom PRIVATE ${dicom_libraries})

if(TARGET icsegSurfaces)
  find_package(VTK 9 REQUIRED COMPONENTS CommonCore CommonDataModel FiltersCore IOPLY IOXML)
  icseg_add_module(icsegSurface output/surface/icsegMeshFile.cxx output/surface/icsegSurface.cxx)
  target_compile_definitions(icsegJob PRIVATE ICSEG_WITH_VTK)
  target_link_libraries(icsegSurface PRIVATE icsegSurfaces ${VTK_LIBRARIES})
else()
  message(STATUS "icseg is built without VTK, so it has no --surface")
endif()

find_package(DCMTK CONFIG QUIET)
if(DCMTK_FOUND)
  icseg_add_module(icsegDicomSeg output/segments/icsegDicomSeg.cxx)
  target_compile_definitions(icsegDicomSeg PRIVATE ICSEG_VERSION="${PROJECT_VERSION}")
  target_include_directories(icsegDicomSeg SYSTEM PRIVATE ${DCMTK_INCLUDE_DIRS})
  target_link_libraries(icsegDicomSeg PRIVATE dcmiod dcmdata oflog ofstd)
  icseg_add_module(icsegDicomLabels input/dicom/icsegDicomLabelsFile.cxx)
  target_include_directories(icsegDicomLabels SYSTEM PRIVATE ${DCMTK_INCLUDE_DIRS})
  target_link_libraries(icsegDicomLabels PRIVATE dcmjpls dcmiod dcmdata oflog ofstd)
else()
  message(STATUS "icseg is built without DCMTK, so it cannot read or write DICOM Segmentations and structure sets")
endif()
