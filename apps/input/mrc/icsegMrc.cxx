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
#include "common/icsegText.h"
#include "input/icsegPlainFile.h"
#include "input/icsegReaders.h"

#include <cmath>
#include <cstring>

namespace itk::icseg::command
{
namespace
{
/** The 256 words that start the file, numbered from 1 as in MRC2014 (Cheng et al., 2015). */
class Header
{
public:
  static constexpr size_t Size = 1024;
  enum Word : int
  {
    Counts = 1,
    Mode = 4,
    Starts = 5,
    Intervals = 8,
    Cell = 11,
    Angles = 14,
    Axes = 17,
    Maximum = 21,
    SpaceGroup = 23,
    ExtendedSize = 24,
    Version = 28,
    ImodStamp = 39,
    ImodFlags = 40,
    Origin = 50
  };

  explicit Header(const Path & path)
    : m_Bytes(FirstBytes(path, Size))
  {
    VerifyHolds(m_Bytes.size(), Size);
    // Old files have no stamp for their byte order, but small numbers give it away.
    constexpr uint32_t Small = 0xFFFF;
    isSwapped = Get<uint32_t>(Mode) > Small || Get<uint32_t>(Axes) > Small;
    SwapBytes(m_Bytes.data(), isSwapped ? Size / 4 : 0, 4);
  }

  template <typename T = int32_t>
  T
  Get(int word) const
  {
    T value{};
    std::memcpy(&value, &m_Bytes[static_cast<size_t>(word - 1) * sizeof(T)], sizeof(T));
    return value;
  }

  bool isSwapped{};

private:
  std::string m_Bytes;
};

ScalarType
TypeOf(const Header & header)
{
  constexpr int32_t Imod = 1146047817;
  constexpr int32_t FirstStandard = 20140;
  switch (header.Get(Header::Mode))
  {
    case 0:
    {
      // The standard's bytes are signed, but IMOD's long were not.
      const bool isSigned = header.Get(Header::ImodStamp) == Imod
                              ? (header.Get(Header::ImodFlags) & 1) != 0
                              : header.Get(Header::Version) >= FirstStandard ||
                                  !std::isgreater(header.Get<float>(Header::Maximum), INT8_MAX);
      return isSigned ? ScalarType::Int8 : ScalarType::UInt8;
    }
    case 1:
      return ScalarType::Int16;
    case 2:
    case 12:
      return ScalarType::Float;
    case 6:
      return ScalarType::UInt16;
    default:
      throw Error("MRC mode " + std::to_string(header.Get(Header::Mode)) +
                  " is not supported, or the file is not MRC. Modes 0, 1, 2, 6 and 12 are read.");
  }
}
} // namespace

std::unique_ptr<ImageFile>
OpenMrc(const Path & path)
{
  const Header header(path);
  auto         file = std::make_unique<PlainFile>();
  file->type = TypeOf(header);
  file->holdsHalves = header.Get(Header::Mode) == 12;
  file->isSwapped = header.isSwapped;
  if (constexpr int32_t FirstStack = 401; header.Get(Header::SpaceGroup) >= FirstStack &&
                                          header.Get(Header::Intervals + 2) != header.Get(Header::Counts + 2))
  {
    throw Error("an MRC stack of volumes is not supported. Extract one volume.");
  }

  const bool hasOrigin =
    header.Get(Header::Origin) != 0 || header.Get(Header::Origin + 1) != 0 || header.Get(Header::Origin + 2) != 0;
  for (int axis = 0; axis < NumberOfAxes; ++axis)
  {
    const int32_t given = header.Get(Header::Axes + axis);
    const int     coordinate =
      given == 0 ? axis : static_cast<int>(WholeNumber(given, "order of axes", 1, NumberOfAxes)) - 1;
    const float angle = header.Get<float>(Header::Angles + axis);
    if (constexpr float Right = 90; angle != 0 && !std::isless(std::abs(angle - Right), 0.01F))
    {
      throw Error("a crystal's cell with oblique angles is not supported.");
    }
    const double spacing =
      static_cast<double>(header.Get<float>(Header::Cell + coordinate)) / header.Get(Header::Intervals + coordinate);
    Point step{};
    step[coordinate] = std::isnormal(spacing) ? spacing : 1.0;
    file->SetStep(axis, step);
    file->geometry.grid.size[axis] = header.Get(Header::Counts + axis);
    file->geometry.origin[coordinate] =
      hasOrigin ? header.Get<float>(Header::Origin + coordinate) : header.Get(Header::Starts + axis) * step[coordinate];
  }
  file->encoding = StartsAsGzip(path) ? Encoding::Deflated : Encoding::Raw;
  file->parts = { { path, 0, Header::Size + WholeNumber(header.Get(Header::ExtendedSize), "extended size", 0) } };
  constexpr double Angstrom = 1e-7;
  file->geometry.millimetresPerUnit = file->geometry.grid.spacing != Grid().spacing ? Angstrom : 0.0;
  file->Verify();
  return file;
}
} // namespace itk::icseg::command
