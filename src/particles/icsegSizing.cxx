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
#include "particles/icsegSizing.h"

#include "icsegParallelFor.h"
#include "particles/icsegBlobs.h"
#include "particles/icsegClumps.h"

namespace itk::icseg
{
namespace
{
/** A particle that a trial found. */
struct Vote
{
  double radius;
  double height;
  double certainty;
  double evidence;
};

bool
AreOfOneSize(double radius, double otherRadius)
{
  constexpr double MostOctaves = 1.5;
  return std::abs(std::log2(radius / otherRadius)) < MostOctaves;
}

/** It rises slowly with the height, so that no speck outweighs many particles. It falls if the network doubts the
 * particle, or if that is not of the size that was tried. */
double
EvidenceOf(const Vote & vote, double triedRadius, int dimension)
{
  const double misfit = std::log(vote.radius / triedRadius);
  return std::pow(vote.radius, dimension == NumberOfAxes ? 2.7 : 1.5) * std::pow(vote.height, 0.75) *
         std::pow(vote.certainty, 4) * std::exp(-2 * misfit * misfit);
}

/** Large particles count more, since small ones are often debris or parts. */
double
WeightedMedian(std::vector<Vote> votes, double Vote::*trait)
{
  std::stable_sort(votes.begin(), votes.end(), [trait](const Vote & a, const Vote & b) { return a.*trait < b.*trait; });
  const auto weightOf = [](const Vote & vote) { return vote.radius * std::sqrt(vote.radius); };
  double     rest = std::accumulate(
    votes.begin(), votes.end(), 0.0, [&](double sum, const Vote & vote) { return sum + weightOf(vote) / 2; });
  const Vote & middle =
    *std::find_if(votes.begin(), votes.end() - 1, [&](const Vote & vote) { return (rest -= weightOf(vote)) <= 0; });
  return middle.*trait;
}

/** Parts of the samples around the strongest blobs of a group. */
struct Excerpts
{
  Excerpts(const BlobGroup & group, const Samples & samples, const Pyramid & pyramid, size_t most)
  {
    const std::vector<Field> & fields = samples[group.octave];
    std::vector<Blob>          rest = group.blobs;
    std::stable_sort(rest.begin(), rest.end(), [](const Blob & a, const Blob & b) { return a.strength > b.strength; });
    double weakest = 0.0;
    while (!rest.empty() && parts.size() < most)
    {
      const Blob    strongest = rest.front();
      const Field & field = fields[strongest.sample];
      const double  reach = (CellsFor(field.grid, group.radius).Dimension() == NumberOfAxes ? 4 : 7) * group.radius;
      Box           box;
      for (int axis = 0; axis < NumberOfAxes; ++axis)
      {
        // An excerpt that would leave only a strip takes it too.
        const int64_t size = field.grid.size[axis];
        const auto    wanted =
          static_cast<int64_t>(std::min(2 * reach / field.grid.spacing[axis] + 1, static_cast<double>(size)));
        const int64_t extent = 4 * wanted > 3 * size ? size : wanted;
        box.begin[axis] = std::clamp(strongest.cell[axis] - extent / 2, int64_t{ 0 }, size - extent);
        box.end[axis] = box.begin[axis] + extent;
      }
      Field & part = parts.emplace_back(field.Part(box));
      pyramid.FillOutside(part, group.octave, group.isDark);
      contrasts.push_back(strongest.contrast);
      weakest = strongest.strength;
      rest.erase(
        std::remove_if(rest.begin(),
                       rest.end(),
                       [&](const Blob & blob) { return blob.sample == strongest.sample && box.Contains(blob.cell); }),
        rest.end());
    }

    const auto weightOf = [&](const std::vector<Blob> & blobs) {
      return std::accumulate(blobs.begin(), blobs.end(), 0.0, [&](double sum, const Blob & blob) {
        return sum + std::pow(std::min(blob.strength / weakest, 1.0), 3);
      });
    };
    double pixels = 0.0;
    for (const Field & field : fields)
    {
      pixels += static_cast<double>(field.size() * Box{ {}, pyramid.Factors(group.octave) }.NumberOfPixels());
    }
    share = (1 - weightOf(rest) / weightOf(group.blobs)) * pixels;
  }

  std::vector<Field>  parts;
  std::vector<double> contrasts; ///< That of each part's strongest blob.
  double              share;     ///< How many pixels of the image hold as many such blobs as these parts do.
};

/** The certainty from which a trial has surely found particles. */
constexpr double Clear = 0.8;

struct Trial
{
  Scale  scale; ///< As measured.
  double certainty{};
  double evidence{};
  double count{}; ///< How many particles share the evidence.
};

/** Without a contrast, each excerpt is judged by its own. */
Trial
Try(const Excerpts & excerpts, const Scale & scale, double noise, const Executor & executor)
{
  std::vector<std::vector<Vote>> found(excerpts.parts.size());
  ParallelFor(executor, found.size(), [&](size_t index) {
    constexpr double UsualOverStrongest = 0.8;
    Scale            own = scale;
    own.contrast = scale.contrast > 0 ? scale.contrast : UsualOverStrongest * excerpts.contrasts[index];
    const Detection detection = Detect(excerpts.parts[index], noise, own);
    const Grid &    grid = detection.labels.grid;
    for (const Particle & particle : detection.particles)
    {
      const double radius = std::pow(particle.cells / CellsInBall(grid, 1.0), 1.0 / std::max(grid.Dimension(), 1));
      Vote &       vote = found[index].emplace_back(Vote{ radius, particle.height, 2 * particle.certainty, 0.0 });
      vote.evidence = EvidenceOf(vote, scale.radius, excerpts.parts[index].grid.Dimension()) / excerpts.share;
    }
  });

  Trial             trial{ scale };
  std::vector<Vote> votes;
  for (const std::vector<Vote> & own : found)
  {
    std::copy_if(own.begin(), own.end(), std::back_inserter(votes), [&](const Vote & vote) {
      return AreOfOneSize(vote.radius, scale.radius);
    });
  }
  double sum = 0.0;
  double squares = 0.0;
  for (const Vote & vote : votes)
  {
    sum += vote.evidence;
    squares += vote.evidence * vote.evidence;
  }
  if (squares > 0)
  {
    // A lone one may well be dirt or a specimen.
    trial.count = sum * sum / squares;
    trial.evidence = sum * trial.count / (trial.count + 2);
    trial.scale.radius = WeightedMedian(votes, &Vote::radius);
    trial.scale.contrast = WeightedMedian(votes, &Vote::height);
    trial.certainty = WeightedMedian(votes, &Vote::certainty);
  }
  return trial;
}

/** A lone thing beside several clear particles that are far smaller is their dish, however large and bright it is. */
void
DropContainers(std::vector<Trial> & trials)
{
  constexpr double Several = 2.5;
  constexpr double FarSmaller = 6;
  for (Trial & trial : trials)
  {
    const auto isContent = [&](const Trial & other) {
      return other.count > Several && other.certainty > Clear && FarSmaller * other.scale.radius < trial.scale.radius;
    };
    if (trial.count < Several && std::any_of(trials.begin(), trials.end(), isContent))
    {
      trial.evidence = 0;
    }
  }
}

/** Whether a trial shows a further size of the main one's particles. Smaller things are often debris, and must be both
 * many and very clear. */
bool
Accompanies(const Trial & trial, const Trial & main)
{
  const bool isNoDebris =
    trial.scale.radius > main.scale.radius || (trial.evidence > 0.1 * main.evidence && trial.certainty > 0.85);
  return trial.scale.isDark == main.scale.isDark && trial.certainty > Clear && isNoDebris &&
         trial.scale.contrast > 0.6 * main.scale.contrast;
}

std::vector<BlobGroup>
AllowedGroups(const Samples &    samples,
              const Pyramid &    pyramid,
              const Parameters & parameters,
              const Executor &   executor)
{
  std::vector<std::vector<BlobGroup>> octaves(samples.size());
  ParallelFor(executor, octaves.size(), [&](size_t octave) {
    octaves[octave] = FindBlobs(samples[octave], pyramid, static_cast<int>(octave));
  });
  std::vector<BlobGroup> groups;
  for (std::vector<BlobGroup> & own : octaves)
  {
    std::copy_if(own.begin(), own.end(), std::back_inserter(groups), [&](const BlobGroup & group) {
      return !group.blobs.empty() && !(group.isDark ? parameters.brightParticles : parameters.darkParticles);
    });
  }

  // With a diameter, the blobs of about that size take it, or else the nearest do.
  const auto misfitOf = [&](const BlobGroup & group) {
    return std::abs(std::log2(2 * group.radius / parameters.diameter));
  };
  if (parameters.diameter > 0 && !groups.empty())
  {
    const double least = misfitOf(*std::min_element(
      groups.begin(), groups.end(), [&](const auto & a, const auto & b) { return misfitOf(a) < misfitOf(b); }));
    groups.erase(std::remove_if(groups.begin(),
                                groups.end(),
                                [&](const BlobGroup & group) { return misfitOf(group) > std::max(least, 1.0); }),
                 groups.end());
    std::for_each(groups.begin(), groups.end(), [&](BlobGroup & group) { group.radius = parameters.diameter / 2; });
  }
  return groups;
}

/** The same blobs in the octave whose cells show the particles' shapes, if that is sampled where they lie. */
BlobGroup
InFinerOctave(BlobGroup group, const Samples & samples, const Pyramid & pyramid)
{
  const int octave = pyramid.For(group.radius);
  for (; group.octave > octave && samples[group.octave - 1].size() == 1; --group.octave)
  {
    const Coordinates coarse = pyramid.Factors(group.octave);
    const Coordinates fine = pyramid.Factors(group.octave - 1);
    for (Blob & blob : group.blobs)
    {
      for (int axis = 0; axis < NumberOfAxes; ++axis)
      {
        blob.cell[axis] *= coarse[axis] / fine[axis];
      }
    }
  }
  return group;
}
} // namespace

Sizing
FindScales(const Samples & samples, const Pyramid & pyramid, const Parameters & parameters, const Executor & executor)
{
  constexpr size_t       ExcerptsToTry = 3;
  constexpr size_t       ExcerptsToMeasure = 10;
  std::vector<BlobGroup> groups = AllowedGroups(samples, pyramid, parameters, executor);
  std::vector<Trial>     trials(groups.size());
  const auto             tryGroup = [&](size_t index, bool ignoresSmaller) {
    const BlobGroup & group = groups[index];
    trials[index] = Try(Excerpts(group, samples, pyramid, ExcerptsToTry),
                        { group.radius, 0.0, group.isDark, ignoresSmaller },
                        pyramid.Noise(group.octave),
                        Executor());
  };
  ParallelFor(executor, trials.size(), [&](size_t index) {
    groups[index] = InFinerOctave(std::move(groups[index]), samples, pyramid);
    tryGroup(index, false);
  });
  DropContainers(trials);

  std::vector<size_t> order(trials.size());
  std::iota(order.begin(), order.end(), 0);
  std::stable_sort(
    order.begin(), order.end(), [&](size_t a, size_t b) { return trials[a].evidence > trials[b].evidence; });

  // Far larger particles may be hidden among those of the main size.
  ParallelFor(executor, trials.size(), [&](size_t index) {
    const BlobGroup & main = groups[order.front()];
    const BlobGroup & group = groups[index];
    if (group.isDark == main.isDark && group.radius > main.radius && !AreOfOneSize(group.radius, main.radius) &&
        trials[index].count == 0)
    {
      tryGroup(index, true);
    }
  });

  std::vector<Scale> scales;
  for (const size_t index : order)
  {
    const Trial &     trial = trials[index];
    const BlobGroup & group = groups[index];
    const auto        isNear = [&](const Scale & other) { return AreOfOneSize(other.radius, group.radius); };
    if (trial.evidence > 0 &&
        (index == order.front() || (!scales.empty() && Accompanies(trial, trials[order.front()]) &&
                                    std::none_of(scales.begin(), scales.end(), isNear))))
    {
      // The particles that a scale leads to are measured in turn, in more of the image.
      const bool isGiven = parameters.diameter > 0;
      Scale      scale = trial.scale;
      scale.radius = scales.empty() && !isGiven ? scale.radius : group.radius;
      scale =
        Try(Excerpts(group, samples, pyramid, ExcerptsToMeasure), scale, pyramid.Noise(group.octave), executor).scale;
      scale.radius = isGiven ? group.radius : scale.radius;
      scales.push_back(scale);
    }
  }
  return { scales, scales.empty() ? 0.0 : trials[order.front()].evidence };
}
} // namespace itk::icseg
