#include "icsegMinimumCut.h"
#include "icsegOracle.h"

using namespace itk::icseg;
using namespace itk::icseg::oracle;

namespace
{
/** A random problem on 3x2x2 pixels, with a margin so that every neighbour has an index. */
class Problem
{
public:
  explicit Problem(Random & random)
    : m_Terms(Padded.NumberOfPixels())
  {
    Inner.ForEachPixel([&](const Coordinates & position) {
      const auto pixel = static_cast<int>(Padded.Offset(position));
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

  std::vector<int> pixels;

private:
  static constexpr Box           Inner{ {}, { 3, 2, 2 } };
  static constexpr Box           Padded{ { -1, -1, -1 }, { 4, 3, 3 } };
  MinimumCut::Steps              m_Steps{ -1, 1, -5, 5, -20, 20 };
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
