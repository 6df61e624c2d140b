#ifndef icsegOutputFiles_h
#define icsegOutputFiles_h

#include "common/icsegScratchFolder.h"

#include <list>

namespace itk::icseg::command
{
/** Throws an Error if `errno` tells of a full or failing disk, which several of ITK's and VTK's writers pass over. */
void
VerifyDiskTookIt();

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
