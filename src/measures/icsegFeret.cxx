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
#include "measures/icsegFeret.h"

#include <cmath>
#include <tuple>

namespace itk::icseg
{
namespace
{
using Pixels = std::vector<Coordinates>;

template <typename TVisitor>
void
ForEachSlice(const Pixels & sorted, TVisitor && visit)
{
  for (auto first = sorted.begin(), end = first; first != sorted.end(); first = end)
  {
    end = std::find_if(first, sorted.end(), [&](const Coordinates & pixel) { return pixel[2] != (*first)[2]; });
    visit(first, end);
  }
}

/** One side of a hull, by Andrew's monotone chain. It leaves out the last pixel, with which the other side starts. */
template <typename TIterator>
void
AppendChain(TIterator first, TIterator end, Pixels & corners)
{
  const size_t start = corners.size();
  for (; first != end; ++first)
  {
    const auto turnsLeft = [&c = *first](const Coordinates & a, const Coordinates & b) {
      return (b[0] - a[0]) * (c[1] - a[1]) > (b[1] - a[1]) * (c[0] - a[0]);
    };
    while (corners.size() >= start + 2 && !turnsLeft(corners[corners.size() - 2], corners.back()))
    {
      corners.pop_back();
    }
    corners.push_back(*first);
  }
  corners.resize(std::max(corners.size() - 1, start + 1));
}

std::vector<Point>
PlacesOf(Pixels::const_iterator first, Pixels::const_iterator end, const SliceHulls::Steps & steps)
{
  std::vector<Point> places(end - first);
  std::transform(first, end, places.begin(), [&](const Coordinates & pixel) {
    Point place{};
    for (int axis = 0; axis < NumberOfAxes; ++axis)
    {
      place = Moved(place, steps[axis], static_cast<double>(pixel[axis]));
    }
    return place;
  });
  return places;
}

double
LongestAmong(const std::vector<Point> & places)
{
  double square = 0.0;
  for (auto a = places.begin(); a != places.end(); ++a)
  {
    std::for_each(places.begin(), a, [&](const Point & b) {
      const Point chord = Moved(*a, b, -1);
      square = std::max(square, Dot(chord, chord));
    });
  }
  return std::sqrt(square);
}
} // namespace

void
SliceHulls::Reduce()
{
  std::sort(m_Pixels.begin(), m_Pixels.end(), [](const Coordinates & a, const Coordinates & b) {
    return std::tie(a[2], a[1], a[0]) < std::tie(b[2], b[1], b[0]);
  });
  Pixels corners;
  ForEachSlice(m_Pixels, [&](auto first, auto end) {
    AppendChain(first, end, corners);
    AppendChain(std::reverse_iterator(end), std::reverse_iterator(first), corners);
  });
  m_Pixels = Pixels(corners.begin(), corners.end());
}

double
SliceHulls::LongestDiameter(const Steps & steps) const
{
  // Trying all pairs would take quadratic time, so of many corners only the outermost in some directions are tried.
  static const std::vector<Point> directions = EvenDirections(400, true);
  const std::vector<Point>        places = PlacesOf(m_Pixels.begin(), m_Pixels.end(), steps);
  if (places.size() <= 2 * directions.size())
  {
    return LongestAmong(places);
  }
  std::vector<Point> outermost;
  for (const Point & direction : directions)
  {
    const auto [first, last] = std::minmax_element(places.begin(), places.end(), [&](const Point & a, const Point & b) {
      return Dot(a, direction) < Dot(b, direction);
    });
    outermost.insert(outermost.end(), { *first, *last });
  }
  return std::max(LongestAmong(outermost), LongestWithinASlice(steps));
}

double
SliceHulls::LongestWithinASlice(const Steps & steps) const
{
  double longest = 0.0;
  ForEachSlice(m_Pixels,
               [&](auto first, auto end) { longest = std::max(longest, LongestAmong(PlacesOf(first, end, steps))); });
  return longest;
}

std::vector<Point>
EvenDirections(int count, bool inVolume)
{
  constexpr double   GoldenAngle = 2.399963229728653;
  std::vector<Point> directions;
  for (int index = 0; index < count; ++index)
  {
    const double z = inVolume ? (index + 0.5) / count : 0.0;
    const double radius = std::sqrt(1 - z * z);
    directions.push_back({ radius * std::cos(index * GoldenAngle), radius * std::sin(index * GoldenAngle), z });
  }
  return directions;
}
} // namespace itk::icseg
