find_package(CLI11 REQUIRED)
find_package(nlohmann_json REQUIRED)
find_package(
  ITK REQUIRED
  COMPONENTS ITKGDCM ITKIOGDCM ITKIOJPEG ITKIOMeta ITKIONIFTI ITKIONRRD ITKIOPNG ITKIOTIFF ITKIOVTK ITKZLIB)

add_executable(
  icseg
  icsegConsole.cxx
  icsegDicom.cxx
  icsegFormats.cxx
  icsegImageIO.cxx
  icsegInputImage.cxx
  icsegMain.cxx
  icsegOptions.cxx
  icsegOutputFiles.cxx
  icsegOutputImage.cxx
  icsegPreview.cxx
  icsegReports.cxx
  icsegScratchFolder.cxx
  icsegStorage.cxx)
set_target_properties(icseg PROPERTIES RUNTIME_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}/bin")
target_compile_definitions(icseg PRIVATE ICSEG_VERSION="${PROJECT_VERSION}")
target_include_directories(icseg SYSTEM PRIVATE ${ITK_INCLUDE_DIRS})
target_link_libraries(icseg PRIVATE InformationCriterionSegmentation CLI11::CLI11 nlohmann_json::nlohmann_json
                                    ${ITK_LIBRARIES})

if(ICSEG_USE_VTK)
  find_package(VTK 9 QUIET COMPONENTS CommonCore CommonDataModel FiltersCore IOPLY IOXML)
endif()
if(ICSEG_USE_VTK AND VTK_FOUND)
  target_sources(icseg PRIVATE icsegMeshFile.cxx icsegSurface.cxx)
  target_compile_definitions(icseg PRIVATE ICSEG_WITH_VTK)
  target_link_libraries(icseg PRIVATE ${VTK_LIBRARIES})
else()
  message(STATUS "icseg is built without VTK, so it has no --surface")
endif()

install(TARGETS icseg)
