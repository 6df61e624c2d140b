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
#include "input/icsegReaders.h"

#include "common/icsegText.h"
#include "input/dicom/icsegDicomLabels.h"
#include "input/icsegByteStream.h"

#include <map>
#include <unistd.h>

namespace itk::icseg::command
{
namespace fs = std::filesystem;

namespace
{
/** Throws an Error that names a format which is known, but not read. */
[[noreturn]] void
RefuseByName(const Path & path)
{
  static const std::map<std::string, const char *> names{ { ".mgz", "FreeSurfer's MGZ" },
                                                          { ".mgh", "FreeSurfer's MGH" },
                                                          { ".mnc", "MINC" },
                                                          { ".mnc2", "MINC" },
                                                          { ".mnc.gz", "MINC" },
                                                          { ".h5", "HDF5" },
                                                          { ".hdf5", "HDF5" },
                                                          { ".hdf", "HDF" },
                                                          { ".ims", "Imaris's HDF5" },
                                                          { ".czi", "Zeiss's CZI" },
                                                          { ".lsm", "Zeiss's LSM" },
                                                          { ".nd2", "Nikon's ND2" },
                                                          { ".lif", "Leica's LIF" },
                                                          { ".par", "Philips's PAR/REC" },
                                                          { ".vti", "VTK's XML" },
                                                          { ".npy", "NumPy's NPY" },
                                                          { ".bmp", "BMP" } };
  const auto                                       found = names.find(ExtensionOf(path));
  const char *                                     name = found != names.end() ? found->second
                                                          : !StartsAsGzip(path) && FirstBytes(path, 4) == "\x89HDF" ? "HDF5"
                                                                                                                    : nullptr;
  throw Error(
    (name != nullptr ? std::string(name) + " format is not supported. Convert it to" : "the format is not known. Use") +
    std::string(" NIfTI, NRRD, MetaImage, MRC, VTK, TIFF, PNG, JPEG or DICOM."));
}

std::unique_ptr<ImageFile>
OpenFolder(const Path & folder, Content content, const std::string & series, bool overTime)
{
  for (const char * name : { ".zarray", ".zgroup", "zarr.json" })
  {
    if (fs::exists(folder / name))
    {
      throw Error("this is a Zarr store. The command icseg-zarr, from the Python package, segments OME-Zarr images.");
    }
  }
  std::unique_ptr<ImageFile> file = OpenDicom(folder, series, overTime);
  file = file ? std::move(file) : OpenSliceFolder(folder, content, series);
  return file ? std::move(file) : throw Error("the folder holds no DICOM images, and no numbered TIFF or PNG slices.");
}

std::unique_ptr<ImageFile>
OpenFile(const Path & path, Content content, const std::string & series, bool overTime)
{
  if (!fs::is_regular_file(path) || fs::file_size(path) == 0)
  {
    throw Error(fs::is_regular_file(path) ? "the file is empty." : "is not a regular file.");
  }
  if (HoldsDicomLabels(path))
  {
    throw Error("this DICOM object holds labels. Give its scan as the input, and this to --labels, --mask or --seeds.");
  }
  const Format format = FormatOf(path);

  // Scanners give DICOM files any name, .img and .rec among them.
  if (format == Format::Unknown || format == Format::Mrc || ExtensionOf(path) == ".img")
  {
    constexpr size_t Preamble = 128;
    const bool       mayBeDicom =
      format == Format::Unknown || FirstBytes(path, Preamble + 4).find("DICM", Preamble) == Preamble;
    if (std::unique_ptr<ImageFile> file = mayBeDicom ? OpenDicom(path, series, overTime) : nullptr)
    {
      return file;
    }
  }
  if (!series.empty() && format != Format::Tiff && format != Format::Unknown)
  {
    throw Error("--series needs a folder, a DICOM file or an OME-TIFF.");
  }
  switch (format)
  {
    case Format::Nifti:
      return OpenNifti(path);
    case Format::Nrrd:
      return OpenNrrd(path);
    case Format::Meta:
      return OpenMetaImage(path);
    case Format::Mrc:
      return OpenMrc(path);
    case Format::Vtk:
      return OpenVtk(path);
    case Format::Tiff:
      return OpenTiff(path, content, series);
    case Format::Png:
      return OpenPng(path, content);
    case Format::Jpeg:
      return OpenJpeg(path);
    default:
      RefuseByName(path);
  }
}
} // namespace

std::unique_ptr<ImageFile>
OpenImageFile(const Path & path, Content content, const std::string & series, bool overTime)
{
  return NamingFile(path, "is damaged, or not what its name says", [&] {
    if (access(path.c_str(), R_OK) != 0)
    {
      throw Error(errno == ENOENT ? "the file does not exist."
                                  : "cannot be read: " + std::generic_category().message(errno));
    }
    std::unique_ptr<ImageFile> file = Lowered(path.filename().string()) == "dicomdir" && !fs::is_directory(path)
                                        ? OpenFolder(fs::absolute(path).parent_path(), content, series, overTime)
                                      : fs::is_directory(path) ? OpenFolder(path, content, series, overTime)
                                                               : OpenFile(path, content, series, overTime);
    file->VerifyGeometry();
    file->files.push_back(path);
    return file;
  });
}
} // namespace itk::icseg::command
