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
#include "objects/icsegWideBoundaries.h"

#include <optional>

namespace itk::icseg
{

namespace
{
// In pixels.
constexpr double ThickestWall = 6;
constexpr double ThickestStrip = 12;

// In sigmas. With smaller steps, noise would hide the edges of a true layer.
constexpr double LeastStep = 2.5;

/** Calls `visit(part, neighbour, edge)` from both sides of each boundary. */
template <typename TVisitor>
void
ForEachSide(const ShapeGraph & graph, TVisitor && visit)
{
  for (const EdgeSums & edge : graph.edges)
  {
    visit(edge.a, edge.b, edge);
    visit(edge.b, edge.a, edge);
  }
}

double
ShareOf(const std::vector<bool> & marks)
{
  return static_cast<double>(std::count(marks.begin(), marks.end(), true)) / static_cast<double>(marks.size());
}

/** Sums over a part's outline. */
struct Outline
{
  double     area{};
  double     longestContact{};
  double     logSlopes{};
  PerChannel steps; ///< From its own level to its neighbours'.
  double     lengthsOfSteps{};
  double     thickness{}; ///< That of a sheet with this size and outline.
};

PerChannel
StepBetween(const ShapeGraph & graph, uint32_t from, uint32_t to)
{
  PerChannel step = graph.nodes[to].fit.level;
  step.Add(graph.nodes[from].fit.level, -1.0);
  return step;
}

std::vector<Outline>
OutlinesOf(const ShapeGraph & graph)
{
  Outline empty;
  empty.steps = PerChannel::Zeros(graph.nodes.front().fit.level.size());
  std::vector<Outline> outlines(graph.nodes.size(), empty);
  ForEachSide(graph, [&](uint32_t part, uint32_t neighbour, const EdgeSums & edge) {
    const PerChannel step = StepBetween(graph, part, neighbour);
    Outline &        outline = outlines[part];
    outline.area += edge.area;
    outline.longestContact = std::max(outline.longestContact, edge.area);
    outline.logSlopes += edge.logSlopes;
    outline.steps.Add(step, edge.area);
    outline.lengthsOfSteps += edge.area * std::sqrt(step.SquaredLength());
  });
  for (size_t part = 0; part < outlines.size(); ++part)
  {
    outlines[part].thickness = 2 * graph.nodes[part].fit.weight / std::max(outlines[part].area, 1e-9);
  }
  return outlines;
}

/** Walls and flanks are often found in pieces. */
struct Assembly
{
  template <typename TAreOne>
  Assembly(const ShapeGraph & objects, TAreOne && areOne)
  {
    DisjointSets linked(objects.nodes.size());
    for (const EdgeSums & edge : objects.edges)
    {
      if (areOne(edge.a, edge.b))
      {
        linked.Merge(edge.a, edge.b);
      }
    }
    groups = linked.Groups();
    graph = ShapeGraph(objects).Merged(groups);
  }

  Grouping   groups;
  ShapeGraph graph;
};

/** A part's edges fall in two groups: those on the side of the first one's level, and the others. */
struct Sides
{
  bool
  AreBothLong(const Outline & outline) const
  {
    return std::min(areas[0], areas[1]) > 0.2 * outline.area;
  }

  std::array<double, 2>     areas{};
  std::optional<PerChannel> firstStep;
};

/** Only neighbours count that are more than so many times as thick. */
std::vector<Sides>
SidesOf(const ShapeGraph & graph, const std::vector<Outline> & outlines, double thicker)
{
  std::vector<Sides> all(outlines.size());
  ForEachSide(graph, [&](uint32_t part, uint32_t neighbour, const EdgeSums & edge) {
    if (outlines[neighbour].thickness > thicker * outlines[part].thickness)
    {
      Sides &          sides = all[part];
      const PerChannel step = StepBetween(graph, part, neighbour);
      const PerChannel first = sides.firstStep.value_or(step);
      sides.areas[step.Dot(first) > 0] += edge.area;
      sides.firstStep = first;
    }
  });
  return all;
}
} // namespace

std::vector<bool>
FindWalls(const ShapeGraph & objects)
{
  const std::vector<Outline> outlines = OutlinesOf(objects);
  const auto                 isThin = [&](uint32_t part) { return outlines[part].thickness < ThickestWall; };
  const auto partsSeveral = [&](uint32_t part) { return outlines[part].longestContact < 0.75 * outlines[part].area; };
  const Assembly             networks(objects, [&](uint32_t a, uint32_t b) {
    // A piece along the image's border may touch only one cell.
    return isThin(a) && isThin(b) && (partsSeveral(a) || partsSeveral(b)) &&
           outlines[a].steps.Dot(outlines[b].steps) > 0;
  });
  const Grouping &           groups = networks.groups;
  const std::vector<Outline> whole = OutlinesOf(networks.graph);
  std::vector<double>        logThicknesses(whole.size());
  ForEachSide(networks.graph, [&](uint32_t part, uint32_t neighbour, const EdgeSums & edge) {
    logThicknesses[part] += edge.area * Log2(static_cast<float>(whole[neighbour].thickness / whole[part].thickness));
  });

  std::vector<bool> isWall(outlines.size());
  for (size_t part = 0; part < isWall.size(); ++part)
  {
    const Outline & outline = whole[groups.groupOf[part]];
    const bool      partsMany = outline.longestContact < 0.1 * outline.area;
    const bool      isThinner = logThicknesses[groups.groupOf[part]] > 0.3 * outline.area;
    const bool      isExtreme = std::sqrt(outline.steps.SquaredLength()) > 0.9 * outline.lengthsOfSteps;
    isWall[part] = outline.thickness < ThickestWall && partsMany && isThinner && isExtreme;
  }

  // Elsewhere than in a pavement, such a network is more likely a thing, such as vessels.
  std::vector<bool> isPaved = isWall;
  ForEachSide(objects, [&](uint32_t part, uint32_t neighbour, const EdgeSums &) {
    isPaved[part] = isPaved[part] || isWall[neighbour];
  });
  return ShareOf(isPaved) > 0.5 ? isWall : std::vector<bool>();
}

std::vector<bool>
FindFlanks(const ShapeGraph & objects)
{
  const std::vector<Outline> outlines = OutlinesOf(objects);
  const std::vector<Sides>   sides = SidesOf(objects, outlines, 0.0);
  const auto                 isStrip = [&](size_t part) {
    // A true layer is flatter within than at its outline.
    const Outline &  outline = outlines[part];
    const NodeSums & interior = objects.nodes[part];
    return outline.thickness < ThickestStrip && sides[part].AreBothLong(outline) &&
           interior.logSlopes / interior.slopeWeight > outline.logSlopes / outline.area - 1.2;
  };

  constexpr double           FarThicker = 2.5;
  const Assembly             slopes(objects, [&](uint32_t a, uint32_t b) { return isStrip(a) && isStrip(b); });
  const std::vector<Outline> whole = OutlinesOf(slopes.graph);
  const std::vector<Sides>   farSides = SidesOf(slopes.graph, whole, FarThicker);
  std::vector<bool>          isFlank(outlines.size());
  for (size_t part = 0; part < isFlank.size(); ++part)
  {
    const uint32_t slope = slopes.groups.groupOf[part];
    isFlank[part] = isStrip(part) && farSides[slope].AreBothLong(whole[slope]) &&
                    whole[slope].lengthsOfSteps > LeastStep * whole[slope].area;
  }

  // A few are not worth another pass over the image.
  return ShareOf(isFlank) > 0.2 ? isFlank : std::vector<bool>();
}

} // namespace itk::icseg
