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

#include "arrays/icsegComponents.h"
#include "boxes/icsegPatch.h"

namespace itk::icseg
{

/** A pixel that belongs to the thing, or does not. */
struct Click
{
  bool
  operator==(const Click & other) const
  {
    return pixel == other.pixel && isInside == other.isInside;
  }

  Coordinates pixel;
  bool        isInside;
};

/** Finds the thing in one box: the part that describes the box most briefly, when it has one histogram and its
 * surroundings another. What is read is kept, so that other clicks cost only the cuts. */
class BoxSegmenter
{
public:
  /** Segments a small image in several ways, with labels from 1. */
  using Proposer = std::function<std::vector<Components>(const std::vector<Array<double>> & channels)>;

  /** The pixels that the constructor reads. They may reach beyond the image. */
  static Box
  Surroundings(const Grid & grid, const Box & box);

  BoxSegmenter(const Box &        box,
               const Windows &    windows,
               const ImageModel & model,
               const Proposer &   propose,
               const Executor &   executor);

  const Box &
  GetBox() const
  {
    return m_Box;
  }

  /** For each pixel of the box, whether it belongs to the thing. The clicks must lie in the box. */
  Mask
  Find(const std::vector<Click> & clicks, const Executor & executor) const;

private:
  Box   m_Box;
  Patch m_Coarse;
  Patch m_Fine;
  Field m_Hints;      ///< Pulls on the coarse patch towards an object that fits the box.
  Mask  m_Unprompted; ///< The thing on the coarse patch without clicks. It tells how large an error a click is in.
};

} // namespace itk::icseg

#endif
