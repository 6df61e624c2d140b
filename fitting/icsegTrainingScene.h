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
#ifndef icsegTrainingScene_h
#define icsegTrainingScene_h

#include "icsegScene.h"
#include "objects/icsegObjects.h"

#include <filesystem>

namespace itk::icseg
{
/** A scene's superpixels, and what they hold of its things. */
struct TrainingScene
{
  /** Each round of the fit needs the same superpixels, so they are kept in a file beside the scene's. */
  explicit TrainingScene(const std::string & scenePath)
  {
    const std::string path = scenePath + ".training";
    if (!std::filesystem::exists(path))
    {
      CutIntoSuperpixels(Scene(scenePath.c_str()));
      std::ofstream(path, std::ios::binary) << Pack(*this);
      return;
    }
    std::string   bytes(std::filesystem::file_size(path), 0);
    std::ifstream in(path, std::ios::binary);
    Read(in, bytes.data(), bytes.size());
    Unpack(bytes, *this);
  }

  template <typename TArchive>
  void
  Transfer(TArchive & archive)
  {
    archive(grid, shapes, overlaps, sizes, worths);
  }

  /** For each group of superpixels. */
  std::vector<Tally>
  Tallies(const Grouping & groups) const
  {
    std::vector<Tally> tallies(groups.count);
    for (const auto & [superpixel, thing, pixels] : overlaps)
    {
      tallies[groups.groupOf[superpixel]][thing] += pixels;
    }
    return tallies;
  }

  /** What a part that shares so many pixels with a thing adds to its Dice score, if the rest of the thing is found. */
  double
  Value(uint32_t thing, double shared, double size) const
  {
    const double twice = 2 * sizes[thing];
    return worths[thing] * (twice / (twice + size - shared) - (twice - 2 * shared) / (twice - shared));
  }

  /** The sum of each thing's Dice score with its best object, times its worth. */
  double
  Score(const Grouping & objects) const
  {
    std::vector<double> best(sizes.size());
    for (const Tally & tally : Tallies(objects))
    {
      const double size =
        std::accumulate(tally.begin(), tally.end(), 0.0, [](double sum, auto share) { return sum + share.second; });
      for (const auto & [thing, pixels] : tally)
      {
        best[thing] = std::max(best[thing], 2 * pixels / (size + sizes[thing]));
      }
    }
    return std::inner_product(best.begin(), best.end(), worths.begin(), 0.0);
  }

  struct Overlap
  {
    uint32_t superpixel;
    uint32_t thing;
    double   pixels;
  };

  Grid                 grid;
  ShapeGraph           shapes;
  std::vector<Overlap> overlaps;
  std::vector<double>  sizes; ///< By thing, as are the worths.
  std::vector<double>  worths;

private:
  void
  CutIntoSuperpixels(const Scene & scene)
  {
    grid = scene.grid;
    MemorySource source(scene.pixels.data(), grid);
    Superpixels  superpixels = WithLocalRunner({ grid, &source }, 1, {}, [](PassRunner & runner) {
      const Problem problem{ {}, runner };
      return FindSuperpixels(problem, FitModel(problem, SurveyImage(runner, QuestionsFor(problem)), Purpose::Features));
    });

    shapes = std::move(superpixels.shapes);
    worths = scene.worths;
    sizes.resize(worths.size());
    std::vector<Tally> tallies(superpixels.groups.count);
    superpixels.pieces.ForEachRun(grid.Whole(), [&](const Coordinates & start, int64_t length, uint32_t piece) {
      const uint32_t * things = &scene.things[grid.Whole().Offset(start)];
      std::for_each(things, things + length, [&tally = tallies[superpixels.groups.groupOf[piece]]](uint32_t thing) {
        ++tally[thing];
      });
    });
    for (uint32_t superpixel = 0; superpixel < tallies.size(); ++superpixel)
    {
      for (const auto & [thing, pixels] : tallies[superpixel])
      {
        overlaps.push_back({ superpixel, thing, pixels });
        sizes.at(thing) += pixels;
      }
    }
  }
};
} // namespace itk::icseg

#endif
