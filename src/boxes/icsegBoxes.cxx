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
#include "boxes/icsegBoxes.h"

#include "boxes/icsegBoxSegmenter.h"
#include "boxes/icsegOutlining.h"
#include "boxes/icsegPrompts.h"
#include "icsegParallelFor.h"
#include "tiles/icsegEncoding.h"

#include <list>
#include <map>

namespace itk::icseg
{

namespace
{
/** What the sources gave for one box, as windows that hold it all. */
class Crop
{
public:
  Crop(const Inputs & inputs, const Box & box)
    : windows(inputs, 0)
  {
    const auto read = [&](Source * source) {
      Box        held = box;
      const Slab slab = source->ReadBox(inputs.grid, held);
      if (slab.data == nullptr || slab.components < 1 ||
          held.Intersection(box).NumberOfPixels() != box.NumberOfPixels())
      {
        throw Error("An input did not supply the pixels that were requested.");
      }
      return SlabWindow(&m_Sources.emplace_back(slab), inputs.grid, held, 0);
    };
    windows.images = { read(inputs.image) };
    std::transform(inputs.furtherImages.begin(), inputs.furtherImages.end(), std::back_inserter(windows.images), read);
    windows.mask = inputs.mask == nullptr ? windows.mask : read(inputs.mask);
    windows.MoveTo(box, true, false);
  }

  Windows windows;

private:
  struct HeldSource : Source
  {
    explicit HeldSource(const Slab & held)
      : slab(held)
    {}

    Slab
    Read(int64_t, int64_t) override
    {
      return slab;
    }

    Slab slab;
  };

  std::list<HeldSource> m_Sources;
};

struct Foreground
{
  uint32_t label;
  Box      box;
  Mask     pixels;
};

void
Merge(Region & whole, const Region & part)
{
  if (whole.pixels == 0)
  {
    whole = part;
  }
  else if (part.pixels > 0)
  {
    whole.Merge(part, NoiseLaw());
  }
}

bool
HasPixels(const Box & box, const Windows & windows, const ImageModel & model)
{
  bool found = false;
  Tile tile;
  box.ForEachRow([&](const Coordinates & start) {
    if (!found)
    {
      tile.MoveTo(Box::OfRun(start, box.Extent(0)), windows.grid, model, 0);
      tile.Read(windows, model);
      found =
        std::any_of(tile.Values(0), tile.Values(0) + tile.Size(), [](double value) { return !std::isnan(value); });
    }
  });
  return found;
}

/** Clears the thing's pixels that are outside the mask, and returns the sums over the others. */
Region
Measured(Foreground & thing, const Windows & windows, const ImageModel & model, const Executor & executor)
{
  std::vector<Region> slices(thing.box.Extent(2));
  ParallelFor(executor, slices.size(), [&](size_t slice) {
    Tile tile;
    for (Coordinates start{ thing.box.begin[0], thing.box.begin[1], thing.box.begin[2] + static_cast<int64_t>(slice) };
         start[1] < thing.box.end[1];
         ++start[1])
    {
      uint8_t * const isIn = &thing.pixels[thing.box.Offset(start)];
      const int64_t   width = thing.box.Extent(0);
      if (std::find(isIn, isIn + width, 1) == isIn + width)
      {
        continue;
      }
      tile.MoveTo(Box::OfRun(start, width), windows.grid, model, 0);
      tile.Read(windows, model);
      std::transform(isIn, isIn + width, tile.Values(0), isIn, [](uint8_t in, double value) {
        return in & uint8_t{ !std::isnan(value) };
      });
      Region row;
      row.pixels = std::count(isIn, isIn + width, 1);
      row.fit.weight = static_cast<double>(row.pixels);
      const auto sum = [&](int channel, auto termOf) {
        return std::inner_product(
          isIn, isIn + width, tile.Values(channel), 0.0, std::plus<>(), [&](uint8_t in, double value) {
            return in != 0 ? termOf(value) : 0.0;
          });
      };
      row.mean = PerChannel::From(model.NumberOfChannels(), [&](int channel) {
        return sum(channel, [](double value) { return value; }) / row.fit.weight;
      });
      row.squares = PerChannel::From(model.NumberOfChannels(), [&](int channel) {
        return sum(channel, [mean = row.mean[channel]](double value) { return (value - mean) * (value - mean); });
      });
      Merge(slices[slice], row);
    }
  });
  Region whole;
  std::for_each(slices.begin(), slices.end(), [&](const Region & slice) { Merge(whole, slice); });
  return whole;
}

Labelling
Encoded(const std::vector<Foreground> & things,
        const std::vector<uint32_t> &   placeOfLabel,
        const Grid &                    grid,
        const Executor &                executor)
{
  const Lattice                                lattice(grid, 0);
  std::vector<std::vector<const Foreground *>> thingsOfTile(lattice.NumberOfTiles());
  for (const Foreground & thing : things)
  {
    for (const size_t tile : lattice.TilesMeeting(thing.box))
    {
      thingsOfTile[tile].push_back(&thing);
    }
  }
  std::vector<EncodedTile> tiles(thingsOfTile.size());
  ParallelFor(executor, tiles.size(), [&](size_t tile) {
    const Box             box = lattice.TileBox(tile);
    std::vector<uint32_t> places(thingsOfTile[tile].empty() ? 0 : box.NumberOfPixels());
    for (const Foreground * thing : thingsOfTile[tile])
    {
      const Box common = box.Intersection(thing->box);
      common.ForEachRow([&, place = placeOfLabel[thing->label]](const Coordinates & start) {
        uint32_t * row = &places[box.Offset(start)];
        std::transform(row,
                       row + common.Extent(0),
                       &thing->pixels[thing->box.Offset(start)],
                       row,
                       [place](uint32_t other, uint8_t in) { return other + in * place; });
      });
    }
    tiles[tile] = EncodedTile::Of(places);
  });
  return Assembled(lattice, std::move(tiles));
}

/** By the corners of the box, and whether it is a point. */
using Segmenters = std::map<std::tuple<Coordinates, Coordinates, bool>, std::shared_ptr<const BoxSegmenter>>;

/** The pixels of the thing that a request means. `segmenter` is made if it is null. */
Foreground
Find(const Request &                       request,
     std::shared_ptr<const BoxSegmenter> & segmenter,
     const Problem &                       problem,
     ImageModel &                          model)
{
  const Inputs &    inputs = *problem.inputs;
  const Executor &  executor = problem.runner.GetExecutor();
  const PixelReader read = [&](const Pooling & pooling) {
    problem.runner.GetProgress().Poll();
    const Crop crop(inputs, pooling.pixels.Intersection(inputs.grid.Whole()));
    model.channels.resize(crop.windows.NumberOfChannels());
    return Pool(pooling, crop.windows, model, executor);
  };
  if (!segmenter)
  {
    segmenter =
      request.isPoint
        ? std::make_shared<BoxSegmenter>(inputs.grid, request.box.begin, read)
        : std::make_shared<BoxSegmenter>(inputs.grid, request.box, problem.parameters.followThroughSlices, read);
  }
  const Answer answer = segmenter->Find(request.clicks, read);
  Box box = answer.patch->window.PixelsOf(answer.Bounds().Padded({ 1, 1, 1 })).Intersection(segmenter->GetLimits());
  for (const Click & click : request.clicks)
  {
    box = click.isInside ? box.Hull(Box::OfRun(click.pixel, 1)) : box;
  }
  box = box.Hull(request.box);

  return { request.label, box, Outline(answer, box, inputs.grid, read, executor) };
}
} // namespace

Box
SurroundingsOf(const Prompts & prompts, const Grid & grid, bool follows)
{
  return BoxSegmenter::Surroundings(grid, RequestsOf(prompts, grid, follows).front().box).Intersection(grid.Whole());
}

std::optional<Survey>
BoxesMethod::TakeSurvey(const Problem &) const
{
  return std::nullopt;
}

Segmentation
BoxesMethod::Run(const Problem & problem, Survey) const
{
  return Revise(problem, {});
}

std::string
BoxesMethod::Estimates(const Summary &) const
{
  return {};
}

Segmentation
BoxesMethod::Revise(const Problem & problem, const Segmentation & earlier) const
{
  if (problem.inputs == nullptr)
  {
    throw Error("Boxes are not picked on a cluster.");
  }
  const Inputs &             inputs = *problem.inputs;
  const Parameters &         parameters = problem.parameters;
  const Executor &           executor = problem.runner.GetExecutor();
  const Grid &               grid = inputs.grid;
  const std::vector<Request> requests = RequestsOf(parameters.prompts, grid, parameters.followThroughSlices);
  const auto &               earlierState = SegmentationAccess::StateOf(earlier);
  const Segmenters *         reusable = earlierState ? earlierState->Own<Segmenters>() : nullptr;
  Segmenters                 segmenters;
  RetainedState              state;
  state.model.ignoredValue = parameters.ignoredValue;
  std::vector<Foreground> things;
  std::vector<Region>     regions(requests.size() + 1);
  for (const Request & request : requests)
  {
    const Segmenters::key_type key{ request.box.begin, request.box.end, request.isPoint };
    if (reusable != nullptr && reusable->count(key) > 0)
    {
      segmenters[key] = reusable->at(key);
    }
    Foreground         thing = Find(request, segmenters[key], problem, state.model);
    std::vector<Click> clicks = request.clicks;
    clicks.insert(clicks.end(), request.isPoint ? 1 : 0, { request.box.begin, true });
    for (const Click & click : clicks)
    {
      if (thing.box.Contains(click.pixel))
      {
        thing.pixels[thing.box.Offset(click.pixel)] = click.isInside;
      }
    }
    for (const Foreground & smaller : things)
    {
      smaller.box.Intersection(thing.box).ForEachPixel([&](const Coordinates & pixel) {
        thing.pixels[thing.box.Offset(pixel)] &= uint8_t{ smaller.pixels[smaller.box.Offset(pixel)] == 0 };
      });
    }
    const Crop crop(inputs, thing.box);
    state.model.channels.resize(crop.windows.NumberOfChannels());
    if (!request.isPoint && !HasPixels(request.box, crop.windows, state.model))
    {
      throw Error(request.name + " has no finite pixel inside the mask.");
    }
    regions[request.label] = Measured(thing, crop.windows, state.model, executor);
    for (const Click & click : clicks)
    {
      if (click.isInside && thing.pixels[thing.box.Offset(click.pixel)] == 0)
      {
        throw Error("The inside point " + TextOf(click.pixel, parameters.prompts, grid) + " lies outside the mask.");
      }
    }
    things.push_back(std::move(thing));
    problem.runner.GetProgress().Report(static_cast<double>(things.size()) / static_cast<double>(requests.size() + 1));
  }

  Summary               summary = SummaryWithoutCriterion(state.model.channels.size());
  std::vector<uint32_t> placeOfLabel(regions.size());
  for (uint32_t label = 1; label < regions.size(); ++label)
  {
    if (regions[label].pixels > 0)
    {
      AddRegion(summary, regions[label], label, state.model);
      placeOfLabel[label] = static_cast<uint32_t>(summary.regions.size());
    }
  }
  summary.residualSumOfSquares = summary.channels.front().residualSumOfSquares;
  Labelling labelling = Encoded(things, placeOfLabel, grid, executor);
  state.Retain(std::move(segmenters));
  return { std::move(summary),
           std::move(labelling.pieces),
           std::move(labelling.regionOfPiece),
           std::make_shared<RetainedState>(std::move(state)) };
}

} // namespace itk::icseg
