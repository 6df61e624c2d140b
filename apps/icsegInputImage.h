#ifndef icsegInputImage_h
#define icsegInputImage_h

#include "icsegFormats.h"
#include "icsegGeometry.h"

namespace itk::icseg::command
{
/** An image on disk whose header has been read and checked. Its pixels are read when they are asked for. */
class InputImage : public Source
{
public:
  /** Frees the pixels. Another Read() goes back to the file. */
  virtual void
  DropPixels() = 0;

  Geometry          geometry;
  ScalarType        type{};
  std::vector<Path> files;
  bool              canStream{};
  bool              hadColour{}; ///< Known once the pixels have been read.
};

enum class Content
{
  Intensities, ///< Colour becomes luminance.
  Labels       ///< Different colours stay different, and black is 0.
};

/** Opens an image file or a DICOM folder, of which `series` may choose one. Throws a FileError. */
std::unique_ptr<InputImage>
OpenImage(const Path & path, Content content, const std::string & series = {});

/** Opens a file that CreateDicomIO() has accepted, without parsing it in a child process again. */
std::unique_ptr<InputImage>
OpenCheckedDicom(const Path & path);

/** Uninitialised memory for pixels. Throws an Error, before taking any, if it is more than the machine has. */
std::shared_ptr<char>
AllocatePixels(uint64_t bytes);
} // namespace itk::icseg::command

#endif
