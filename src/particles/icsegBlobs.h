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
#ifndef icsegBlobs_h
#define icsegBlobs_h

#include "particles/icsegPyramid.h"

namespace itk::icseg
{
/** A place that may hold a particle. */
struct Blob
{
  size_t      sample;
  Coordinates cell;
  double      contrast;
  double      strength; ///< How far it stands out of the noise, less for a ridge or an edge.
};

/** The blobs of one size and sign. */
struct BlobGroup
{
  int               octave;
  double            radius;
  bool              isDark;
  std::vector<Blob> blobs;
};

/** Those of an octave's two sizes. They are the peaks of a difference of Gaussians, in place and in scale (Lindeberg,
 * 1998). */
std::vector<BlobGroup>
FindBlobs(const std::vector<Field> & samples, const Pyramid & pyramid, int octave);
} // namespace itk::icseg

#endif
