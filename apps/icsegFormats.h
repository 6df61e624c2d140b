#ifndef icsegFormats_h
#define icsegFormats_h

#include "icsegSegmentation.h"

#include <filesystem>
#include <string>

namespace itk::icseg::command
{
using Path = std::filesystem::path;

enum class Format
{
  Nifti,
  Nrrd,
  Meta,
  Vtk,
  Tiff,
  Png,
  Jpeg,
  Unknown
};

/** In lower case and with its dot. A final ".gz" counts together with what comes before it. */
std::string
ExtensionOf(const Path & path);

Format
FormatOf(const Path & path);

/** An Error whose message starts with the file's name. */
class FileError : public Error
{
public:
  FileError(const Path & path, const std::string & cause)
    : Error(path.string() + ": " + cause)
  {}
};
} // namespace itk::icseg::command

#endif
