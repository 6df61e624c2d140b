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
#ifndef icsegSegmentRuns_h
#define icsegSegmentRuns_h

#include "input/icsegImageFile.h"

namespace itk::icseg::command
{
/** Labels that are held as runs, in as many layers as their overlaps need. */
class SegmentRuns : public ImageFile
{
public:
  explicit SegmentRuns(const Geometry & grid);

  /** The part of a box that lies in the image. Returns whether that is all of it. */
  bool
  Add(uint32_t label, const Box & box);

  /** The pixels whose middles lie inside an odd number of the polygons, which are in pixels and lie in one plane across
   * `axis`. Returns whether they all lie in the image. */
  bool
  Fill(uint32_t label, const std::vector<std::vector<Point>> & polygons, int axis, int64_t plane);

  /** Call once, after all have been added. */
  void
  SortIntoLayers();

  void
  SelectLayer(std::optional<int> layer) override
  {
    m_Layer = layer;
  }

  void
  Read(int volume, int64_t begin, int64_t end, char * pixels) override;

private:
  /** Offsets in raster order. */
  struct Run
  {
    int64_t begin;
    int64_t end;
  };

  struct Segment
  {
    std::vector<Run> runs;
    int              layer{};
  };

  void
  Spend(int64_t runs);

  std::map<uint32_t, Segment> m_Segments;
  std::optional<int>          m_Layer;
  int64_t                     m_Spent{};
};
} // namespace itk::icseg::command

#endif
