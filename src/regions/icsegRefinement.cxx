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
#include "regions/icsegRefinement.h"

#include "support/icsegVectorised.h"

namespace itk::icseg
{
namespace
{
/** Capacities are integers, so that flows are exact. The heaviest face is this many units. */
constexpr double UnitsPerFace = 4096;

/** A gain beyond all of a pixel's faces decides the pixel, so larger ones can be cut off without changing the move. */
constexpr double DecisiveGain = NumberOfSides * UnitsPerFace + 1;

/** A move may explore this many tiles' worth of pixels, over the squared number of labels. So a faint edge between
 * large regions can cross the tile in one move, while a crowd of labels cannot each flood it. Slopes hold
 * boundaries in place, so they shrink the budget too. */
constexpr double ExpansionBudget = 8;

/** An offshoot may explore this many pixels for each of its seeds. */
constexpr size_t CarvingBudget = 4;

/** The mean face weight, from every few pixels of the tile. */
double
FlatShare(const Tile & tile)
{
  constexpr int Stride = 7;
  double        sum = 0.0;
  double        count = 0.0;
  tile.ForEachRow([&](int begin, int end) {
    for (int pixel = begin; pixel < end; pixel += Stride)
    {
      sum += tile.faceWeights[pixel];
      count += 1;
    }
  });
  return sum / count;
}

/** A boundary pixel is on offer to each other label that it touches. Its offers hold a bit for the first side towards
 * each. Above those comes a count for each side: that of the faces towards the same label. */
constexpr uint32_t AllSides = (1U << NumberOfSides) - 1;
constexpr int      BitsPerCount = 3;

constexpr size_t
CountShift(size_t side)
{
  return NumberOfSides + BitsPerCount * side;
}

/** The lowest side in each set of them. */
constexpr auto LowestSides = [] {
  std::array<uint8_t, AllSides + 1> lowest{};
  for (size_t bits = 2; bits < lowest.size(); bits += 2)
  {
    lowest[bits] = static_cast<uint8_t>(lowest[bits / 2] + 1);
  }
  return lowest;
}();

/** The sides are a pack so that the compiler sees straight code, which it can vectorise across pixels. */
template <size_t... VSides>
inline uint32_t
OffersOf(int32_t own, const std::array<int32_t, NumberOfSides> & around, std::index_sequence<VSides...> /*sides*/)
{
  const auto offerAt = [&](size_t side) {
    const int32_t  label = around[side];
    const uint32_t faces = (uint32_t{ around[VSides] == label } + ...);
    const uint32_t earlier = (uint32_t{ VSides < side && around[VSides] == label } | ...);
    const uint32_t isOther = uint32_t{ label != own } & uint32_t{ std::min(label, own) > Tile::NoLabel };
    return (isOther & ~earlier) << side | faces << CountShift(side);
  };
  return (offerAt(VSides) | ...);
}

/** Finds the offers of a row's pixels, and returns whether there is one. */
ICSEG_VECTORISED bool
FindOffers(const int32_t * __restrict labels, MinimumCut::Steps steps, int count, uint32_t * __restrict offers)
{
  uint32_t any = 0;
  for (int x = 0; x < count; ++x)
  {
    const int32_t *                    own = &labels[x];
    std::array<int32_t, NumberOfSides> around{};
    for (int side = 0; side < NumberOfSides; ++side)
    {
      around[side] = own[steps[side]];
    }
    offers[x] = OffersOf(*own, around, std::make_index_sequence<NumberOfSides>());
    any |= offers[x];
  }
  return (any & AllSides) != 0;
}

/** What a face adds to a pixel's terms in an expansion, in halves of its price. */
struct Halves
{
  int32_t gain;
  int32_t capacity;
};

/** By what the neighbour is: add 1 if it can move, 2 if it has the pixel's label, and 4 if it has the expanding one.
 * A face between two other labels is saved only if both pixels move: each gains half, and parting costs half. */
constexpr std::array<Halves, 8> HalvesOfFace{
  { { 0, 0 }, { 1, 1 }, { -2, 0 }, { 0, 2 }, { 2, 0 }, { 2, 0 }, { 0, 0 }, { 0, 0 } }
};

int32_t
ToUnits(double gain)
{
  return static_cast<int32_t>(std::clamp(gain, -DecisiveGain, DecisiveGain));
}
} // namespace

template <typename TLaw>
auto
Refinement::DataGain(const TLaw & law) const
{
  // The copies stay in registers, where members would be read again after each store.
  return [law,
          units = m_UnitsPerDeviance,
          weights = m_Tile->weights.data(),
          statistics = m_Tile->Statistics(0),
          size = ptrdiff_t{ m_Tile->Size() }](ptrdiff_t pixel, const Level & from, const Level & to) {
    return units * weights[pixel] * law.SumOverChannels(from.mean, [&](int channel) {
      const double statistic = statistics[channel * size + pixel];
      return law.Misfit(statistic, from, channel) - law.Misfit(statistic, to, channel);
    });
  };
}

void
Refinement::Begin(Tile & tile, const NoiseLaw & law, const Prices & prices, std::vector<Level> levels)
{
  m_Tile = &tile;
  m_Law = law;
  m_Levels = std::move(levels);
  float heaviest = 0.0F;
  for (const Tile::Axis & axis : tile.axes)
  {
    heaviest = std::max(heaviest, axis.faceWeight);
  }
  m_UnitsPerDeviance = UnitsPerFace / (heaviest * prices.face);
  m_Steps = {};
  m_HalfFaceUnits = {};
  size_t side = 0;
  for (const Tile::Axis & axis : tile.axes)
  {
    for (const int step : { -axis.stride, axis.stride })
    {
      m_Steps[side] = step;
      m_HalfFaceUnits[side++] = static_cast<float>(UnitsPerFace / 2) * axis.faceWeight / heaviest;
    }
  }
  const size_t labels = std::max<size_t>(m_Levels.size(), 1);
  const auto   tiles = ExpansionBudget * std::pow(FlatShare(tile) / static_cast<double>(labels), 2);
  m_Budget = static_cast<size_t>(tiles * static_cast<double>(tile.box.NumberOfPixels()));
  m_Cut.SetGrid(tile.Size(), m_Steps);
}

void
Refinement::MoveBoundaries()
{
  GatherSeeds();
  for (size_t label = 0; label < m_Levels.size(); ++label)
  {
    std::vector<int> & seeds = m_Seeds[label];
    seeds.erase(std::remove_if(seeds.begin(),
                               seeds.end(),
                               [&](int pixel) { return m_Tile->labels[pixel] == static_cast<int32_t>(label); }),
                seeds.end());
    Expand(static_cast<int32_t>(label), seeds);
  }
}

void
Refinement::Reassign()
{
  // Each pixel is offered to the level that fits it best.
  m_Seeds.resize(std::max(m_Seeds.size(), m_Levels.size()));
  std::for_each(m_Seeds.begin(), m_Seeds.end(), [](auto & seeds) { seeds.clear(); });
  const Tile &         tile = *m_Tile;
  const auto           width = static_cast<size_t>(tile.box.Extent(0));
  std::vector<double>  misfits(width);
  std::vector<double>  lowest(width);
  std::vector<int32_t> best(width);
  tile.ForEachRow([&](int begin, int /*end*/) {
    std::fill(lowest.begin(), lowest.end(), std::numeric_limits<double>::infinity());
    for (int32_t label = 0; label < static_cast<int32_t>(m_Levels.size()); ++label)
    {
      std::fill(misfits.begin(), misfits.end(), 0.0);
      for (int channel = 0; channel < tile.numberOfStatistics; ++channel)
      {
        const double * statistics = tile.Statistics(channel) + begin;
        for (size_t x = 0; x < width; ++x)
        {
          misfits[x] += m_Law.Misfit(statistics[x], m_Levels[label], channel);
        }
      }
      for (size_t x = 0; x < width; ++x)
      {
        best[x] = misfits[x] < lowest[x] ? label : best[x];
        lowest[x] = std::min(lowest[x], misfits[x]);
      }
    }
    for (size_t x = 0; x < width; ++x)
    {
      if (tile.movable[begin + x] && best[x] != tile.labels[begin + x])
      {
        m_Seeds[best[x]].push_back(begin + static_cast<int>(x));
      }
    }
  });
  for (size_t label = 0; label < m_Levels.size(); ++label)
  {
    Expand(static_cast<int32_t>(label), m_Seeds[label]);
  }
  MoveBoundaries();
}

void
Refinement::GatherSeeds()
{
  m_Seeds.resize(std::max(m_Seeds.size(), m_Levels.size()));
  for (auto & seeds : m_Seeds)
  {
    seeds.clear();
  }
  if (m_Levels.size() < 2)
  {
    return;
  }
  const Tile & tile = *m_Tile;
  m_Offers.resize(tile.Size());
  m_Boundary.Reset(tile.Size());
  tile.ForEachRow([&](int begin, int end) {
    if (FindOffers(&tile.labels[begin], m_Steps, end - begin, &m_Offers[begin]))
    {
      m_Boundary.AddWhere(
        begin, end, [offers = m_Offers.data()](int pixel) { return (offers[pixel] & AllSides) != 0; });
    }
  });

  while (!m_Boundary.empty())
  {
    m_Law.Specialise(tile.numberOfStatistics, [this](const auto & law) { WeighOffers(law); });
  }
}

template <typename TLaw>
void
Refinement::WeighOffers(const TLaw & law)
{
  const auto      dataGain = DataGain(law);
  const int32_t * labels = m_Tile->labels.data();
  const float *   faceWeights = m_Tile->faceWeights.data();
  const Level *   levels = m_Levels.data();
  uint32_t *      offers = m_Offers.data();
  const auto      sideOf = [=](ptrdiff_t pixel) { return LowestSides[offers[pixel] & AllSides]; };

  m_Accepted.Select(m_Boundary, [&](ptrdiff_t pixel) {
    const size_t side = sideOf(pixel);
    const auto   faces = static_cast<int>(offers[pixel] >> CountShift(side) & ((1 << BitsPerCount) - 1));
    // Moving a flat boundary saves no face, so there a seed must fit better. Each further face makes up for some
    // misfit. On slopes, where such seeds seldom lead to a move, it takes up to one face more.
    const double weight = faceWeights[pixel];
    const double allowance = (faces - 2 + weight) * UnitsPerFace * weight;
    return dataGain(pixel, levels[labels[pixel]], levels[labels[pixel + m_Steps[side]]]) + allowance > 0;
  });
  for (const int pixel : m_Accepted)
  {
    m_Seeds[labels[pixel + m_Steps[sideOf(pixel)]]].push_back(pixel);
  }
  m_Boundary.KeepIf([=](int pixel) {
    offers[pixel] &= offers[pixel] - 1;
    return (offers[pixel] & AllSides) != 0;
  });
}

void
Refinement::Expand(int32_t label, const std::vector<int> & seeds)
{
  const int32_t * labels = m_Tile->labels.data();
  const uint8_t * movable = m_Tile->movable.data();
  const Level *   levels = m_Levels.data();

  const auto solve = [&](const auto & law) -> const std::vector<int> & {
    return m_Cut.Solve(seeds, m_Budget + seeds.size(), [&, dataGain = DataGain(law)](int pixel) {
      const int32_t     own = labels[pixel];
      MinimumCut::Terms terms{ ToUnits(dataGain(pixel, levels[own], levels[label])), {} };
      for (int side = 0; side < NumberOfSides; ++side)
      {
        const int      neighbour = pixel + m_Steps[side];
        const int32_t  other = labels[neighbour];
        const int32_t  half = HalfFace(pixel, side);
        const Halves & halves = HalvesOfFace[movable[neighbour] + 2 * int{ other == own } + 4 * int{ other == label }];
        terms.capacity[side] = static_cast<int16_t>(halves.capacity * half);
        terms.gain += halves.gain * half;
      }
      return terms;
    });
  };
  for (const int pixel : m_Law.Specialise(m_Tile->numberOfStatistics, solve))
  {
    m_Tile->labels[pixel] = label;
  }
}

const std::vector<int> &
Refinement::Carve(const std::vector<int> & seeds, const Level & rest, const Level & offshoot)
{
  return m_Cut.Solve(seeds, CarvingBudget * seeds.size(), [&, dataGain = DataGain(m_Law)](int pixel) {
    MinimumCut::Terms terms{ ToUnits(dataGain(pixel, rest, offshoot)), {} };
    for (int side = 0; side < NumberOfSides; ++side)
    {
      const int neighbour = pixel + m_Steps[side];
      if (m_Tile->movable[neighbour] && m_Tile->labels[neighbour] == m_Tile->labels[pixel])
      {
        terms.capacity[side] = static_cast<int16_t>(2 * HalfFace(pixel, side));
      }
    }
    return terms;
  });
}
} // namespace itk::icseg
