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
#include "common/icsegText.h"
#include "input/icsegPlainFile.h"
#include "input/icsegReaders.h"

#include <nifti2_io.h>

#include <cmath>
#include <cstring>
#include <map>

namespace itk::icseg::command
{
namespace
{
/** The header and the pixels of a pair have one stem. */
Path
Partner(const Path & path, const std::string & lower, const std::string & upper)
{
  const std::string name = path.string();
  const std::string stem = name.substr(0, name.size() - ExtensionOf(path).size());
  for (const std::string & extension : { lower, upper, lower + ".gz", upper + ".GZ" })
  {
    if (std::filesystem::is_regular_file(stem + extension))
    {
      return stem + extension;
    }
  }
  throw Error("its " + lower + " file is missing.");
}

void
ReadType(int code, PlainFile & file)
{
  using T = ScalarType;
  static const std::map<int, ScalarType> types{
    { DT_UINT8, T::UInt8 },   { DT_INT8, T::Int8 },      { DT_UINT16, T::UInt16 }, { DT_INT16, T::Int16 },
    { DT_UINT32, T::UInt32 }, { DT_INT32, T::Int32 },    { DT_UINT64, T::UInt64 }, { DT_INT64, T::Int64 },
    { DT_FLOAT32, T::Float }, { DT_FLOAT64, T::Double }, { DT_RGB24, T::UInt8 },   { DT_RGBA32, T::UInt8 }
  };
  if (types.count(code) == 0)
  {
    throw Error(std::string("the NIfTI type ") + nifti_datatype_string(code) + " is not supported.");
  }
  file.type = types.at(code);
  file.samples = code == DT_RGB24 ? 3 : code == DT_RGBA32 ? 4 : 1;
  file.GuessColour();
}

template <typename THeader>
void
ReadSizes(const THeader & header, PlainFile & file)
{
  const auto count = static_cast<int>(WholeNumber(static_cast<double>(header.dim[0]), "number of dimensions", 1, 7));
  const auto sizeOf = [&](int axis) -> int64_t {
    return axis < count && (axis < NumberOfAxes || header.dim[axis + 1] != 0) ? header.dim[axis + 1] : 1;
  };
  for (int axis = 0; axis < count; ++axis)
  {
    if (axis < NumberOfAxes)
    {
      file.geometry.grid.size[axis] = sizeOf(axis);
    }
    else if (sizeOf(axis) != 1)
    {
      if (file.volumes * file.samples > 1)
      {
        throw Error("the image has two axes besides those of space. Extract one volume, or its channels.");
      }
      file.volumes =
        static_cast<int>(WholeNumber(static_cast<double>(sizeOf(axis)), "number of volumes", 1, MostComponents));
      file.volumesAre = axis == NumberOfAxes ? "time points" : "components";
    }
  }
  // A 2D image of vectors has to give a third axis.
  file.geometry.dimension = count < 3 || (count > 4 && sizeOf(2) == 1 && sizeOf(4) > 1) ? 2 : 3;
  file.isColour = file.isColour || (count > 4 && (sizeOf(4) == 3 || sizeOf(4) == 4) && SizeOf(file.type) == 1);
  file.hasAlpha = file.isColour && file.samples * file.volumes == 4;
}

template <typename THeader>
NiftiForms
FormsOf(const THeader & header)
{
  NiftiForms forms{ {},
                    XYZT_TO_SPACE(header.xyzt_units),
                    header.qform_code,
                    header.sform_code,
                    { header.quatern_b, header.quatern_c, header.quatern_d },
                    { header.qoffset_x, header.qoffset_y, header.qoffset_z } };
  std::copy_n(header.pixdim, forms.pixdim.size(), forms.pixdim.begin());
  forms.timeStep = header.pixdim[4];
  forms.timeUnits = XYZT_TO_TIME(header.xyzt_units);
  std::copy_n(header.srow_x, 4, forms.rows[0].begin());
  std::copy_n(header.srow_y, 4, forms.rows[1].begin());
  std::copy_n(header.srow_z, 4, forms.rows[2].begin());
  return forms;
}

/** Places the image by its sform, or else by its qform, in millimetres. */
void
Place(PlainFile & file, const NiftiForms & forms, bool bySform)
{
  const double unit = forms.units == NIFTI_UNITS_METER ? 1e3 : forms.units == NIFTI_UNITS_MICRON ? 1e-3 : 1.0;
  const auto   lengthOf = [&](int axis) {
    return std::isnormal(forms.pixdim[axis + 1]) ? std::abs(forms.pixdim[axis + 1]) : 1.0;
  };
  const auto & [b, c, d] = forms.quaternion;
  const nifti_dmat44 qform = nifti_quatern_to_dmat44(
    b, c, d, forms.offset[0], forms.offset[1], forms.offset[2], lengthOf(0), lengthOf(1), lengthOf(2), forms.pixdim[0]);
  const auto columnOf = [&](int column) {
    Point vector{};
    for (int row = 0; row < NumberOfAxes; ++row)
    {
      vector[row] = (bySform ? forms.rows[row][column] : qform.m[row][column]) * RasToLps[row] * unit + 0.0;
    }
    return vector;
  };

  Geometry & geometry = file.geometry;
  const bool isPlaced = bySform || forms.qformCode > 0;
  for (int axis = 0; axis < NumberOfAxes; ++axis)
  {
    if (isPlaced)
    {
      file.SetStep(axis, columnOf(axis));
    }
    constexpr double Rounding = 1e-4;
    const bool       agrees = std::abs(geometry.grid.spacing[axis] / (lengthOf(axis) * unit) - 1) < Rounding;
    geometry.grid.spacing[axis] = agrees || !isPlaced ? lengthOf(axis) * unit : geometry.grid.spacing[axis];
  }
  geometry.origin = isPlaced ? columnOf(3) : Point{};
  geometry.millimetresPerUnit = 1.0;
  file.height = geometry.dimension == 2 ? geometry.origin[2] : 0.0;
  if (geometry.dimension == 2 && std::abs(geometry.axes[0][2]) + std::abs(geometry.axes[1][2]) > GridTolerance)
  {
    geometry.dimension = 3;
  }
  else if (geometry.dimension == 2)
  {
    geometry.origin[2] = geometry.axes[0][2] = geometry.axes[1][2] = 0.0;
    file.SetStep(2, { 0, 0, 1 });
  }
}

/** Analyze 7.5 has only a code for the plane of its slices. These are ITK's readings of it. */
void
PlaceAnalyze(PlainFile & file, const nifti_1_header & header)
{
  NiftiForms forms;
  std::copy_n(header.pixdim, forms.pixdim.size(), forms.pixdim.begin());
  Place(file, forms, false);
  constexpr Point                                      X{ 1, 0, 0 };
  constexpr Point                                      Y{ 0, 1, 0 };
  constexpr Point                                      Z{ 0, 0, 1 };
  const auto                                           back = [](const Point & axis) { return Moved({}, axis, -1); };
  const std::array<std::array<Point, NumberOfAxes>, 6> planes{ { { X, back(Y), Z },
                                                                 { X, Z, back(Y) },
                                                                 { back(Y), Z, X },
                                                                 { X, Y, Z },
                                                                 { X, back(Z), back(Y) },
                                                                 { back(Y), Z, back(X) } } };
  const size_t                                         code = *reinterpret_cast<const uint8_t *>(&header.qform_code);
  if (file.geometry.dimension == 3 || code == 0)
  {
    file.geometry.axes = planes[code < planes.size() ? code : 3];
  }
}

template <typename THeader>
std::unique_ptr<ImageFile>
Open(const Path & path, const Path & headerFile, const std::string & bytes, bool isSwapped)
{
  constexpr bool IsSecond = std::is_same_v<THeader, nifti_2_header>;
  VerifyHolds(bytes.size(), sizeof(THeader));
  THeader header;
  std::memcpy(&header, bytes.data(), sizeof(header));
  const THeader asWritten = header;
  if (isSwapped)
  {
    swap_nifti_header(&header, IsSecond ? 2 : 1);
  }

  auto file = std::make_unique<PlainFile>();
  file->isSwapped = isSwapped;
  ReadType(header.datatype, *file);
  ReadSizes(header, *file);
  if (NIFTI_VERSION(header) != 0)
  {
    const NiftiForms & forms = file->niftiForms.emplace(FormsOf(header));
    Place(*file, forms, false);
    if (forms.sformCode > 0)
    {
      file->otherGeometry = file->geometry;
      Place(*file, forms, true);
    }
  }
  else if constexpr (!IsSecond)
  {
    header.qform_code = asWritten.qform_code;
    PlaceAnalyze(*file, header);
  }

  file->slope = header.scl_slope;
  file->intercept = std::isfinite(header.scl_inter) ? header.scl_inter : 0.0;
  if (std::isnormal(file->slope) && (file->slope != 1 || file->intercept != 0) && file->samples == 1)
  {
    file->valueStep = file->type < ScalarType::Float ? std::abs(file->slope) : 0.0;
    file->unscaledType = file->type;
    file->type = SizeOf(file->type) > sizeof(float) ? ScalarType::Double : ScalarType::Float;
  }

  const bool isPair = StartsWith(ExtensionOf(headerFile), ".hdr");
  const Path data = !isPair || path != headerFile ? path : Partner(path, ".img", ".IMG");
  const auto offset = static_cast<uint64_t>(
    WholeNumber(std::floor(std::max(static_cast<double>(header.vox_offset), 0.0)), "vox_offset", 0));
  file->parts = { { data, 0, isPair || offset >= sizeof(header) ? offset : sizeof(header) + 4 } };
  file->encoding =
    (!isPair || ExtensionOf(data) == ".img.gz") && StartsAsGzip(data) ? Encoding::Deflated : Encoding::Raw;
  file->files.push_back(headerFile);
  file->Verify();
  return file;
}
} // namespace

std::unique_ptr<ImageFile>
OpenNifti(const Path & path)
{
  const Path        headerFile = StartsWith(ExtensionOf(path), ".img") ? Partner(path, ".hdr", ".HDR") : path;
  const std::string bytes = FirstBytes(headerFile, sizeof(nifti_2_header));
  uint32_t          size = 0;
  VerifyHolds(bytes.size(), sizeof(nifti_1_header));
  std::memcpy(&size, bytes.data(), sizeof(size));
  for (const bool isSwapped : { false, true })
  {
    if (size == sizeof(nifti_1_header))
    {
      return Open<nifti_1_header>(path, headerFile, bytes, isSwapped);
    }
    if (size == sizeof(nifti_2_header))
    {
      return Open<nifti_2_header>(path, headerFile, bytes, isSwapped);
    }
    SwapBytes(reinterpret_cast<char *>(&size), 1, sizeof(size));
  }
  throw Error("the header is neither NIfTI's nor Analyze's, so it is damaged or of another format.");
}
} // namespace itk::icseg::command
