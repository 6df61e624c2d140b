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
#include "measures/icsegTallying.h"

#include "support/icsegVectorised.h"

namespace itk::icseg
{

namespace
{
ICSEG_VECTORISED void
AddExits(const uint32_t * __restrict places, int64_t step, float surface, int64_t count, float * __restrict surfaces)
{
  for (int64_t pixel = 0; pixel < count; ++pixel)
  {
    surfaces[pixel] += places[pixel] != places[pixel + step] ? surface : 0.0F;
  }
}

struct Tallying : StepOf<Tallying, Step, PerTile<Tallies>>
{
  static constexpr std::string_view Name = "tally";

  struct Run
  {
    Coordinates start;
    int64_t     length;
    uint32_t    tally;
  };

  template <typename TArchive>
  void
  Transfer(TArchive & archive)
  {
    archive(chords, ignoredValue);
  }

  Scheduler::Reading
  Reads() const override
  {
    return { true, false, 1 };
  }

  void
  Visit(const TileContext & context) override
  {
    Tallies & tallies = ResultsIn(context.outcome).tiles[context.index];
    tallies.channels = context.windows.NumberOfChannels();
    tallies.pixelsInside = CountInside(context);
    if (context.pass.previous.pieces)
    {
      FindRuns(context, tallies.labels);
    }
    if (!tallies.labels.empty())
    {
      AddShapes(context, tallies.labels);
      AddValues(context, tallies.labels);
    }
  }

  uint64_t
  CountInside(const TileContext & context)
  {
    const Box box = context.TileBox();
    isInside.assign(box.NumberOfPixels(), 1);
    const auto keepIf = [&](const SlabWindow & window, auto isKept) {
      window.ForEachRow(box, [&, stride = window.NumberOfComponents()](const Coordinates & start, const auto * pixels) {
        uint8_t * row = &isInside[box.Offset(start)];
        for (int64_t x = 0, width = box.Extent(0); x < width; ++x)
        {
          row[x] &= uint8_t{ isKept(pixels[x * stride]) };
        }
      });
    };
    keepIf(context.windows.images.front(), [](auto value) { return std::isfinite(value); });
    if (context.windows.mask.Exists())
    {
      keepIf(context.windows.mask, [](auto value) { return std::abs(static_cast<double>(value)) > 0; });
    }
    context.windows.ForEachIgnoredPixel(
      box, ignoredValue, [&](const Coordinates & pixel) { isInside[box.Offset(pixel)] = 0; });
    return std::count(isInside.begin(), isInside.end(), 1);
  }

  void
  FindRuns(const TileContext & context, std::vector<Tally> & tallies)
  {
    runs.clear();
    tallyOfPlace.Clear();
    context.pass.previous.ForEachRun(context.TileBox(), [&](const Coordinates & start, int64_t length, uint32_t place) {
      if (place != 0)
      {
        runs.push_back({ start, length, tallyOfPlace.InsertLazily(place, [&] {
                          tallies.emplace_back().place = place;
                          return static_cast<uint32_t>(tallies.size() - 1);
                        }) });
      }
    });
  }

  void
  AddShapes(const TileContext & context, std::vector<Tally> & tallies)
  {
    const Grid & grid = context.windows.grid;
    const Box    box = context.TileBox();
    const Box    padded = box.Padded({ 1, 1, grid.size[2] > 1 });
    const Box    inner = grid.WithMargin(grid.Whole(), -1);
    places.assign(padded.NumberOfPixels(), 0);
    context.pass.previous.Paint(padded, uint32_t{ 0 }, places.data());

    // Where lines leave their label is found for all pixels at once, which vectorises.
    const int64_t first = padded.Offset(box.begin);
    const int64_t end = padded.Offset({ box.end[0], box.end[1] - 1, box.end[2] - 1 });
    surfaces.assign(places.size(), 0.0F);
    for (const Chord & chord : chords)
    {
      const int64_t step = padded.Offset(chord.step) - padded.Offset({});
      AddExits(&places[first], step, static_cast<float>(chord.surface), end - first, &surfaces[first]);
    }

    std::vector<MomentSums> sums(tallies.size());
    for (const Run & run : runs)
    {
      Tally &       tally = tallies[run.tally];
      const float * own = &surfaces[padded.Offset(run.start)];
      tally.surface = std::accumulate(own, own + run.length, tally.surface);
      tally.touchesBorder =
        tally.touchesBorder || inner.Intersection(Box::OfRun(run.start, run.length)).NumberOfPixels() < run.length;
      sums[run.tally].AddRun({ run.start[0] - box.begin[0], run.start[1] - box.begin[1], run.start[2] - box.begin[2] },
                             run.length);
    }
    for (size_t index = 0; index < tallies.size(); ++index)
    {
      tallies[index].moments = sums[index].About(box.begin);
    }
  }

  /** Sorts each channel's values by label. Those that are not finite are left out, in that channel alone. */
  void
  AddValues(const TileContext & context, std::vector<Tally> & tallies)
  {
    std::vector<size_t> firsts{ 0 };
    for (const Tally & tally : tallies)
    {
      firsts.push_back(firsts.back() + static_cast<size_t>(tally.moments.count));
    }
    values.resize(firsts.back());
    for (const SlabWindow & image : context.windows.images)
    {
      for (int component = 0, stride = image.NumberOfComponents(); component < stride; ++component)
      {
        std::vector<size_t> ends = firsts;
        auto                run = runs.begin();
        const Box           box = context.TileBox();
        image.ForEachRow(box, [&](const Coordinates & start, const auto * pixels) {
          for (; run != runs.end() && run->start[1] == start[1] && run->start[2] == start[2]; ++run)
          {
            size_t end = ends[run->tally];
            for (int64_t x = run->start[0] - start[0], last = x + run->length; x < last; ++x)
            {
              values[end] = static_cast<double>(pixels[x * stride + component]);
              end += std::isfinite(values[end]);
            }
            ends[run->tally] = end;
          }
        });
        for (size_t index = 0; index < tallies.size(); ++index)
        {
          tallies[index].channels.emplace_back(&values[firsts[index]], ends[index] - firsts[index]);
        }
      }
    }
  }

  std::vector<Chord> chords;
  double             ignoredValue{};

  std::vector<uint8_t>  isInside;
  std::vector<Run>      runs;
  KeyTable              tallyOfPlace;
  std::vector<uint32_t> places;
  std::vector<float>    surfaces;
  std::vector<double>   values;
};
} // namespace

void
Tally::Merge(const Tally & other)
{
  moments.Merge(other.moments);
  surface += other.surface;
  touchesBorder = touchesBorder || other.touchesBorder;
  channels.resize(other.channels.size());
  for (size_t channel = 0; channel < channels.size(); ++channel)
  {
    channels[channel].Merge(other.channels[channel]);
  }
}

Tallies
TallyLabels(PassRunner & runner, const Labelling & places, size_t count, std::vector<Chord> chords, double ignoredValue)
{
  Tallying step;
  step.chords = std::move(chords);
  step.ignoredValue = ignoredValue;
  const Outcome outcome = runner.Pass(step, places.pieces ? runner.PassOn(places) : runner.NextPass());
  Tallies       total{ std::vector<Tally>(count) };
  for (Tallies & tile : Tallying::ResultsIn(outcome).tiles)
  {
    total.pixelsInside += tile.pixelsInside;
    total.channels = tile.channels;
    for (const Tally & tally : std::exchange(tile.labels, {}))
    {
      total.labels[tally.place - 1].Merge(tally);
    }
  }
  return total;
}

} // namespace itk::icseg
