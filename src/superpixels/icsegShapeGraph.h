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
#ifndef icsegShapeGraph_h
#define icsegShapeGraph_h

#include "graph/icsegRegionGraph.h"
#include "graph/icsegSumGraph.h"
#include "support/icsegMoments.h"

namespace itk::icseg
{
/** What tells objects apart, as sums over the pixels of one part of the image. Values are in sigmas. */
struct NodeSums
{
  /** Added to a slope before its logarithm is taken, so that flat pixels do not outvote all others. */
  static constexpr float LeastSlope = 0.05F;

  void
  Merge(const NodeSums & other)
  {
    if (fit.weight == 0 || other.fit.weight == 0)
    {
      *this = fit.weight == 0 ? other : *this;
      return;
    }
    squares += other.squares + 2 * fit.MergeDeviance(other.fit, NoiseLaw());
    fit.Merge(other.fit);
    plateauSquares += other.plateauSquares + 2 * plateau.MergeDeviance(other.plateau, NoiseLaw());
    plateau.Merge(other.plateau);
    logSlopes += other.logSlopes;
    slopeWeight += other.slopeWeight;
    logRoughness += other.logRoughness;
    dissolvedArea += other.dissolvedArea;
    dissolvedLogSlopes += other.dissolvedLogSlopes;
    moments.Merge(other.moments);
  }

  /** Takes note of a boundary that now lies within. */
  void
  Dissolve(double area, double logSlopesOfFaces)
  {
    dissolvedArea += area;
    dissolvedLogSlopes += logSlopesOfFaces;
  }

  template <typename TArchive>
  void
  Transfer(TArchive & archive)
  {
    archive(
      fit.weight, fit.level, squares, logSlopes, slopeWeight, logRoughness, moments, dissolvedArea, dissolvedLogSlopes);
    archive(plateau.weight, plateau.level, plateauSquares);
  }

  Fit     fit;         ///< Each pixel weighs 1.
  double  squares{};   ///< About the mean, in all channels.
  double  logSlopes{}; ///< To base 2.
  double  slopeWeight{};
  double  logRoughness{}; ///< Of each pixel's distance from the smoothed image.
  Moments moments{};

  // The flatter a pixel's surroundings, the more it weighs, so blurred edges hardly count.
  Fit    plateau{};
  double plateauSquares{};

  // Over the boundaries that have dissolved in it.
  double dissolvedArea{};
  double dissolvedLogSlopes{};
};

/** The same over the faces between two parts. Steps lead from `a` to `b`, and keep their sign so that noise cancels. */
struct EdgeSums
{
  /** Steps are averaged on a scale that flattens beyond this many sigmas. Otherwise a faint boundary would borrow
   * strength from the few faces where it meets a strong edge. */
  static constexpr float Knee = 3;

  static float
  Flattened(float step)
  {
    return step / std::sqrt(1 + std::abs(step) / Knee);
  }

  static double
  Unflattened(double step)
  {
    const double half = step / (2 * Knee);
    return step * (half + std::sqrt(half * half + 1));
  }

  /** The other has the same ends, in either order. */
  void
  Merge(const EdgeSums & parallel)
  {
    const double sign = parallel.a == a ? 1.0 : -1.0;
    area += parallel.area;
    nearSteps.Add(parallel.nearSteps, sign);
    farSteps.Add(parallel.farSteps, sign);
    levels.Add(parallel.levels);
    logSlopes += parallel.logSlopes;
    lowestLogSlope = std::min(lowestLogSlope, parallel.lowestLogSlope);
    for (int axis = 0; axis < NumberOfAxes; ++axis)
    {
      netFaces[axis] += static_cast<float>(sign) * parallel.netFaces[axis];
    }
  }

  template <typename TArchive>
  void
  Transfer(TArchive & archive)
  {
    archive(a, b, area, nearSteps, farSteps, levels, logSlopes, lowestLogSlope, netFaces);
  }

  uint32_t   a{};
  uint32_t   b{};
  double     area{};
  PerChannel nearSteps; ///< Flattened, between pixels 3 apart.
  PerChannel farSteps;  ///< The same 5 apart.
  PerChannel levels;
  double     logSlopes{}; ///< Each face has the greater slope of its two pixels.
  float      lowestLogSlope{ INFINITY };

  /** Along each axis, the faces that lead up less those that lead down. However ragged, that is its projected area. */
  std::array<float, NumberOfAxes> netFaces{};
};

using ShapeGraph = SumGraph<NodeSums, EdgeSums>;
} // namespace itk::icseg

#endif
