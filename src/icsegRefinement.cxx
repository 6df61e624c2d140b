#include "icsegRefinement.h"

#include "icsegVectorised.h"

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

/** The number of sides in each set of them. Below a set's lowest bit, that is the first side. */
constexpr auto BitCounts = [] {
  std::array<uint8_t, 1 << NumberOfSides> counts{};
  for (size_t bits = 1; bits < counts.size(); ++bits)
  {
    counts[bits] = static_cast<uint8_t>(counts[bits / 2] + bits % 2);
  }
  return counts;
}();

/** Marks the pixels of a row that have a neighbour of another label, and returns whether there is one. */
ICSEG_VECTORISED bool
MarkBoundary(const int32_t * __restrict labels, const MinimumCut::Steps & steps, int count, int32_t * __restrict marks)
{
  int32_t any = 0;
  std::fill_n(marks, count, 0);
  for (const int step : steps)
  {
    for (int x = 0; x < count; ++x)
    {
      marks[x] |= labels[x] ^ labels[x + step];
      any |= marks[x];
    }
  }
  return any != 0;
}

int32_t
ToUnits(double gain)
{
  return static_cast<int32_t>(std::clamp(gain, -DecisiveGain, DecisiveGain));
}
} // namespace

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
  std::vector<int> seeds;
  for (int32_t label = 0; label < static_cast<int32_t>(m_Levels.size()); ++label)
  {
    seeds.clear();
    m_Tile->ForEachPixel([&](int pixel) {
      const int32_t own = m_Tile->labels[pixel];
      if (own != label && DataGain(pixel, m_Levels[own], m_Levels[label]) > 0)
      {
        seeds.push_back(pixel);
      }
    });
    Expand(label, seeds);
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
  std::vector<int32_t> onBoundary(m_Tile->box.Extent(0));
  m_Tile->ForEachRow([&](int begin, int end) {
    if (!MarkBoundary(&m_Tile->labels[begin], m_Steps, end - begin, onBoundary.data()))
    {
      return;
    }
    for (int pixel = begin; pixel < end; ++pixel)
    {
      if (onBoundary[pixel - begin] && m_Tile->movable[pixel])
      {
        OfferToNeighbours(pixel);
      }
    }
  });
}

void
Refinement::OfferToNeighbours(int pixel)
{
  const int32_t *                    labels = &m_Tile->labels[pixel];
  std::array<int32_t, NumberOfSides> around{};
  for (int side = 0; side < NumberOfSides; ++side)
  {
    around[side] = labels[m_Steps[side]];
  }
  const auto sidesOf = [&around](int32_t label) {
    unsigned int bits = 0;
    for (int side = 0; side < NumberOfSides; ++side)
    {
      bits |= static_cast<unsigned int>(around[side] == label) << side;
    }
    return bits;
  };
  constexpr unsigned int AllSides = (1U << NumberOfSides) - 1;
  for (unsigned int pending = AllSides & ~sidesOf(labels[0]) & ~sidesOf(Tile::NoLabel); pending != 0;)
  {
    const int32_t      other = around[BitCounts[(pending & (~pending + 1)) - 1]];
    const unsigned int shared = sidesOf(other);
    const int          faces = BitCounts[shared];
    pending &= ~shared;
    // Moving a flat boundary saves no face, so there a seed must fit better. Each further face makes up for some
    // misfit. On slopes, where such seeds seldom lead to a move, it takes up to one face more.
    const double weight = m_Tile->faceWeights[pixel];
    const double allowance = (faces - 2 + weight) * UnitsPerFace * weight;
    if (DataGain(pixel, m_Levels[labels[0]], m_Levels[other]) + allowance > 0)
    {
      m_Seeds[other].push_back(pixel);
    }
  }
}

void
Refinement::Expand(int32_t label, const std::vector<int> & seeds)
{
  const int32_t * labels = m_Tile->labels.data();
  const uint8_t * movable = m_Tile->movable.data();

  const auto termsOf = [&](int pixel) {
    const int32_t     own = labels[pixel];
    MinimumCut::Terms terms{ ToUnits(DataGain(pixel, m_Levels[own], m_Levels[label])), {} };
    for (int side = 0; side < NumberOfSides; ++side)
    {
      const int     neighbour = pixel + m_Steps[side];
      const int32_t other = labels[neighbour];
      const int32_t half = HalfFace(pixel, side);
      // A face between two other labels is saved only if both pixels move: each gains half, and parting costs half.
      // This is arithmetic because the branches could not be predicted.
      const int32_t isTaken = other == label;
      const int32_t isOwn = other == own;
      const int32_t isFree = movable[neighbour] & (1 - isTaken);
      terms.capacity[side] = static_cast<int16_t>(isFree * (1 + isOwn) * half);
      terms.gain += (2 * isTaken + isFree * (1 - isOwn) - 2 * (1 - isFree) * isOwn) * half;
    }
    return terms;
  };
  for (const int pixel : m_Cut.Solve(seeds, m_Budget + seeds.size(), termsOf))
  {
    m_Tile->labels[pixel] = label;
  }
}

const std::vector<int> &
Refinement::Carve(const std::vector<int> & seeds, const Level & rest, const Level & offshoot)
{
  return m_Cut.Solve(seeds, CarvingBudget * seeds.size(), [&](int pixel) {
    MinimumCut::Terms terms{ ToUnits(DataGain(pixel, rest, offshoot)), {} };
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
