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
#include "measures/icsegGivenLabels.h"

#include "icsegWholeLabel.h"
#include "passes/icsegLabelReading.h"
#include "tiles/icsegEncoding.h"

#include <map>

namespace itk::icseg
{
namespace
{
/** Unlike a sweep, this keeps the labels of pixels that have no value. */
struct LabelEncoding : StepOf<LabelEncoding, Step, PerTile<EncodedTile>>
{
  static constexpr std::string_view Name = "encode labels";

  Scheduler::Reading
  Reads() const override
  {
    return { true, true, 0 };
  }

  void
  Visit(const TileContext & context) override
  {
    const Box                  box = context.TileBox();
    const std::vector<uint8_t> isInside = InsideMask(box, context.windows, context.pass.model.ignoredValue);
    std::vector<uint32_t>      values(isInside.size());
    context.windows.labels.ForEachRow(box, [&](const Coordinates & start, const auto * labels) {
      const int64_t first = box.Offset(start);
      std::transform(labels, labels + box.Extent(0), &isInside[first], &values[first], [](auto label, uint8_t inside) {
        return inside * WholeLabel(label, "Labels");
      });
    });
    ResultsIn(context.outcome).tiles[context.index] = EncodedTile::Of(values);
  }
};

/** Gives the labels back those of their pixels that are not finite. The means stay those of the others. */
Segmentation
WithMissingPixels(const Segmentation & finite, PassRunner & runner)
{
  const PassContext pass = runner.NextPass();
  const Outcome     outcome = runner.Pass(LabelEncoding(), pass);
  Labelling         labels = Assembled(pass.lattice, std::move(LabelEncoding::ResultsIn(outcome).tiles));

  Summary                           summary = finite.GetSummary();
  std::map<uint32_t, RegionSummary> regions;
  for (const uint32_t label : labels.regionOfPiece)
  {
    regions.try_emplace(label, RegionSummary{ 0, NAN, NAN, label, { summary.channels.size() - 1, { NAN, NAN } } });
  }
  for (const RegionSummary & region : std::exchange(summary.regions, {}))
  {
    regions[region.label] = region;
  }
  regions.erase(0);
  std::map<uint32_t, uint32_t> placeOf;
  for (const auto & [label, region] : regions)
  {
    summary.regions.emplace_back(region).pixels = 0;
    placeOf[label] = static_cast<uint32_t>(summary.regions.size());
  }
  std::for_each(
    labels.regionOfPiece.begin(), labels.regionOfPiece.end(), [&](uint32_t & label) { label = placeOf[label]; });
  labels.ForEachRun(runner.GetGrid().Whole(), [&](const Coordinates &, int64_t length, uint32_t place) {
    if (place > 0)
    {
      summary.regions[place - 1].pixels += length;
    }
  });
  return { std::move(summary), labels.pieces, std::move(labels.regionOfPiece), SegmentationAccess::StateOf(finite) };
}
} // namespace

Parameters
MeansMethod::Check(const Grid &, Parameters parameters) const
{
  parameters.imageModel = ImageModelEnum::Ideal;
  return parameters;
}

Segmentation
MeansMethod::Run(const Problem & problem, Survey survey) const
{
  const RetainedState state = FitModel(problem, std::move(survey), Purpose::Features);
  const Partition     pieces = ReadLabels(problem.runner);
  return MakeSegmentation(
    { pieces.Grouped(pieces.graph.Origins(), state.model.law) }, state, problem.runner.NumberOfPasses());
}

std::string
MeansMethod::Estimates(const Summary &) const
{
  return {};
}

Segmentation
GivenLabelsMethod::Run(const Problem & problem, Survey survey) const
{
  PassRunner &        runner = problem.runner;
  const bool          hasGaps = survey.pixels < static_cast<uint64_t>(runner.GetGrid().Whole().NumberOfPixels());
  const RetainedState state = FitModel(problem, std::move(survey), Purpose::Features);
  const Partition     pieces = ReadLabelValues(runner);
  const Segmentation  finite =
    MakeSegmentation({ pieces.Grouped(pieces.graph.Origins(), state.model.law), Result::Numbering::ByOrigin, true },
                     state,
                     runner.NumberOfPasses());
  return hasGaps ? WithMissingPixels(finite, runner) : finite;
}
} // namespace itk::icseg
