#ifndef icsegSegmentList_h
#define icsegSegmentList_h

#include "common/icsegFormats.h"
#include "output/preview/icsegTints.h"

namespace itk::icseg::command
{

/** A label as viewers list it. */
struct Segment
{
  uint32_t    label;
  std::string name;
  Colour      colour;
  Box         bounds;
};

/** One for each label. One without a name is named after its label, and one without a tint gets any. */
std::vector<Segment>
SegmentsOf(const Segmentation &               segmentation,
           const Grid &                       grid,
           const LabelNames &                 names,
           const std::map<uint32_t, Colour> & tints);

/** The lines that make a NRRD a segmentation of 3D Slicer. */
std::string
SlicerHeaderOf(const std::vector<Segment> & segments);

} // namespace itk::icseg::command

#endif
