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
#include "icsegOracle.h"
#include "regions/icsegMinimumCut.h"

using namespace itk::icseg;
using namespace itk::icseg::oracle;

namespace
{
/** A random problem, with a margin so that every neighbour has an index. */
class Problem
{
public:
  explicit Problem(Random & random, const Coordinates & size = { 3, 2, 2 })
  {
    const Box  inner{ {}, size };
    const Box  padded{ { -1, -1, -1 }, { size[0] + 1, size[1] + 1, size[2] + 1 } };
    const auto row = static_cast<int>(padded.Extent(0));
    const auto slice = row * static_cast<int>(padded.Extent(1));
    m_Steps = { -1, 1, -row, row, -slice, slice };
    m_Terms.resize(padded.NumberOfPixels());
    inner.ForEachPixel([&](const Coordinates & position) {
      const auto pixel = static_cast<int>(padded.Offset(position));
      pixels.push_back(pixel);
      m_Terms[pixel].gain = random.Below(25) - 12;
      for (size_t axis = 0; axis < 3; ++axis)
      {
        const auto capacity = static_cast<int16_t>(position[axis] > 0 ? random.Below(7) : 0);
        m_Terms[pixel].capacity[2 * axis] = m_Terms[pixel + m_Steps[2 * axis]].capacity[2 * axis + 1] = capacity;
      }
    });
  }

  std::vector<int>
  Solve(MinimumCut & cut, const std::vector<int> & seeds, size_t budget) const
  {
    cut.SetGrid(static_cast<int>(m_Terms.size()), m_Steps);
    std::vector<int> chosen = cut.Solve(seeds, budget, [this](int pixel) { return m_Terms[pixel]; });
    std::sort(chosen.begin(), chosen.end());
    return chosen;
  }

  int
  Profit(const std::vector<int> & chosen) const
  {
    int profit = 0;
    for (const int pixel : chosen)
    {
      profit += m_Terms[pixel].gain;
      for (int side = 0; side < 6; ++side)
      {
        profit -=
          std::binary_search(chosen.begin(), chosen.end(), pixel + m_Steps[side]) ? 0 : m_Terms[pixel].capacity[side];
      }
    }
    return profit;
  }

  /** Subsets of a set come before it, so of equals this finds the smallest. */
  std::vector<int>
  BruteForce() const
  {
    std::vector<int> best;
    for (unsigned int bits = 1; bits < 1U << pixels.size(); ++bits)
    {
      std::vector<int> chosen;
      for (size_t index = 0; index < pixels.size(); ++index)
      {
        if (bits >> index & 1)
        {
          chosen.push_back(pixels[index]);
        }
      }
      best = Profit(chosen) > Profit(best) ? chosen : best;
    }
    return best;
  }

  /** Sends one unit of flow at a time from a gain to a loss. What the gains can still reach at the end is the set. */
  std::vector<int>
  AugmentingPaths() const
  {
    std::vector<MinimumCut::Terms> left = m_Terms;
    for (;;)
    {
      std::vector<int> reached;
      std::copy_if(
        pixels.begin(), pixels.end(), std::back_inserter(reached), [&](int pixel) { return left[pixel].gain > 0; });
      std::vector<int> enteredBy(left.size(), -1);
      size_t           next = 0;
      for (; next < reached.size() && left[reached[next]].gain >= 0; ++next)
      {
        for (int side = 0; side < 6; ++side)
        {
          const int neighbour = reached[next] + m_Steps[side];
          if (left[reached[next]].capacity[side] > 0 && left[neighbour].gain <= 0 && enteredBy[neighbour] < 0)
          {
            enteredBy[neighbour] = side;
            reached.push_back(neighbour);
          }
        }
      }
      if (next == reached.size())
      {
        std::sort(reached.begin(), reached.end());
        return reached;
      }
      int pixel = reached[next];
      ++left[pixel].gain;
      for (int side = enteredBy[pixel]; side >= 0; side = enteredBy[pixel])
      {
        ++left[pixel].capacity[side ^ 1];
        pixel -= m_Steps[side];
        --left[pixel].capacity[side];
      }
      --left[pixel].gain;
    }
  }

  std::vector<int> pixels;

private:
  MinimumCut::Steps              m_Steps{};
  std::vector<MinimumCut::Terms> m_Terms;
};
} // namespace

TEST(MinimumCut, EqualsBruteForce)
{
  Random     random(1);
  MinimumCut cut;
  for (int trial = 0; trial < 150; ++trial)
  {
    const Problem problem(random);
    ASSERT_EQ(problem.Solve(cut, problem.pixels, 0), problem.BruteForce()) << "trial " << trial;
  }
}

TEST(MinimumCut, EqualsAugmentingPathsWhereFlowTravelsFar)
{
  Random     random(3);
  MinimumCut cut;
  for (int trial = 0; trial < 20; ++trial)
  {
    const Problem problem(random, trial % 2 == 0 ? Coordinates{ 9, 7, 6 } : Coordinates{ 25, 18, 1 });
    ASSERT_EQ(problem.Solve(cut, problem.pixels, 0), problem.AugmentingPaths()) << "trial " << trial;
  }
}

TEST(MinimumCut, GainsWithAnySeedsAndBudget)
{
  Random     random(2);
  MinimumCut cut;
  int        moves = 0;
  for (int trial = 0; trial < 2000; ++trial)
  {
    const Problem          problem(random);
    const std::vector<int> chosen = problem.Solve(cut, { problem.pixels[random.Below(12)] }, random.Below(12));
    moves += !chosen.empty();
    ASSERT_TRUE(chosen.empty() || problem.Profit(chosen) > 0) << "trial " << trial;
  }
  EXPECT_GT(moves, 200);
}
