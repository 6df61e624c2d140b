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
// Repeats the experiments of Aue and Lee (2011) with the product's engine, and checks their findings.
#include "icsegChart.h"
#include "icsegTrials.h"

#include <cstdio>
#include <fstream>
#include <map>
#include <sstream>

using namespace itk::icseg;
using namespace itk::icseg::experiments;

namespace
{
constexpr int                FewestCounted = 3;
constexpr int                MostCounted = 10;
constexpr std::array<int, 3> TrueCounts{ 7, 8, 4 };

/** Image, snr, side and criterion. */
using Cell = std::array<int, 4>;

struct Published
{
  Sample regions;
  double squaredError{};
};

std::map<Cell, Published>
ReadPublished()
{
  std::map<Cell, Published> table;
  std::ifstream             file(ICSEG_PUBLISHED_FIGURES);
  for (std::string line; std::getline(file, line);)
  {
    std::istringstream words(line);
    Cell               cell{};
    std::string        name;
    if (words >> cell[0] >> cell[1] >> cell[2] >> name)
    {
      cell[3] =
        static_cast<int>(std::find(CriterionNames.begin(), CriterionNames.end(), name) - CriterionNames.begin());
      Published & row = table[cell];
      for (int regions = FewestCounted, trials = 0; regions <= MostCounted && words >> trials; ++regions)
      {
        row.regions.values.insert(row.regions.values.end(), trials, regions);
      }
      words >> row.squaredError;
      row.squaredError /= 1000;
    }
  }
  return table;
}

/** The paper gives no values. Image 2 follows from its tables, image 1 is fitted to them, and image 3 is a stand-in. */
Picture
TestImage(int number, int side)
{
  const std::array<std::vector<std::string>, 3> cells{
    { { "2211", "2211", "1156", "1132" },
      { "12345678" },
      { "22222222", "24442222", "24442552", "24442552", "22222552", "21122222", "21111111", "21111111" } }
  };
  const auto pick = [](const auto & list, double share) {
    return list[static_cast<size_t>(share * static_cast<double>(list.size()))];
  };
  return Picture::Draw({ side, side, 1 },
                       [&](double x, double y, double) { return pick(pick(cells[number - 1], y), x) - '0'; });
}

void
PrintCounts(const Sample & regions)
{
  for (int count = FewestCounted; count <= MostCounted; ++count)
  {
    std::printf(
      "%4.0f", 500 * regions.ShareBetween(count == FewestCounted ? 0 : count, count == MostCounted ? HUGE_VAL : count));
  }
}

/** Whether the mean count or the MSE is more than 3.5 standard errors from the paper's. Among the 72 comparisons of an
 * image, chance alone does that in about one run of 30. */
bool
Differs(const Outcome & ours, const Published & paper)
{
  Sample counted = ours.regions;
  for (double & count : counted.values)
  {
    count = std::clamp<double>(count, FewestCounted, MostCounted);
  }
  const double bothSamples = 1.0 / static_cast<double>(counted.values.size()) + 1.0 / 500;
  const auto   isFar = [&](double difference, double variance) {
    return std::abs(difference) > 3.5 * std::sqrt(variance * bothSamples);
  };
  return isFar(counted.Mean() - paper.regions.Mean(), std::max(counted.Variance(), paper.regions.Variance())) ||
         isFar(ours.squaredError.Mean() - paper.squaredError, ours.squaredError.Variance());
}

class Experiments
{
public:
  explicit Experiments(bool quick)
    : m_Sides(quick ? std::vector{ 64, 128, 256 } : std::vector{ 64, 128, 256, 512 })
    , m_LargeTrials(quick ? 50 : 500)
    , m_CurvedTrials(quick ? 2 : 50)
  {}

  void
  Tables()
  {
    std::printf(
      "Experiment 1: trials of 500 that found 3 to 10+ regions, and 1000 MSE. * differs beyond sampling error.\n\n");
    std::printf("image snr side     |%-42s|%s\n", " here", " paper");
    const std::map<Cell, Published> published = ReadPublished();
    Parameters                      greedy = Ideal();
    greedy.numberOfInitialBlocks = 8;
    greedy.refineBoundaries = false;
    for (const int image : { 1, 2, 3 })
    {
      int differing = 0;
      for (const int snr : { 1, 2, 4 })
      {
        for (const int side : m_Sides)
        {
          // Small images have rare large errors, which a small sample misses.
          const int  trials = side > 128 ? m_LargeTrials : 500;
          const auto outcomes =
            RunTrials(TestImage(image, side), snr, trials, 10000 * image + 1000 * snr + side, greedy);
          for (int criterion = 0; criterion < 3; ++criterion)
          {
            const Cell        cell{ image, snr, side, criterion };
            const Outcome &   ours = m_Outcomes[cell] = outcomes[criterion];
            const Published & paper = published.at(cell);
            differing += Differs(ours, paper);
            std::printf("%5d %3d %4d %s |", image, snr, side, CriterionNames[criterion]);
            PrintCounts(ours.regions);
            std::printf(" %8.4g |", 1000 * ours.squaredError.Mean());
            PrintCounts(paper.regions);
            std::printf(" %8.4g %s\n", 1000 * paper.squaredError, Differs(ours, paper) ? "*" : "");
          }
        }
      }
      std::printf("Image %d: %d of %zu rows differ.\n\n", image, differing, 9 * m_Sides.size());
      Require(image != 2 || differing == 0, "image 2 agrees with the paper");
      for (int criterion = 0; criterion < 3; ++criterion)
      {
        const double right = ShareRight({ image, 1, m_Sides.back(), criterion });
        Require(criterion == 2 ? right < 0.4 : right > 0.9, "MDL and BIC settle on the true count, and AIC does not");
      }
    }
  }

  void
  CurvedShapes()
  {
    constexpr std::array<const char *, 3> PaperRange{ "0.19-0.30", "0.14-0.23", "0.09-0.17" };
    std::printf("Experiment 2: mean regions and sqrt(MSE)/sigma, at 256x256 with free boundaries.\n\n");
    std::printf("shape        snr |     MDL     |     BIC     |     AIC     | paper's range\n");
    const Coordinates size{ 256, 256, 1 };
    uint64_t          seed = 0;
    for (const auto & [name, truth] : { std::pair("garden (5)", Garden(size)),
                                        std::pair("rings (6)", Rings(size)),
                                        std::pair("pinwheel (8)", Pinwheel(size)) })
    {
      for (const int snr : { 1, 2, 4 })
      {
        const auto outcomes = RunTrials(truth, snr, m_CurvedTrials, ++seed, Ideal());
        const auto errorOf = [sigma = truth.Deviation() / snr](const Outcome & outcome) {
          return std::sqrt(outcome.squaredError.Mean()) / sigma;
        };
        std::printf("%-12s %3d |", name, snr);
        for (const Outcome & outcome : outcomes)
        {
          std::printf(" %5.1f %.3f |", outcome.regions.Mean(), errorOf(outcome));
        }
        std::printf(" %s\n", PaperRange[snr / 2]);
        Require(outcomes[0].regions.Mean() < outcomes[2].regions.Mean(), "AIC finds more regions than MDL");
        Require(snr > 1 || errorOf(outcomes[0]) < 0.19, "MDL's error at snr 1 is below the paper's range");
      }
    }
  }

  /** The share of trials with the true count against the image's side, at snr 1, over the three images. */
  void
  Plot(const std::string & path)
  {
    Chart chart(
      "Trials that find the true number of regions, at snr 1", m_Sides, { "0%", "25%", "50%", "75%", "100%" });
    for (int criterion = 0; criterion < 3; ++criterion)
    {
      std::vector<double> shares;
      for (const int side : m_Sides)
      {
        shares.push_back((ShareRight({ 1, 1, side, criterion }) + ShareRight({ 2, 1, side, criterion }) +
                          ShareRight({ 3, 1, side, criterion })) /
                         3);
      }
      chart.AddLine(shares, criterion, false);
      chart.AddKey(CriterionNames[criterion], criterion);
    }
    Require(chart.Write(path), "the plot can be written");
  }

  bool
  Passed() const
  {
    return m_Passed;
  }

private:
  double
  ShareRight(const Cell & cell) const
  {
    return m_Outcomes.at(cell).regions.ShareBetween(TrueCounts[cell[0] - 1], TrueCounts[cell[0] - 1]);
  }

  void
  Require(bool holds, const char * finding)
  {
    if (!holds)
    {
      std::printf("FAILED: %s\n", finding);
      m_Passed = false;
    }
  }

  std::vector<int>        m_Sides;
  int                     m_LargeTrials;
  int                     m_CurvedTrials;
  std::map<Cell, Outcome> m_Outcomes;
  bool                    m_Passed{ true };
};
} // namespace

int
main(int argc, char * argv[])
{
  const std::string argument = argc == 2 ? argv[1] : "";
  if (argument.empty() || (argument[0] == '-' && argument != "--quick"))
  {
    std::fprintf(stderr, "Usage: icsegExperiments PLOT.svg | --quick\n");
    return EXIT_FAILURE;
  }
  Experiments experiments(argument == "--quick");
  experiments.Tables();
  experiments.CurvedShapes();
  if (argument != "--quick")
  {
    experiments.Plot(argument);
  }
  return experiments.Passed() ? EXIT_SUCCESS : EXIT_FAILURE;
}
