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
#ifndef icsegFeret_h
#define icsegFeret_h

#include "icsegGeometry.h"

#include <vector>

namespace itk::icseg
{
/** The corners of the convex hull of some pixels in each slice, from which their longest diameters follow. */
class SliceHulls
{
public:
  using Steps = std::array<Point, NumberOfAxes>; ///< From one pixel to the next, along each axis.

  void
  Add(const Coordinates & pixel)
  {
    m_Pixels.push_back(pixel);
  }

  void
  Merge(const SliceHulls & other)
  {
    m_Pixels.insert(m_Pixels.end(), other.m_Pixels.begin(), other.m_Pixels.end());
  }

  /** Drops the pixels that are no corners. The diameters need this first. */
  void
  Reduce();

  /** Between the middles of two pixels. For a label of many corners it may be 0.5% short. */
  double
  LongestDiameter(const Steps & steps) const;

  double
  LongestWithinASlice(const Steps & steps) const;

  template <typename TArchive>
  void
  Transfer(TArchive & archive)
  {
    archive(m_Pixels);
  }

private:
  std::vector<Coordinates> m_Pixels;
};

/** So many unit vectors, spread evenly over half a sphere or over a circle. */
std::vector<Point>
EvenDirections(int count, bool inVolume);
} // namespace itk::icseg

#endif
