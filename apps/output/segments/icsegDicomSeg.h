#ifndef icsegDicomSeg_h
#define icsegDicomSeg_h

#include "input/icsegImageFile.h"
#include "output/segments/icsegSegmentList.h"

namespace itk::icseg::command
{

/** What the module icsegDicomSeg offers. Both throw an Error. */
struct DicomSegModule
{
  /** Whether a DICOM Segmentation can refer to this image. */
  void (*verify)(const ImageFile & source);

  void (*write)(const Path &                 path,
                const ImageFile &            source,
                const Segmentation &         segmentation,
                const std::vector<Segment> & segments);
};

} // namespace itk::icseg::command

#endif
