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
#include "output/icsegGzipWriter.h"
#include "output/icsegPainting.h"

#include <nifti2_io.h>

#include <cstring>

namespace itk::icseg::command
{
namespace
{
/** A qform cannot hold a shear, so a sheared image has only an sform. */
NiftiForms
FormsOf(const Geometry & geometry)
{
  NiftiForms   forms{ {},
                    geometry.millimetresPerUnit == 0 || geometry.millimetresPerUnit == 1 ? NIFTI_UNITS_MM
                                                                                           : NIFTI_UNITS_UNKNOWN,
                    geometry.IsSheared() ? NIFTI_XFORM_UNKNOWN : NIFTI_XFORM_SCANNER_ANAT,
                    NIFTI_XFORM_SCANNER_ANAT };
  nifti_dmat44 matrix{};
  for (int row = 0; row < NumberOfAxes; ++row)
  {
    forms.pixdim[row + 1] = geometry.grid.spacing[row];
    for (int column = 0; column <= NumberOfAxes; ++column)
    {
      const double entry =
        column < NumberOfAxes ? geometry.axes[column][row] * geometry.grid.spacing[column] : geometry.origin[row];
      matrix.m[row][column] = forms.rows[row][column] = entry * RasToLps[row] + 0.0;
    }
  }
  auto & [b, c, d] = forms.quaternion;
  auto & [x, y, z] = forms.offset;
  nifti_dmat44_to_quatern(matrix, &b, &c, &d, &x, &y, &z, nullptr, nullptr, nullptr, forms.pixdim.data());
  return forms;
}

nifti_1_header
HeaderOf(const Painting & painting)
{
  nifti_1_header header{};
  header.sizeof_hdr = sizeof(header);
  header.vox_offset = sizeof(header) + 4;
  header.scl_slope = 1.0F;
  std::memcpy(header.magic, "n+1", 4);
  std::strncpy(header.descrip, Signature, sizeof(header.descrip) - 1);
  header.bitpix = static_cast<short>(8 * SizeOf(painting.type));
  header.datatype = static_cast<short>(painting.type == ScalarType::UInt16   ? DT_UINT16
                                       : painting.type == ScalarType::UInt32 ? DT_UINT32
                                       : painting.type == ScalarType::Float  ? DT_FLOAT32
                                                                             : DT_FLOAT64);

  // A pixel's components lie along the fifth axis.
  const bool isVector = painting.components > 1;
  std::fill_n(header.dim, 8, 1);
  std::copy_n(painting.geometry.grid.size.begin(), NumberOfAxes, header.dim + 1);
  header.dim[0] = static_cast<short>(isVector ? 5 : painting.time.count > 1 ? 4 : painting.geometry.dimension);
  header.dim[4] = static_cast<short>(painting.time.count);
  header.dim[5] = static_cast<short>(painting.components);
  header.intent_code = isVector ? NIFTI_INTENT_VECTOR : NIFTI_INTENT_NONE;

  const NiftiForms forms = painting.niftiForms ? *painting.niftiForms : FormsOf(painting.geometry);
  std::fill_n(header.pixdim, 8, 1.0F);
  std::copy(forms.pixdim.begin(), forms.pixdim.end(), header.pixdim);
  header.pixdim[4] = painting.time.count > 1 ? static_cast<float>(forms.timeStep) : 1.0F;
  header.xyzt_units = static_cast<char>(forms.units | (painting.time.count > 1 ? forms.timeUnits : 0));
  header.qform_code = static_cast<short>(forms.qformCode);
  header.sform_code = static_cast<short>(forms.sformCode);
  const std::array quaternion{ &header.quatern_b, &header.quatern_c, &header.quatern_d };
  const std::array offset{ &header.qoffset_x, &header.qoffset_y, &header.qoffset_z };
  const std::array rows{ +header.srow_x, +header.srow_y, +header.srow_z };
  for (int axis = 0; axis < NumberOfAxes; ++axis)
  {
    *quaternion[axis] = static_cast<float>(forms.quaternion[axis]);
    *offset[axis] = static_cast<float>(forms.offset[axis]);
    std::copy(forms.rows[axis].begin(), forms.rows[axis].end(), rows[axis]);
  }
  return header;
}
} // namespace

void
WriteNifti(const Path & path, const Painting & painting, int64_t thickness, const Executor & executor)
{
  GzipWriter           out(path, ExtensionOf(path) == ".nii.gz", executor);
  const nifti_1_header header = HeaderOf(painting);
  std::vector<char>    bytes(static_cast<size_t>(header.vox_offset));
  std::memcpy(bytes.data(), &header, sizeof(header));
  out.Write(bytes.data(), bytes.size());

  // Each component is a volume of its own, so an image in several pieces is painted once for each.
  const size_t size = SizeOf(painting.type);
  const int    perRound =
    thickness < painting.geometry.grid.NumberOfSlices() || painting.time.count > 1 ? 1 : painting.components;
  for (int first = 0; first < painting.components; first += perRound)
  {
    painting.ForEachPiece(thickness, [&](const Box & box, const char * pixels) {
      const auto count = static_cast<size_t>(box.NumberOfPixels());
      bytes.resize(painting.components > 1 ? count * size : 0);
      for (int component = first; component < first + perRound; ++component)
      {
        for (size_t pixel = 0; pixel < bytes.size() / size; ++pixel)
        {
          std::memcpy(&bytes[pixel * size], pixels + (pixel * painting.components + component) * size, size);
        }
        out.Write(bytes.empty() ? pixels : bytes.data(), count * size);
      }
    });
  }
  out.Close();
}
} // namespace itk::icseg::command
