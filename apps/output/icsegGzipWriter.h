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
