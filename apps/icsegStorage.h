#ifndef icsegStorage_h
#define icsegStorage_h

#include "icsegFormats.h"

namespace itk::icseg::command
{
/** How a file keeps its pixels, as far as ITK's readers do not tell. */
struct Storage
{
  std::vector<Path> dataFiles;   ///< Besides the file itself.
  bool              canStream{}; ///< A part can be read without the rest.

  /** Runs of NaN or infinite pixels, first and end, which ITK's NIfTI reader turns into 0. */
  std::vector<std::pair<int64_t, int64_t>> nonFiniteRuns;
};

/** What a header promises. */
struct Promise
{
  uint64_t values{}; ///< Pixels times components.
  uint64_t bytes{};
};

/** Throws an Error if the file holds less than its header promises. Several of ITK's readers would not notice, and all
 * would take the memory first. */
Storage
InspectStorage(const Path & path, Format format, const Promise & promise);

/** The file with the pixels of a NIfTI file or .hdr header. */
Path
NiftiDataFile(const Path & path);
} // namespace itk::icseg::command

#endif
