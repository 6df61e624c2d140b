#ifndef icsegPreview_h
#define icsegPreview_h

#include "icsegInputImage.h"

namespace itk::icseg::command
{
/** Draws the boundaries over the image. A volume gives its middle axial, coronal and sagittal slices, as a radiologist
 * views them: the patient's right, or front, is on the left. */
void
WritePreview(const Path & path, InputImage & image, const Segmentation & segmentation, unsigned int divisions);
} // namespace itk::icseg::command

#endif
