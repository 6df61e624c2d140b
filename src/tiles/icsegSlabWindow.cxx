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
#include "tiles/icsegSlabWindow.h"

#include "icsegSegmentation.h"
#include "tiles/icsegLattice.h"

#include <cstring>

namespace itk::icseg
{
SlabWindow::SlabWindow(Source * source, const Grid & grid, const Box & footprint, int64_t slicesPerPiece)
  : m_Source(source)
  , m_Footprint(footprint)
  , m_Axis(grid.SliceAxis())
  , m_SlicesPerPiece(slicesPerPiece)
  , m_ThickestWindow(Lattice::TileSide(grid) + int64_t{ 2 } * WidestHalo)
{}

void
SlabWindow::MoveTo(int64_t begin, int64_t end)
{
  if (HoldsEverything() || (begin >= m_View.begin && end <= m_View.end))
  {
    return;
  }
  const auto bytes = [this](int64_t slices) {
    const int64_t pixelsPerSlice = m_Footprint.NumberOfPixels() / m_Footprint.Extent(m_Axis);
    return static_cast<ptrdiff_t>(SizeOf(m_View.type)) * m_View.components * pixelsPerSlice * slices;
  };
  const bool overlaps = begin >= m_View.begin && begin < m_View.end;
  m_Buffer.erase(m_Buffer.begin(), overlaps ? m_Buffer.begin() + bytes(begin - m_View.begin) : m_Buffer.end());
  m_View.end = overlaps ? m_View.end : begin;
  m_View.begin = begin;

  // A piece is copied whole and at once, because reading another input may run a shared source and overwrite it.
  while (m_View.end < end)
  {
    const int64_t pieceEnd =
      m_SlicesPerPiece == 0 ? end : std::min(m_View.end + m_SlicesPerPiece, m_Footprint.end[m_Axis]);
    const Slab piece = m_Source->Read(m_View.end, pieceEnd);
    if (piece.data == nullptr || piece.begin > m_View.end || piece.end < pieceEnd || piece.components < 1)
    {
      throw Error("An input did not supply the slices that were requested.");
    }
    if (CoversFootprint(piece))
    {
      m_View = piece;
      m_Buffer = std::vector<char>();
      return;
    }
    m_View.type = piece.type;
    m_View.components = piece.components;
    // Room for the largest window, so that the buffer never has to exist twice.
    m_Buffer.reserve(bytes(std::min(m_ThickestWindow + m_SlicesPerPiece, m_Footprint.Extent(m_Axis))));
    const char * first = static_cast<const char *>(piece.data) + bytes(m_View.end - piece.begin);
    m_Buffer.insert(m_Buffer.end(), first, first + bytes(pieceEnd - m_View.end));
    m_View.end = pieceEnd;
  }
  m_View.data = m_Buffer.data();
}

bool
SlabWindow::AppendSoleValue(const Box & box, std::vector<double> & components) const
{
  const Box held = Held();
  const int count = m_View.components;
  return VisitScalars(m_View.type, m_View.data, [&](const auto * pixels) {
    const auto * first = pixels + held.Offset(box.begin) * count;
    const size_t pixelBytes = sizeof(*first) * count;
    const size_t rowBytes = pixelBytes * box.Extent(0);
    bool         areEqual = std::memcmp(first, first + count, rowBytes - pixelBytes) == 0;
    box.ForEachRow([&](const Coordinates & start) {
      areEqual = areEqual && std::memcmp(first, pixels + held.Offset(start) * count, rowBytes) == 0;
    });
    for (int component = 0; areEqual && component < count; ++component)
    {
      components.push_back(static_cast<double>(first[component]));
    }
    return areEqual;
  });
}

Windows::Windows(const Inputs & inputs, int64_t slicesPerPiece)
  : grid(inputs.grid)
  , mask(inputs.mask, grid, inputs.footprint.value_or(grid.Whole()), slicesPerPiece)
  , labels(inputs.labels, grid, inputs.footprint.value_or(grid.Whole()), slicesPerPiece)
{
  images.emplace_back(inputs.image, grid, inputs.footprint.value_or(grid.Whole()), slicesPerPiece);
  for (Source * further : inputs.furtherImages)
  {
    images.emplace_back(further, grid, inputs.footprint.value_or(grid.Whole()), slicesPerPiece);
  }
}

bool
Windows::MoveTo(const Box & box, bool readsImage, bool readsLabels)
{
  const Box  inside = box.Intersection(grid.Whole());
  bool       holdEverything = true;
  const auto move = [&](SlabWindow & window) {
    window.MoveTo(inside.begin[grid.SliceAxis()], inside.end[grid.SliceAxis()]);
    holdEverything = holdEverything && window.HoldsEverything();
  };
  if (readsImage)
  {
    std::for_each(images.begin(), images.end(), move);
    move(mask);
  }
  if (readsLabels)
  {
    move(labels);
  }
  if (mask.NumberOfComponents() > 1 || labels.NumberOfComponents() > 1)
  {
    throw Error("A mask, labels or seeds must have one value for each pixel.");
  }
  if (NumberOfChannels() > MaximumNumberOfChannels)
  {
    throw Error("There are " + std::to_string(NumberOfChannels()) + " channels, and the limit is " +
                std::to_string(MaximumNumberOfChannels) + '.');
  }
  return holdEverything;
}

int
Windows::NumberOfChannels() const
{
  int count = 0;
  for (const SlabWindow & image : images)
  {
    count += image.NumberOfComponents();
  }
  return count;
}

std::vector<uint8_t>
InsideMask(const Box & box, const Windows & windows, double ignoredValue)
{
  const Box            held = box.Intersection(windows.grid.Whole());
  std::vector<uint8_t> isInside(box.NumberOfPixels());
  held.ForEachRow([&](const Coordinates & start) { std::fill_n(&isInside[box.Offset(start)], held.Extent(0), 1); });
  if (windows.mask.Exists())
  {
    windows.mask.ForEachRow(held, [&](const Coordinates & start, const auto * pixels) {
      std::transform(pixels, pixels + held.Extent(0), &isInside[box.Offset(start)], [](auto value) {
        return std::abs(static_cast<double>(value)) > 0;
      });
    });
  }
  windows.ForEachIgnoredPixel(held, ignoredValue, [&](const Coordinates & pixel) { isInside[box.Offset(pixel)] = 0; });
  return isInside;
}

bool
TouchesOutside(const std::vector<uint8_t> & isInside, const Box & padded, const Coordinates & start, int64_t length)
{
  const uint8_t * first = &isInside[padded.Offset(start)];
  int64_t         stride = 1;
  for (int axis = 0; axis < NumberOfAxes; stride *= padded.Extent(axis++))
  {
    for (const int64_t step : { -stride, stride })
    {
      if (padded.Extent(axis) > 1 && std::find(first + step, first + step + length, 0) != first + step + length)
      {
        return true;
      }
    }
  }
  return false;
}
} // namespace itk::icseg
