#ifndef icsegSegments_h
#define icsegSegments_h

#include "input/icsegImageFile.h"

namespace itk::icseg::command
{

using KeyValues = std::map<std::string, std::string>;

/** If a NRRD's free pairs describe 3D Slicer's segments, gives the file their names. One of several layers becomes one
 * image, in which the k-th segment has the value k and the later segment wins an overlap. */
std::unique_ptr<ImageFile>
WithSegments(std::unique_ptr<ImageFile> file, const KeyValues & pairs);

} // namespace itk::icseg::command

#endif
