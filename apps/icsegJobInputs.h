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
#ifndef icsegJobInputs_h
#define icsegJobInputs_h

#include "icsegOptions.h"
#include "input/icsegOverlay.h"

#include <list>

namespace itk::icseg::command
{
/** The files that a run reads, opened and checked against each other. */
struct JobInputs
{
  explicit JobInputs(const Options & options);

  /** The files that a run would read, or none if it cannot start. */
  static std::vector<Path>
  FilesOf(const Options & options);

  /** `point` is a place in `times`. */
  void
  SelectTime(size_t point);

  Inputs
  ForEngine();

  /** With the colours as further channels. */
  Inputs
  ForSearch();

  /** With the images that are only measured as further channels. */
  Inputs
  ForMeasuring();

  int
  NumberOfChannels() const;

  std::vector<Path>
  Files() const;

  /** Those that have to be held whole. */
  std::vector<Path>
  Unstreamable() const;

  std::vector<std::string>
  Notices() const;

  InputImage                image;
  std::list<Overlay>        overlays; ///< All the other images.
  std::vector<Overlay *>    furtherChannels;
  std::vector<Overlay *>    measuredImages;
  Overlay *                 colours{}; ///< Those of `image`, among which particles choose their stain.
  Overlay *                 mask{};
  Overlay *                 labels{}; ///< Initial or given labels, or seeds.
  std::vector<int>          times;
  Prompts                   prompts;
  LabelNames                names;
  SegmentStyles             styles;
  Geometry                  geometry;       ///< In millimetres, if its unit is known.
  Geometry                  geometryInUnit; ///< In that of --unit.
  Geometry                  viewerGeometry; ///< As 3D Slicer shows the file.
  std::optional<NiftiForms> niftiForms;

private:
  /** Returns the geometries that the image may be taken to have. */
  std::vector<Geometry>
  SettleGeometry(const Options & options);

  void
  OpenOverlays(const Options & options, const std::vector<Geometry> & readings);

  void
  ChooseTimes(const Options & options);

  void
  ReadPrompts(const Options & options);

  void
  CompareFiles(const Options & options);

  std::vector<const InputImage *>
  All() const;

  std::vector<Path>        m_MarkupFiles;
  std::vector<std::string> m_Notices;
};
} // namespace itk::icseg::command

#endif
