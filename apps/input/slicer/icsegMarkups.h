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
#ifndef icsegMarkups_h
#define icsegMarkups_h

#include "input/icsegImageFile.h"

namespace itk::icseg::command
{

/** Boxes and points in LPS millimetres, as 3D Slicer has them. */
struct Markups
{
  struct Region
  {
    Point                           centre{};
    Point                           radii{};
    std::array<Point, NumberOfAxes> axes{ Geometry().axes };
  };

  std::vector<Region> regions;
  std::vector<Point>  inside;
  std::vector<Point>  outside;
};

/** Adds them as pixels. A box becomes the smallest that holds the middles of all pixels within it. */
void
AddMarkups(const Markups & markups, const Geometry & geometry, Prompts & prompts);

enum class PromptKind
{
  Box,
  Inside,
  Outside
};

enum class CoordinateSystem
{
  Index,
  Lps,
  Ras
};

/** Adds one value of --box, --inside or --outside, which is a list of numbers or a .mrk.json file. Returns whether it
 * was a file. */
bool
AddPrompt(PromptKind          kind,
          const std::string & text,
          CoordinateSystem    system,
          const Geometry &    geometry,
          Prompts &           prompts);

} // namespace itk::icseg::command

#endif
