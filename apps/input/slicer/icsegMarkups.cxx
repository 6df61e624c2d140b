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
#include "input/slicer/icsegMarkups.h"

#include "common/icsegText.h"
#include "common/icsegUnits.h"

#include <nlohmann/json.hpp>

#include <fstream>

namespace itk::icseg::command
{

namespace
{
/** Far beyond any image, and safe to calculate with. */
constexpr double Far = 1e15;

int64_t
Index(double position)
{
  return std::isnan(position) ? throw Error("a box or point is not a number.")
                              : static_cast<int64_t>(std::clamp(position, -Far, Far));
}

Coordinates
NearestPixel(const Point & position)
{
  return { Index(std::round(position[0])), Index(std::round(position[1])), Index(std::round(position[2])) };
}

/** A picture has no height, so any will do. */
Point
PositionOf(const Point & point, const Geometry & geometry)
{
  Point position = InPixels(Moved(point, geometry.origin, -1), geometry);
  position[2] = geometry.dimension == 2 ? 0.0 : position[2];
  return position;
}

Box
BoxOf(const Markups::Region & region, const Geometry & geometry)
{
  Point low{ Far, Far, Far };
  Point high{ -Far, -Far, -Far };
  Box{ {}, { 2, 2, 2 } }.ForEachPixel([&](const Coordinates & corner) {
    Point point = region.centre;
    for (int axis = 0; axis < NumberOfAxes; ++axis)
    {
      point = Moved(point, region.axes[axis], corner[axis] == 0 ? -region.radii[axis] : region.radii[axis]);
    }
    const Point position = PositionOf(point, geometry);
    std::transform(
      low.begin(), low.end(), position.begin(), low.begin(), [](double a, double b) { return std::min(a, b); });
    std::transform(
      high.begin(), high.end(), position.begin(), high.begin(), [](double a, double b) { return std::max(a, b); });
  });
  Box box;
  for (int axis = 0; axis < NumberOfAxes; ++axis)
  {
    // A box that is thinner than a slice still has the nearest.
    const int64_t middle = Index(std::round((low[axis] + high[axis]) / 2));
    box.begin[axis] = std::min(Index(std::ceil(low[axis] - GridTolerance)), middle);
    box.end[axis] = std::max(Index(std::floor(high[axis] + GridTolerance)), middle) + 1;
  }
  return box;
}

void
ReadMarkup(const nlohmann::json & markup, PromptKind kind, Markups & markups)
{
  const std::string    system = markup.value("coordinateSystem", "LPS");
  const nlohmann::json units = markup.value("coordinateUnits", nlohmann::json("mm"));
  const auto           unit = MillimetresIn((units.is_array() ? units.at(0) : units).get<std::string>());
  if ((system != "LPS" && system != "RAS") || !unit)
  {
    throw Error("its coordinate system is neither LPS nor RAS, or its unit is not a length.");
  }
  const auto toLps = [sign = system == "RAS" ? -1.0 : 1.0](const Point & point, double scale) {
    return Point{ sign * scale * point[0], sign * scale * point[1], scale * point[2] };
  };
  if (markup.at("type") == "ROI" && kind == PromptKind::Box)
  {
    if (markup.value("insideOut", false))
    {
      throw Error("a box that is inside out is not supported.");
    }
    const auto rows = markup.value("orientation", std::array<double, 9>{ 1, 0, 0, 0, 1, 0, 0, 0, 1 });
    const auto column = [&](int axis) { return toLps({ rows[axis], rows[3 + axis], rows[6 + axis] }, 1.0); };
    markups.regions.push_back({ toLps(markup.at("center").get<Point>(), *unit),
                                Moved({}, markup.at("size").get<Point>(), *unit / 2),
                                { column(0), column(1), column(2) } });
  }
  else if (markup.at("type") == "Fiducial" && kind != PromptKind::Box)
  {
    for (const nlohmann::json & point : markup.value("controlPoints", nlohmann::json::array()))
    {
      if (point.value("positionStatus", "defined") == "defined")
      {
        (kind == PromptKind::Inside ? markups.inside : markups.outside)
          .push_back(toLps(point.at("position").get<Point>(), *unit));
      }
    }
  }
  else
  {
    throw Error("it holds a markup of the type " + markup.at("type").dump() +
                (kind == PromptKind::Box ? ", where a box (ROI) is needed." : ", where a list of points is needed."));
  }
}

Markups
ReadMarkups(const Path & path, PromptKind kind)
{
  std::ifstream in(path, std::ios::binary);
  if (!std::filesystem::is_regular_file(path) || !in)
  {
    throw Error("the file does not exist, or cannot be read.");
  }
  const nlohmann::json file = nlohmann::json::parse(in);
  Markups              markups;
  for (const nlohmann::json & markup : file.at("markups"))
  {
    ReadMarkup(markup, kind, markups);
  }
  return kind == PromptKind::Box && markups.regions.empty() ? throw Error("it holds no box.") : markups;
}
} // namespace

void
AddMarkups(const Markups & markups, const Geometry & geometry, Prompts & prompts)
{
  const auto pixelOf = [&](const Point & point) { return NearestPixel(PositionOf(point, geometry)); };
  std::transform(markups.regions.begin(),
                 markups.regions.end(),
                 std::back_inserter(prompts.boxes),
                 [&](const auto & region) { return BoxOf(region, geometry); });
  std::transform(markups.inside.begin(), markups.inside.end(), std::back_inserter(prompts.inside), pixelOf);
  std::transform(markups.outside.begin(), markups.outside.end(), std::back_inserter(prompts.outside), pixelOf);
}

bool
AddPrompt(PromptKind          kind,
          const std::string & text,
          CoordinateSystem    system,
          const Geometry &    geometry,
          Prompts &           prompts)
{
  if (ExtensionOf(text) == ".json")
  {
    NamingFile(
      text, "is not a markups file of 3D Slicer", [&] { AddMarkups(ReadMarkups(text, kind), geometry, prompts); });
    return true;
  }
  const std::vector<std::string> words = Words(text, ",");
  const size_t                   corners = kind == PromptKind::Box ? 2 : 1;
  const size_t                   dimension = words.size() / corners;
  const auto                     isCoordinate = [system](const std::string & word) {
    const double number = NumberIn(word).value_or(NAN);
    return system == CoordinateSystem::Index ? number == std::floor(number) : std::isfinite(number);
  };
  const bool fits =
    dimension == static_cast<size_t>(geometry.dimension) || (dimension == 2 && geometry.grid.size[2] == 1);
  if (!fits || words.size() % corners != 0 || !std::all_of(words.begin(), words.end(), isCoordinate))
  {
    throw Error((kind == PromptKind::Box      ? "--box "
                 : kind == PromptKind::Inside ? "--inside "
                                              : "--outside ") +
                text + " must be a .mrk.json file, or " + std::to_string(corners * geometry.dimension) +
                (system == CoordinateSystem::Index ? " whole" : "") + " numbers, since the image has " +
                std::to_string(geometry.dimension) + " dimensions.");
  }
  std::array<Point, 2> points{ geometry.origin, geometry.origin };
  for (size_t index = 0; index < words.size(); ++index)
  {
    const size_t axis = index % dimension;
    points[index / dimension][axis] =
      (system == CoordinateSystem::Ras && axis < 2 ? -1 : 1) * NumberIn(words[index]).value_or(0.0);
  }
  const auto pixelOf = [&](const Point & point) {
    return NearestPixel(system == CoordinateSystem::Index ? Point{ point[0], point[1], dimension > 2 ? point[2] : 0.0 }
                                                          : PositionOf(point, geometry));
  };
  const std::array pixels{ pixelOf(points[0]), pixelOf(points[1]) };
  if (kind == PromptKind::Box)
  {
    prompts.boxes.push_back(Box::OfRun(pixels[0], 1).Hull(Box::OfRun(pixels[1], 1)));
  }
  else
  {
    (kind == PromptKind::Inside ? prompts.inside : prompts.outside).push_back(pixels[0]);
  }
  return false;
}

} // namespace itk::icseg::command
