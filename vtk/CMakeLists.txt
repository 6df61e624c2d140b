find_package(VTK 9 QUIET COMPONENTS FiltersCore)
if(NOT VTK_FOUND)
  return()
endif()

# It does not link the engine, since the command's module calls the program's own copy.
add_library(icsegSurfaces STATIC icsegContour.cxx icsegSurfaces.cxx)
set_target_properties(icsegSurfaces PROPERTIES POSITION_INDEPENDENT_CODE ON EXPORT_NAME Surfaces)
target_include_directories(icsegSurfaces PUBLIC $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>
                           PRIVATE "${PROJECT_SOURCE_DIR}/include")
target_link_libraries(icsegSurfaces PRIVATE $<BUILD_INTERFACE:VTK::FiltersCore>)
icseg_add_vtk_target(icsegSurfaces)
