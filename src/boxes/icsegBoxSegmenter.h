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
#ifndef icsegBoxSegmenter_h
#define icsegBoxSegmenter_h

#include "boxes/icsegAnswer.h"

namespace itk::icseg
{
/** Finds the thing that a box or a point means, and edits it by further clicks.
 *
 * A network answers for a window of a fixed number of cells, and is asked again with its own answer. Where no box
 * bounds the thing, the window follows that answer. The first answer is kept, so other clicks cost only their edits. */
class BoxSegmenter
{
public:
  /** The pixels that are read first. They may reach beyond the image. */
  static Box
  Surroundings(const Grid & grid, const Box & box);

  /** The thing in a box. If it `follows`, the thing may go on through other slices. */
  BoxSegmenter(const Grid & grid, const Box & box, bool follows, const PixelReader & read);

  BoxSegmenter(const Grid & grid, const Coordinates & point, const PixelReader & read);

  Answer
  Find(const std::vector<Click> & clicks, const PixelReader & read) const;

  /** The pixels that the thing cannot leave. */
  const Box &
  GetLimits() const
  {
    return m_Limits;
  }

private:
  /** The thing as it is known to be in one slice. */
  struct Section
  {
    int   axis;
    Box   pixels;
    Field shares;
  };

  /** An axis that is flat gets one cell. */
  std::shared_ptr<const Patch>
  PatchOf(const Box & pixels, const PixelReader & read) const;

  /** Without a guess, it starts from the middle of the box, or from the marks. */
  Answer
  Ask(const std::shared_ptr<const Patch> & patch, const Field * guess, const std::vector<Click> & clicks) const;

  /** The same answer in a window that suits it and the inside clicks. */
  Answer
  Reframed(const Answer & answer, const std::vector<Click> & clicks, const PixelReader & read) const;

  /** Asks again until the window holds still. */
  Answer
  Settled(Answer answer, const PixelReader & read) const;

  /** Asks again from each object that fits the box, and blends in the answer that bears its object out best. */
  void
  HeedObjects(const PixelReader & read);

  void
  FollowThroughSlices(int axis, const PixelReader & read);

  Grid                   m_Grid;
  Box                    m_Limits;
  bool                   m_IsBoxed{};
  std::optional<int>     m_FlatAxis;
  std::optional<Section> m_Section;
  std::vector<Click>     m_FirstClick;
  Answer                 m_First;
};
} // namespace itk::icseg

#endif
