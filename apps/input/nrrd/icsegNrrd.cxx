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
#include "input/slicer/icsegSegments.h"

#include <cmath>
#include <iomanip>
#include <sstream>

namespace itk::icseg::command
{
namespace
{
constexpr int64_t MostDimensions = 16;

std::string
WithoutBlanks(const std::string & text)
{
  std::string joined;
  for (const std::string & word : Words(Lowered(text)))
  {
    joined += word;
  }
  return joined;
}

/** The format allows "data file" and "datafile" alike, so the keys are kept without blanks. Returns the free pairs. */
KeyValues
ReadFields(TextHeader & header)
{
  KeyValues pairs;
  if (!StartsWith(header.NextLine().value_or(""), "NRRD"))
  {
    throw Error("the file does not start with NRRD, so it is damaged or of another format.");
  }
  for (auto line = header.NextLine(); line && !line->empty(); line = header.NextLine())
  {
    const size_t split = line->find(':');
    if (line->front() == '#' || line->find(":=") < line->find(": "))
    {
      pairs[line->substr(0, line->find(":="))] = line->front() == '#' ? "" : line->substr(line->find(":=") + 2);
      continue;
    }
    if (split == std::string::npos)
    {
      throw Error("the header is truncated, or has a line that is neither a field nor a comment.");
    }
    header.Set(WithoutBlanks(line->substr(0, split)), Trimmed(line->substr(split + 1)));
    if (Words(header.Text("datafile") + " -").front() == "LIST")
    {
      break;
    }
  }
  return pairs;
}

ScalarType
TypeOf(const std::string & name)
{
  // In the order of ScalarType.
  static const std::array<const char *, 10> spellings{
    "uchar unsignedchar uint8 uint8_t",
    "signedchar int8 int8_t",
    "ushort unsignedshort unsignedshortint uint16 uint16_t",
    "short shortint signedshort signedshortint int16 int16_t",
    "uint unsignedint uint32 uint32_t",
    "int signedint int32 int32_t",
    "ulonglong unsignedlonglong unsignedlonglongint uint64 uint64_t",
    "longlong longlongint signedlonglong signedlonglongint int64 int64_t",
    "float",
    "double"
  };
  for (size_t type = 0; type < spellings.size(); ++type)
  {
    if (const auto words = Words(spellings[type]); std::count(words.begin(), words.end(), WithoutBlanks(name)) > 0)
    {
      return static_cast<ScalarType>(type);
    }
  }
  throw Error("the type '" + name + "' is not supported.");
}

Encoding
EncodingOf(const std::string & name)
{
  static const std::map<std::string, Encoding> encodings{
    { "raw", Encoding::Raw },        { "gzip", Encoding::Deflated }, { "gz", Encoding::Deflated },
    { "ascii", Encoding::Decimal },  { "text", Encoding::Decimal },  { "txt", Encoding::Decimal },
    { "hex", Encoding::Hexadecimal }
  };
  const auto found = encodings.find(Lowered(name));
  return found != encodings.end() ? found->second
                                  : throw Error("the encoding '" + name + "' is not supported. Use raw or gzip.");
}

/** Reads "(1,0,0) none (0, 1, 0)", in which "none" gives an empty vector. */
std::vector<std::vector<double>>
VectorsIn(const std::string & text, const std::string & name)
{
  std::vector<std::vector<double>> vectors;
  for (std::string rest = Lowered(text); !rest.empty();)
  {
    const bool   isNone = StartsWith(rest, "none");
    const size_t end = isNone ? 3 : rest.find(')');
    if (!isNone && (rest.front() != '(' || end == std::string::npos))
    {
      throw Error("the header's " + name + " are not vectors in brackets.");
    }
    vectors.push_back(isNone ? std::vector<double>() : NumbersIn(rest.substr(1, end - 1), name, ", \t"));
    if (!vectors.back().empty() && std::isnan(vectors.back().front()))
    {
      vectors.back().clear();
    }
    rest = Trimmed(rest.substr(end + 1));
  }
  return vectors;
}

/** Reads a list of words in quotes, of which some may be empty. */
std::vector<std::string>
UnitsIn(const std::string & text)
{
  std::vector<std::string> units;
  std::istringstream       in(text);
  for (std::string unit; in >> std::quoted(unit);)
  {
    units.push_back(unit);
  }
  return units;
}

/** 0 if no unit is given. */
double
LengthOf(const std::string & unit)
{
  const std::optional<double> length = MillimetresIn(unit);
  if (!length && !unit.empty() && !StartsWith(Lowered(unit), "pix") && !StartsWith(Lowered(unit), "vox"))
  {
    throw Error("the header's units of space include '" + unit + "', which is not known as a length.");
  }
  return length.value_or(0.0);
}

struct Axis
{
  int64_t             size{};
  std::string         kind;
  std::vector<double> direction;
  double              spacing{ 1.0 };
  double              origin{};
  bool                isSpatial{};
  std::string         unit{};
};

std::vector<Axis>
ReadAxes(const TextHeader & header)
{
  const auto count =
    static_cast<size_t>(WholeNumber(header.Numbers("dimension", 1).front(), "dimension", 1, MostDimensions));
  const auto numbers = [&](const char * key) {
    return header.Has(key) ? header.Numbers(key, count) : std::vector<double>(count, NAN);
  };
  const auto perAxis = [&](const std::string & key, auto entries) {
    if (header.Has(key) && entries.size() != count)
    {
      throw Error("the header's " + key + " are not one for each axis.");
    }
    entries.resize(count);
    return entries;
  };
  const std::string centring = header.FirstOf({ "centers", "centerings" });
  const auto        kinds = perAxis("kinds", Words(Lowered(header.Text("kinds"))));
  const auto        centres = perAxis(centring, Words(Lowered(header.Text(centring))));
  const auto directions = perAxis("spacedirections", VectorsIn(header.Text("spacedirections"), "space directions"));
  const auto sizes = header.Numbers("sizes", count);
  auto       spacings = numbers("spacings");
  const auto lowest = numbers("axismins");
  const auto highest = numbers("axismaxs");
  const auto units = perAxis("units", UnitsIn(header.Text("units")));

  // Beside two axes that have a spacing, one whose spacing is NaN holds components.
  const bool hasSpacings =
    std::count_if(spacings.begin(), spacings.end(), [](double step) { return !std::isnan(step); }) >= 2;
  std::vector<Axis> axes;
  for (size_t index = 0; index < count; ++index)
  {
    Axis axis{ WholeNumber(sizes[index], "size", 1), kinds[index], directions[index] };
    if (std::isnan(spacings[index]))
    {
      spacings[index] =
        (highest[index] - lowest[index]) / std::max(sizes[index] - (centres[index] == "node" ? 1 : 0), 1.0);
    }
    axis.unit = units[index];
    axis.spacing = std::isnan(spacings[index]) ? 1.0 : spacings[index];
    axis.origin = std::isnan(lowest[index] + spacings[index])
                    ? 0.0
                    : lowest[index] + (centres[index] == "node" ? 0.0 : axis.spacing / 2);
    const bool hasNoKind = axis.kind.empty() || axis.kind == "none" || axis.kind == "???";
    const bool mayBeSpatial =
      hasNoKind ? !std::isnan(spacings[index]) || !hasSpacings : axis.kind == "domain" || axis.kind == "space";
    axis.isSpatial = header.Has("spacedirections") ? !axis.direction.empty() && axis.kind != "time" : mayBeSpatial;
    axes.push_back(std::move(axis));
  }
  return axes;
}

Point
ToLps(const TextHeader & header, const std::vector<double> & vector)
{
  const std::string space = Lowered(header.Text("space"));
  const bool        isRight = StartsWith(space, "right-anterior") || StartsWith(space, "ras");
  const bool        isAnterior = isRight || StartsWith(space, "left-anterior") || StartsWith(space, "las");
  Point             point{};
  std::copy_n(vector.begin(), std::min(vector.size(), point.size()), point.begin());
  return { (isRight ? -point[0] : point[0]) + 0.0, (isAnterior ? -point[1] : point[1]) + 0.0, point[2] };
}

void
AddComponents(PlainFile & file, const Axis & axis, int spatialAxesBefore)
{
  if (axis.kind == "complex")
  {
    throw Error("complex values are not supported. Save their magnitude.");
  }
  const bool isTime = axis.isSpatial || axis.kind == "time";
  if (file.volumes > 1 || (file.samples > 1 && (spatialAxesBefore == 0 || !isTime)))
  {
    throw Error("the image has two axes besides those of space. Extract one volume, or its channels.");
  }
  const auto size =
    static_cast<int>(WholeNumber(static_cast<double>(axis.size), "number of components", 1, MostComponents));
  (spatialAxesBefore == 0 ? file.samples : file.volumes) = size;
  file.axesWithinVolumes = spatialAxesBefore == 0 ? NumberOfAxes : spatialAxesBefore;
  file.volumesAre = isTime ? "time points" : "components";
  file.timePoints = isTime ? size : 1;
  file.isColour = file.isColour || (spatialAxesBefore == 0 && (size == 3 || size == 4) &&
                                    (StartsWith(axis.kind, "rgb") || axis.kind.find("-color") == 1));
  file.GuessColour();
}

void
ReadGeometry(const TextHeader & header, PlainFile & file)
{
  Geometry & geometry = file.geometry;
  int        spatial = 0;
  double     unit = 0.0;
  for (const Axis & axis : ReadAxes(header))
  {
    if (axis.isSpatial && spatial < NumberOfAxes)
    {
      // Axes may differ in their units. The first one's serves for all.
      const double own = axis.direction.empty() ? LengthOf(axis.unit) : 0.0;
      unit = unit > 0 ? unit : own;
      const double factor = own > 0 ? own / unit : 1.0;
      Point        step{};
      step[spatial] = axis.spacing * factor;
      file.SetStep(spatial, axis.direction.empty() ? step : ToLps(header, axis.direction));
      geometry.origin[spatial] = axis.origin * factor;
      geometry.grid.size[spatial++] = axis.size;
    }
    else if (axis.size > 1)
    {
      AddComponents(file, axis, spatial);
    }
  }
  if (const auto origin = VectorsIn(header.Text("spaceorigin"), "space origin"); !origin.empty())
  {
    geometry.origin = ToLps(header, origin.front());
  }
  geometry.dimension = spatial > 2 ? 3 : 2;
  if (spatial == 2 && (geometry.axes[0][2] != 0 || geometry.axes[1][2] != 0 || geometry.origin[2] != 0))
  {
    // A plane that lies somewhere in space is a volume of one slice.
    geometry.dimension = 3;
    file.SetStep(2, Cross(geometry.axes[0], geometry.axes[1]));
  }
  std::vector<std::string> spaceUnits = UnitsIn(header.Text("spaceunits"));
  spaceUnits.resize(std::min<size_t>(spaceUnits.size(), NumberOfAxes));
  if (std::any_of(spaceUnits.begin(), spaceUnits.end(), [&](const std::string & each) {
        return LengthOf(each) != LengthOf(spaceUnits.front());
      }))
  {
    throw Error("space units that differ from each other are not supported.");
  }
  unit = spaceUnits.empty() ? unit : LengthOf(spaceUnits.front());
  const std::string unitsAsWritten = Lowered(header.Text("spaceunits") + header.Text("units"));
  const bool        isInPixels =
    unitsAsWritten.find("pix") != std::string::npos || unitsAsWritten.find("vox") != std::string::npos;
  if (unit > 0 || header.Has("space") || !isInPixels)
  {
    file.ConvertFrom(unit > 0 ? unit : 1.0);
  }
}

void
FindParts(const Path & path, TextHeader & header, PlainFile & file)
{
  const int64_t lines = header.Whole("lineskip", 0, 0);
  const int64_t bytes = header.Whole("byteskip", 0, -1);
  const auto    add = [&](const Path & data, uint64_t start) {
    std::error_code error;
    std::ifstream   in;
    if (lines > 0 && std::filesystem::is_regular_file(data, error))
    {
      in.open(data, std::ios::binary);
    }
    in.seekg(static_cast<std::streamoff>(start));
    for (int64_t line = 0; line < lines && in.good(); ++line)
    {
      start += in.ignore(std::numeric_limits<std::streamsize>::max(), '\n').gcount();
    }
    // Only compressed data are decoded before bytes are skipped.
    const auto skipped = static_cast<uint64_t>(bytes);
    const bool skipsDecoded = bytes < 0 || file.encoding == Encoding::Deflated;
    file.parts.push_back({ data, start + (skipsDecoded ? 0 : skipped), skipsDecoded ? skipped : 0 });
  };
  const std::string name = header.Text("datafile");
  if (name.empty())
  {
    add(path, header.Position());
    return;
  }
  for (const std::string & data :
       Words(name).front() == "LIST" ? header.RemainingLines() : NumberedNames(name).value_or(std::vector{ name }))
  {
    add(path.parent_path() / data, 0);
  }
}
} // namespace

std::unique_ptr<ImageFile>
OpenNrrd(const Path & path)
{
  TextHeader      header(path);
  const KeyValues pairs = ReadFields(header);
  if (!header.Has("type") || !header.Has("encoding"))
  {
    throw Error("the header is truncated or incomplete: it lacks the type or the encoding.");
  }
  auto file = std::make_unique<PlainFile>();
  file->type = TypeOf(header.Text("type"));
  file->encoding = EncodingOf(header.Text("encoding"));
  ReadGeometry(header, *file);

  const std::string endian = Lowered(header.Text("endian"));
  if (endian != "little" && endian != "big" && SizeOf(file->type) > 1 && file->encoding != Encoding::Decimal)
  {
    throw Error("the header does not say whether its endian is little or big.");
  }
  file->isSwapped = (endian == "big") != IsBigEndian();
  FindParts(path, header, *file);
  file->Verify();
  return WithSegments(std::move(file), pairs);
}
} // namespace itk::icseg::command
