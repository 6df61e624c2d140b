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
#ifndef icsegOracle_h
#define icsegOracle_h

#include "icsegPhantoms.h"

#include <gtest/gtest.h>

#include <map>
#include <utility>

// Slow and plain versions of what the engine computes, which share no code with it.
namespace itk::icseg::oracle
{
using namespace phantoms;
using Labels = std::vector<uint32_t>;

inline Labels
LabelsOf(const Segmentation & result, const Grid & grid)
{
  Labels labels(grid.Whole().NumberOfPixels());
  result.PaintLabels(grid.Whole(), labels.data());
  return labels;
}

inline Labels
Segment(const Picture & image, const Parameters & parameters = {})
{
  return LabelsOf(Apply(Task::Regions, image, parameters), image.grid);
}

/** No part of the image model may differ from place to place. */
inline Parameters
WithOneSigma()
{
  Parameters parameters;
  parameters.noiseModel = NoiseModelEnum::Gaussian;
  parameters.shading = ShadingEnum::None;
  return parameters;
}

inline uint32_t
Count(const Labels & labels)
{
  return *std::max_element(labels.begin(), labels.end());
}

/** Calls `visit` with the offsets of the two pixels of each face. */
template <typename TVisitor>
void
ForEachFace(const Grid & grid, TVisitor && visit)
{
  const Coordinates strides{ 1, grid.size[0], grid.size[0] * grid.size[1] };
  for (int64_t pixel = 0; pixel < strides[2] * grid.size[2]; ++pixel)
  {
    for (int axis = 0; axis < 3; ++axis)
    {
      if (pixel / strides[axis] % grid.size[axis] > 0)
      {
        visit(pixel - strides[axis], pixel);
      }
    }
  }
}

/** Face-connected areas of one value, numbered in raster order. NaN gets 0. */
template <typename T>
Labels
Components(const Grid & grid, const std::vector<T> & values)
{
  std::vector<std::vector<int64_t>> equalNeighbours(values.size());
  ForEachFace(grid, [&](int64_t a, int64_t b) {
    if (values[a] == values[b])
    {
      equalNeighbours[a].push_back(b);
      equalNeighbours[b].push_back(a);
    }
  });
  Labels   labels(values.size());
  uint32_t count = 0;
  for (size_t first = 0; first < values.size(); ++first)
  {
    if (labels[first] != 0 || std::isnan(static_cast<double>(values[first])))
    {
      continue;
    }
    labels[first] = ++count;
    for (std::vector<int64_t> open{ static_cast<int64_t>(first) }; !open.empty();)
    {
      const int64_t pixel = open.back();
      open.pop_back();
      for (const int64_t neighbour : equalNeighbours[pixel])
      {
        if (std::exchange(labels[neighbour], count) == 0)
        {
          open.push_back(neighbour);
        }
      }
    }
  }
  return labels;
}

inline Labels
Components(const Picture & picture)
{
  return Components(picture.grid, picture.values);
}

struct Recount
{
  Recount(const Picture & image, const Labels & labels)
  {
    std::map<uint32_t, std::vector<double>> members;
    for (size_t pixel = 0; pixel < labels.size(); ++pixel)
    {
      members[labels[pixel]].push_back(image.values[pixel]);
    }
    members.erase(0);
    for (const auto & member : members)
    {
      const auto size = static_cast<double>(member.second.size());
      regions += 1;
      pixels += size;
      logSizes += std::log(size);
      rss += size * std::pow(Picture{ {}, member.second }.Deviation(), 2);
    }
    ForEachFace(image.grid,
                [&](int64_t a, int64_t b) { faces += labels[a] != labels[b] && labels[a] != 0 && labels[b] != 0; });
  }

  double
  Value(CriterionEnum criterion = CriterionEnum::MDL) const
  {
    const double fit = pixels / 2 * std::log(rss / pixels);
    const double bic = regions * std::log(pixels) + fit;
    return criterion == CriterionEnum::AIC   ? 2 * regions + fit
           : criterion == CriterionEnum::BIC ? bic
                                             : bic + faces * std::log(3) + logSizes / 2;
  }

  double regions{};
  double pixels{};
  double faces{};
  double logSizes{};
  double rss{};
};

/** The share of pixels that are right, when each true region may claim only the one label that overlaps it most. */
inline double
Agreement(const Labels & truth, const Labels & found)
{
  std::map<std::pair<uint32_t, uint32_t>, double> overlaps;
  for (size_t pixel = 0; pixel < truth.size(); ++pixel)
  {
    ++overlaps[{ truth[pixel], found[pixel] }];
  }
  std::map<uint32_t, double> byTruth;
  std::map<uint32_t, double> byFound;
  for (const auto & [pair, count] : overlaps)
  {
    byTruth[pair.first] = std::max(byTruth[pair.first], count);
    byFound[pair.second] = std::max(byFound[pair.second], count);
  }
  const auto sum = [](const auto & best) {
    return std::accumulate(
      best.begin(), best.end(), 0.0, [](double total, const auto & entry) { return total + entry.second; });
  };
  return std::min(sum(byTruth), sum(byFound)) / static_cast<double>(truth.size());
}

/** The message of what `action` throws. */
template <typename TAction>
std::string
Complaint(TAction && action)
{
  try
  {
    action();
  }
  catch (const std::exception & exception)
  {
    return exception.what();
  }
  return "nothing was thrown";
}

inline bool
Mentions(const std::string & text, const char * words)
{
  return text.find(words) != std::string::npos;
}
} // namespace itk::icseg::oracle

#endif
