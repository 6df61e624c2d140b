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
#include "input/tiff/icsegTiffAxes.h"

#include "common/icsegText.h"
#include "common/icsegUnits.h"

#include <expat.h>
#include <nlohmann/json.hpp>

#include <map>
#include <numeric>
#include <set>
#include <utility>

namespace itk::icseg::command
{
namespace
{
using Fields = std::map<std::string, std::string>;

/** An axis of pages, named Z for slices, T for time, and C or anything else for channels. */
struct PageAxis
{
  char    name;
  int64_t size;
};

/** In millimetres. A unit that is no length, such as "pixel", leaves numbers as they are. */
double
LengthOf(const std::string & unit)
{
  return MillimetresIn(unit).value_or(1.0);
}

int64_t
CountOf(const Fields & fields, const std::string & key, int64_t fallback, int64_t lowest = 1)
{
  return fields.count(key) > 0 ? WholeNumberIn(fields.at(key), key, lowest, INT32_MAX) : fallback;
}

double
LengthIn(const Fields & fields, const std::string & key, const std::string & unit)
{
  return std::abs(NumberIn(fields.count(key) > 0 ? fields.at(key) : "").value_or(0.0)) * LengthOf(unit);
}

/** Lists the planes in the order of `axes`, of which the first runs fastest. */
TiffAxes
Arrange(const std::vector<PageAxis> & axes, int64_t available)
{
  TiffAxes result;
  int64_t  planes = 1;
  // Slices, channels and time points.
  std::array<int64_t, 3> sizes{ 1, 1, 1 };
  std::array<int64_t, 3> strides{};
  for (const auto & [name, size] : axes)
  {
    if (size > available / planes)
    {
      throw Error("the file is truncated, or is one of several: its description promises more than its " +
                  std::to_string(available) + " pages.");
    }
    const size_t kind = name == 'Z' ? 0 : name == 'T' ? 2 : 1;
    if (size > 1 && std::exchange(sizes[kind], size) > 1)
    {
      throw Error("the pages have more axes than slices, channels and time points. Extract one volume.");
    }
    strides[kind] = size > 1 ? planes : strides[kind];
    planes *= size;
  }
  result.slices = sizes[0];
  result.volumes =
    static_cast<int>(WholeNumber(static_cast<double>(sizes[1] * sizes[2]), "number of volumes", 1, MostComponents));
  result.timePoints = static_cast<int>(sizes[2]);
  result.volumesAre = sizes[1] > 1 ? "channels" : "time points";
  Box{ {}, sizes }.ForEachPixel([&](const Coordinates & plane) {
    result.pages.push_back(std::inner_product(plane.begin(), plane.end(), strides.begin(), int64_t{}));
  });
  return result;
}

TiffAxes
ReadImageJ(const std::string & description, const TiffPages & pages)
{
  Fields fields;
  for (const std::string & line : Words(description, "\r\n"))
  {
    fields[Trimmed(line.substr(0, line.find('=')))] = Trimmed(line.substr(line.find('=') + 1));
  }
  const int64_t channels = CountOf(fields, "channels", 1);
  const int64_t frames = CountOf(fields, "frames", 1);
  const int64_t images = CountOf(fields, "images", 1);
  const int64_t slices = CountOf(fields, "slices", std::max<int64_t>(images / channels / frames, 1));
  TiffAxes      axes = Arrange({ { 'C', channels }, { 'Z', slices }, { 'T', frames } },
                          pages.count == 1 ? std::max<int64_t>(pages.mostThatFit, 1) : pages.count);
  if (const auto described = static_cast<int64_t>(axes.pages.size()); described < pages.count)
  {
    axes = described == 1 ? Arrange({ { 'Z', pages.count } }, pages.count)
                          : throw Error("the file has more pages than its ImageJ description tells of.");
  }
  const bool isCalibrated = fields.count("unit") + fields.count("spacing") > 0;
  axes.resolutionUnit = isCalibrated ? LengthOf(fields["unit"]) : 0.0;
  axes.aspect = fields.count("yunit") > 0 ? LengthOf(fields["yunit"]) / LengthOf(fields["unit"]) : 1.0;
  axes.hasUnit = MillimetresIn(fields["unit"]).has_value();
  fields.emplace("spacing", isCalibrated ? "1" : "0");
  if (fields.count("cf") > 0)
  {
    if (fields["cf"] != "0")
    {
      throw Error("ImageJ's calibration by a curve is not supported. Convert the image to 32 bits in ImageJ.");
    }
    axes.intercept = NumberIn(fields["c0"]).value_or(0.0);
    axes.slope = NumberIn(fields["c1"]).value_or(1.0);
  }
  axes.spacing[2] = LengthIn(fields, "spacing", fields[fields.count("zunit") > 0 ? "zunit" : "unit"]);
  axes.mayBeOneDirectory = axes.holdsMeasurements = true;
  return axes;
}

struct OmeImage
{
  std::string           name;
  Fields                pixels;
  std::vector<Fields>   blocks;
  std::set<std::string> files;
  std::string           uuid{}; ///< Of the file that holds its planes.
};

std::vector<OmeImage>
ParseOme(const std::string & description)
{
  std::vector<OmeImage>                                         images;
  const std::unique_ptr<XML_ParserStruct, void (*)(XML_Parser)> parser(XML_ParserCreate(nullptr), XML_ParserFree);
  XML_SetUserData(parser.get(), &images);
  XML_SetStartElementHandler(parser.get(), [](void * data, const char * tag, const char ** attributes) {
    auto &            found = *static_cast<std::vector<OmeImage> *>(data);
    const std::string element = Words(std::string(":-:") + tag, ":").back();
    Fields            fields;
    for (; *attributes != nullptr; attributes += 2)
    {
      fields[attributes[0]] = attributes[1];
    }
    if (element == "Image")
    {
      found.push_back({ fields["Name"], {}, {}, {} });
    }
    else if (!found.empty() && element == "Pixels")
    {
      found.back().pixels = fields;
    }
    else if (!found.empty() && element == "TiffData")
    {
      found.back().blocks.push_back(fields);
    }
    else if (!found.empty() && element == "UUID")
    {
      found.back().files.insert(fields["FileName"]);
    }
  });
  XML_SetCharacterDataHandler(parser.get(), [](void * data, const char * text, int length) {
    auto & found = *static_cast<std::vector<OmeImage> *>(data);
    if (const std::string word = Trimmed({ text, text + length });
        !found.empty() && !found.back().files.empty() && StartsWith(word, "urn:uuid:"))
    {
      found.back().uuid = word;
    }
  });
  if (XML_Parse(parser.get(), description.data(), static_cast<int>(description.size()), 1) != XML_STATUS_OK)
  {
    throw Error("its OME-XML is truncated or damaged.");
  }
  const auto isElsewhere = [](const OmeImage & image) { return image.files.size() > 1; };
  if (images.empty() || std::any_of(images.begin(), images.end(), isElsewhere))
  {
    throw Error("an OME-TIFF that is spread over several files is not supported. Save it as one file.");
  }
  return images;
}

TiffAxes
ReadOme(const std::string & description, const TiffPages & pages, const std::string & series)
{
  std::vector<OmeImage>    images = ParseOme(description);
  std::vector<std::string> names(images.size());
  std::transform(
    images.begin(), images.end(), names.begin(), [](const OmeImage & image) { return '"' + image.name + '"'; });
  OmeImage & image = images[ChooseSeries(names, series)];
  if (const size_t root = description.find("UUID=\"");
      !image.uuid.empty() && root != std::string::npos &&
      description.compare(root + 6, image.uuid.size(), image.uuid) != 0)
  {
    throw Error("the image " + image.name + " lies in another file, " + *image.files.begin() + ". Open that one.");
  }

  std::string order = image.pixels["DimensionOrder"];
  if (order.size() != 5 || !std::is_permutation(order.begin() + 2, order.end(), "ZCT"))
  {
    throw Error("the OME DimensionOrder '" + order + "' is not supported.");
  }
  std::vector<PageAxis> pageAxes;
  for (const char name : order.erase(0, 2))
  {
    const int64_t size = CountOf(image.pixels, std::string("Size") + name, 1);
    pageAxes.push_back({ name, name == 'C' ? std::max<int64_t>(size / pages.samples, 1) : size });
  }
  TiffAxes axes = Arrange(pageAxes, pages.count);

  // Each block puts some planes, counted in that order, on consecutive pages.
  const auto           planes = static_cast<int64_t>(axes.pages.size());
  std::vector<int64_t> pageOfPlane(planes, -1);
  image.blocks.resize(std::max<size_t>(image.blocks.size(), 1));
  for (const Fields & block : image.blocks)
  {
    int64_t first = 0;
    for (auto axis = pageAxes.rbegin(); axis != pageAxes.rend(); ++axis)
    {
      first = std::min(first * axis->size + CountOf(block, std::string("First") + axis->name, 0, 0), planes);
    }
    const int64_t page = CountOf(block, "IFD", 0, 0);
    const int64_t count =
      std::min(CountOf(block, "PlaneCount", CountOf(block, "NumPlanes", block.count("IFD") > 0 ? 1 : planes, 0), 0),
               planes - first);
    std::iota(pageOfPlane.begin() + first, pageOfPlane.begin() + first + count, page);
  }
  for (int64_t & page : axes.pages)
  {
    page = pageOfPlane[page];
    if (page < 0 || page >= pages.count)
    {
      throw Error("a plane that the OME-XML tells of is missing from the file.");
    }
  }
  for (int axis = 0; axis < NumberOfAxes; ++axis)
  {
    const std::string key = std::string("PhysicalSize") + "XYZ"[axis];
    const double      length = LengthIn(image.pixels, key, image.pixels.emplace(key + "Unit", "um").first->second);
    axes.hasUnit = axes.hasUnit || length > 0;
    axes.spacing[axis] = length > 0 ? length : axes.spacing[0];
  }
  axes.holdsMeasurements = true;
  return axes;
}

/** tifffile notes the shape of the array that it was given, and its axes if it was told them. */
TiffAxes
ReadShape(const nlohmann::json & note, const TiffPages & pages)
{
  const nlohmann::json & shape = note["shape"];
  const bool             isNamed =
    note.contains("axes") && note["axes"].is_string() && note["axes"].get<std::string>().size() == shape.size();
  std::string           names = isNamed ? note["axes"].get<std::string>() : std::string(shape.size(), 'Q');
  std::vector<PageAxis> axes;
  for (size_t index = shape.size(); index-- > 0;)
  {
    const char name = names[index] == 'Q' || names[index] == 'I' ? 'Z' : names[index];
    axes.push_back({ name, WholeNumber(shape[index].is_number() ? shape[index].get<double>() : 0.0, "shape", 1) });
  }
  // The fastest axes lie within a page. A last one of size 1 is taken for its samples.
  const bool hasSamples = pages.samples > 1 || (axes.size() > 2 && axes.front().size == 1 && names.back() != 'X');
  axes.erase(axes.begin(), axes.begin() + std::min<ptrdiff_t>(hasSamples ? 3 : 2, static_cast<ptrdiff_t>(axes.size())));
  if (std::count_if(axes.begin(), axes.end(), [](const PageAxis & axis) { return axis.name == 'Z' && axis.size > 1; }) >
      1)
  {
    throw Error("the pages have two axes, and the file does not say which holds the slices and which the channels or "
                "time points. Save it with its axes, and use --channels.");
  }
  TiffAxes result = Arrange(axes, pages.count == 1 ? std::max<int64_t>(pages.mostThatFit, 1) : pages.count);
  if (static_cast<int64_t>(result.pages.size()) < pages.count)
  {
    result = result.pages.size() == 1 ? Arrange({ { 'Z', pages.count } }, pages.count)
                                      : throw Error("the file holds several arrays, which is not supported. Save one.");
  }
  result.mayBeOneDirectory = true;
  return result;
}
} // namespace

TiffAxes
ReadTiffAxes(const std::string & description, const TiffPages & pages, const std::string & series)
{
  if (description.find("<OME") != std::string::npos || description.find(":OME ") != std::string::npos)
  {
    return ReadOme(description, pages, series);
  }
  ChooseSeries({ "its only image" }, series);
  if (StartsWith(description, "ImageJ=") || StartsWith(description, "SCIFIO="))
  {
    return ReadImageJ(description, pages);
  }
  constexpr size_t LongestNote = 1 << 20;
  const auto       note = nlohmann::json::parse(description.size() < LongestNote ? description : "", nullptr, false);
  return note.is_object() && note.contains("shape") && note["shape"].is_array()
           ? ReadShape(note, pages)
           : Arrange({ { 'Z', pages.count } }, pages.count);
}
} // namespace itk::icseg::command
