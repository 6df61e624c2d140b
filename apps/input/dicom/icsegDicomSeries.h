#ifndef icsegDicomSeries_h
#define icsegDicomSeries_h

#include "input/dicom/icsegDicomFile.h"

namespace itk::icseg::command
{
/** The frames of the one volume that `choice` names by its number or UID, or of the only one. Throws an Error that
 * lists them. */
std::vector<DicomFrame>
ChooseDicomSeries(std::vector<DicomFrame> frames, const std::string & choice);

/** Sorts the frames by position and sets the geometry. Throws an Error unless they make an even stack. */
void
StackDicomFrames(std::vector<DicomFrame> & frames, ImageFile & image);
} // namespace itk::icseg::command

#endif
