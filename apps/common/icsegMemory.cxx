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
#include "common/icsegMemory.h"

#include "icsegSegmentation.h"

#include <unistd.h>

namespace itk::icseg::command
{
std::shared_ptr<char>
AllocatePixels(uint64_t bytes)
{
  if (bytes / static_cast<uint64_t>(sysconf(_SC_PAGESIZE)) > static_cast<uint64_t>(sysconf(_SC_PHYS_PAGES)))
  {
    throw Error("the pixels need " + std::to_string(bytes >> 20) +
                " MiB at once, which is more than this computer has. Uncompressed MetaImage (.mha) can be streamed.");
  }
  return { static_cast<char *>(::operator new(bytes)), [](char * pixels) { ::operator delete(pixels); } };
}
} // namespace itk::icseg::command
