#ifndef icsegMeshFile_h
#define icsegMeshFile_h

#include "common/icsegFormats.h"
#include "output/icsegLabelledMesh.h"

namespace itk::icseg::command
{
/** Writes triangles as .stl, .ply or else .vtp, and states the coordinate system where 3D Slicer looks for it. */
void
WriteMesh(const LabelledMesh & mesh, const Path & path, const Executor & executor);
} // namespace itk::icseg::command

#endif
