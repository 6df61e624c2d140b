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

namespace
{
std::string
Escaped(const std::string & text)
{
  return Replaced(Replaced(Replaced(text, "\\", "\\\\"), "\n", "\\n"), "\r", " ");
}
} // namespace

std::vector<Segment>
SegmentsOf(const std::vector<Segmentation> &  layers,
           const Grid &                       grid,
           const LabelNames &                 names,
           const SegmentStyles &              styles,
           const std::map<uint32_t, Colour> & tints)
{
  std::vector<Segment> segments;
  for (size_t layer = 0; layer < layers.size(); ++layer)
  {
    const size_t first = segments.size();
    for (const RegionSummary & region : layers[layer].GetSummary().regions)
    {
      const uint32_t     label = region.label;
      const bool         isNamed = names.count(label) > 0 && !Trimmed(names.at(label)).empty();
      const SegmentStyle style = styles.count(label) > 0 ? styles.at(label) : SegmentStyle();
      segments.push_back({ label,
                           isNamed ? names.at(label) : "Label " + std::to_string(label),
                           style.colour.value_or(tints.count(label) > 0 ? tints.at(label) : AnyTint(label)),
                           {},
                           layer,
                           style.codes });
    }
    layers[layer].ForEachRunByPlace(grid.Whole(), [&](const Coordinates & start, int64_t length, uint32_t place) {
      if (place > 0)
      {
        Box & bounds = segments[first + place - 1].bounds;
        bounds = bounds.Hull(Box::OfRun(start, length));
      }
    });
  }
  std::sort(segments.begin(), segments.end(), [](const Segment & a, const Segment & b) { return a.label < b.label; });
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
    const auto & [label, name, colour, bounds, layer, codes] = segments[index];
    const std::string key = "Segment" + std::to_string(index);
    out << key << "_ID:=Segment_" << label << '\n'
        << key << "_Name:=" << Escaped(name) << '\n'
        << key << "_LabelValue:=" << label << '\n'
        << key << "_Layer:=" << layer << '\n'
        << key << "_Color:=" << colour[0] << ' ' << colour[1] << ' ' << colour[2] << '\n'
        << key << "_Extent:=";
    for (int axis = 0; axis < NumberOfAxes; ++axis)
    {
      out << bounds.begin[axis] << ' ' << bounds.end[axis] - 1 << (axis + 1 < NumberOfAxes ? ' ' : '\n');
    }
    if (!codes[SegmentStyle::Type].value.empty())
    {
      out << key << "_Tags:=TerminologyEntry:Segmentation category and type - DICOM master list";
      for (int role = 0; role < SegmentStyle::NumberOfRoles; ++role)
      {
        const auto word = [](const std::string & text) { return Escaped(Joined(Words(text, "~^|"), " ")); };
        out << (role == SegmentStyle::Region ? "~Anatomic codes - DICOM master list~" : "~") << word(codes[role].scheme)
            << '^' << word(codes[role].value) << '^' << word(codes[role].meaning);
      }
      out << "|\n";
    }
  }
  return out.str();
}

} // namespace itk::icseg::command
