#ifndef icsegMeshFile_h
#define icsegMeshFile_h

#include "common/icsegFormats.h"

#include <vtkPolyData.h>

namespace itk::icseg::command
{

/** Writes triangles as .stl, .ply or else .vtp, and states the coordinate system where 3D Slicer looks for it. */
void
WriteMesh(vtkPolyData & mesh, const Path & path);

} // namespace itk::icseg::command

#endif
