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
#ifndef icsegByteStream_h
#define icsegByteStream_h

#include "common/icsegFormats.h"

namespace itk::icseg::command
{
enum class Encoding
{
  Raw,
  Deflated,
  Decimal,
  Hexadecimal
};

/** The bytes that a file holds from some place on, after decoding. */
class ByteStream
{
public:
  virtual ~ByteStream() = default;

  /** Returns how many it wrote, which is fewer than `count` only at the end. Throws an Error for damage. */
  virtual uint64_t
  Read(char * bytes, uint64_t count) = 0;

  /** Likewise, without writing them. */
  virtual uint64_t
  Skip(uint64_t count);

  /** Reads on to the checksum, if there is one. Returns the bytes of the file that it took, or 0 if that is unknown. */
  virtual uint64_t
  Finish()
  {
    return 0;
  }
};

/** Decimal numbers become values of `type`. */
std::unique_ptr<ByteStream>
OpenBytes(const Path & path, uint64_t start, Encoding encoding, ScalarType type = {});

bool
StartsAsGzip(const Path & path);

/** Up to `count` bytes from the start of a file, which is inflated if it is gzip's. */
std::string
FirstBytes(const Path & path, size_t count);
} // namespace itk::icseg::command

#endif
