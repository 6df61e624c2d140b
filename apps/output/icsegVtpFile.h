#ifndef icsegVtpFile_h
#define icsegVtpFile_h

#include "output/icsegMeshFile.h"

namespace itk::icseg::command
{
/** Writes VTK's XML format for polygons, and returns whether all of it was written.
 *
 * VTK's own writer compresses on one thread, and then takes as long as the segmentation. */
bool
WriteVtp(const LabelledMesh & mesh, const Path & path, const Executor & executor);
} // namespace itk::icseg::command

#endif
