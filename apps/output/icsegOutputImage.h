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
#ifndef icsegOutputImage_h
#define icsegOutputImage_h

#include "output/icsegPainting.h"

namespace itk::icseg::command
{
enum class Values
{
  Labels,
  Reals,
  Vectors
};

/** Throws a FileError if the format of `path` cannot hold such values, or an image of this size. */
void
VerifyImageOutput(const Path & path, const Geometry & geometry, Values values, size_t timePoints);

bool
CanStreamOutput(const Path & path);

/** What the format of `path` cannot hold of the geometry, if anything. */
std::string
WhatIsLost(const Path & path, const Geometry & geometry);

/** Writes the images of a result. The paths must be absolute. */
struct ImageWriter
{
  /** As 16 bits if they fit, else 32. */
  void
  WriteLabels(const Path & path) const;

  /** A segmentation of 3D Slicer, with these lines in its header. */
  void
  WriteSegments(const Path & path, const std::vector<Segmentation> & layers, const std::string & header) const;

  /** In double precision if the input had it and the format allows, else single. */
  void
  WriteMeans(const Path & path, ScalarType inputType) const;

  /** The pixels of a source on this geometry, in their own type. */
  void
  WriteSource(const Path & path, Source & source, ScalarType type, size_t components) const;

  void
  WriteBiasField(const Path & path) const;

  void
  WriteFractions(const Path & path, const Inputs & inputs) const;

  template <typename T, typename TPaint>
  void
  Write(const Path & path, size_t components, TPaint && paint, const std::string & segments = {}) const;

  const Segmentation &      segmentation;
  Geometry                  geometry;
  std::optional<NiftiForms> niftiForms;
  unsigned int              divisions;
  Executor                  executor;
  Format                    inputFormat;
  double                    storedUnit; ///< These two are as in the input's ImageFile.
  double                    height;
  TimeAxis                  time; ///< It changes `segmentation`.
};
} // namespace itk::icseg::command

#endif
