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
#ifndef icsegPainting_h
#define icsegPainting_h

#include "common/icsegFormats.h"
#include "common/icsegNiftiForms.h"

namespace itk::icseg::command
{
struct TimeAxis
{
  int                      count{ 1 };
  std::function<void(int)> select{ [](int) {} }; ///< Makes that time point the one that is painted.
};

/** An image that is made a few slices at a time, as it is written. */
struct Painting
{
  uint64_t
  BytesPerSlice() const
  {
    return SizeOf(type) * components * geometry.grid.PixelsPerSlice();
  }

  /** Calls `visit(box, pixels)` for each piece of at most `thickness` slices, with a pixel's components side by side,
   * and for one time point after another. */
  void
  ForEachPiece(int64_t thickness, const std::function<void(const Box &, const char *)> & visit) const;

  Geometry                                        geometry;
  std::optional<NiftiForms>                       niftiForms;
  ScalarType                                      type{};
  int                                             components{ 1 };
  bool                                            isColour{};
  std::function<void(const Box &, void * pixels)> paint;
  double   unit{ 1.0 }; ///< The millimetres in the geometry's unit, which the header must state unless it is 1.
  TimeAxis time{};
  bool     hasLayers{}; ///< The components are the layers of a segmentation of 3D Slicer.
};

// One function for each way of writing, in a file of that name. The paths must be absolute.

void
WriteNifti(const Path & path, const Painting & painting, int64_t thickness, const Executor & executor);

/** Compressed, and with `pairs` as further lines of the header. ITK's writer has no way to state a unit. */
void
WriteNrrd(const Path &        path,
          const Painting &    painting,
          int64_t             thickness,
          const Executor &    executor,
          const std::string & pairs = {});

/** Labels of 16 bits, or colours. */
void
WritePng(const Path & path, const Painting & painting);

void
WriteWithItk(const Path & path, const Painting & painting, int64_t thickness);
} // namespace itk::icseg::command

#endif
