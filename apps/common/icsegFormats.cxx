/*=========================================================================
 *
 *  Copyright The InformationCriterionSegmentation developers
 *
 *  Licensed under the Apache License, Version 2.0 (the "License");
 *  you may not use this file except in compliance with the License.
 *  You may obtain a copy of the License at
 *
 *         https://www.apache.org/licenses/LICENSE-2.0.txt
 *
 *  Unless required by applicable law or agreed to in writing, software
 *  distributed under the License is distributed on an "AS IS" BASIS,
 *  WITHOUT WARRANTIES OR CONDITIONS OF ANY KIND, either express or implied.
 *  See the License for the specific language governing permissions and
 *  limitations under the License.
 *
 *=========================================================================*/
#include "common/icsegFormats.h"

#include "common/icsegText.h"

#include <map>

namespace itk::icseg::command
{
std::string
ExtensionOf(const Path & path)
{
  const Path lower = Lowered(path.filename().string());
  return (lower.extension() == ".gz" ? lower.stem().extension().string() : "") + lower.extension().string();
}

Format
FormatOf(const Path & path)
{
  static const std::map<std::string, Format> formats{
    { ".nii", Format::Nifti }, { ".nii.gz", Format::Nifti }, { ".hdr", Format::Nifti },    { ".nrrd", Format::Nrrd },
    { ".nhdr", Format::Nrrd }, { ".mha", Format::Meta },     { ".mhd", Format::Meta },     { ".vtk", Format::Vtk },
    { ".tif", Format::Tiff },  { ".tiff", Format::Tiff },    { ".png", Format::Png },      { ".jpg", Format::Jpeg },
    { ".jpeg", Format::Jpeg }, { ".img", Format::Nifti },    { ".img.gz", Format::Nifti }, { ".hdr.gz", Format::Nifti },
    { ".btf", Format::Tiff },  { ".tf8", Format::Tiff },     { ".mrc", Format::Mrc },      { ".mrcs", Format::Mrc },
    { ".rec", Format::Mrc },   { ".map", Format::Mrc },      { ".mrc.gz", Format::Mrc },   { ".map.gz", Format::Mrc }
  };
  const auto found = formats.find(ExtensionOf(path));
  return found == formats.end() ? Format::Unknown : found->second;
}

std::string
CauseOf(const std::exception & exception)
{
  return dynamic_cast<const std::bad_alloc *>(&exception) != nullptr ? "there is not enough memory." : exception.what();
}
} // namespace itk::icseg::command
