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
#include "icsegContour.h"

#include <vtkDecimatePro.h>
#include <vtkFeatureEdges.h>
#include <vtkFlyingEdges3D.h>
#include <vtkImageData.h>
#include <vtkMath.h>
#include <vtkNew.h>
#include <vtkWindowedSincPolyDataFilter.h>

#include <cmath>

namespace itk::icseg
{

namespace
{
/** Smoothing may move a vertex by this share of the region's thickness there, so that threads keep a volume. */
constexpr double ShiftPerThickness = 0.1;
constexpr int    AmpleThickness = 5;

/** In pixels: how far decimation may move the surface. */
constexpr double DecimationError = 0.1;

/** 2 inside and 0 outside, with an empty margin, which closes the surface at the image's border. */
vtkSmartPointer<vtkImageData>
MaskOf(const Segmentation & segmentation, uint32_t place, const Box & bounds)
{
  const Box  padded = bounds.Padded({ 1, 1, 1 });
  auto       mask = vtkSmartPointer<vtkImageData>::New();
  const auto last = [&](int axis) { return static_cast<int>(bounds.Extent(axis)); };
  mask->SetExtent(-1, last(0), -1, last(1), -1, last(2));
  mask->AllocateScalars(VTK_UNSIGNED_CHAR, 1);
  auto * pixels = static_cast<uint8_t *>(mask->GetScalarPointer());
  std::fill_n(pixels, padded.NumberOfPixels(), 0);
  segmentation.ForEachRunByPlace(bounds, [&](const Coordinates & start, int64_t length, uint32_t found) {
    std::fill_n(pixels + padded.Offset(start), found == place ? length : 0, 2);
  });
  return mask;
}

/** A vertex lies half way between a pixel inside and one outside. This counts the pixels inside along that line. */
int
ThicknessAt(const double * vertex, const uint8_t * pixels, const vtkIdType * strides)
{
  const uint8_t * pixel = pixels;
  vtkIdType       stride = 0;
  for (int axis = 0; axis < NumberOfAxes; ++axis)
  {
    const auto halves = static_cast<vtkIdType>(2 * (vertex[axis] + 1));
    pixel += halves / 2 * strides[axis];
    stride += halves % 2 * strides[axis];
  }
  if (*pixel == 0)
  {
    pixel += stride;
  }
  else
  {
    stride = -stride;
  }
  int thickness = 1;
  while (thickness < AmpleThickness && pixel[thickness * stride] != 0)
  {
    ++thickness;
  }
  return thickness;
}

void
Smooth(vtkPolyData & surface, vtkImageData & mask)
{
  const vtkNew<vtkWindowedSincPolyDataFilter> smoother;
  smoother->SetInputData(&surface);
  smoother->SetNumberOfIterations(20);
  smoother->SetPassBand(0.1);
  smoother->NormalizeCoordinatesOn();
  smoother->Update();

  const auto *      pixels = static_cast<const uint8_t *>(mask.GetScalarPointer());
  const vtkIdType * strides = mask.GetIncrements();
  for (vtkIdType vertex = 0; vertex < surface.GetNumberOfPoints(); ++vertex)
  {
    std::array<double, 3> rough{};
    std::array<double, 3> smooth{};
    surface.GetPoint(vertex, rough.data());
    smoother->GetOutput()->GetPoint(vertex, smooth.data());
    const double limit = ShiftPerThickness * ThicknessAt(rough.data(), pixels, strides);
    const double share =
      limit / std::max(limit, std::sqrt(vtkMath::Distance2BetweenPoints(rough.data(), smooth.data())));
    std::transform(rough.begin(), rough.end(), smooth.begin(), smooth.begin(), [share](double from, double to) {
      return from + share * (to - from);
    });
    surface.GetPoints()->SetPoint(vertex, smooth.data());
  }
}
} // namespace

vtkSmartPointer<vtkPolyData>
Contour(const Segmentation & segmentation, uint32_t place, const Box & bounds)
{
  const vtkSmartPointer<vtkImageData> mask = MaskOf(segmentation, place, bounds);
  const vtkNew<vtkFlyingEdges3D>      contourer;
  contourer->SetInputData(mask);
  contourer->SetValue(0, 1);
  contourer->ComputeNormalsOff();
  contourer->ComputeScalarsOff();
  contourer->Update();
  vtkSmartPointer<vtkPolyData> surface = contourer->GetOutput();
  if (segmentation.GetSummary().regions[place - 1].pixels >= FewPixels)
  {
    Smooth(*surface, *mask);
  }
  return surface;
}

vtkSmartPointer<vtkPolyData>
Decimated(vtkPolyData & surface)
{
  const vtkNew<vtkDecimatePro> decimator;
  decimator->SetInputData(&surface);
  decimator->SetTargetReduction(0.5);
  decimator->PreserveTopologyOn();
  decimator->SplittingOff();
  decimator->SetFeatureAngle(60);
  decimator->SetErrorIsAbsolute(1);
  decimator->SetAbsoluteError(DecimationError);
  decimator->Update();

  // In a tight tangle, a collapse can leave four triangles on one edge.
  const vtkNew<vtkFeatureEdges> faults;
  faults->SetInputData(decimator->GetOutput());
  faults->FeatureEdgesOff();
  faults->Update();
  return faults->GetOutput()->GetNumberOfLines() == 0 ? decimator->GetOutput() : &surface;
}
} // namespace itk::icseg
