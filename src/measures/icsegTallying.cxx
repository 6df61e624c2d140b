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

#include "measures/icsegLabelledTile.h"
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

  template <typename TArchive>
  void
  Transfer(TArchive & archive)
  {
    archive(settings);
  }

  Scheduler::Reading
  Reads() const override
  {
    const Coordinates & reach = settings.ball.reach;
    return { settings.readsImage, false, static_cast<int>(std::max({ reach[0], reach[1], reach[2], int64_t{ 1 } })) };
  }

  void
  Visit(const TileContext & context) override
  {
    Tallies & tallies = ResultsIn(context.outcome).tiles[context.index];
    tile.Read(context);
    AddPositions(context.TileBox(), tallies.labels);
    if (!settings.readsImage)
    {
      return;
    }
    tallies.channels = context.windows.NumberOfChannels();
    tallies.pixelsInside = AddMask(context, tallies.labels);
    if (!tallies.labels.empty())
    {
      AddOutlines(context, tallies.labels);
      tile.ForEachValues(context, [&](int, uint32_t index, const double * values, size_t count) {
        tallies.labels[index].channels.emplace_back(values, count);
      });
      AddPeaks(context, tallies.labels);
    }
  }

  void
  AddPositions(const Box & box, std::vector<Tally> & tallies) const
  {
    std::vector<MomentSums> sums(tile.places.size());
    tallies.resize(sums.size());
    for (const auto & [start, length, index] : tile.runs)
    {
      sums[index].AddRun({ start[0] - box.begin[0], start[1] - box.begin[1], start[2] - box.begin[2] }, length);
      const Point middle{ static_cast<double>(2 * start[0] + length - 1) / 2,
                          static_cast<double>(start[1]),
                          static_cast<double>(start[2]) };
      tallies[index].positionSums = Moved(tallies[index].positionSums, middle, static_cast<double>(length));
    }
    for (size_t index = 0; index < sums.size(); ++index)
    {
      tallies[index].place = tile.places[index];
      tallies[index].moments = sums[index].About(box.begin);
    }
  }

  /** Returns how many pixels inside the mask have a value or a label. */
  uint64_t
  AddMask(const TileContext & context, std::vector<Tally> & tallies) const
  {
    const Grid &               grid = context.windows.grid;
    const Box                  box = context.TileBox();
    const Box                  padded = grid.WithMargin(box, 1);
    const std::vector<uint8_t> isInside = InsideMask(padded, context.windows, settings.ignoredValue);
    std::vector<uint8_t>       counts(box.NumberOfPixels());
    const SlabWindow &         image = context.windows.images.front();
    image.ForEachRow(box, [&, stride = image.NumberOfComponents()](const Coordinates & start, const auto * pixels) {
      const uint8_t * inside = &isInside[padded.Offset(start)];
      uint8_t *       row = &counts[box.Offset(start)];
      for (int64_t x = 0, width = box.Extent(0); x < width; ++x)
      {
        row[x] = inside[x] & uint8_t{ std::isfinite(pixels[x * stride]) };
      }
    });
    const bool hasBorder = std::find(isInside.begin(), isInside.end(), 0) != isInside.end();
    for (const auto & [start, length, index] : tile.runs)
    {
      std::fill_n(&counts[box.Offset(start)], length, 1);
      tallies[index].touchesBorder =
        tallies[index].touchesBorder || (hasBorder && TouchesOutside(isInside, padded, start, length));
    }
    return std::count(counts.begin(), counts.end(), 1);
  }

  void
  AddOutlines(const TileContext & context, std::vector<Tally> & tallies)
  {
    const Box box = context.TileBox();
    const Box padded = box.Padded({ 1, 1, context.windows.grid.size[2] > 1 });
    places.assign(padded.NumberOfPixels(), 0);
    context.pass.previous.Paint(padded, uint32_t{ 0 }, places.data());

    // Where lines leave their label is found for all pixels at once, which vectorises.
    const int64_t first = padded.Offset(box.begin);
    const int64_t end = padded.Offset({ box.end[0], box.end[1] - 1, box.end[2] - 1 });
    surfaces.assign(places.size(), 0.0F);
    for (const Chord & chord : settings.chords)
    {
      const int64_t step = padded.Offset(chord.step) - padded.Offset({});
      AddExits(&places[first], step, static_cast<float>(chord.surface), end - first, &surfaces[first]);
    }

    for (const auto & [start, length, index] : tile.runs)
    {
      Tally &       tally = tallies[index];
      const float * own = &surfaces[padded.Offset(start)];
      tally.surface = std::accumulate(own, own + length, tally.surface);
      for (const int64_t x : { start[0], start[0] + length - 1 })
      {
        // A pixel between two of its own label is no corner.
        const Coordinates pixel{ x, start[1], start[2] };
        const uint32_t *  place = &places[padded.Offset(pixel)];
        const auto        isBetween = [place](int64_t step) { return place[-step] == *place && place[step] == *place; };
        if (!isBetween(1) && !isBetween(padded.Extent(0)))
        {
          tally.hulls.Add(pixel);
        }
      }
    }
    std::for_each(tallies.begin(), tallies.end(), [](Tally & tally) { tally.hulls.Reduce(); });
  }

  void
  AddPeaks(const TileContext & context, std::vector<Tally> & tallies)
  {
    for (const SlabWindow & image : context.windows.images)
    {
      for (int component = 0; component < image.NumberOfComponents(); ++component)
      {
        std::for_each(tallies.begin(), tallies.end(), [](Tally & tally) { tally.peaks.push_back(NAN); });
        if (!settings.ball.rows.empty())
        {
          ballMeans.Read(settings.ball, context.TileBox(), context.windows.grid, image, component);
          RaisePeaks(context.TileBox(), tallies);
        }
      }
    }
  }

  void
  RaisePeaks(const Box & box, std::vector<Tally> & tallies)
  {
    const Ball &   ball = settings.ball;
    Coordinates    row{ -1, -1, -1 };
    const double * means = nullptr;
    for (const auto & [start, length, index] : tile.runs)
    {
      double & peak = tallies[index].peaks.back();
      if (!std::isnan(peak) && (start[1] % ball.stride[1] != 0 || start[2] % ball.stride[2] != 0))
      {
        continue;
      }
      if (const Coordinates own{ box.begin[0], start[1], start[2] }; std::exchange(row, own) != own)
      {
        means = ballMeans.Along(ball, row, box.Extent(0)).data();
      }
      std::for_each_n(
        means + start[0] - row[0], length, [&](double mean) { peak = std::isnan(peak) || mean > peak ? mean : peak; });
    }
  }

  TallySettings settings;

  LabelledTile          tile;
  BallMeans             ballMeans;
  std::vector<uint32_t> places;
  std::vector<float>    surfaces;
};

/** What a tile adds to one label's quartiles in one channel. */
struct Recount
{
  template <typename TArchive>
  void
  Transfer(TArchive & archive)
  {
    archive(which, below, within);
  }

  size_t       which{};
  double       below{};
  Distribution within;
};

struct Recounting : StepOf<Recounting, Step, PerTile<std::vector<Recount>>>
{
  static constexpr std::string_view Name = "recount";

  template <typename TArchive>
  void
  Transfer(TArchive & archive)
  {
    archive(windows);
  }

  Scheduler::Reading
  Reads() const override
  {
    return { true, false, 0 };
  }

  void
  Visit(const TileContext & context) override
  {
    tile.Read(context);
    tile.ForEachValues(context, [&](int channel, uint32_t index, double * values, size_t count) {
      const size_t which = size_t{ tile.places[index] - 1 } * context.windows.NumberOfChannels() + channel;
      const auto [low, high] = windows[which];
      double below = 0;
      size_t kept = 0;
      for (size_t next = 0; next < count && !std::isnan(low); ++next)
      {
        below += values[next] < low;
        values[kept] = values[next];
        kept += size_t{ values[next] >= low } & size_t{ values[next] <= high };
      }
      if (below > 0 || kept > 0)
      {
        ResultsIn(context.outcome).tiles[context.index].push_back({ which, below, { values, kept } });
      }
    });
  }

  std::vector<Quartiles::Window> windows; ///< NaN for those that are settled.
  LabelledTile                   tile;
};
} // namespace

void
Tally::Merge(const Tally & other)
{
  positionSums = Moved(positionSums, other.positionSums, 1);
  moments.Merge(other.moments);
  surface += other.surface;
  touchesBorder = touchesBorder || other.touchesBorder;
  hulls.Merge(other.hulls);
  channels.resize(other.channels.size());
  peaks.resize(other.peaks.size(), NAN);
  for (size_t channel = 0; channel < channels.size(); ++channel)
  {
    channels[channel].Merge(other.channels[channel]);
    peaks[channel] = std::fmax(peaks[channel], other.peaks[channel]);
  }
}

Tallies
TallyLabels(PassRunner & runner, const Labelling & places, size_t count, const TallySettings & settings)
{
  Tallying step;
  step.settings = settings;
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
  std::for_each(total.labels.begin(), total.labels.end(), [](Tally & tally) { tally.hulls.Reduce(); });
  return total;
}

std::vector<Quartiles>
SettleQuartiles(PassRunner & runner, const Labelling & places, const Tallies & tallies)
{
  std::vector<Quartiles> all;
  for (const Tally & tally : tallies.labels)
  {
    for (const Distribution & values : tally.channels)
    {
      all.push_back({ values.Count(), 0, values });
    }
  }
  // A window's own extremes bound its bins, so even an outlier of 1e300 costs one pass. Only a ladder of them costs
  // more.
  constexpr int MostPasses = 8;
  for (int passes = 0; passes < MostPasses; ++passes)
  {
    Recounting step;
    bool       areSettled = true;
    for (Quartiles & quartiles : all)
    {
      const bool isSettled = quartiles.AreSettled();
      step.windows.push_back(isSettled ? Quartiles::Window{ NAN, NAN } : quartiles.NarrowerWindow());
      if (!isSettled)
      {
        quartiles = { quartiles.count, 0, {} };
        areSettled = false;
      }
    }
    if (areSettled)
    {
      break;
    }
    const Outcome outcome = runner.Pass(step, runner.PassOn(places));
    for (const std::vector<Recount> & tile : Recounting::ResultsIn(outcome).tiles)
    {
      for (const Recount & recount : tile)
      {
        all[recount.which].below += recount.below;
        all[recount.which].within.Merge(recount.within);
      }
    }
  }
  return all;
}
} // namespace itk::icseg
