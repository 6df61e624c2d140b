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
#ifndef icsegPlainFile_h
#define icsegPlainFile_h

#include "input/icsegByteStream.h"
#include "input/icsegImageFile.h"

namespace itk::icseg::command
{
/** An image whose values follow one another in one or more files, as most formats for volumes keep them. */
class PlainFile : public ImageFile
{
public:
  /** Each part holds an equal share of the values. */
  struct Part
  {
    static constexpr uint64_t AtTheEnd = UINT64_MAX;

    Path     path;
    uint64_t start{};   ///< In the file.
    uint64_t skipped{}; ///< Of the decoded bytes from there, or AtTheEnd if the values end with the file.
  };

  /** Sets the map from stored to real values. Call it once `type` is that of the stored ones. */
  void
  Rescale(double factor, double offset);

  /** Call when all is filled in. Throws an Error if the files cannot hold what the header promises. */
  void
  Verify();

  void
  Read(int volume, int64_t begin, int64_t end, char * pixels) override;

  void
  Finish() override;

  std::vector<Part> parts;
  Encoding          encoding{ Encoding::Raw };
  bool              isSwapped{};                       ///< The byte order is not this computer's.
  bool              holdsHalves{};                     ///< The values are 16-bit reals, which are read as `type`.
  int               axesWithinVolumes{ NumberOfAxes }; ///< How many axes run faster than the volumes do.
  uint64_t          statedDeflatedSize{};
  bool              mayHaveTrailer{}; ///< The format allows other data behind the values.

  /** If this is set, the values are stored as that type, and `type` is Float or Double. */
  std::optional<ScalarType> unscaledType;
  double                    slope{ 1.0 };
  double                    intercept{};

private:
  uint64_t
  StoredSize() const
  {
    return holdsHalves ? 2 : SizeOf(unscaledType.value_or(type));
  }

  void
  OpenPart(size_t index);

  void
  ReadBytes(uint64_t place, uint64_t count, char * bytes);

  uint64_t                    m_BytesPerPart{};
  std::unique_ptr<ByteStream> m_Stream;
  size_t                      m_Part{};
  uint64_t                    m_Position{}; ///< Among the decoded bytes of that part.
};

bool
IsBigEndian();

/** `type` is Float or Double, and the memory must have room for it. */
void
ScaleInPlace(char * pixels, uint64_t count, ScalarType storedType, ScalarType type, double slope, double intercept);

/** Reverses the bytes of each value. */
void
SwapBytes(char * values, uint64_t count, uint64_t size);
} // namespace itk::icseg::command

#endif
