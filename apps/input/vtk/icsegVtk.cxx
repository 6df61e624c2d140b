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
#include "input/icsegTextHeader.h"

namespace itk::icseg::command
{
namespace
{
ScalarType
TypeOf(const std::string & name)
{
  using T = ScalarType;
  static const std::map<std::string, ScalarType> types{ { "unsigned_char", T::UInt8 }, { "char", T::Int8 },
                                                        { "signed_char", T::Int8 },    { "unsigned_short", T::UInt16 },
                                                        { "short", T::Int16 },         { "unsigned_int", T::UInt32 },
                                                        { "int", T::Int32 },           { "unsigned_long", T::UInt64 },
                                                        { "long", T::Int64 },          { "vtktypeuint64", T::UInt64 },
                                                        { "vtktypeint64", T::Int64 },  { "float", T::Float },
                                                        { "double", T::Double } };
  const auto                                     found = types.find(name);
  return found != types.end() ? found->second : throw Error("the type '" + name + "' is not supported.");
}

/** Reads up to the line that announces the pixels, and returns its words. */
std::vector<std::string>
ReadFields(TextHeader & header)
{
  if (Lowered(header.NextLine().value_or("")).find("vtk datafile") == std::string::npos)
  {
    throw Error("the file does not start as VTK's do, so it is damaged or of another format.");
  }
  header.NextLine(); // The title.
  while (const std::optional<std::string> line = header.NextLine())
  {
    std::vector<std::string> words = Words(Lowered(*line));
    const std::string        key = words.empty() ? "" : words.front();
    if (key == "scalars" || key == "color_scalars" || key == "vectors")
    {
      words.resize(4);
      return words;
    }
    header.Set(key, Trimmed(Lowered(*line).substr(key.size())));
    if ((key == "dataset" && header.Text(key) != "structured_points") || key == "cell_data" || key == "field" ||
        key == "tensors")
    {
      throw Error("VTK's '" + *line + "' is not supported. Only structured points with scalars or vectors are.");
    }
  }
  throw Error("the file is truncated: it ends before the pixels start.");
}

struct VtkFile : PlainFile
{
  void
  Read(int volume, int64_t begin, int64_t end, char * pixels) override
  {
    PlainFile::Read(volume, begin, end, pixels);
    auto * const values = reinterpret_cast<float *>(pixels);
    std::for_each_n(values,
                    isInBytes ? (end - begin) * geometry.grid.PixelsPerSlice() * samples : 0,
                    [](float & value) { value = std::round(value * UINT8_MAX); });
  }

  bool isInBytes{}; ///< The text has them as shares of 255.
};
} // namespace

std::unique_ptr<ImageFile>
OpenVtk(const Path & path)
{
  TextHeader                     header(path);
  const std::vector<std::string> words = ReadFields(header);
  if (header.Has("ascii") == header.Has("binary"))
  {
    throw Error("the header says neither ASCII nor BINARY.");
  }
  auto file = std::make_unique<VtkFile>();
  file->encoding = header.Has("ascii") ? Encoding::Decimal : Encoding::Raw;
  file->isSwapped = !IsBigEndian();

  const std::string spacing = header.FirstOf({ "spacing", "aspect_ratio" });
  for (int axis = 0; axis < NumberOfAxes; ++axis)
  {
    Point step{};
    step[axis] = header.Has(spacing) ? header.Numbers(spacing, NumberOfAxes)[axis] : 1.0;
    file->geometry.grid.size[axis] = WholeNumber(header.Numbers("dimensions", NumberOfAxes)[axis], "dimensions", 1);
    file->geometry.dimension = axis < 2 || file->geometry.grid.size[axis] > 1 ? axis + 1 : 2;
    if (axis < file->geometry.dimension)
    {
      file->SetStep(axis, step);
      file->geometry.origin[axis] = header.Has("origin") ? header.Numbers("origin", NumberOfAxes)[axis] : 0.0;
    }
  }

  // Colours are bytes, or reals from 0 to 1 in a text file.
  const bool        isColours = words[0] == "color_scalars";
  const std::string count = isColours ? words[2] : words[0] == "vectors" ? "3" : words[3];
  file->type = !isColours ? TypeOf(words[2]) : header.Has("ascii") ? ScalarType::Float : ScalarType::UInt8;
  file->samples = count.empty() ? 1 : static_cast<int>(WholeNumberIn(count, "number of components", 1, MostComponents));
  file->isColour = isColours && (file->samples == 3 || file->samples == 4);
  file->GuessColour();
  uint64_t start = header.Position();
  if (words[0] == "scalars" && StartsWith(Lowered(header.NextLine().value_or("")), "lookup_table"))
  {
    start = header.Position();
  }
  file->geometry.millimetresPerUnit = 1.0;
  file->mayHaveTrailer = true;
  file->isInBytes = isColours && header.Has("ascii");
  file->parts = { { path, start, 0 } };
  file->Verify();
  return file;
}
} // namespace itk::icseg::command
