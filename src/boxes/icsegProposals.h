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
#ifndef icsegProposals_h
#define icsegProposals_h

#include "boxes/icsegPatch.h"

namespace itk::icseg
{
struct Proposal
{
  Field  shares; ///< Of each cell of the window.
  double fit;    ///< 1 if it spans the box and stays within it.
};

/** The few objects in a window that fit a box best. They know of necks and faint edges, and so are good guesses. */
std::vector<Proposal>
ProposeObjects(const Box & box, const Window & window, const Grid & grid, const PixelReader & read);
} // namespace itk::icseg

#endif
