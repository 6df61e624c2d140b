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
#ifndef icsegResampling_h
#define icsegResampling_h

#include "icsegGeometry.h"
#include "icsegSource.h"

namespace itk::icseg::command
{
/** Lays an image on another grid by its position, a few slices at a time. */
class Resampling
{
public:
  /** Without interpolation the nearest pixel serves. Throws an Error if the two grids do not meet. */
  Resampling(const Geometry & from, const Geometry & to, bool interpolates, double valueOutside);

  /** The slices stay valid until the next call. */
  Slab
  Read(Source & source, int components, int64_t begin, int64_t end);

private:
  /** The pixels of the source that a box of the target needs. */
  Box
  SourceOf(const Box & target) const;

  Geometry            m_From;
  Geometry            m_To;
  bool                m_Interpolates;
  double              m_ValueOutside;
  std::vector<double> m_Values;
};
} // namespace itk::icseg::command

#endif
