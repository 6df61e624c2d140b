#include "icsegFormats.h"

#include <map>

namespace itk::icseg::command
{
std::string
ExtensionOf(const Path & path)
{
  std::string name = path.filename().string();
  for (char & letter : name)
  {
    letter = letter >= 'A' && letter <= 'Z' ? static_cast<char>(letter - 'A' + 'a') : letter;
  }
  const Path lower = name;
  return (lower.extension() == ".gz" ? lower.stem().extension().string() : "") + lower.extension().string();
}

Format
FormatOf(const Path & path)
{
  static const std::map<std::string, Format> formats{
    { ".nii", Format::Nifti }, { ".nii.gz", Format::Nifti }, { ".hdr", Format::Nifti }, { ".nrrd", Format::Nrrd },
    { ".nhdr", Format::Nrrd }, { ".mha", Format::Meta },     { ".mhd", Format::Meta },  { ".vtk", Format::Vtk },
    { ".tif", Format::Tiff },  { ".tiff", Format::Tiff },    { ".png", Format::Png },   { ".jpg", Format::Jpeg },
    { ".jpeg", Format::Jpeg }
  };
  const auto found = formats.find(ExtensionOf(path));
  return found == formats.end() ? Format::Unknown : found->second;
}
} // namespace itk::icseg::command
