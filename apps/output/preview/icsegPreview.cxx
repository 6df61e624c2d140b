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
#include "output/preview/icsegPreview.h"

#include "icsegReport.h"
#include "output/icsegPainting.h"
#include "output/preview/icsegDigits.h"

#include <cmath>
#include <numeric>

namespace itk::icseg::command
{
namespace
{
/** An image axis, and whether it runs against the direction on the screen. */
struct ScreenAxis
{
  int  axis{};
  bool isFlipped{};
};

struct Panel
{
  ScreenAxis            across;
  ScreenAxis            down;
  Box                   plane;
  std::vector<double>   values;
  std::vector<uint32_t> labels;
};

/** The image axes that lie closest to left, posterior and superior, which are ITK's x, y and z. */
std::array<ScreenAxis, NumberOfAxes>
AnatomicalAxes(const Geometry & geometry)
{
  std::array<int, NumberOfAxes>        order{ 0, 1, 2 };
  std::array<ScreenAxis, NumberOfAxes> best{};
  double                               bestAlignment = -1.0;
  do
  {
    double                               alignment = 0.0;
    std::array<ScreenAxis, NumberOfAxes> candidate{};
    for (int coordinate = 0; coordinate < NumberOfAxes; ++coordinate)
    {
      const double cosine = geometry.axes[order[coordinate]][coordinate];
      alignment += std::abs(cosine);
      candidate[coordinate] = { order[coordinate], cosine < 0 };
    }
    if (alignment > bestAlignment)
    {
      bestAlignment = alignment;
      best = candidate;
    }
  } while (std::next_permutation(order.begin(), order.end()));
  return best;
}

Coordinates
MiddleOf(const Grid & grid, const Segmentation & segmentation, const std::vector<Box> & boxes)
{
  const std::vector<RegionSummary> & regions = segmentation.GetSummary().regions;
  if (boxes.empty() || regions.empty())
  {
    return { grid.size[0] / 2, grid.size[1] / 2, grid.size[2] / 2 };
  }
  Point sum{};
  segmentation.ForEachRunByPlace(grid.Whole(), [&](const Coordinates & start, int64_t length, uint32_t place) {
    const Point middle{ static_cast<double>(2 * start[0] + length - 1) / 2,
                        static_cast<double>(start[1]),
                        static_cast<double>(start[2]) };
    sum = place == 1 ? Moved(sum, middle, static_cast<double>(length)) : sum;
  });
  const auto along = [&](int axis) {
    return static_cast<int64_t>(std::llround(sum[axis] / static_cast<double>(regions.front().pixels)));
  };
  return { along(0), along(1), along(2) };
}

/** The panels with their labels. */
std::vector<Panel>
LayOut(const Geometry & geometry, const Segmentation & segmentation, const std::vector<Box> & boxes)
{
  const Coordinates middle = MiddleOf(geometry.grid, segmentation, boxes);
  const auto [left, posterior, superior] = AnatomicalAxes(geometry);
  const ScreenAxis   inferior{ superior.axis, !superior.isFlipped };
  const Grid &       grid = geometry.grid;
  std::vector<Panel> panels;
  for (const auto & [across, down] :
       { std::pair(left, posterior), std::pair(left, inferior), std::pair(posterior, inferior) })
  {
    const int normal = NumberOfAxes - across.axis - down.axis;
    if (grid.Dimension() == NumberOfAxes || (grid.size[normal] == 1 && panels.empty()))
    {
      Box plane = grid.Whole();
      plane.begin[normal] = middle[normal];
      plane.end[normal] = plane.begin[normal] + 1;
      const auto pixels = static_cast<size_t>(plane.NumberOfPixels());
      panels.push_back({ across, down, plane, std::vector<double>(pixels), std::vector<uint32_t>(pixels) });
      segmentation.PaintLabels(plane, panels.back().labels.data());
    }
  }
  return panels;
}

void
ReadValues(std::vector<Panel> & panels, Source & image, const Grid & grid, unsigned int divisions)
{
  for (int64_t begin = 0; begin < grid.NumberOfSlices();)
  {
    const Slab slab = image.Read(begin, std::min(begin + grid.SlicesPerDivision(divisions), grid.NumberOfSlices()));
    const Box  held = grid.Slices(slab.begin, slab.end);
    VisitScalars(slab.type, slab.data, [&](const auto * pixels) {
      for (Panel & panel : panels)
      {
        panel.plane.Intersection(held).ForEachPixel([&](const Coordinates & pixel) {
          panel.values[panel.plane.Offset(pixel)] = static_cast<double>(pixels[held.Offset(pixel) * slab.components]);
        });
      }
    });
    begin = slab.end;
  }
}

/** The values shown as black and white. */
std::pair<double, double>
ChooseWindow(const std::vector<Panel> & panels, bool hasBackground)
{
  std::vector<double> values;
  for (const Panel & panel : panels)
  {
    for (size_t pixel = 0; pixel < panel.values.size(); ++pixel)
    {
      if ((panel.labels[pixel] != 0 || hasBackground) && std::isfinite(panel.values[pixel]))
      {
        values.push_back(panel.values[pixel]);
      }
    }
  }
  if (values.empty())
  {
    return { 0.0, 1.0 };
  }
  std::sort(values.begin(), values.end());
  const auto share = [&](double low, double high) {
    return static_cast<double>(std::lower_bound(values.begin(), values.end(), high) -
                               std::lower_bound(values.begin(), values.end(), low)) /
           static_cast<double>(values.size());
  };
  // Much air and much soft tissue, with little in between, mean Hounsfield units. They get a soft-tissue window.
  constexpr double Much = 0.05;
  if (share(-1100, -900) > Much && share(-150, 150) > 2 * share(-700, -400) + Much)
  {
    return { -250.0, 350.0 };
  }
  const size_t outliers = values.size() / 200;
  const double low = values[outliers];
  const double high = values[values.size() - 1 - outliers];
  return low < high ? std::pair(low, high) : std::pair(values.front(), values.back());
}

std::map<uint32_t, Colour>
TintsOf(const std::vector<Panel> & panels)
{
  std::map<uint32_t, std::set<uint32_t>> neighbours;
  std::map<uint32_t, uint64_t>           areas;
  for (const Panel & panel : panels)
  {
    panel.plane.ForEachPixel([&](const Coordinates & pixel) {
      const uint32_t label = panel.labels[panel.plane.Offset(pixel)];
      ++areas[label];
      std::set<uint32_t> & own = neighbours[label];
      for (const int axis : { panel.across.axis, panel.down.axis })
      {
        Coordinates earlier = pixel;
        earlier[axis] = std::max<int64_t>(pixel[axis] - 1, 0);
        if (const uint32_t other = panel.labels[panel.plane.Offset(earlier)]; other != label)
        {
          own.insert(other);
          neighbours[other].insert(label);
        }
      }
    });
  }
  areas.erase(0);
  return ChooseTints(neighbours, areas);
}

class Canvas
{
public:
  Canvas(const std::vector<Panel> & panels, const Grid & grid)
    : m_Grid(grid)
  {
    // Large enough for a boundary to be thinner than a pixel, within reason.
    double longest = 0.0;
    double finest = std::numeric_limits<double>::max();
    for (const Panel & panel : panels)
    {
      for (const int axis : { panel.across.axis, panel.down.axis })
      {
        longest = std::max(longest, static_cast<double>(grid.size[axis]) * grid.spacing[axis]);
        finest = std::min(finest, grid.spacing[axis]);
      }
    }
    m_DotsPerLength = std::clamp(3 * longest / finest, 512.0, panels.size() > 1 ? 1024.0 : 2048.0) / longest;
    Arrange(panels);
    m_Pixels.resize(3 * m_Width * m_Height);
  }

  void
  Draw(const Panel & panel, size_t place, std::pair<double, double> window, const std::map<uint32_t, Colour> & tints)
  {

    const int64_t width = Dots(panel.across);
    const int64_t height = Dots(panel.down);
    const auto    sourceOf = [&](int64_t x, int64_t y) { return panel.plane.Offset(PixelAt(panel, x, y)); };
    for (int64_t y = 0; y < height; ++y)
    {
      for (int64_t x = 0; x < width; ++x)
      {
        const uint32_t label = panel.labels[sourceOf(x, y)];
        const bool isBoundary = label != panel.labels[sourceOf(x - 1, y)] || label != panel.labels[sourceOf(x, y - 1)];
        const double brightness = (panel.values[sourceOf(x, y)] - window.first) / (window.second - window.first);
        const double grey = brightness > 0 ? std::min(brightness, 1.0) : 0.0;
        const Colour tint = label == 0 ? Colour{} : tints.at(label);
        // The tint shows on black too, and an outline is the tint nearly alone.
        const double share = label == 0 ? 0.0 : isBoundary ? 0.8 : 0.16 + 0.3 * grey;
        for (int channel = 0; channel < 3; ++channel)
        {
          m_Pixels[3 * ((y + m_Corners[place][1]) * m_Width + m_Corners[place][0] + x) + channel] =
            static_cast<uint8_t>(std::lround(255 * (grey + share * (tint[channel] - grey))));
        }
      }
    }
  }

  /** Draws the outline of a box, if the panel cuts it. */
  void
  DrawBox(const Panel & panel, size_t place, const Box & box)
  {
    const auto isIn = [&](int64_t x, int64_t y) {
      return x >= 0 && y >= 0 && x < Dots(panel.across) && y < Dots(panel.down) && box.Contains(PixelAt(panel, x, y));
    };
    for (int64_t y = 0; y < Dots(panel.down); ++y)
    {
      for (int64_t x = 0; x < Dots(panel.across); ++x)
      {
        if (isIn(x, y) && !(isIn(x - 1, y) && isIn(x + 1, y) && isIn(x, y - 1) && isIn(x, y + 1)))
        {
          SetDot(panel, place, x, y, { 255, 230, 0 });
        }
      }
    }
  }

  /** Writes each label's number at its dot that is nearest to its middle. */
  void
  DrawNumbers(const Panel & panel, size_t place)
  {
    struct Spot
    {
      double  dots{};
      double  sumX{};
      double  sumY{};
      double  distance{ INFINITY };
      int64_t x{};
      int64_t y{};
    };
    std::map<uint32_t, Spot> spots;
    const auto               forEachDot = [&](const auto & visit) {
      Box{ {}, { Dots(panel.across) / 2, Dots(panel.down) / 2, 1 } }.ForEachPixel([&](const Coordinates & half) {
        visit(
          spots[panel.labels[panel.plane.Offset(PixelAt(panel, 2 * half[0], 2 * half[1]))]], 2 * half[0], 2 * half[1]);
      });
    };
    forEachDot([](Spot & spot, int64_t x, int64_t y) {
      ++spot.dots;
      spot.sumX += static_cast<double>(x);
      spot.sumY += static_cast<double>(y);
    });
    forEachDot([](Spot & spot, int64_t x, int64_t y) {
      const double distance =
        std::hypot(static_cast<double>(x) - spot.sumX / spot.dots, static_cast<double>(y) - spot.sumY / spot.dots);
      spot = distance < spot.distance ? Spot{ spot.dots, spot.sumX, spot.sumY, distance, x, y } : spot;
    });
    spots.erase(0);
    for (const auto & entry : spots)
    {
      // White on a black rim shows on any ground.
      for (const int64_t rim : { 1, 0 })
      {
        const auto level = static_cast<uint8_t>(rim == 0 ? UINT8_MAX : 0);
        ForEachDotOf(entry.first, [&](int64_t x, int64_t y) {
          Box{ { 2 * x, 2 * y, 0 }, { 2 * x + 2, 2 * y + 2, 1 } }
            .Padded({ rim, rim, 0 })
            .ForEachPixel([&](const Coordinates & dot) {
              SetDot(panel, place, entry.second.x + dot[0], entry.second.y + dot[1], { level, level, level });
            });
        });
      }
    }
  }

  void
  Save(const Path & path) const
  {
    Geometry geometry;
    geometry.grid.size = { m_Width, m_Height, 1 };
    const auto paint = [this](const Box &, void * pixels) {
      std::copy(m_Pixels.begin(), m_Pixels.end(), static_cast<uint8_t *>(pixels));
    };
    WritePng(path, { geometry, {}, ScalarType::UInt8, 3, true, paint });
  }

private:
  void
  SetDot(const Panel & panel, size_t place, int64_t x, int64_t y, const std::array<uint8_t, 3> & colour)
  {
    if (x >= 0 && y >= 0 && x < Dots(panel.across) && y < Dots(panel.down))
    {
      std::copy(
        colour.begin(), colour.end(), &m_Pixels[3 * ((y + m_Corners[place][1]) * m_Width + m_Corners[place][0] + x)]);
    }
  }

  Coordinates
  PixelAt(const Panel & panel, int64_t x, int64_t y) const
  {
    Coordinates pixel = panel.plane.begin;
    pixel[panel.across.axis] = PixelAt(panel.across, std::max<int64_t>(x, 0));
    pixel[panel.down.axis] = PixelAt(panel.down, std::max<int64_t>(y, 0));
    return pixel;
  }

  /** Puts the panels in a row, unless stacking the first two or all three saves much of the page. */
  void
  Arrange(const std::vector<Panel> & panels)
  {
    constexpr double WorthStacking = 0.75;
    double           leastArea = std::numeric_limits<double>::infinity();
    for (size_t stacked = 1; stacked <= panels.size(); ++stacked)
    {
      std::vector<std::array<int64_t, 2>> corners;
      int64_t                             width = 0;
      int64_t                             height = 0;
      for (size_t place = 0; place < panels.size(); ++place)
      {
        corners.push_back({ place < stacked ? 0 : width, place < stacked ? height : 0 });
        width = std::max(width, corners.back()[0] + Dots(panels[place].across));
        height = std::max(height, corners.back()[1] + Dots(panels[place].down));
      }
      if (const auto area = static_cast<double>(width * height); area < leastArea)
      {
        leastArea = stacked == 1 ? WorthStacking * area : area;
        for (size_t place = stacked == 1 ? 0 : stacked; place < panels.size(); ++place)
        {
          corners[place][1] = (height - Dots(panels[place].down)) / 2;
        }
        std::tie(m_Corners, m_Width, m_Height) = std::tie(corners, width, height);
      }
    }
  }

  int64_t
  Dots(const ScreenAxis & screen) const
  {
    return std::max<int64_t>(
      std::llround(static_cast<double>(m_Grid.size[screen.axis]) * m_Grid.spacing[screen.axis] * m_DotsPerLength), 1);
  }

  int64_t
  PixelAt(const ScreenAxis & screen, int64_t dot) const
  {
    const int64_t size = m_Grid.size[screen.axis];
    const int64_t pixel = (2 * dot + 1) * size / (2 * Dots(screen));
    return screen.isFlipped ? size - 1 - pixel : pixel;
  }

  Grid                                m_Grid;
  double                              m_DotsPerLength{};
  int64_t                             m_Width{};
  int64_t                             m_Height{};
  std::vector<std::array<int64_t, 2>> m_Corners;
  std::vector<uint8_t>                m_Pixels;
};
} // namespace

void
WritePreview(const Path &             path,
             Source &                 image,
             const Geometry &         geometry,
             const Segmentation &     segmentation,
             unsigned int             divisions,
             const std::vector<Box> & boxes,
             const SegmentStyles &    styles)
{
  std::vector<Panel> panels = LayOut(geometry, segmentation, boxes);
  ReadValues(panels, image, geometry.grid, divisions);
  const Summary & summary = segmentation.GetSummary();
  const uint64_t  labelled = std::accumulate(
    summary.regions.begin(), summary.regions.end(), uint64_t{ 0 }, [](uint64_t sum, const RegionSummary & region) {
      return sum + region.pixels;
    });
  const auto                 window = ChooseWindow(panels, !boxes.empty() || labelled < summary.pixels);
  Canvas                     canvas(panels, geometry.grid);
  std::map<uint32_t, Colour> tints = TintsOf(panels);
  for (auto & [label, tint] : tints)
  {
    tint = styles.count(label) > 0 ? styles.at(label).colour.value_or(tint) : tint;
  }
  for (size_t place = 0; place < panels.size(); ++place)
  {
    canvas.Draw(panels[place], place, window, tints);
    std::for_each(boxes.begin(), boxes.end(), [&](const Box & box) { canvas.DrawBox(panels[place], place, box); });
    if (constexpr size_t FewLabels = 30; tints.size() <= FewLabels)
    {
      canvas.DrawNumbers(panels[place], place);
    }
  }
  canvas.Save(path);
}

std::map<uint32_t, Colour>
TintsInPreview(const Geometry & geometry, const Segmentation & segmentation, const std::vector<Box> & boxes)
{
  return TintsOf(LayOut(geometry, segmentation, boxes));
}
} // namespace itk::icseg::command
