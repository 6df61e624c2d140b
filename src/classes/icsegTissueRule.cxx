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
#include "classes/icsegTissueRule.h"

namespace itk::icseg
{
namespace
{
/** What noise alone gives the mean step over one face and one channel, once boundaries have followed it. */
constexpr double StepOfNoise = 1.4;

/** The smoother side mostly sets the slope that an edge must beat. */
constexpr double RougherShare = 0.06;
constexpr double LeastInnerSlope = 0.01;

/** In halvings. A boundary that is so much gentler than one side is the foot of a halo, and no edge. */
constexpr double HaloSteepness = 1.2;

/** Noise hides a faint edge among the slopes, but not from the means. This is the worth of a step of one spread. */
constexpr double ContrastWorth = 0.27;
constexpr double LeastSpread = 0.05;

/** Keeps apart things that only touch. */
constexpr double TouchWorth = 0.37;

/** A class with less than this share of the pixels needs a boundary that is stronger in proportion. */
constexpr double FullShare = 0.06;

/** Puts the usual weight at 1. */
constexpr double UsualStrength = 1.1;

/** Steps no longer have a sign here, since one side of an object may be brighter than its neighbour and one darker. */
struct Boundary
{
  void
  Merge(const Boundary & parallel)
  {
    area += parallel.area;
    nearSteps += parallel.nearSteps;
    farSteps += parallel.farSteps;
  }

  uint32_t a;
  uint32_t b;
  double   area;
  double   nearSteps;
  double   farSteps;
};

/** The sums of a node, with what the strength needs of it worked out once. */
struct Part
{
  explicit Part(NodeSums sums)
    : interior(std::move(sums))
    , logSlope(interior.logSlopes / interior.slopeWeight)
    , excessVariance(std::max(interior.squares / interior.fit.weight - interior.fit.level.size(), 0.0))
  {}

  NodeSums interior;
  double   logSlope;
  double   excessVariance; ///< Beyond that of the noise.
};

double
EdgeStrength(const Boundary & boundary, const Part & a, const Part & b, double fullSize)
{
  const double noise = StepOfNoise * std::sqrt(a.interior.fit.level.size() / boundary.area);
  const double slopeAcross = std::max(EdgeSums::Unflattened(boundary.nearSteps / boundary.area) - noise, 0.0) / 3;
  const auto [smoother, rougher] = std::minmax(a.logSlope, b.logSlope);
  const double slopeWithin =
    LeastInnerSlope + std::exp2(std::max(smoother + RougherShare * (rougher - smoother), rougher - HaloSteepness));

  const double apart = std::sqrt(a.interior.fit.level.SquaredDistance(b.interior.fit.level));
  const double step = std::min(apart, EdgeSums::Unflattened(boundary.farSteps / boundary.area) - noise);

  // What the means differ by beyond the step is a ramp within. A small error in sigma would hide its variance.
  const double ofRamp = (apart - step) * (apart - step) / 12;
  const double spread = std::sqrt(std::max({ a.excessVariance, b.excessVariance, ofRamp }) + LeastSpread * LeastSpread);

  const double edge = std::max(slopeAcross / slopeWithin, ContrastWorth * step / spread);
  const double touch = TouchWorth / boundary.area;
  return (edge + touch) / UsualStrength * std::min({ a.interior.fit.weight, b.interior.fit.weight, fullSize }) /
         fullSize;
}

std::vector<Boundary>
BoundariesOf(const ShapeGraph & shapes)
{
  std::vector<Boundary> boundaries;
  boundaries.reserve(shapes.edges.size());
  for (const EdgeSums & edge : shapes.edges)
  {
    boundaries.push_back({ edge.a,
                           edge.b,
                           edge.area,
                           std::sqrt(edge.nearSteps.SquaredLength()),
                           std::sqrt(edge.farSteps.SquaredLength()) });
  }
  return boundaries;
}

class EdgeRule
{
public:
  EdgeRule(const ShapeGraph & shapes, double fullSize)
    : m_FullSize(fullSize)
  {
    for (const NodeSums & interior : shapes.nodes)
    {
      m_Parts.emplace_back(interior);
    }
  }

  size_t
  NumberOfParts() const
  {
    return m_Parts.size();
  }

  double
  Size(uint32_t part) const
  {
    return m_Parts[part].interior.fit.weight;
  }

  double
  Strength(const Boundary & boundary) const
  {
    return EdgeStrength(boundary, m_Parts[boundary.a], m_Parts[boundary.b], m_FullSize);
  }

  void
  Dissolve(uint32_t, const Boundary &)
  {}

  void
  Refresh(uint32_t)
  {}

  void
  Merge(uint32_t survivor, uint32_t absorbed)
  {
    NodeSums merged = std::move(m_Parts[survivor].interior);
    merged.Merge(m_Parts[absorbed].interior);
    m_Parts[survivor] = Part(std::move(merged));
  }

private:
  std::vector<Part> m_Parts;
  double            m_FullSize;
};
} // namespace

Hierarchy
MergeIntoTissues(const ShapeGraph & shapes)
{
  double pixels = 0.0;
  for (const NodeSums & interior : shapes.nodes)
  {
    pixels += interior.fit.weight;
  }
  return MergeWeakestFirst(EdgeRule(shapes, FullShare * pixels), BoundariesOf(shapes), [] {});
}
} // namespace itk::icseg
