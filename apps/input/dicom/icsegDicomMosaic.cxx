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
#include "input/dicom/icsegDicomMosaic.h"

#include "input/dicom/icsegDicomTags.h"

#include "gdcmCSAHeader.h"

#include <cmath>

namespace itk::icseg::command
{
namespace
{
constexpr int64_t MostTiles = 4096;

int64_t
TilesAcross(size_t count)
{
  return static_cast<int64_t>(std::ceil(std::sqrt(static_cast<double>(count))));
}

std::vector<double>
NumbersOf(gdcm::CSAHeader & header, const char * name)
{
  const gdcm::ByteValue * value =
    header.FindCSAElementByName(name) ? header.GetCSAElementByName(name).GetByteValue() : nullptr;
  std::string text = value == nullptr ? "" : std::string(value->GetPointer(), value->GetLength());
  std::replace(text.begin(), text.end(), '\0', ' ');
  return NumbersIn(text, name, "\\ ");
}

/** Siemens places the picture as if it were one wide slice, and only its private header says which way the rest go. */
std::vector<Point>
PlacesOfSiemens(const DicomFrame & picture, const gdcm::DataSet & data)
{
  gdcm::CSAHeader          header;
  const gdcm::PrivateTag & tag = gdcm::CSAHeader::GetCSAImageHeaderInfoTag();
  if (!picture.hasPosition || !Tags(data).Has(SpacingBetweenSlices) || !data.FindDataElement(tag) ||
      !header.LoadFromDataElement(data.GetDataElement(tag)))
  {
    return {};
  }
  const std::vector<double> count = NumbersOf(header, "NumberOfImagesInMosaic");
  const std::vector<double> way = NumbersOf(header, "SliceNormalVector");
  if (count.empty() || way.size() != NumberOfAxes)
  {
    return {};
  }
  std::vector<Point> places(WholeNumber(count.front(), "number of slices in the mosaic", 1, MostTiles));
  const double       inset = (1 - 1 / static_cast<double>(TilesAcross(places.size()))) / 2;
  const Point        first = Moved(
    Moved(picture.position, picture.across, inset * picture.spacing[0] * static_cast<double>(picture.file->columns)),
    picture.down,
    inset * picture.spacing[1] * static_cast<double>(picture.file->rows));
  const double step = std::copysign(picture.spacing[2], Dot({ way[0], way[1], way[2] }, picture.Normal()));
  for (size_t tile = 0; tile < places.size(); ++tile)
  {
    places[tile] = Moved(first, picture.Normal(), step * static_cast<double>(tile));
  }
  return places;
}

std::vector<Point>
PlacesOfUnitedImaging(const Tags & tags)
{
  const auto         items = tags.Sequence(MosaicPlaces);
  std::vector<Point> places;
  for (size_t index = 1; items && index <= items->GetNumberOfItems(); ++index)
  {
    const std::vector<double> place = Tags(items->GetItem(index).GetNestedDataSet()).Numbers(Position, NumberOfAxes);
    if (place.empty())
    {
      return {};
    }
    places.push_back({ place[0], place[1], place[2] });
  }
  return places;
}
} // namespace

bool
IsMosaic(const gdcm::DataSet & data)
{
  // An enhanced file may keep the word in its type after the scanner has unpacked it.
  const Tags        tags(data);
  const std::string type = tags.Text(ImageType);
  return (type.find("VFRAME") != std::string::npos || type.find("MOSAIC") != std::string::npos) &&
         !tags.Has(PerFrameGroups);
}

std::vector<DicomFrame>
TilesOf(const DicomFrame & picture, const gdcm::DataSet & data)
{
  const Tags               tags(data);
  const bool               isSquare = !tags.Has(MosaicPlaces);
  const std::vector<Point> places = isSquare ? PlacesOfSiemens(picture, data) : PlacesOfUnitedImaging(tags);
  const auto               count = static_cast<int64_t>(places.size());
  const int64_t            across = std::max<int64_t>(TilesAcross(places.size()), 1);
  const int64_t            down = isSquare ? across : (count + across - 1) / across;

  const auto file = std::make_shared<DicomFile>(*picture.file);
  DicomFrame frame = picture;
  frame.file = file;
  if (count == 0 || file->numberOfFrames > 1 || file->columns % across != 0 || file->rows % down != 0)
  {
    file->obstacle = "it is a mosaic whose private tags do not say where its slices lie. Export it with those tags.";
    return { frame };
  }
  file->tiles = { across, down };
  file->columns /= across;
  file->rows /= down;
  file->numberOfFrames = count;
  frame.hasPosition = true;
  std::vector<DicomFrame> frames(count, frame);
  for (int64_t tile = 0; tile < count; ++tile)
  {
    frames[tile].number = tile;
    frames[tile].position = places[tile];
  }
  return frames;
}

DicomFile
PictureOf(const DicomFile & mosaic)
{
  DicomFile picture = mosaic;
  picture.columns *= mosaic.tiles[0];
  picture.rows *= mosaic.tiles[1];
  picture.numberOfFrames = 1;
  picture.tiles = { 1, 1 };
  return picture;
}

void
Untile(const DicomFile & mosaic, const char * picture, char * slices)
{
  const auto bytes = static_cast<int64_t>(SizeOf(mosaic.type)) * mosaic.samples * mosaic.columns;
  const auto across = mosaic.tiles[0];
  for (int64_t tile = 0; tile < mosaic.numberOfFrames; ++tile)
  {
    for (int64_t row = 0; row < mosaic.rows; ++row)
    {
      slices =
        std::copy_n(picture + ((tile / across * mosaic.rows + row) * across + tile % across) * bytes, bytes, slices);
    }
  }
}
} // namespace itk::icseg::command
