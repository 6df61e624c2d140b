#include "steps/icsegSurveyor.h"
#include "tasks/icsegClasses.h"
#include "tasks/icsegSearch.h"

#include <string>

namespace itk::icseg
{
namespace
{
void
VerifyInputs(Task task, const Inputs & inputs, const Parameters & parameters)
{
  const bool needsLabels = task != Task::Segment && task != Task::Fuse && task != Task::Classify;
  if (inputs.image == nullptr || (needsLabels && inputs.labels == nullptr))
  {
    throw Error(inputs.image == nullptr ? "An input image is required." : "A label image is required.");
  }
  if (inputs.labels != nullptr && parameters.numberOfInitialBlocks > 0)
  {
    throw Error("Give either initial labels or a number of initial blocks, not both.");
  }
  if (inputs.grid.Whole().Empty())
  {
    throw Error("The image has no pixels.");
  }
  for (const double spacing : inputs.grid.spacing)
  {
    if (!std::isnormal(spacing) || spacing < 0)
    {
      throw Error("The spacing must be positive and finite.");
    }
  }
}

/** The order in which regions are numbered: by rising mean for classes, else by first pixel. */
std::vector<uint32_t>
LabelOrder(const std::vector<Region> & regions, bool byMean)
{
  std::vector<uint32_t> order(regions.size());
  std::iota(order.begin(), order.end(), 0U);
  std::sort(order.begin(), order.end(), [&](uint32_t a, uint32_t b) {
    return byMean && regions[a].mean != regions[b].mean ? regions[a].mean < regions[b].mean
                                                        : regions[a].firstPixel < regions[b].firstPixel;
  });
  return order;
}

/** Takes a result back to the units of the image, and numbers its labels. */
Segmentation
Publish(const Classes &               result,
        bool                          areClasses,
        const std::vector<PathStep> & path,
        const ImageModel &            model,
        const Criterion &             criterion,
        unsigned int                  passes)
{
  const RegionGraph &   graph = result.partition.graph;
  Summary               summary;
  std::vector<uint32_t> labelOfRegion(graph.regions.size());
  for (const uint32_t index : LabelOrder(graph.regions, areClasses))
  {
    const Region & region = graph.regions[index];
    const double   freedom = std::max(static_cast<double>(region.pixels) - 1, 1.0);
    summary.regions.push_back(
      { region.pixels, region.mean / model.scale, std::sqrt(region.squares / freedom) / model.scale });
    summary.pixels += region.pixels;
    summary.residualSumOfSquares += region.squares / model.scale / model.scale;
    labelOfRegion[index] = static_cast<uint32_t>(summary.regions.size());
  }
  for (const Edge & edge : graph.edges)
  {
    summary.boundaryFaces += edge.faces;
  }

  const double deviance = graph.Sum().deviance;
  const double unitShift = -criterion.pixels * std::log(model.sigmaScale);
  const auto   inImageUnits = [&](double value, bool fitsExactly) {
    return criterion.sigma == 0 && fitsExactly ? -std::numeric_limits<double>::infinity() : value + unitShift;
  };
  const auto termsOf = [&](CriterionEnum kind) {
    Terms terms = result.Evaluate(criterion.WithKind(kind));
    terms.data = inImageUnits(terms.data, deviance == 0);
    return terms;
  };
  summary.mdl = termsOf(CriterionEnum::MDL);
  summary.bic = termsOf(CriterionEnum::BIC);
  summary.aic = termsOf(CriterionEnum::AIC);
  summary.value = summary.TermsOf(criterion.kind).Sum();
  for (const PathStep & step : path)
  {
    summary.mergePath.push_back({ step.regions, inImageUnits(step.value, step.fitsExactly), step.fitsExactly });
  }

  summary.noiseStandardDeviation =
    (criterion.sigma > 0 ? criterion.sigma : std::sqrt(2 * deviance / criterion.pixels)) / model.sigmaScale;
  summary.correlationFactor = model.correlationFactor;
  summary.noiseCorrelation = model.correlation;
  for (int axis = 0; axis < NumberOfAxes; ++axis)
  {
    summary.faceCost[axis] = criterion.WithKind(CriterionEnum::MDL).PerFace() * model.faceWeight[axis];
  }
  summary.passes = passes;

  std::vector<uint32_t> labelOfPiece = result.partition.regionOfPiece;
  for (uint32_t & label : labelOfPiece)
  {
    label = labelOfRegion[label];
  }
  return { std::move(summary), result.partition.pieces, std::move(labelOfPiece) };
}

Segmentation
NothingInside(Task task, const Parameters & parameters)
{
  if (task == Task::Classify ? parameters.numberOfClasses > 0 : parameters.targetNumberOfRegions > 0)
  {
    throw Error("Cannot make the number of labels asked for, because no finite pixel lies inside the mask.");
  }
  Summary summary;
  summary.value = summary.noiseStandardDeviation = std::numeric_limits<double>::quiet_NaN();
  summary.mdl.data = summary.bic.data = summary.aic.data = summary.value;
  summary.passes = 1;
  return { std::move(summary), nullptr, {} };
}

Classes
Classify(Search & search, Sweeper & sweeper, const ImageModel & model, const Criterion & criterion, unsigned int count)
{
  Partition regions = search.FusePixels();
  if (model.sigma > 0)
  {
    regions = search.CutIntoAtLeast(std::move(regions), count);
  }
  const uint32_t available =
    model.sigma > 0 ? static_cast<uint32_t>(regions.NumberOfRegions()) : regions.graph.Origins().count;
  if (available < count)
  {
    throw Error("Cannot make " + std::to_string(count) + " classes from " + std::to_string(available) +
                " different values.");
  }
  return FindClasses(regions, count, sweeper, model.law, criterion, search.Proposer());
}
} // namespace

void
Verify(const Parameters & parameters)
{
  if (parameters.criterion > CriterionEnum::AIC || parameters.imageModel > ImageModelEnum::Ideal ||
      parameters.noiseModel > NoiseModelEnum::Rician)
  {
    throw Error("The criterion, image model or noise model is not one of its enum's values.");
  }
  if (!std::isfinite(parameters.noiseStandardDeviation) || parameters.noiseStandardDeviation < 0)
  {
    throw Error("The noise standard deviation (sigma) must be positive and finite, or 0 to estimate it.");
  }
  if (std::isnan(parameters.penaltyWeight) || parameters.penaltyWeight < 1e-12 || parameters.penaltyWeight > 1e12)
  {
    throw Error("The penalty weight must be positive, between 1e-12 and 1e12.");
  }
  if (parameters.maximumNumberOfRegions > 0 && parameters.targetNumberOfRegions > parameters.maximumNumberOfRegions)
  {
    throw Error("The target number of regions is above the maximum number of regions.");
  }
  if (parameters.numberOfClasses > MaximumNumberOfClasses)
  {
    throw Error("The number of classes must be at most " + std::to_string(MaximumNumberOfClasses) + '.');
  }
}

Segmentation
Run(Task task, const Inputs & inputs, const Parameters & parameters, const Executor & executor)
{
  Verify(parameters);
  VerifyInputs(task, inputs, parameters);
  Parameters effective = parameters;
  if (task == Task::Average)
  {
    effective.imageModel = ImageModelEnum::Ideal;
  }

  // Under the paper's own model, a search from given regions takes sigma from their residuals.
  const bool isPaperModel =
    effective.imageModel == ImageModelEnum::Ideal && effective.noiseModel == NoiseModelEnum::Gaussian;
  const bool hasStart = inputs.labels != nullptr || effective.numberOfInitialBlocks > 0;
  Scheduler  scheduler(inputs, effective.numberOfStreamDivisions, executor);
  Survey     survey = SurveyImage(scheduler, effective.noiseModel, !(isPaperModel && hasStart));
  if (survey.pixels == 0)
  {
    scheduler.Finish();
    return NothingInside(task, effective);
  }

  const auto       pixels = static_cast<double>(survey.pixels);
  const ImageModel model = ChooseImageModel(std::move(survey), inputs.grid, effective, task == Task::Classify);
  const Criterion  criterion{ effective.criterion,
                             pixels,
                             effective.penaltyWeight,
                             model.sigmaIsFixed ? model.sigma : 0.0,
                             model.correlationFactor };
  Sweeper          sweeper(scheduler, model);
  Search           search(scheduler, sweeper, model, criterion, effective);
  Classes          result;
  switch (task)
  {
    case Task::Segment:
      result.partition = search.Segment();
      break;
    case Task::Fuse:
      result.partition = search.FusePixels();
      break;
    case Task::Merge:
      result.partition = search.MergeLabels();
      break;
    case Task::Compete:
      result.partition = search.RefineLabels();
      break;
    case Task::Classify:
      result = Classify(search, sweeper, model, criterion, effective.numberOfClasses);
      break;
    case Task::Measure:
      result.partition = search.GivenRegions();
      break;
    case Task::Average:
      result.partition = sweeper.ReadLabels();
      result.partition = result.partition.Grouped(result.partition.graph.Origins(), model.law);
      break;
  }
  scheduler.Finish();
  return Publish(result, task == Task::Classify, search.GetPath(), model, criterion, scheduler.NumberOfPasses());
}
} // namespace itk::icseg
