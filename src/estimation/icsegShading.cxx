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
#include "estimation/icsegShading.h"

#include "arrays/icsegFilters.h"
#include "arrays/icsegPooling.h"
#include "estimation/icsegCosineBasis.h"
#include "estimation/icsegNoiseMap.h"
#include "graph/icsegFusion.h"
#include "support/icsegDisjointSets.h"

namespace itk::icseg
{
namespace
{
/** A step of so many deviations is an edge, and has no say. */
constexpr float EdgeSteps = 3.5F;

/** The cells that the field is fitted to. Those of padding, and those outside the mask, are NaN. */
struct Cells
{
  Cells(const CellSurvey & survey, size_t statistic, const NoiseMap & noiseMap)
  {
    constexpr int64_t MostCells = 1 << 14;
    const Box         all = survey.roughness.grid.Whole();
    Pooling           pooling{ all };
    for (int64_t side = 2; pooling.Cells({}).Whole().NumberOfPixels() > MostCells; ++side)
    {
      pooling = Pooling::Covering(all, { side, side, side });
    }
    std::transform(
      survey.factors.begin(), survey.factors.end(), pooling.factors.begin(), factors.begin(), std::multiplies<>());

    Field counts(Grid{ pooling.Cells({}).size });
    levels = noise = counts;
    all.ForEachPixel([&](const Coordinates & fine) {
      const Coordinates cell = pooling.CellOf(fine);
      levels.At(cell) += survey.roughness.At(fine) > 0 ? survey.statistics[statistic].means.At(fine) : NAN;
      const auto inMap = [&](int axis) { return fine[axis] * survey.factors[axis] / noiseMap.factors[axis]; };
      noise.At(cell) = std::max(noise.At(cell), noiseMap.ratios.At({ inMap(0), inMap(1), inMap(2) }));
      ++counts.At(cell);
    });
    std::transform(
      levels.values.begin(), levels.values.end(), counts.values.begin(), levels.values.begin(), std::divides<>());
  }

  Coordinates
  Terms(int64_t most) const
  {
    const auto along = [&](int axis) { return std::clamp<int64_t>(levels.grid.size[axis] / 3, 1, most); };
    return { along(0), along(1), along(2) };
  }

  Coordinates factors{};
  Field       levels;
  Field       noise;
};

/** Fits a sum of cosines to the steps between neighbouring cells that are no edges. */
class ShadingFit
{
public:
  /** It has at most so many terms along each axis. For a gain, `zero` is the level that it leaves alone. */
  ShadingFit(const Cells & cells, int64_t mostTerms, std::optional<float> zero)
    : m_Cells(cells)
    , m_Basis(cells.levels.grid.size, cells.Terms(mostTerms))
    , m_Zero(zero)
    , m_UsualHeight(zero ? QuantileOf(cells.levels.values, 0.5) - *zero : 1.0F)
    , m_Coefficients(Grid{ cells.Terms(mostTerms) })
  {
    MeasureSteps();
  }

  /** Each step pulls on the field by its residual, and the basis solves Poisson's equation for those pulls. */
  void
  Improve()
  {
    constexpr float Overrelaxation = 1.5F;
    Field           pulls(m_Cells.levels.grid);
    ForEachFlatStep([&](const Step & step) {
      pulls[step.next] += step.pull;
      pulls[step.cell] -= step.pull;
    });
    const Field changes = m_Basis.Analysed(std::move(pulls));
    m_Coefficients.grid.Whole().ForEachPixel([&](const Coordinates & term) {
      if (const float steepness = m_Basis.Steepness(term); steepness > 0)
      {
        float & coefficient = m_Coefficients.At(term);
        coefficient =
          (coefficient + Overrelaxation * changes.At(term) / steepness) / (1 + Overrelaxation * Stiffness(term));
      }
    });
    MeasureSteps();
  }

  /** The errors of steps add up along the way. So at last, cells that no edge parts are drawn to one level. */
  void
  Polish()
  {
    DisjointSets connected(m_Cells.levels.size());
    ForEachFlatStep([&](const Step & step) { connected.Merge(step.cell, step.next); });
    const Grouping parts = connected.Groups();
    constexpr int  Rounds = 24;
    for (int round = 0; round < Rounds; ++round)
    {
      std::vector<std::array<double, 2>> sums(parts.count);
      for (size_t cell = 0; cell < m_Corrections.size(); ++cell)
      {
        sums[parts.groupOf[cell]][0] += EvenedAt(cell);
        ++sums[parts.groupOf[cell]][1];
      }
      const Field changes = m_Basis.Analysed(Field::From(m_Corrections.grid, [&](size_t cell) {
        const auto [sum, count] = sums[parts.groupOf[cell]];
        const auto level = static_cast<float>(sum / count);

        // A faint edge may lie within a part, and must not pull without bound.
        const float limit = EdgeSteps * m_Deviation * m_Cells.noise[cell];
        return count > 1 ? std::clamp(EvenedAt(cell) - level, -limit, limit) * PullPerResidual(m_Zero ? level : 1.0F)
                         : 0.0F;
      }));
      std::transform(changes.values.begin(),
                     changes.values.end(),
                     m_Coefficients.values.begin(),
                     m_Coefficients.values.begin(),
                     std::plus<>());
      Synthesise();
    }
  }

  /** Of the steps, in nats, by Tukey's biweight under noise of this deviation. */
  double
  Misfit(float usual) const
  {
    return std::accumulate(m_Steps.begin(), m_Steps.end(), 0.0, [usual](double sum, const Step & step) {
      const float weight = std::max(1 - step.score * step.score / (EdgeSteps * EdgeSteps * usual * usual), 0.0F);
      return sum + EdgeSteps * EdgeSteps / 6 * (1 - weight * weight * weight);
    });
  }

  /** Whether its field describes the cells more briefly than the other's does, at this price for each further term. */
  bool
  Beats(const ShadingFit & other, double pricePerTerm) const
  {
    // Cells at edges are mixed under any field, and have no say.
    std::vector<FusionGraph::Link> links;
    ForEachFlatStep([&](const Step & step) {
      links.push_back({ static_cast<uint32_t>(step.cell), static_cast<uint32_t>(step.next), 1.0F });
    });
    return LengthAsRegions(links, m_Deviation) + pricePerTerm * (FreeTerms() - other.FreeTerms()) <
           other.LengthAsRegions(links, m_Deviation);
  }

  /** The sum of the squares of its own steps, in the survey's units. */
  double
  Steepness() const
  {
    double sum = 0.0;
    m_Coefficients.grid.Whole().ForEachPixel([&](const Coordinates & term) {
      sum += m_Coefficients.At(term) * m_Coefficients.At(term) * m_Basis.Steepness(term);
    });
    return sum * m_UsualHeight * m_UsualHeight;
  }

  /** A term that the prior holds back counts in part. */
  double
  FreeTerms() const
  {
    double terms = 0.0;
    m_Coefficients.grid.Whole().ForEachPixel(
      [&](const Coordinates & term) { terms += m_Coefficients.At(term) != 0 ? 1 / (1 + Stiffness(term)) : 0.0F; });
    return terms;
  }

  /** Half the wavelength of the finest term that stands far out of the noise, or else the width of the image. */
  double
  Scale(const Grid & grid) const
  {
    constexpr float FarOut = 5;
    const auto      width = [&](int axis) { return static_cast<double>(grid.size[axis]) * grid.spacing[axis]; };
    double          highest = 1 / std::max(width(0), width(1));
    m_Coefficients.grid.Whole().ForEachPixel([&](const Coordinates & term) {
      const auto  along = [&](int axis) { return static_cast<double>(term[axis]) / width(axis); };
      const float size = std::abs(m_Coefficients.At(term)) * m_UsualHeight * std::sqrt(m_Basis.Steepness(term));
      highest = size > FarOut * m_Deviation ? std::max(highest, std::hypot(along(0), along(1), along(2))) : highest;
    });
    return 1 / highest;
  }

  /** Of the residual steps. */
  float
  GetDeviation() const
  {
    return m_Deviation;
  }

  Correction
  GetCorrection() const
  {
    return { { m_Corrections.grid.size, m_Cells.factors, m_Corrections.values }, m_Zero.has_value() };
  }

private:
  struct Step
  {
    size_t cell;
    size_t next;
    float  score; ///< The residual over the local noise.
    float  pull;
  };

  /** The nats that the evened cells take as regions, which may join along these links. `deviation` is that of a step.
   */
  double
  LengthAsRegions(const std::vector<FusionGraph::Link> & links, float deviation) const
  {
    FusionGraph graph;
    graph.links = links;
    for (size_t cell = 0; cell < m_Corrections.size(); ++cell)
    {
      const double noise = deviation * m_Cells.noise[cell] * (m_Zero ? m_Corrections[cell] : 1.0F);
      graph.fits.push_back({ 2 / (noise * noise), std::isnan(EvenedAt(cell)) ? 0.0 : EvenedAt(cell) });
    }

    // Faces are cheap, since a boundary between cells can only be a staircase.
    constexpr Prices CellPrices{ 1.0, 2.0, 8.0 };
    const Grouping   regions = Fuse(graph, NoiseLaw(), CellPrices);
    std::vector<Fit> fits(regions.count, Fit{ 0.0, 0.0 });
    for (size_t cell = 0; cell < graph.fits.size(); ++cell)
    {
      fits[regions.groupOf[cell]].Merge(graph.fits[cell]);
    }

    double length = CellPrices.region * regions.count;
    for (size_t cell = 0; cell < graph.fits.size(); ++cell)
    {
      const Fit & own = graph.fits[cell];
      length += std::min<double>(own.weight * GaussianLaw::Deviance(own.level[0], fits[regions.groupOf[cell]].level[0]),
                                 EdgeSteps * EdgeSteps / 2);
    }
    for (const FusionGraph::Link & link : links)
    {
      length += regions.groupOf[link.a] != regions.groupOf[link.b] ? CellPrices.face : 0.0;
    }
    return length;
  }

  /** The prior's weight on a term, which keeps the field smooth where edges leave it open. */
  float
  Stiffness(const Coordinates & term) const
  {
    constexpr float HalfFree = 0.8F;
    const auto      along = [&](int axis) {
      return static_cast<float>(term[axis]) / static_cast<float>(m_Coefficients.grid.size[axis]) / HalfFree;
    };
    const float square = along(0) * along(0) + along(1) * along(1) + along(2) * along(2);
    return square * square * square;
  }

  /** A cell beside a clear edge may hold a little of it, and such traces all pull one way. */
  template <typename TVisitor>
  void
  ForEachFlatStep(TVisitor && visit) const
  {
    constexpr float ClearEdge = 1.3F * EdgeSteps;
    Mask            isAtEdge(m_Cells.levels.grid);
    for (const Step & step : m_Steps)
    {
      if (std::abs(step.score) > ClearEdge * m_Deviation)
      {
        isAtEdge[step.cell] = isAtEdge[step.next] = 1;
      }
    }
    for (const Step & step : m_Steps)
    {
      if (std::abs(step.score) < EdgeSteps * m_Deviation && isAtEdge[step.cell] + isAtEdge[step.next] == 0)
      {
        visit(step);
      }
    }
  }

  float
  EvenedAt(size_t cell) const
  {
    return m_Zero ? (m_Cells.levels[cell] - *m_Zero) * m_Corrections[cell] : m_Cells.levels[cell] + m_Corrections[cell];
  }

  /** Dark cells say little about a gain. */
  float
  PullPerResidual(float height) const
  {
    return height / std::max(height * height, m_UsualHeight * m_UsualHeight);
  }

  void
  Synthesise()
  {
    // The field is an offset, or the logarithm of a gain. Rounding hides the last digit, in which libraries differ.
    const Field field = m_Basis.Synthesised(m_Coefficients);
    m_Corrections = Field::From(
      field.grid, [&](size_t cell) { return m_Zero ? std::exp(-static_cast<double>(field[cell])) : -field[cell]; });
  }

  void
  MeasureSteps()
  {
    Synthesise();
    const Field & levels = m_Cells.levels;
    m_Steps.clear();
    levels.ForEachFace([&](size_t cell, size_t next, int) {
      const float residual =
        (EvenedAt(next) - EvenedAt(cell)) * (m_Zero ? 2 / (m_Corrections[cell] + m_Corrections[next]) : 1.0F);
      const float height = m_Zero ? (levels[cell] + levels[next]) / 2 - *m_Zero : 1.0F;
      if (!std::isnan(residual))
      {
        m_Steps.push_back({ cell,
                            next,
                            residual / std::max(m_Cells.noise[cell], m_Cells.noise[next]),
                            residual * PullPerResidual(height) });
      }
    });
    constexpr size_t   EnoughSteps = 4096;
    std::vector<float> sizes;
    for (size_t index = 0; index < m_Steps.size(); index += 1 + m_Steps.size() / EnoughSteps)
    {
      sizes.push_back(std::abs(m_Steps[index].score));
    }
    m_Deviation = std::fmax(DeviationOf(std::move(sizes)), 1e-3F);
  }

  const Cells &        m_Cells;
  CosineBasis          m_Basis;
  std::optional<float> m_Zero;
  float                m_UsualHeight;
  Field                m_Coefficients;
  Field                m_Corrections; ///< What evens each cell out.
  std::vector<Step>    m_Steps;
  float                m_Deviation{};
};
/** An offset or a gain, whichever explains the steps better. */
ShadingFit
FitToSteps(const Cells & cells, int64_t mostTerms, double zero)
{
  std::vector<ShadingFit> fits{ { cells, mostTerms, std::nullopt } };
  if (QuantileOf(cells.levels.values, 0.02) > zero)
  {
    fits.emplace_back(cells, mostTerms, static_cast<float>(zero));
  }

  float deviation = INFINITY;
  for (ShadingFit & fit : fits)
  {
    // Each round lets in steps that passed for edges, so the fit goes on while they keep getting smaller.
    constexpr int FewestRounds = 4;
    constexpr int MostRounds = 16;
    float         before = INFINITY;
    for (int round = 0; round < MostRounds && (round < FewestRounds || fit.GetDeviation() < 0.995F * before); ++round)
    {
      before = fit.GetDeviation();
      fit.Improve();
    }
    deviation = std::min(deviation, fit.GetDeviation());
  }
  return fits.front().Misfit(deviation) <= fits.back().Misfit(deviation) ? fits.front() : fits.back();
}

} // namespace

std::optional<Shading>
FitShading(const CellSurvey & survey,
           int                statistic,
           const NoiseMap &   noise,
           const ImageModel & model,
           const Grid &       grid)
{
  const Cells  cells(survey, statistic, noise);
  const double zero = -model.typicalValue[statistic] / model.sigma;

  // Many terms could follow faint or blurred things too. So a field of few must pay first, and more only refine it.
  constexpr int64_t FewTerms = 3;
  constexpr int64_t ManyTerms = 10;
  constexpr double  PriceOfFirstTerms = 3.5;
  constexpr double  PriceOfFurtherTerms = 2;
  constexpr double  FarSteeper = 5;
  ShadingFit        coarse = FitToSteps(cells, FewTerms, zero);

  // Steps that are far beyond the noise, and stay so, are dense anatomy, whose slow trends are no shading.
  const ShadingFit none(cells, 1, std::nullopt);
  if (!(coarse.GetDeviation() <
        std::max(5 * StepOfNoise(cells.factors, model.correlationFactor), 0.8F * none.GetDeviation())))
  {
    return std::nullopt;
  }
  coarse.Polish();
  if (!coarse.Beats(none, PriceOfFirstTerms))
  {
    return std::nullopt;
  }
  ShadingFit fine = FitToSteps(cells, ManyTerms, zero);
  fine.Polish();
  const ShadingFit & best =
    fine.Steepness() < FarSteeper * coarse.Steepness() && fine.Beats(coarse, PriceOfFurtherTerms) ? fine : coarse;
  return Shading{ best.GetCorrection(), best.Scale(grid), PriceOfFirstTerms * best.FreeTerms() };
}

} // namespace itk::icseg
