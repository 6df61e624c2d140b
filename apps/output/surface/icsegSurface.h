#ifndef icsegSurface_h
#define icsegSurface_h

#include "common/icsegFormats.h"
#include "icsegGeometry.h"

namespace itk::icseg::command
{
/** What the module icsegSurface offers. */
struct SurfaceModule
{
  /** Writes a smooth closed surface for each of `labels`, or for all if that is empty, in LPS coordinates. */
  void (*write)(const Path &                  path,
                const Segmentation &          segmentation,
                const Geometry &              geometry,
                const std::vector<uint32_t> & labels,
                const Executor &              executor);
};
} // namespace itk::icseg::command

#endif
