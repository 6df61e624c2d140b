set(ICSEG_ENGINE_TESTS
    AwkwardImages Boxes Branchless Channels Cluster Criterion Levels LocalModel Merge MinimumCut Objects Particles Property
    ScanModel Search Seeds Threads Tissues
    CACHE STRING "The groups of engine tests to build.")
mark_as_advanced(ICSEG_ENGINE_TESTS)
list(TRANSFORM ICSEG_ENGINE_TESTS REPLACE ".+" "engine/icseg\\0GTest.cxx" OUTPUT_VARIABLE engine_tests)
set(filter_tests filters/itkInformationCriterionFiltersGTest.cxx filters/itkInformationCriterionPipelineGTest.cxx
                 filters/itkLabelMeasuresCalculatorGTest.cxx)
include_directories(. ../src)

# Inside ITK's source tree this folder is added from outside the project, and sees none of its variables.
if(ICSEG_IS_ITK_MODULE OR NOT PROJECT_NAME STREQUAL "InformationCriterionSegmentation")
  itk_module_test()
  creategoogletestdriver(InformationCriterionSegmentation "${InformationCriterionSegmentation-Test_LIBRARIES}"
                         "${engine_tests};${filter_tests}")
  return()
endif()

find_package(GTest REQUIRED)
include(GoogleTest)
add_executable(icsegEngineTests ${engine_tests})
target_link_libraries(icsegEngineTests PRIVATE InformationCriterionSegmentation GTest::gtest_main)
gtest_discover_tests(icsegEngineTests DISCOVERY_MODE PRE_TEST)

add_executable(icsegFingerprint EXCLUDE_FROM_ALL engine/icsegFingerprint.cxx)
target_link_libraries(icsegFingerprint PRIVATE InformationCriterionSegmentation)

option(ICSEG_BUILD_FUZZER "Build the fuzzer of the header parsers. It needs Clang and -fsanitize=fuzzer-no-link." OFF)
if(ICSEG_BUILD_FUZZER)
  include(../apps/Parsers.cmake)
  add_executable(icsegFuzzParsers fuzz/icsegFuzzParsers.cxx)
  target_link_libraries(icsegFuzzParsers PRIVATE icsegParsers)
  target_link_options(icsegFuzzParsers PRIVATE -fsanitize=fuzzer)
endif()
if(NOT ICSEG_USE_ITK)
  return()
endif()

find_package(ITK REQUIRED COMPONENTS ITKCommon ITKImageFilterBase ITKImageStatistics ITKIOMeta ITKLabelMap ITKTestKernel)
add_executable(icsegFilterTests ${filter_tests})
target_include_directories(icsegFilterTests SYSTEM PRIVATE ${ITK_INCLUDE_DIRS})
target_link_libraries(icsegFilterTests PRIVATE InformationCriterionSegmentation GTest::gtest_main ${ITK_LIBRARIES})
gtest_discover_tests(icsegFilterTests DISCOVERY_MODE PRE_TEST)

add_executable(icsegListSetters filters/icsegListSetters.cxx)
target_include_directories(icsegListSetters SYSTEM PRIVATE ${ITK_INCLUDE_DIRS})
target_link_libraries(icsegListSetters PRIVATE InformationCriterionSegmentation ${ITK_LIBRARIES})

# The second program's own copies of the vectorised sources take the place of the library's.
get_target_property(engine_options InformationCriterionSegmentation COMPILE_OPTIONS)
add_executable(icsegScalarFingerprint EXCLUDE_FROM_ALL engine/icsegFingerprint.cxx)
get_target_property(engine_sources InformationCriterionSegmentation SOURCES)
foreach(source IN LISTS engine_sources)
  cmake_path(ABSOLUTE_PATH source BASE_DIRECTORY "${CMAKE_CURRENT_SOURCE_DIR}/../src" NORMALIZE)
  file(STRINGS "${source}" vectorised REGEX "^ICSEG_VECTORISED" LIMIT_COUNT 1)
  if(vectorised)
    target_sources(icsegScalarFingerprint PRIVATE "${source}")
  endif()
endforeach()
target_include_directories(icsegScalarFingerprint PRIVATE ../models)
target_compile_definitions(icsegScalarFingerprint PRIVATE ICSEG_NO_DISPATCH)
target_compile_options(icsegScalarFingerprint PRIVATE ${engine_options} $<$<CXX_COMPILER_ID:GNU>:-fno-tree-vectorize>)
set_target_properties(icsegScalarFingerprint PROPERTIES EXPORT_COMPILE_COMMANDS OFF)
target_link_libraries(icsegScalarFingerprint PRIVATE InformationCriterionSegmentation)
add_dependencies(icsegScalarFingerprint icsegFingerprint)
