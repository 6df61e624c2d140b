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
#include "icsegSurfaces.h"

#include "icsegContour.h"
#include "icsegParallelFor.h"

#include <vtkAppendPolyData.h>
#include <vtkCellData.h>
#include <vtkNew.h>
#include <vtkUnsignedIntArray.h>

#include <set>

namespace itk::icseg
{
namespace
{
/** For each region, by its place from 1. */
std::vector<Box>
FindBounds(const Segmentation & segmentation, const Grid & grid)
{
  std::vector<Box> bounds(segmentation.GetSummary().regions.size() + 1);
  segmentation.ForEachRunByPlace(grid.Whole(), [&](const Coordinates & start, int64_t length, uint32_t place) {
    bounds[place] = bounds[place].Hull(Box::OfRun(start, length));
  });
  return bounds;
}

void
MoveToPhysicalSpace(vtkPolyData & surface, const Coordinates & firstPixel, const Geometry & geometry)
{
  for (vtkIdType vertex = 0; vertex < surface.GetNumberOfPoints(); ++vertex)
  {
    Point position{};
    surface.GetPoint(vertex, position.data());
    std::transform(position.begin(), position.end(), firstPixel.begin(), position.begin(), std::plus<>());
    surface.GetPoints()->SetPoint(vertex, geometry.ToPhysical(position).data());
  }
  for (vtkIdType triangle = 0; geometry.Determinant() < 0 && triangle < surface.GetNumberOfPolys(); ++triangle)
  {
    surface.GetPolys()->ReverseCellAtId(triangle);
  }
}

void
AddLabel(vtkPolyData & surface, uint32_t label)
{
  const vtkNew<vtkUnsignedIntArray> labels;
  labels->SetName("Label");
  labels->SetNumberOfValues(surface.GetNumberOfPolys());
  labels->FillValue(label);
  surface.GetCellData()->SetScalars(labels);
}

std::vector<uint32_t>
PlacesOf(const std::vector<uint32_t> & labels, const std::vector<RegionSummary> & regions)
{
  std::set<uint32_t>    missing(labels.begin(), labels.end());
  std::vector<uint32_t> places;
  for (uint32_t place = 1; place <= regions.size(); ++place)
  {
    if (labels.empty() || missing.erase(regions[place - 1].label) > 0)
    {
      places.push_back(place);
    }
  }
  if (!missing.empty())
  {
    throw Error("A surface was asked for label " + std::to_string(*missing.rbegin()) + ", which no pixel has." +
                (regions.empty() ? "" : " The labels end at " + std::to_string(regions.back().label) + '.'));
  }
  return places;
}

} // namespace

vtkSmartPointer<vtkPolyData>
Surfaces(const Segmentation &          segmentation,
         const Geometry &              geometry,
         const std::vector<uint32_t> & labels,
         const Executor &              executor)
{
  const std::vector<RegionSummary> & regions = segmentation.GetSummary().regions;
  const std::vector<uint32_t>        places = PlacesOf(labels, regions);
  const std::vector<Box>             bounds = FindBounds(segmentation, geometry.grid);

  // The largest go first, so that no thread is left with one at the end.
  std::vector<uint32_t> bySize = places;
  std::sort(bySize.begin(), bySize.end(), [&](uint32_t a, uint32_t b) {
    return bounds[a].NumberOfPixels() > bounds[b].NumberOfPixels();
  });
  std::vector<vtkSmartPointer<vtkPolyData>> surfaces(bounds.size());
  std::atomic<vtkIdType>                    triangles{ 0 };
  ParallelFor(executor, places.size(), [&](size_t turn) {
    surfaces[bySize[turn]] = Contour(segmentation, bySize[turn], bounds[bySize[turn]]);
    triangles += surfaces[bySize[turn]]->GetNumberOfPolys();
  });
  if (3 * triangles > INT32_MAX)
  {
    throw Error("There are too many triangles for one mesh. Choose some of the labels.");
  }
  ParallelFor(executor, places.size(), [&](size_t turn) {
    // Decimation takes three times as long as all else, which is too long for a whole scan's labels.
    constexpr vtkIdType MostToDecimate = 2'000'000;
    const uint32_t      place = bySize[turn];
    if (triangles <= MostToDecimate && regions[place - 1].pixels >= FewPixels)
    {
      surfaces[place] = Decimated(*surfaces[place]);
    }
    MoveToPhysicalSpace(*surfaces[place], bounds[place].begin, geometry);
    AddLabel(*surfaces[place], regions[place - 1].label);
  });

  const vtkNew<vtkAppendPolyData> appender;
  const vtkNew<vtkPolyData>       nothing;
  appender->AddInputData(nothing);
  for (const uint32_t place : places)
  {
    appender->AddInputData(surfaces[place]);
  }
  appender->Update();
  if (appender->GetOutput()->GetPoints() == nullptr)
  {
    appender->GetOutput()->SetPoints(vtkNew<vtkPoints>());
  }
  return appender->GetOutput();
}
} // namespace itk::icseg
