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
#include "input/dicom/icsegDicomSeries.h"

#include <cmath>
#include <iomanip>
#include <map>
#include <set>
#include <sstream>
#include <utility>

#include "common/icsegText.h"

namespace itk::icseg::command
{
namespace
{
using Frames = std::vector<DicomFrame>;

struct Series
{
  Frames              frames;
  std::string         variant;
  std::string         scan{};   ///< The same for all time points of one scan.
  std::vector<double> moment{}; ///< Puts those in order.
};

double
Distance(const Point & a, const Point & b)
{
  return std::hypot(a[0] - b[0], a[1] - b[1], a[2] - b[2]);
}

/** Anonymisers may empty the UID, and a scout may share it, so the number, size and orientation part series too. */
std::vector<Series>
PartByPlane(Frames frames)
{
  constexpr double                           SameDirection = 0.025;
  std::map<std::string, std::vector<Series>> groups;
  for (DicomFrame & frame : frames)
  {
    std::ostringstream key;
    key << std::setw(12) << frame.file->seriesNumber << ' ' << frame.file->seriesUid << ' ' << frame.file->columns
        << ' ' << frame.file->rows;
    std::vector<Series> & planes = groups[key.str()];
    const auto            same = std::find_if(planes.begin(), planes.end(), [&](const Series & series) {
      return Distance(series.frames.front().Normal(), frame.Normal()) < SameDirection &&
             series.frames.front().file->isLocalizer == frame.file->isLocalizer;
    });
    (same == planes.end() ? planes.emplace_back() : *same).frames.push_back(std::move(frame));
  }
  const auto orderOf = [](const Series & series) {
    std::string order;
    for (const double cosine : series.frames.front().Normal())
    {
      order += ' ' + std::to_string(std::lround(20 * cosine));
    }
    return order;
  };
  std::vector<Series> all;
  for (auto & [key, planes] : groups)
  {
    std::stable_sort(
      planes.begin(), planes.end(), [&](const Series & a, const Series & b) { return orderOf(a) < orderOf(b); });
    std::move(planes.begin(), planes.end(), std::back_inserter(all));
  }
  for (size_t index = 0; index < all.size(); ++index)
  {
    all[index].scan = std::to_string(index);
  }
  return all;
}

/** Sorts the frames along their normal, and returns the number of each one's position. */
std::vector<size_t>
SortByHeight(Frames & frames)
{
  const Point  normal = frames.front().Normal();
  const double tolerance = GridTolerance * frames.front().spacing[0];
  std::stable_sort(frames.begin(), frames.end(), [&](const DicomFrame & a, const DicomFrame & b) {
    return Dot(a.position, normal) < Dot(b.position, normal);
  });
  std::vector<size_t> places(frames.size());
  for (size_t index = 1; index < frames.size(); ++index)
  {
    places[index] = places[index - 1] +
                    size_t{ Dot(Moved(frames[index].position, frames[index - 1].position, -1), normal) > tolerance };
  }
  return places;
}

/** Parts a series that visits its positions several times. What tells the visits apart must leave each all positions.
 */
std::vector<Series>
PartByVisit(Series series)
{
  const std::vector<size_t> places = SortByHeight(series.frames);
  const size_t              positions = places.back() + 1;
  if (positions == places.size() || !series.frames.front().hasPosition)
  {
    return { std::move(series) };
  }

  const size_t kinds = DicomFrame::VariantNames.size();
  for (size_t kind = 0; kind <= kinds; ++kind)
  {
    // Failing any tag, the visits are taken in the order in which they were numbered.
    std::map<std::pair<size_t, std::string>, std::pair<Frames, std::set<size_t>>> parts;
    for (size_t index = 0; index < places.size(); ++index)
    {
      const DicomFrame & frame = series.frames[index];
      const auto [first, last] = std::equal_range(places.begin(), places.end(), places[index]);
      const auto isEarlier = [&](const DicomFrame & other) {
        return std::pair(other.instance, other.number) < std::pair(frame.instance, frame.number);
      };
      const std::string value = kind < kinds
                                  ? frame.variants[kind]
                                  : std::to_string(1 + std::count_if(series.frames.begin() + (first - places.begin()),
                                                                     series.frames.begin() + (last - places.begin()),
                                                                     isEarlier));
      auto &            part = parts[{ value.size(), value }];
      part.first.push_back(frame);
      part.second.insert(places[index]);
    }
    if (parts.size() > 1 && std::all_of(parts.begin(), parts.end(), [&](const auto & part) {
          return part.second.second.size() == positions;
        }))
    {
      std::vector<Series> visits;
      for (auto & [value, part] : parts)
      {
        const std::string name = kind < kinds ? DicomFrame::VariantNames[kind] : "repetition";
        const std::string variant = ", " + name + ' ' + value.second;
        Series            visit{ std::move(part.first), series.variant + variant, series.scan, series.moment };
        if (name == "time point" || name == "phase" || name == "acquisition" || name == "repetition")
        {
          visit.moment.push_back(NumberIn(value.second).value_or(0.0));
        }
        else
        {
          visit.scan += variant;
        }
        const std::vector<Series> finer = PartByVisit(std::move(visit));
        visits.insert(visits.end(), finer.begin(), finer.end());
      }
      return visits;
    }
  }
  return { std::move(series) };
}

std::string
NameOf(const DicomFrame & frame)
{
  return frame.file->path.filename().string() +
         (frame.file->numberOfFrames > 1 ? " frame " + std::to_string(frame.number + 1) : "");
}

std::string
Both(const DicomFrame & a, const DicomFrame & b)
{
  return "slices " + NameOf(a) + " and " + NameOf(b);
}

/** Scanners round positions, at worst to a tenth of a millimetre. */
double
ToleranceFor(double step)
{
  return std::max(0.05 * step, std::min(0.11, 0.25 * step));
}

/** Parts a sorted series whose step changes for good, as in a CT with thinner slices through one organ. The parts share
 * the slice between them. A lone odd step between equal ones is a missing slice, and parts nothing. */
std::vector<Series>
PartBySpacing(Series series)
{
  constexpr ptrdiff_t FewestSteps = 3;
  const Frames &      frames = series.frames;
  const auto          stepAfter = [normal = frames.front().Normal()](Frames::const_iterator frame) {
    return Dot(Moved((frame + 1)->position, frame->position, -1), normal);
  };
  std::vector<Series> parts;
  double              earlierStep = 0.0;
  bool                mayJump = false;
  for (auto first = frames.begin(), last = first; first + 1 != frames.end(); first = last)
  {
    const double step = stepAfter(first);
    ++last;
    while (last + 1 != frames.end() && std::abs(stepAfter(last) - step) <= ToleranceFor(step))
    {
      ++last;
    }
    if (last - first == 1 && frames.end() - last > 1 && std::exchange(mayJump, false))
    {
      continue;
    }
    if (last - first < FewestSteps || std::abs(step - earlierStep) <= ToleranceFor(step))
    {
      return { std::move(series) };
    }
    std::ostringstream variant;
    variant << series.variant << ", the part with slices " << step << " mm apart";
    parts.push_back({ Frames(first, last + 1), variant.str(), series.scan + variant.str(), series.moment });
    earlierStep = step;
    mayJump = true;
  }
  return parts.size() > 1 ? parts : std::vector{ std::move(series) };
}

void
VerifyNeighbours(const Frames & frames, const std::vector<size_t> & places)
{
  const Point         normal = frames.front().Normal();
  std::vector<double> steps;
  for (size_t index = 1; index < frames.size(); ++index)
  {
    if (!frames[index].hasPosition || !frames[index - 1].hasPosition)
    {
      throw Error(Both(frames[index - 1], frames[index]) +
                  " cannot be stacked, since they do not both have a position.");
    }
    if (places[index] == places[index - 1])
    {
      throw Error(Both(frames[index - 1], frames[index]) +
                  " lie at the same position. Remove copies, and keep one time point or echo.");
    }
    steps.push_back(Dot(Moved(frames[index].position, frames[index - 1].position, -1), normal));
  }
  std::vector<double> sorted = steps;
  std::sort(sorted.begin(), sorted.end());
  const double usual = sorted[(sorted.size() - 1) / 2];
  for (size_t index = 0; index < steps.size(); ++index)
  {
    if (std::abs(steps[index] - usual) > ToleranceFor(usual))
    {
      std::ostringstream message;
      message << Both(frames[index], frames[index + 1]) << " are " << steps[index]
              << " mm apart where the usual step is " << usual << " mm: a slice is missing, or the spacing is uneven.";
      throw Error(message.str());
    }
  }
}

/** Each frame must lie where an even stack from the first to the last would put it, at its far corner too. */
void
VerifyNoDrift(const Frames & frames, const Point & step)
{
  const DicomFrame & first = frames.front();
  const Point        normal = first.Normal();
  const auto         diagonalOf = [](const DicomFrame & frame) {
    return Moved(Moved({}, frame.across, frame.spacing[0] * static_cast<double>(frame.file->columns)),
                 frame.down,
                 frame.spacing[1] * static_cast<double>(frame.file->rows));
  };
  const double halfAPixel = std::min(first.spacing[0], first.spacing[1]) / 2;
  for (size_t index = 1; index < frames.size(); ++index)
  {
    const Point  miss = Moved(frames[index].position, Moved(first.position, step, static_cast<double>(index)), -1);
    const double height = Dot(miss, normal);
    if (std::abs(height) > ToleranceFor(Dot(step, normal)))
    {
      throw Error("the spacing is uneven: it drifts between " + Both(first, frames[index]) +
                  ". Resample the series first.");
    }
    if (Distance(miss, Moved({}, normal, height)) > std::max(halfAPixel, ToleranceFor(1.0)) ||
        Distance(diagonalOf(first), diagonalOf(frames[index])) >
          halfAPixel + GridTolerance * Distance(diagonalOf(first), {}))
    {
      throw Error(Both(first, frames[index]) +
                  " are shifted, turned or scaled against each other. Resample the series first.");
    }
  }
}
} // namespace

std::vector<Frames>
ChooseDicomSeries(Frames frames, const std::string & choice, bool overTime)
{
  // Further echoes, phases and spacings come last, so that they do not change the numbers of other series.
  std::vector<Series> all = PartByPlane(std::move(frames));
  for (const auto part : { PartByVisit, PartBySpacing })
  {
    for (size_t index = 0, count = all.size(); index < count; ++index)
    {
      std::vector<Series> parts = part(std::move(all[index]));
      all[index] = std::move(parts.front());
      std::move(parts.begin() + 1, parts.end(), std::back_inserter(all));
    }
  }

  std::vector<std::string>           descriptions;
  std::array<std::vector<size_t>, 2> withUid;
  std::vector<std::vector<Series>>   scans;
  std::map<std::string, size_t>      placeOfScan;
  bool                               hasTimePoints = false;
  for (Series & series : all)
  {
    hasTimePoints = hasTimePoints || !series.moment.empty();
    const size_t place = overTime ? placeOfScan.try_emplace(series.scan, scans.size()).first->second : scans.size();
    scans.resize(std::max(scans.size(), place + 1));
    scans[place].push_back(std::move(series));
  }
  for (const std::vector<Series> & scan : scans)
  {
    const Series &    series = scan.front();
    const DicomFile & file = *series.frames.front().file;
    if (!choice.empty() && choice == file.seriesUid && choice.find('.') != std::string::npos)
    {
      withUid[file.isLocalizer].push_back(descriptions.size());
    }
    descriptions.push_back('"' + file.description + '"' + series.variant + (file.isLocalizer ? ", localizer, " : ", ") +
                           std::to_string(series.frames.size()) + " slices, UID " +
                           (file.seriesUid.empty() ? "empty" : file.seriesUid));
  }
  const std::vector<size_t> & fitting = withUid[withUid[0].empty()];
  descriptions.back() += hasTimePoints && !overTime ? ". Or take the time points in turn, with --time all." : "";
  std::vector<Series> & chosen = scans[fitting.size() == 1 ? fitting.front() : ChooseSeries(descriptions, choice)];
  std::sort(chosen.begin(), chosen.end(), [](const Series & a, const Series & b) { return a.moment < b.moment; });
  std::vector<Frames> timePoints(chosen.size());
  std::transform(
    chosen.begin(), chosen.end(), timePoints.begin(), [](Series & series) { return std::move(series.frames); });
  return timePoints;
}

void
StackDicomFrames(std::vector<DicomFrame> & frames, ImageFile & image)
{
  const std::vector<size_t> places = SortByHeight(frames);
  const DicomFrame &        first = frames.front();
  Geometry &                geometry = image.geometry;
  geometry.grid = { { first.file->columns, first.file->rows, static_cast<int64_t>(frames.size()) }, first.spacing };
  geometry.origin = first.position;
  geometry.axes = { first.across, first.down, first.Normal() };
  if (frames.size() == 1)
  {
    return;
  }

  VerifyNeighbours(frames, places);
  const Point span = Moved(frames.back().position, first.position, -1);
  const Point step = Moved({}, span, 1 / static_cast<double>(frames.size() - 1));
  VerifyNoDrift(frames, step);

  // A tilted gantry moves each slice within its plane, which is a shear.
  const Point normal = first.Normal();
  const bool  isTilted =
    Distance(span, Moved({}, normal, Dot(span, normal))) > std::max(first.spacing[0] / 2, ToleranceFor(1.0));
  image.SetStep(2, isTilted ? step : Moved({}, normal, Dot(step, normal)));
}
} // namespace itk::icseg::command
