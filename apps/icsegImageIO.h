#ifndef icsegImageIO_h
#define icsegImageIO_h

#include "icsegFormats.h"
#include "icsegGeometry.h"

#include "itkImageIOBase.h"

// The command calls ITK's ImageIO classes itself. That keeps pixels in the file's own type, with no code for each type.
namespace itk::icseg::command
{
/** Null for an unknown format. */
ImageIOBase::Pointer
CreateImageIO(Format format);

/** Throws an Error for more than three dimensions, or a size or spacing that cannot be used. */
Geometry
GeometryOf(const ImageIOBase & io);

ScalarType
ComponentTypeOf(const ImageIOBase & io);

/** Restricts the next read or write to `box`. */
void
SelectBox(ImageIOBase & io, const Box & box);

/** An exception's cause on one line, without ITK's source position and object address. */
std::string
CauseOf(const std::exception & exception);

/** Runs `action`, and makes whatever it throws a FileError about `path`. */
template <typename TAction>
auto
NamingFile(const Path & path, const char * failure, TAction && action)
{
  try
  {
    return action();
  }
  catch (const FileError &)
  {
    throw;
  }
  catch (const Error & error)
  {
    throw FileError(path, error.what());
  }
  catch (const std::exception & exception)
  {
    throw FileError(path, std::string(failure) + ": " + CauseOf(exception));
  }
}
} // namespace itk::icseg::command

#endif
