#ifndef icsegPreview_h
#define icsegPreview_h

#include "common/icsegFormats.h"
#include "icsegGeometry.h"

namespace itk::icseg::command
{
/** Tints each label over the first channel. A volume gives its middle axial, coronal and sagittal slices, as a
 * radiologist views them: the patient's right, or front, is on the left. */
void
WritePreview(const Path &         path,
             Source &             image,
             const Geometry &     geometry,
             const Segmentation & segmentation,
             unsigned int         divisions);
} // namespace itk::icseg::command

#endif
