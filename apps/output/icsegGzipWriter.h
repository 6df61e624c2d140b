#ifndef icsegGzipWriter_h
#define icsegGzipWriter_h

#include "common/icsegFormats.h"

#include <fstream>

namespace itk::icseg::command
{
/** Writes a file as it is, or as one gzip member whose blocks are compressed on all threads. The bytes do not depend on
 * their number. */
class GzipWriter
{
public:
  /** `header` comes first, and is never compressed. */
  GzipWriter(const Path & path, bool compresses, Executor executor, const std::string & header = {});

  void
  Write(const char * bytes, uint64_t count);

  /** Throws an Error if anything could not be written. */
  void
  Close();

private:
  std::ofstream m_File;
  bool          m_Compresses;
  Executor      m_Executor;
  uint64_t      m_Checksum{};
  uint64_t      m_Size{};
};
} // namespace itk::icseg::command

#endif
