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

#include "fields/icsegFilters.h"
#include "graph/icsegHierarchy.h"
#include "support/icsegMoments.h"

namespace itk::icseg
{

namespace
{
// What one ellipsoid costs more than two: for its worse fit, for a neck, and for a valley of brightness.
constexpr float CostOfMisfit = 10.0F;
constexpr float CostOfNeck = 3.0F;
constexpr float CostOfValley = 8.0F;

// Per doubling of the area, above the usual one for the whole and below it for a part.
constexpr float CostOfBulk = 1.4F;
constexpr float CostOfFragment = 0.8F;

// The parameters of one more particle.
constexpr float PriceOfParticle = 0.5F;

// Basins are those of the depth, blurred by a share of the radius, with some of the brightness added.
constexpr float DepthBlur = 0.1F;
constexpr float WeightOfBrightness = 0.4F;

/** The greatest depth and height of some cells. */
struct Summit
{
  void
  Absorb(const Summit & other)
  {
    depth = std::max(depth, other.depth);
    height = std::max(height, other.height);
  }

  float depth{};
  float height{};
};

struct Lump
{
  Moments moments;
  Summit  summit;
};

struct Neck
{
  void
  Absorb(const Neck & parallel)
  {
    summit.Absorb(parallel.summit);
  }

  uint32_t a;
  uint32_t b;
  Summit   summit;
};

/** A neck's strength is what a second particle saves, less its price. */
class ShapeRule
{
public:
  ShapeRule(std::vector<Lump> lumps, const Grid & grid, double radius)
    : m_Lumps(std::move(lumps))
    , m_Grid(grid)
    , m_UsualSize(CellsInBall(grid, radius))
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
    Moments      joined = a.moments;
    joined.Absorb(b.moments);
    const double misfit = (Misfit(joined) - Misfit(a.moments) - Misfit(b.moments)) / (joined.count / 2);
    const double narrowing = 1 - neck.summit.depth / std::min(a.summit.depth, b.summit.depth);
    const double valley = 1 - neck.summit.height / std::min(a.summit.height, b.summit.height);
    const auto   inDoublings = [&](double cells) {
      return 2 * Log2(static_cast<float>(cells / m_UsualSize)) / static_cast<float>(m_Grid.Dimension());
    };
    return CostOfMisfit * misfit + CostOfNeck * narrowing + CostOfValley * valley +
           CostOfBulk * inDoublings(joined.count) +
           CostOfFragment * std::min(inDoublings(std::min(a.moments.count, b.moments.count)), 0.0F) - PriceOfParticle;
  }

  void
  Absorb(uint32_t survivor, uint32_t absorbed)
  {
    m_Lumps[survivor].moments.Absorb(m_Lumps[absorbed].moments);
    m_Lumps[survivor].summit.Absorb(m_Lumps[absorbed].summit);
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
PartClumps(const Mask & inside, const Field & heights, double radius)
{
  constexpr float Tiny = 1e-20F;
  const Field     depths = Depths(inside, 2 * radius);
  const Field     relief =
    Smoothed(Field::From(inside.grid, [&](size_t cell) { return depths[cell] / radius; }), DepthBlur * radius);
  Components basins = HillsOf(
    Field::From(inside.grid,
                [&](size_t cell) { return relief[cell] + WeightOfBrightness * Log2(std::max(heights[cell], Tiny)); }),
    inside);

  const auto              summitAt = [&](size_t cell) { return Summit{ depths[cell], std::max(heights[cell], Tiny) }; };
  std::vector<Lump>       lumps(basins.count + 1);
  std::vector<MomentSums> sums(lumps.size());
  size_t                  index = 0;
  inside.grid.Whole().ForEachPixel([&](const Coordinates & cell) {
    if (const uint32_t basin = basins[index]; basin != 0)
    {
      sums[basin].AddRun(cell, 1);
      lumps[basin].summit.Absorb(summitAt(index));
    }
    ++index;
  });
  for (size_t basin = 0; basin < lumps.size(); ++basin)
  {
    lumps[basin].moments = sums[basin].About({});
  }
  std::vector<Neck> necks;
  basins.ForEachFace([&](size_t cell, size_t next, int) {
    if (basins[cell] != basins[next] && basins[cell] != 0 && basins[next] != 0)
    {
      necks.push_back(
        { basins[cell],
          basins[next],
          { std::min(depths[cell], depths[next]), std::min(summitAt(cell).height, summitAt(next).height) } });
    }
  });
  ContractInPlace(necks, Grouping::Apart(lumps.size()).groupOf);

  const Grouping particles =
    JoinWeakestFirst(ShapeRule(std::move(lumps), inside.grid, radius), std::move(necks), [] {}).At(0.0);
  std::transform(basins.values.begin(), basins.values.end(), basins.values.begin(), [&](uint32_t basin) {
    return particles.groupOf[basin];
  });
  basins.count = particles.count - 1;
  return basins;
}

} // namespace itk::icseg
