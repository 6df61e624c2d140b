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

  Inputs
  ForEngine();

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

  std::list<InputImage>     images; ///< The input, and then further channels.
  std::optional<Overlay>    mask;
  std::optional<Overlay>    labels; ///< Initial or given labels, or seeds.
  std::list<InputImage>     measuredImages;
  Prompts                   prompts;
  LabelNames                names;
  Geometry                  geometry;
  std::optional<NiftiForms> niftiForms;

private:
  std::vector<const InputImage *>
  All() const;

  std::vector<Path> m_MarkupFiles;
};
} // namespace itk::icseg::command

#endif
