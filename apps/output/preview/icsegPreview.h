#ifndef icsegPreview_h
#define icsegPreview_h

#include "common/icsegFormats.h"
#include "icsegGeometry.h"
#include "output/preview/icsegTints.h"

namespace itk::icseg::command
{
/** Tints each label over the first channel. A volume gives its middle axial, coronal and sagittal slices, as a
 * radiologist views them: the patient's right, or front, is on the left. With boxes, the slices go through the middle
 * of the first thing, and show the boxes. */
void
WritePreview(const Path &             path,
             Source &                 image,
             const Geometry &         geometry,
             const Segmentation &     segmentation,
             unsigned int             divisions,
             const std::vector<Box> & boxes);

/** Those of the labels that such a preview shows. */
std::map<uint32_t, Colour>
TintsInPreview(const Geometry & geometry, const Segmentation & segmentation, const std::vector<Box> & boxes);
} // namespace itk::icseg::command

#endif
