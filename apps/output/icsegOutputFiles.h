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
#ifndef icsegOutputFiles_h
#define icsegOutputFiles_h

#include "common/icsegScratchFolder.h"

#include <list>

namespace itk::icseg::command
{
/** Throws an Error if `errno` tells of a full or failing disk, which several of ITK's and VTK's writers pass over. */
void
VerifyDiskTookIt();

/** The files that writing to a path makes: the header's data file, if it has one, and then that path. */
std::vector<Path>
FilesWrittenFor(const Path & path);

/** Throws a FileError if the path of a table or report is that of an image, as it is when a flag was mistyped. */
void
VerifyIsNoImage(const Path & path);

/** Whether the file is one that this command wrote, as far as its format can tell. */
bool
IsOwnOutput(const Path & path);

/** Makes the outputs appear whole or not at all: each is written in a scratch folder beside it, and moved at the end.
 */
class OutputFiles
{
public:
  /** Checks that `path` can be written and is none of the inputs or other outputs. Returns where to write for now. */
  Path
  Stage(const Path & path, const std::vector<Path> & inputs);

  /** Moves every file into place. If one cannot be moved, puts back what was there before. */
  void
  Commit();

private:
  struct Move
  {
    Path from;
    Path to;
  };

  void
  Claim(const Path & name, const Path & from, const Path & to, const std::vector<Path> & inputs);

  std::list<ScratchFolder> m_Folders;
  std::vector<Move>        m_Moves;
};
} // namespace itk::icseg::command

#endif
