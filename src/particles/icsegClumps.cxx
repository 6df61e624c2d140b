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
#include "particles/icsegClumps.h"

#include "graph/icsegHierarchy.h"
#include "support/icsegMoments.h"

namespace itk::icseg
{

namespace
{
struct Lump
{
  Moments moments;
  float   summit{}; ///< The greatest centrality.
};

struct Neck
{
  void
  Merge(const Neck & parallel)
  {
    pass = std::max(pass, parallel.pass);
  }

  uint32_t a;
  uint32_t b;
  float    pass; ///< The greatest centrality.
};

/** A neck's strength is what a second particle saves, less its price. */
class ShapeRule
{
public:
  ShapeRule(std::vector<Lump> lumps, const Grid & grid, double radius, const ShapeCosts & costs)
    : m_Lumps(std::move(lumps))
    , m_Grid(grid)
    , m_UsualSize(CellsInBall(grid, radius))
    , m_Costs(costs)
  {}

  size_t
  NumberOfParts() const
  {
    return m_Lumps.size();
  }

  double
  Size(uint32_t part) const
  {
    return m_Lumps[part].moments.count;
  }

  double
  Strength(const Neck & neck) const
  {
    const Lump & a = m_Lumps[neck.a];
    const Lump & b = m_Lumps[neck.b];
    Moments      merged = a.moments;
    merged.Merge(b.moments);
    const double misfit = (Misfit(merged) - Misfit(a.moments) - Misfit(b.moments)) / (merged.count / 2);
    const double valley = 1 - neck.pass / std::min(a.summit, b.summit);
    const double bulk = 2.0 * Log2(static_cast<float>(merged.count / m_UsualSize)) / m_Grid.Dimension();
    return m_Costs.misfit * misfit + m_Costs.valley * valley + m_Costs.bulk * bulk - 1;
  }

  void
  Merge(uint32_t survivor, uint32_t absorbed)
  {
    m_Lumps[survivor].moments.Merge(m_Lumps[absorbed].moments);
    m_Lumps[survivor].summit = std::max(m_Lumps[survivor].summit, m_Lumps[absorbed].summit);
  }

  void
  Dissolve(uint32_t, const Neck &)
  {}

  void
  Refresh(uint32_t)
  {}

private:
  /** The cells that the ellipsoid of the same moments has too many. No shape is more compact, so it has never too few.
   */
  double
  Misfit(const Moments & moments) const
  {
    Moments::Matrix covariance = moments.Covariance({ 1, 1, 1 });
    for (int axis = 0; axis < NumberOfAxes; ++axis)
    {
      covariance[axis] = m_Grid.size[axis] > 1 ? covariance[axis] : 1.0;
    }
    constexpr std::array<double, NumberOfAxes + 1> OfBall{ 1.0, 3.4641, 12.5664, 46.8321 };
    return OfBall[m_Grid.Dimension()] * std::sqrt(std::abs(Moments::Determinant(covariance))) - moments.count;
  }

  std::vector<Lump> m_Lumps;
  Grid              m_Grid;
  double            m_UsualSize;
  ShapeCosts        m_Costs;
};
} // namespace

double
CellsInBall(const Grid & grid, double radius)
{
  constexpr std::array<double, NumberOfAxes + 1> OfUnitRadius{ 1.0, 2.0, 3.14159, 4.18879 };
  double                                         cells = OfUnitRadius[grid.Dimension()];
  for (int axis = 0; axis < NumberOfAxes; ++axis)
  {
    cells *= grid.size[axis] > 1 ? radius / grid.spacing[axis] : 1.0;
  }
  return cells;
}

Components
PartClumps(const Prediction & prediction, double radius, const ShapeCosts & costs)
{
  const Field & centrality = prediction.centrality;
  const Grid &  grid = centrality.grid;
  Components    basins =
    WatershedOfPeaks(centrality, Mask::From(grid, [&](size_t cell) { return prediction.inside[cell] > 0; }));

  std::vector<MomentSums> sums(basins.count + 1);
  std::vector<float>      summits(sums.size(), -INFINITY);
  size_t                  index = 0;
  grid.Whole().ForEachPixel([&](const Coordinates & cell) {
    if (const uint32_t basin = basins[index]; basin != 0)
    {
      sums[basin].AddRun(cell, 1);
      summits[basin] = std::max(summits[basin], centrality[index]);
    }
    ++index;
  });
  std::vector<Lump> lumps(sums.size());
  for (size_t basin = 0; basin < lumps.size(); ++basin)
  {
    lumps[basin] = { sums[basin].About({}), ShareAt(summits[basin]) };
  }
  std::vector<Neck> necks;
  basins.ForEachFace([&](size_t cell, size_t next, int) {
    if (basins[cell] != basins[next] && basins[cell] != 0 && basins[next] != 0)
    {
      necks.push_back({ basins[cell], basins[next], ShareAt(std::min(centrality[cell], centrality[next])) });
    }
  });
  MergeEdgesInPlace(necks, Grouping::Apart(lumps.size()).groupOf);

  const Grouping particles =
    MergeWeakestFirst(ShapeRule(std::move(lumps), grid, radius, costs), std::move(necks), [] {}).At(0.0);

  std::vector<bool> hasMiddle(particles.count);
  for (size_t basin = 1; basin < summits.size(); ++basin)
  {
    hasMiddle[particles.groupOf[basin]] =
      hasMiddle[particles.groupOf[basin]] || ShareAt(summits[basin]) > costs.lowestSummit;
  }
  for (uint32_t & basin : basins.values)
  {
    basin = particles.groupOf[basin];
  }
  basins.Keep(hasMiddle);
  return basins;
}

} // namespace itk::icseg
