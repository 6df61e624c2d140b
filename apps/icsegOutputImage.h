#ifndef icsegOutputImage_h
#define icsegOutputImage_h

#include "icsegFormats.h"
#include "icsegGeometry.h"

namespace itk::icseg::command
{
/** Throws a FileError if the format of `path` cannot hold labels, or means, of this geometry. */
void
VerifyImageOutput(const Path & path, const Geometry & geometry, bool holdsMeans);

bool
CanStreamOutput(const Path & path);

/** The paths must be absolute. */
struct ImageWriter
{
  /** As 16 bits if they fit, else 32. */
  void
  WriteLabels(const Path & path) const;

  /** In double precision if the input had it and the format allows, else single. */
  void
  WriteMeans(const Path & path, ScalarType inputType) const;

  const Segmentation & segmentation;
  Geometry             geometry;
  unsigned int         divisions;
  Executor             executor;
};

/** `pixels` holds red, green and blue for each pixel, from the top row down. */
void
WritePng(const Path & path, int64_t width, int64_t height, const std::vector<uint8_t> & pixels);
} // namespace itk::icseg::command

#endif
