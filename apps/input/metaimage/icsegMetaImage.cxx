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
#include "common/icsegUnits.h"
#include "input/icsegPlainFile.h"
#include "input/icsegReaders.h"
#include "input/icsegTextHeader.h"

namespace itk::icseg::command
{
namespace
{
/** The fields that decide how pixels are read, as the format spells them. Others are passed over. */
const std::vector<std::string> Keys =
  Words("ObjectType NDims DimSize ElementSpacing ElementSize Offset Position Origin TransformMatrix Rotation "
        "Orientation ElementType ElementNumberOfChannels BinaryData BinaryDataByteOrderMSB ElementByteOrderMSB "
        "CompressedData CompressedDataSize HeaderSize ElementDataFile DistanceUnits "
        "ElementToIntensityFunctionSlope ElementToIntensityFunctionOffset");

void
ReadFields(TextHeader & header)
{
  while (!header.Has("ElementDataFile"))
  {
    const std::optional<std::string> line = header.NextLine();
    if (!line)
    {
      throw Error("the header is truncated, or is not a MetaImage's: it has no ElementDataFile.");
    }
    const size_t      split = line->find_first_of("=:");
    const std::string name = Lowered(Trimmed(line->substr(0, split)));
    const auto        key = std::find_if(Keys.begin(), Keys.end(), [&](const std::string & known) {
      return Lowered(known) == Words(name + " -").front();
    });
    if (key != Keys.end() && (Lowered(*key) != name || split == std::string::npos))
    {
      throw Error("the header's " + *key + " is not followed by '='.");
    }
    if (key != Keys.end())
    {
      header.Set(*key, Trimmed(line->substr(split + 1)));
    }
  }
}

bool
IsTrue(const TextHeader & header, const std::string & key, bool fallback)
{
  const std::string text = Lowered(header.Text(key));
  if (header.Has(key) && text.find_first_of("t1f0") != 0)
  {
    throw Error("the header's " + key + " is neither True nor False.");
  }
  return header.Has(key) ? text.find_first_of("t1") == 0 : fallback;
}

ScalarType
TypeOf(const std::string & name)
{
  using T = ScalarType;
  static const std::map<std::string, ScalarType> types{ { "met_uchar", T::UInt8 },       { "met_char", T::Int8 },
                                                        { "met_ushort", T::UInt16 },     { "met_short", T::Int16 },
                                                        { "met_uint", T::UInt32 },       { "met_int", T::Int32 },
                                                        { "met_ulong", T::UInt32 },      { "met_long", T::Int32 },
                                                        { "met_ulong_long", T::UInt64 }, { "met_long_long", T::Int64 },
                                                        { "met_float", T::Float },       { "met_double", T::Double } };
  const auto found = types.find(Lowered(name).substr(0, Lowered(name).find("_array")));
  return found != types.end() ? found->second : throw Error("the ElementType '" + name + "' is not supported.");
}

void
ReadGeometry(const TextHeader & header, PlainFile & file)
{
  constexpr int64_t MostDimensions = 10;
  const auto count = static_cast<size_t>(WholeNumber(header.Numbers("NDims", 1).front(), "NDims", 1, MostDimensions));
  const auto numbersOr = [&](const std::vector<std::string> & keys, const std::vector<double> & fallback) {
    return header.Has(header.FirstOf(keys)) ? header.Numbers(header.FirstOf(keys), fallback.size()) : fallback;
  };
  std::vector<double> identity(count * count);
  for (size_t axis = 0; axis < count; ++axis)
  {
    identity[axis * count + axis] = 1.0;
  }
  const std::vector<double> sizes = header.Numbers("DimSize", count);
  const std::vector<double> spacing = numbersOr({ "ElementSpacing", "ElementSize" }, std::vector(count, 1.0));
  const std::vector<double> origin = numbersOr({ "Origin", "Offset", "Position" }, std::vector(count, 0.0));
  const std::vector<double> directions = numbersOr({ "TransformMatrix", "Rotation", "Orientation" }, identity);

  Geometry & geometry = file.geometry;
  geometry.dimension = count > 2 ? 3 : 2;
  for (size_t axis = 0; axis < count; ++axis)
  {
    const int64_t size = WholeNumber(sizes[axis], "DimSize", 1);
    if (axis >= NumberOfAxes)
    {
      file.volumes =
        static_cast<int>(WholeNumber(static_cast<double>(size) * file.volumes, "number of volumes", 1, MostComponents));
      continue;
    }
    geometry.grid.size[axis] = size;
    geometry.grid.spacing[axis] = std::abs(spacing[axis]);
    geometry.origin[axis] = origin[axis];
    for (size_t coordinate = 0; coordinate < std::min<size_t>(count, NumberOfAxes); ++coordinate)
    {
      geometry.axes[axis][coordinate] = directions[axis * count + coordinate] * (spacing[axis] < 0 ? -1 : 1);
    }
  }
}

void
FindParts(const Path & path, TextHeader & header, PlainFile & file)
{
  const std::string name = header.Text("ElementDataFile");
  const int64_t     headerSize = header.Whole("HeaderSize", 0, -1);
  const bool        isAtTheEnd = headerSize < 0 && file.encoding == Encoding::Raw;
  const auto        start = static_cast<uint64_t>(std::max<int64_t>(headerSize, 0));
  const auto        add = [&](const Path & data, uint64_t place) {
    file.parts.push_back({ data, place, isAtTheEnd ? PlainFile::Part::AtTheEnd : 0 });
  };
  if (Lowered(name) == "local")
  {
    add(path, start > 0 ? start : header.Position());
    return;
  }
  std::error_code error;
  const bool      isOneFile = std::filesystem::is_regular_file(path.parent_path() / name, error);
  const bool      isList = !isOneFile && Words(name + " -").front() == "LIST";
  for (const std::string & data : isList      ? header.RemainingLines()
                                  : isOneFile ? std::vector{ name }
                                              : NumberedNames(name).value_or(std::vector{ name }))
  {
    // MetaIO also finds a data file that was compressed afterwards.
    const Path plain = path.parent_path() / data;
    const Path zipped = path.parent_path() / (data + ".gz");
    const bool isZipped = !std::filesystem::exists(plain, error) && std::filesystem::exists(zipped, error);
    file.encoding = isZipped ? Encoding::Deflated : file.encoding;
    add(isZipped ? zipped : plain, start);
  }
}
} // namespace

std::unique_ptr<ImageFile>
OpenMetaImage(const Path & path)
{
  TextHeader header(path);
  ReadFields(header);
  if (header.Has("ObjectType") && Lowered(header.Text("ObjectType")) != "image")
  {
    throw Error("its ObjectType is " + header.Text("ObjectType") + ", and not Image.");
  }

  auto file = std::make_unique<PlainFile>();
  ReadGeometry(header, *file);
  file->geometry.millimetresPerUnit = 1.0;
  if (const std::string unit = header.Text("DistanceUnits"); !unit.empty() && unit != "?")
  {
    const std::optional<double> length = MillimetresIn(unit);
    file->ConvertFrom(length ? *length : throw Error("the DistanceUnits '" + unit + "' are not known as a length."));
  }
  file->type = TypeOf(header.Text("ElementType"));
  file->samples = static_cast<int>(header.Whole("ElementNumberOfChannels", 1, 1, MostComponents));
  file->GuessColour();
  file->isSwapped =
    IsTrue(header, header.FirstOf({ "BinaryDataByteOrderMSB", "ElementByteOrderMSB" }), IsBigEndian()) != IsBigEndian();
  file->encoding = IsTrue(header, "CompressedData", false) ? Encoding::Deflated
                   : IsTrue(header, "BinaryData", true)    ? Encoding::Raw
                                                           : Encoding::Decimal;
  file->statedDeflatedSize = header.Whole("CompressedDataSize", 0, 0);
  if (header.Has("ElementToIntensityFunctionSlope") || header.Has("ElementToIntensityFunctionOffset"))
  {
    const auto number = [&](const char * key, double fallback) {
      return header.Has(key) ? header.Numbers(key, 1).front() : fallback;
    };
    file->Rescale(number("ElementToIntensityFunctionSlope", 1.0), number("ElementToIntensityFunctionOffset", 0.0));
  }
  FindParts(path, header, *file);
  file->Verify();
  return file;
}
} // namespace itk::icseg::command
