cmake_minimum_required(VERSION 3.22.1)
project(
  InformationCriterionSegmentation
  VERSION 0.4.0
  DESCRIPTION "Segments images and scans, and finds the number of regions by MDL, BIC or AIC"
  LANGUAGES C CXX)

set(InformationCriterionSegmentation_LIBRARIES InformationCriterionSegmentation)
if(NOT CMAKE_CXX_STANDARD OR CMAKE_CXX_STANDARD LESS 17)
  set(CMAKE_CXX_STANDARD 17)
endif()

# Inside ITK's source tree.
if(ITK_SOURCE_DIR AND COMMAND itk_module_impl)
  set(ICSEG_IS_ITK_MODULE ON)
  itk_module_impl()
  return()
endif()

option(ICSEG_USE_ITK "Build the filters. Without ITK there is only the engine." ON)
if(ICSEG_USE_ITK)
  find_package(ITK REQUIRED)
endif()

# Against a build tree of ITK, as a remote module.
include(CMakeDependentOption)
cmake_dependent_option(
  ICSEG_IS_ITK_MODULE "Build as a remote module. Turn this off to get the command and the CMake package." ON
  "ICSEG_USE_ITK;PROJECT_IS_TOP_LEVEL;EXISTS ${ITK_CMAKE_DIR}/ITKModuleExternal.cmake" OFF)
if(ICSEG_IS_ITK_MODULE)
  list(APPEND CMAKE_MODULE_PATH ${ITK_CMAKE_DIR})
  include(ITKModuleExternal)
  return()
endif()

# Otherwise as a plain CMake package, since an installed ITK lacks the module machinery.
cmake_dependent_option(ICSEG_BUILD_COMMAND "Build the icseg command." ${PROJECT_IS_TOP_LEVEL} ICSEG_USE_ITK OFF)
option(ICSEG_USE_VTK "Build the component VTK, which makes surfaces, if VTK is found." ON)
option(ICSEG_BUILD_TESTS "Build the tests, examples and experiments." OFF)
option(ICSEG_BUILD_PYTHON_PACKAGE "Build the extension for pip's itk. pyproject.toml sets this." OFF)
if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "The type of build." FORCE)
endif()

include(GNUInstallDirs)
add_subdirectory(src)
if(ICSEG_BUILD_PYTHON_PACKAGE)
  add_subdirectory(wrapping/pip)
  return()
endif()
if(ICSEG_USE_ITK AND ICSEG_USE_VTK)
  add_subdirectory(vtk)
endif()
if(ICSEG_BUILD_COMMAND)
  add_subdirectory(apps)
endif()
if(ICSEG_BUILD_TESTS)
  enable_testing()
  add_subdirectory(test)
  add_subdirectory(fitting)
  if(ICSEG_USE_ITK)
    add_subdirectory(examples)
    add_subdirectory(experiments)
    add_subdirectory(benchmarks)
  endif()
endif()
if(ICSEG_USE_ITK)
  include(cmake/Package.cmake)
endif()
