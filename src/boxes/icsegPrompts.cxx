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
#include "boxes/icsegPrompts.h"

namespace itk::icseg
{

namespace
{
Coordinates
FromFirstPixel(const Coordinates & index, const Prompts & prompts)
{
  // Far beyond any image, and safe to calculate with.
  constexpr int64_t Far = int64_t{ 1 } << 60;
  const auto        along = [&](int axis) { return std::clamp(index[axis], -Far, Far) - prompts.start[axis]; };
  return { along(0), along(1), along(2) };
}
/** 0 within the box. */
double
DistanceFrom(const Box & box, const Coordinates & pixel, const Grid & grid)
{
  const auto along = [&](int axis) {
    return static_cast<double>(pixel[axis] - std::clamp(pixel[axis], box.begin[axis], box.end[axis] - 1)) *
           grid.spacing[axis];
  };
  return std::hypot(along(0), along(1), along(2));
}
} // namespace

std::string
TextOf(const Coordinates & pixel, const Prompts & prompts, const Grid & grid)
{
  std::string text;
  for (int axis = 0; axis < (grid.size[2] > 1 || pixel[2] != 0 ? NumberOfAxes : 2); ++axis)
  {
    text += (axis == 0 ? "(x " : axis == 1 ? ", y " : ", z ") + std::to_string(pixel[axis] + prompts.start[axis]);
  }
  return text + ')';
}

std::vector<Request>
RequestsOf(const Prompts & prompts, const Grid & grid, bool follows)
{
  if (prompts.boxes.empty() && prompts.inside.empty())
  {
    throw Error("A box or an inside point is required.");
  }
  const auto lastOf = [&](const Box & box) {
    return TextOf({ box.end[0] - 1, box.end[1] - 1, box.end[2] - 1 }, prompts, grid);
  };
  const std::string outsideImage = " lies outside the image, which ends at " + lastOf(grid.Whole()) + '.';

  std::vector<Request> requests;
  for (const Box & given : prompts.boxes)
  {
    const Box   box{ FromFirstPixel(given.begin, prompts), FromFirstPixel(given.end, prompts) };
    const auto  label = static_cast<uint32_t>(requests.size() + 1);
    std::string name = "The box number " + std::to_string(label) + ", from " + TextOf(box.begin, prompts, grid) +
                       " to " + lastOf(box) + ',';
    if (box.Intersection(grid.Whole()).Empty())
    {
      throw Error(name + (box.Empty() ? " is empty." : outsideImage));
    }
    requests.push_back({ label, std::move(name), box.Intersection(grid.Whole()), {} });
  }
  std::stable_sort(requests.begin(), requests.end(), [](const Request & a, const Request & b) {
    return a.box.NumberOfPixels() < b.box.NumberOfPixels();
  });

  const bool areBounded = !requests.empty() && !follows;
  for (const Coordinates & index : prompts.inside)
  {
    const Coordinates pixel = FromFirstPixel(index, prompts);
    std::string       name = "The inside point " + TextOf(pixel, prompts, grid);
    const auto nearest = std::min_element(requests.begin(), requests.end(), [&](const Request & a, const Request & b) {
      return DistanceFrom(a.box, pixel, grid) < DistanceFrom(b.box, pixel, grid);
    });
    if (areBounded ? !nearest->box.Contains(pixel) : !grid.Whole().Contains(pixel))
    {
      throw Error(name + (areBounded ? " lies in no box." : outsideImage));
    }
    if (std::count(prompts.outside.begin(), prompts.outside.end(), index) > 0)
    {
      throw Error(name + " is an outside point too.");
    }
    if (requests.empty())
    {
      requests.push_back({ 1, std::move(name), Box::OfRun(pixel, 1), {}, true });
    }
    else
    {
      nearest->clicks.push_back({ pixel, true });
    }
  }
  for (const Coordinates & index : prompts.outside)
  {
    const Coordinates pixel = FromFirstPixel(index, prompts);
    if (!grid.Whole().Contains(pixel))
    {
      throw Error("The outside point " + TextOf(pixel, prompts, grid).append(outsideImage));
    }
    for (Request & request : requests)
    {
      request.clicks.insert(request.clicks.end(), !areBounded || request.box.Contains(pixel) ? 1 : 0, { pixel, false });
    }
  }
  return requests;
}

} // namespace itk::icseg
