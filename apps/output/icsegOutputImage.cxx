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
#include "output/icsegOutputImage.h"

#include "common/icsegText.h"
#include "common/icsegUnits.h"

namespace itk::icseg::command
{
void
VerifyImageOutput(const Path & path, const Geometry & geometry, Values values, size_t timePoints)
{
  const Format        format = FormatOf(path);
  const Coordinates & size = geometry.grid.size;
  const bool          holdsMeans = values != Values::Labels;
  constexpr int64_t   LongestNiftiAxis = 32767;
  if (format == Format::Unknown || format == Format::Jpeg || format == Format::Mrc ||
      (format == Format::Nifti && !StartsWith(ExtensionOf(path), ".nii")))
  {
    throw FileError(path,
                    std::string(format == Format::Jpeg ? "JPEG is lossy, and cannot hold the result"
                                                       : "this format cannot be written") +
                      ". Use .nii, .nii.gz, .nrrd, .nhdr, .mha, .mhd, .vtk, .tif or .png.");
  }
  if (values == Values::Vectors && format != Format::Nifti && format != Format::Nrrd && format != Format::Meta)
  {
    throw FileError(path, "this format cannot hold several values for each pixel. Use .nii.gz, .nrrd or .mha.");
  }
  if (format == Format::Png && (holdsMeans || size[2] > 1))
  {
    throw FileError(path,
                    std::string("PNG cannot hold ") + (holdsMeans ? "real values" : "a volume") +
                      ". Use .nii.gz, .nrrd, .mha or .tif.");
  }
  if (timePoints > 1 && (format == Format::Png || format == Format::Vtk || ExtensionOf(path) == ".nhdr"))
  {
    throw FileError(path, "this format cannot hold several time points. Use .nii.gz, .nrrd, .mha or .tif.");
  }
  if (format == Format::Nifti &&
      std::max({ size[0], size[1], size[2], static_cast<int64_t>(timePoints) }) > LongestNiftiAxis)
  {
    throw FileError(path, "NIfTI cannot hold more than 32767 pixels along an axis. Use .nrrd or .mha.");
  }
}

bool
CanStreamOutput(const Path & path)
{
  return FormatOf(path) == Format::Meta || FormatOf(path) == Format::Vtk || FormatOf(path) == Format::Nifti;
}

std::string
WhatIsLost(const Path & path, const Geometry & geometry)
{
  const Format format = FormatOf(path);
  if (format == Format::Meta || format == Format::Nrrd || format == Format::Nifti)
  {
    return "";
  }
  const bool keepsOrigin = format == Format::Vtk && (geometry.grid.size[2] > 1 || geometry.origin[2] == 0);
  return geometry.IsSheared()                         ? "tilt or shear"
         : geometry.axes != Geometry().axes           ? "orientation"
         : geometry.origin != Point{} && !keepsOrigin ? "position"
                                                      : "";
}

template <typename T, typename TPaint>
void
ImageWriter::Write(const Path & path, size_t components, TPaint && paint, const std::string & segments) const
{
  // An output in its input's format keeps that file's own numbers, so that the two overlay in viewers that ignore
  // units.
  const Format format = FormatOf(path);
  const double unit = format == inputFormat && ExtensionOf(path) != ".nhdr" ? storedUnit : 1.0;
  Painting     painting{ Rescaled(geometry, 1 / unit),
                     niftiForms,
                     ScalarTypeOf<T>(),
                     static_cast<int>(components),
                     false,
                     [&](const Box & box, void * pixels) { paint(box, static_cast<T *>(pixels)); },
                     unit,
                     time,
                     !segments.empty() };
  if (!segments.empty() || (height != 0 && (format == Format::Nrrd || format == Format::Meta)))
  {
    painting.geometry.dimension = NumberOfAxes;
    painting.geometry.origin[2] += height;
  }
  const bool    isOwnNrrd = format == Format::Nrrd && (unit != 1 || !segments.empty() || time.count > 1);
  const int64_t thickness = geometry.grid.SlicesPerDivision(CanStreamOutput(path) || isOwnNrrd ? divisions : 1);
  if (format == Format::Nifti)
  {
    WriteNifti(path, painting, thickness, executor);
  }
  else if (isOwnNrrd)
  {
    WriteNrrd(path, painting, thickness, executor, segments);
  }
  else
  {
    format == Format::Png ? WritePng(path, painting) : WriteWithItk(path, painting, thickness);
  }
}

void
ImageWriter::WriteLabels(const Path & path) const
{
  const auto paint = [this](const Box & box, auto * pixels) { segmentation.PaintLabels(box, pixels, executor); };
  uint32_t   largest = 0;
  for (int point = 0; point < time.count; ++point)
  {
    time.select(point);
    largest = std::max(largest, segmentation.GetLargestLabel());
  }
  if (largest <= UINT16_MAX)
  {
    Write<uint16_t>(path, 1, paint);
    return;
  }
  if (FormatOf(path) == Format::Png || FormatOf(path) == Format::Tiff)
  {
    throw Error(largest == segmentation.GetSummary().regions.size()
                  ? "this format cannot hold " + std::to_string(largest) +
                      " labels. Use .nrrd or .mha, or --max-regions 65535."
                  : "this format cannot hold the seed " + std::to_string(largest) + ". Use .nrrd or .mha.");
  }
  Write<uint32_t>(path, 1, paint);
}

void
ImageWriter::WriteSegments(const Path &                      path,
                           const std::vector<Segmentation> & layers,
                           const std::string &               header) const
{
  const auto paint = [&](const Box & box, auto * pixels) {
    for (size_t layer = 0; layer < layers.size(); ++layer)
    {
      const auto paintRun = [&](const Coordinates & start, int64_t length, uint32_t label) {
        for (int64_t pixel = box.Offset(start), end = pixel + length; pixel < end; ++pixel)
        {
          pixels[pixel * layers.size() + layer] = label;
        }
      };
      layers[layer].ForEachRun(box, paintRun, executor);
    }
  };
  const auto isWide = [](const Segmentation & layer) { return layer.GetLargestLabel() > UINT16_MAX; };
  std::any_of(layers.begin(), layers.end(), isWide) ? Write<uint32_t>(path, layers.size(), paint, header)
                                                    : Write<uint16_t>(path, layers.size(), paint, header);
}

void
ImageWriter::WriteMeans(const Path & path, ScalarType inputType) const
{
  const auto   paint = [this](const Box & box, auto * pixels) { segmentation.PaintMeans(box, pixels, executor); };
  const size_t channels = segmentation.GetSummary().channels.size();
  SizeOf(inputType) > sizeof(float) && FormatOf(path) != Format::Tiff ? Write<double>(path, channels, paint)
                                                                      : Write<float>(path, channels, paint);
}

void
ImageWriter::WriteSource(const Path & path, Source & source, ScalarType type, size_t components) const
{
  VisitScalars(type, nullptr, [&](const auto * none) {
    using Value = std::decay_t<decltype(*none)>;
    Write<Value>(path, components, [&](const Box & box, Value * pixels) {
      Box          held = box;
      const auto * values = static_cast<const Value *>(source.ReadBox(geometry.grid, held).data);
      box.ForEachRow([&](const Coordinates & start) {
        std::copy_n(values + held.Offset(start) * components,
                    box.Extent(0) * components,
                    pixels + box.Offset(start) * components);
      });
    });
  });
}

void
ImageWriter::WriteBiasField(const Path & path) const
{
  Write<float>(path, segmentation.GetSummary().channels.size(), [this](const Box & box, float * pixels) {
    segmentation.PaintBiasField(box, pixels);
  });
}

void
ImageWriter::WriteFractions(const Path & path, const Inputs & inputs) const
{
  const size_t classes = segmentation.GetSummary().regions.size();
  if (classes == 0)
  {
    throw Error("there is no class to give the fractions of.");
  }
  Write<float>(path, classes, [&](const Box & box, float * pixels) {
    if (segmentation.GetSummary().regions.size() != classes)
    {
      throw Error("the time points differ in their number of classes. Give one to --classes.");
    }
    segmentation.PaintFractions(box, inputs, pixels, executor);
  });
}
} // namespace itk::icseg::command
