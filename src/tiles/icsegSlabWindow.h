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
#ifndef icsegSlabWindow_h
#define icsegSlabWindow_h

#include "icsegSource.h"
#include "support/icsegPrefetch.h"

#include <cmath>
#include <limits>
#include <optional>
#include <vector>

namespace itk::icseg
{
/** Holds the slices that one layer of tiles needs, while reading a source in the pieces that the user chose.
 *
 * Slices that two layers share are carried over, so a pass reads each slice once. A source that hands over all that it
 * has is used in place and never asked again. */
class SlabWindow
{
public:
  /** `source` may be null, for an input that was not given. It covers `footprint`. With 0 slices for a piece, only what
   * is needed is read. */
  SlabWindow(Source * source, const Grid & grid, const Box & footprint, int64_t slicesPerPiece);

  void
  MoveTo(int64_t begin, int64_t end);

  bool
  Exists() const
  {
    return m_Source != nullptr;
  }

  bool
  HoldsEverything() const
  {
    return !Exists() || CoversFootprint(m_View);
  }

  int
  NumberOfComponents() const
  {
    return m_View.components;
  }

  /** Calls `visit(start, pixels)` with a typed pointer for each row of `box`, which must lie in the window. */
  template <typename TVisitor>
  void
  ForEachRow(const Box & box, TVisitor && visit) const
  {
    const Box held = Held();
    VisitScalars(m_View.type, m_View.data, [&](const auto * pixels) {
      // Rows lie too far apart for the processor to foresee, so it is told of the same row in the next slice.
      const int64_t slice = held.Extent(0) * held.Extent(1) * m_View.components;
      box.ForEachRow([&](const Coordinates & start) {
        const auto * row = pixels + held.Offset(start) * m_View.components;
        if (start[2] + 1 < box.end[2])
        {
          Prefetch(row + slice, box.Extent(0) * m_View.components);
        }
        visit(start, row);
      });
    });
  }

  /** Appends the components of the pixels in `box`, and returns true, if they all have the same bits. */
  bool
  AppendSoleValue(const Box & box, std::vector<double> & components) const;

private:
  bool
  CoversFootprint(const Slab & slab) const
  {
    return slab.begin <= m_Footprint.begin[m_Axis] && slab.end >= m_Footprint.end[m_Axis];
  }

  Box
  Held() const
  {
    Box held = m_Footprint;
    held.begin[m_Axis] = m_View.begin;
    held.end[m_Axis] = m_View.end;
    return held;
  }

  Source *          m_Source;
  Box               m_Footprint;
  int               m_Axis;
  int64_t           m_SlicesPerPiece;
  int64_t           m_ThickestWindow;
  Slab              m_View;
  std::vector<char> m_Buffer;
};

/** Single precision seldom holds the number that a user typed, so its nearest counts too. */
inline bool
IsIgnored(double value, double ignored)
{
  return value == ignored ||
         (std::abs(ignored) < std::numeric_limits<float>::max() && value == static_cast<float>(ignored));
}

/** The windows of a run's inputs. */
struct Windows
{
  Windows(const Inputs & inputs, int64_t slicesPerPiece);

  /** Moves those that are asked for to the slices of `box`, and returns whether they now hold everything. */
  bool
  MoveTo(const Box & box, bool readsImage, bool readsLabels);

  /** Calls `visit` with each pixel of `box` in which all components of the first image have the value, if that is a
   * number. */
  template <typename TVisitor>
  void
  ForEachIgnoredPixel(const Box & box, double ignored, TVisitor && visit) const
  {
    const int count = images.front().NumberOfComponents();
    images.front().ForEachRow(std::isnan(ignored) ? Box{} : box, [&](Coordinates pixel, const auto * values) {
      for (; pixel[0] < box.end[0]; ++pixel[0], values += count)
      {
        if (std::all_of(
              values, values + count, [ignored](auto value) { return IsIgnored(static_cast<double>(value), ignored); }))
        {
          visit(pixel);
        }
      }
    });
  }

  /** Known once the windows have been moved. */
  int
  NumberOfChannels() const;

  Grid                    grid;
  std::vector<SlabWindow> images;
  SlabWindow              mask;
  SlabWindow              labels;
};

/** For each pixel of `box`, which may reach beyond the image, whether the mask and the ignored value let it in. */
std::vector<uint8_t>
InsideMask(const Box & box, const Windows & windows, double ignoredValue);

/** Whether a run shares a face with a pixel that InsideMask() left out. `padded` is its box, with a margin around the
 * run along each axis that counts. */
bool
TouchesOutside(const std::vector<uint8_t> & isInside, const Box & padded, const Coordinates & start, int64_t length);
} // namespace itk::icseg

#endif
