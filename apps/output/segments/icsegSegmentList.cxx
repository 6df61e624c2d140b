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
#include "output/segments/icsegSegmentList.h"

#include "common/icsegText.h"

#include <sstream>

namespace itk::icseg::command
{

std::vector<Segment>
SegmentsOf(const Segmentation &               segmentation,
           const Grid &                       grid,
           const LabelNames &                 names,
           const std::map<uint32_t, Colour> & tints)
{
  std::vector<Segment> segments;
  for (const RegionSummary & region : segmentation.GetSummary().regions)
  {
    const uint32_t label = region.label;
    const bool     isNamed = names.count(label) > 0 && !Trimmed(names.at(label)).empty();
    segments.push_back({ label,
                         isNamed ? names.at(label) : "Label " + std::to_string(label),
                         tints.count(label) > 0 ? tints.at(label) : AnyTint(label),
                         {} });
  }
  segmentation.ForEachRunByPlace(grid.Whole(), [&](const Coordinates & start, int64_t length, uint32_t place) {
    if (place > 0)
    {
      segments[place - 1].bounds = segments[place - 1].bounds.Hull(Box::OfRun(start, length));
    }
  });
  return segments;
}

std::string
SlicerHeaderOf(const std::vector<Segment> & segments)
{
  std::ostringstream out;
  out << "Segmentation_MasterRepresentation:=Binary labelmap\nSegmentation_ContainedRepresentationNames:=Binary "
         "labelmap|\n";
  for (size_t index = 0; index < segments.size(); ++index)
  {
    const auto & [label, name, colour, bounds] = segments[index];
    const std::string key = "Segment" + std::to_string(index);
    out << key << "_ID:=Segment_" << label << '\n'
        << key << "_Name:=" << Replaced(Replaced(Replaced(name, "\\", "\\\\"), "\n", "\\n"), "\r", " ") << '\n'
        << key << "_LabelValue:=" << label << '\n'
        << key << "_Layer:=0\n"
        << key << "_Color:=" << colour[0] << ' ' << colour[1] << ' ' << colour[2] << '\n'
        << key << "_Extent:=";
    for (int axis = 0; axis < NumberOfAxes; ++axis)
    {
      out << bounds.begin[axis] << ' ' << bounds.end[axis] - 1 << (axis + 1 < NumberOfAxes ? ' ' : '\n');
    }
  }
  return out.str();
}

} // namespace itk::icseg::command
