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
#ifndef icsegTiffPage_h
#define icsegTiffPage_h

#include "input/icsegImageFile.h"

namespace itk::icseg::command
{
/** A TIFF file, open at one of its pages. Its methods throw an Error for damage. */
class TiffPage
{
public:
  /** What all the slices of a stack must share. */
  struct Layout
  {
    bool
    operator==(const Layout & other) const;

    std::string
    Describe() const;

    uint32_t width{};
    uint32_t height{};
    uint16_t samples{};
    uint16_t bits{};
    uint16_t format{};
    uint16_t photometric{};
  };

  explicit TiffPage(const Path & path);

  /** Returns false at the last page. */
  bool
  Next();

  uint64_t
  Offset() const;

  void
  MoveTo(uint64_t offset);

  Layout
  GetLayout() const;

  /** A thumbnail, or a mask for transparency. */
  bool
  IsAuxiliary() const;

  /** Throws an Error that names what cannot be read, or if the pixels reach past the end of the file. */
  void
  VerifyReadable() const;

  std::string
  Description() const;

  /** Sets the size, type, samples and spacing. `unit` replaces that of the resolution unless it is 0. */
  void
  Describe(ImageFile & file, double unit) const;

  /** Red, green and blue for each value. Empty unless the page has a palette. */
  std::vector<uint8_t>
  Palette() const;

  /** Where the pixels start, if they are plain values that follow one another. */
  std::optional<uint64_t>
  PlainStart() const;

  bool
  IsSwapped() const;

  /** Writes the values as Describe() gives their type, with a pixel's samples side by side. */
  void
  Read(char * pixels);

private:
  template <typename T>
  T
  Field(uint32_t tag, T fallback = {}) const;

  std::shared_ptr<void> m_Handle;
  uint64_t              m_FileSize;
};
} // namespace itk::icseg::command

#endif
