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
#include "input/icsegResampling.h"

#include "common/icsegItkIO.h"
#include "common/icsegUnits.h"

#include "itkImage.h"
#include "itkNearestNeighborInterpolateImageFunction.h"
#include "itkResampleImageFilter.h"

namespace itk::icseg::command
{
namespace
{
using Volume = Image<double, NumberOfAxes>;

Geometry
InMillimetres(const Geometry & geometry)
{
  return Rescaled(geometry, geometry.millimetresPerUnit > 0 ? geometry.millimetresPerUnit : 1.0);
}

/** With no pixels yet. */
Volume::Pointer
VolumeOver(const Box & box, const Geometry & geometry)
{
  Volume::RegionType    region;
  Volume::DirectionType direction;
  for (int axis = 0; axis < NumberOfAxes; ++axis)
  {
    region.SetIndex(axis, box.begin[axis]);
    region.SetSize(axis, box.Extent(axis));
    direction.GetVnlMatrix().set_column(axis, geometry.axes[axis].data());
  }
  auto volume = Volume::New();
  volume->SetRegions(region);
  volume->SetSpacing(geometry.grid.spacing.data());
  volume->SetOrigin(geometry.origin.data());
  volume->SetDirection(direction);
  return volume;
}
} // namespace

Resampling::Resampling(const Geometry & from, const Geometry & to, bool interpolates, double valueOutside)
  : m_From(InMillimetres(from))
  , m_To(InMillimetres(to))
  , m_Interpolates(interpolates)
  , m_ValueOutside(valueOutside)
{
  if (SourceOf(to.grid.Whole()).Empty())
  {
    throw Error("no part of it lies in the image. Register the two first.");
  }
}

Box
Resampling::SourceOf(const Box & target) const
{
  Box around;
  Box{ {}, { 2, 2, 2 } }.ForEachPixel([&](const Coordinates & side) {
    Point corner{};
    for (int axis = 0; axis < NumberOfAxes; ++axis)
    {
      corner[axis] = static_cast<double>(side[axis] == 0 ? target.begin[axis] : target.end[axis] - 1);
    }
    const Point position = InPixels(Moved(m_To.ToPhysical(corner), m_From.origin, -1), m_From);
    const auto  below = [&](int axis) {
      return static_cast<int64_t>(std::floor(std::clamp(position[axis], -1e15, 1e15)));
    };
    around = around.Hull({ { below(0), below(1), below(2) }, { below(0) + 2, below(1) + 2, below(2) + 2 } });
  });
  return around.Intersection(m_From.grid.Whole());
}

Slab
Resampling::Read(Source & source, int components, int64_t begin, int64_t end)
{
  const Box target = m_To.grid.Slices(begin, end);
  const Box needed = SourceOf(target);
  m_Values.assign(target.NumberOfPixels() * components, m_ValueOutside);
  for (int component = 0; component < components && !needed.Empty(); ++component)
  {
    Box                   held = needed;
    const Slab            slab = source.ReadBox(m_From.grid, held);
    const Volume::Pointer part = VolumeOver(needed, m_From);
    CallItk([&] { part->Allocate(); });
    VisitScalars(slab.type, slab.data, [&](const auto * values) {
      needed.ForEachPixel([&, next = part->GetBufferPointer()](const Coordinates & pixel) mutable {
        *next++ = static_cast<double>(values[held.Offset(pixel) * components + component]);
      });
    });

    const auto filter = ResampleImageFilter<Volume, Volume>::New();
    filter->SetInput(part);
    filter->SetOutputParametersFromImage(VolumeOver(target, m_To));
    filter->SetDefaultPixelValue(m_ValueOutside);
    if (!m_Interpolates)
    {
      filter->SetInterpolator(NearestNeighborInterpolateImageFunction<Volume>::New());
    }
    CallItk([&] { filter->Update(); });
    const double * resampled = filter->GetOutput()->GetBufferPointer();
    for (int64_t pixel = 0; pixel < target.NumberOfPixels(); ++pixel)
    {
      m_Values[pixel * components + component] = resampled[pixel];
    }
  }
  return { m_Values.data(), ScalarType::Double, begin, end, components };
}
} // namespace itk::icseg::command
