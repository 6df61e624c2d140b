# The readers whose headers we parse ourselves. They need no ITK, so that the fuzzer can have them under the sanitizers.
find_package(EXPAT REQUIRED)
find_package(nlohmann_json REQUIRED)
find_package(ZLIB REQUIRED)
find_path(NIFTI_INCLUDE_DIR nifti2_io.h PATH_SUFFIXES nifti REQUIRED)
find_library(NIFTI_LIBRARY nifti2 REQUIRED)

set(sources
    common/icsegFormats.cxx
    common/icsegMemory.cxx
    common/icsegText.cxx
    common/icsegUnits.cxx
    input/dicom/icsegDicomLabels.cxx
    input/dicom/icsegSegmentRuns.cxx
    input/dicom/icsegSuv.cxx
    input/slicer/icsegMarkups.cxx
    input/slicer/icsegSegments.cxx
    input/icsegByteStream.cxx
    input/icsegImageFile.cxx
    input/metaimage/icsegMetaImage.cxx
    input/mrc/icsegMrc.cxx
    input/nifti/icsegNifti.cxx
    input/nrrd/icsegNrrd.cxx
    input/icsegPlainFile.cxx
    input/icsegTextHeader.cxx
    input/tiff/icsegTiffAxes.cxx
    input/vtk/icsegVtk.cxx
)
list(TRANSFORM sources PREPEND "${CMAKE_CURRENT_LIST_DIR}/")
add_library(icsegParsers STATIC ${sources})
target_include_directories(icsegParsers PUBLIC "${CMAKE_CURRENT_LIST_DIR}")
target_include_directories(icsegParsers SYSTEM PUBLIC ${NIFTI_INCLUDE_DIR})
target_link_libraries(icsegParsers PUBLIC InformationCriterionSegmentation EXPAT::EXPAT nlohmann_json::nlohmann_json
                                          ZLIB::ZLIB ${NIFTI_LIBRARY})
