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
#include "output/segments/icsegDicomSeg.h"

#include "input/dicom/icsegDcmtk.h"
#include "output/icsegOutputFiles.h"

#include <dcmtk/dcmiod/cielabutil.h>

#include <numeric>
#include <sstream>

namespace itk::icseg::command
{

namespace
{
/** Each segment costs a whole frame on each slice that it meets, and viewers list them all. */
constexpr size_t MostSegments = 255;

constexpr size_t LongString = 64;

DcmDataset
HeaderOf(const Path & path)
{
  return LoadDicom(path, DCM_PixelData);
}

using Values = std::initializer_list<std::pair<DcmTagKey, std::string>>;

DcmItem &
Put(DcmItem & item, Values values)
{
  for (const auto & [tag, text] : values)
  {
    Check(item.putAndInsertString(tag, text.c_str()));
  }
  return item;
}

DcmItem &
Append(DcmItem & parent, const DcmTagKey & sequence, Values values = {})
{
  constexpr int NewItem = -2;
  DcmItem *     item = nullptr;
  Check(parent.findOrCreateSequenceItem(sequence, item, NewItem));
  return Put(*item, values);
}

/** DICOM's short texts have no backslash or control character, and a limit in length. */
std::string
Shortened(std::string text, size_t bytes)
{
  std::replace(text.begin(), text.end(), '\\', '/');
  std::replace_if(
    text.begin(), text.end(), [](unsigned char letter) { return letter < ' '; }, ' ');
  while (bytes < text.size() && (text[bytes] & 0xC0) == 0x80)
  {
    --bytes;
  }
  return text.substr(0, bytes);
}

DcmItem &
AppendCode(DcmItem & parent, const DcmTagKey & sequence, const Code & code)
{
  constexpr size_t ShortString = 16;
  return Append(parent,
                sequence,
                { { code.value.size() > ShortString ? DCM_LongCodeValue : DCM_CodeValue, code.value },
                  { DCM_CodingSchemeDesignator, Shortened(code.scheme, ShortString) },
                  { DCM_CodeMeaning, Shortened(code.meaning, LongString) } });
}

/** A decimal string has at most 16 characters. */
std::string
Decimals(const std::vector<double> & numbers)
{
  std::ostringstream out;
  out.precision(9);
  std::for_each(numbers.begin(), numbers.end(), [&](double number) { out << '\\' << number + 0.0; });
  return out.str().substr(1);
}

std::string
NewUid()
{
  std::array<char, 100> uid{};
  return dcmGenerateUniqueIdentifier(uid.data());
}

/** The patient and the study are the source's. They are converted to UTF-8, or else keep their bytes and their
 * character set, in which our own text must then be ASCII. */
void
CopyIdentity(DcmDataset & data, DcmDataset & first, const std::string & ownText)
{
  const std::string                characterSet = TextOf(first, DCM_SpecificCharacterSet);
  std::map<DcmTagKey, std::string> texts;
  for (const DcmTagKey & tag : { DCM_PatientName,
                                 DCM_PatientID,
                                 DCM_PatientBirthDate,
                                 DCM_PatientSex,
                                 DCM_StudyInstanceUID,
                                 DCM_StudyDate,
                                 DCM_StudyTime,
                                 DCM_StudyID,
                                 DCM_AccessionNumber,
                                 DCM_ReferringPhysicianName,
                                 DCM_IssuerOfPatientID,
                                 DCM_StudyDescription })
  {
    texts[tag] = TextOf(first, tag);
  }
  const bool converts =
    std::all_of(texts.begin(), texts.end(), [&](const auto & text) { return InUtf8(text.second, characterSet); });
  if (!converts && !IsAscii(ownText))
  {
    throw Error("the patient's or study's text cannot be converted from the character set '" + characterSet +
                "', so the names of the segments must be in ASCII. Give them with --label-name, or use .seg.nrrd.");
  }
  for (const auto & [tag, text] : texts)
  {
    Put(data, { { tag, converts ? InUtf8(text, characterSet).value_or("") : text } });
  }
  if (converts || !characterSet.empty())
  {
    Put(data, { { DCM_SpecificCharacterSet, converts ? "ISO_IR 192" : characterSet } });
  }
}

std::string
WordsOf(const std::array<Code, SegmentStyle::NumberOfRoles> & codes)
{
  std::string words;
  std::for_each(
    codes.begin(), codes.end(), [&](const Code & code) { words += code.scheme + code.value + code.meaning; });
  return words;
}

void
VerifyCount(size_t count)
{
  if (count > MostSegments)
  {
    throw Error("a DICOM Segmentation of " + std::to_string(count) +
                " labels would be too large for viewers, and the limit is " + std::to_string(MostSegments) +
                ". Ask for fewer, as with --box or --object-weight, or use .seg.nrrd.");
  }
}

void
Verify(const ImageFile & source, size_t count, const LabelNames & names, const SegmentStyles & styles)
{
  if (source.dicomSlices.empty())
  {
    throw Error(
      "a DICOM Segmentation needs a DICOM input, whose slices it refers to, and not a mosaic. Use .seg.nrrd.");
  }
  VerifyCount(count);
  DcmDataset header = HeaderOf(source.dicomSlices.front().first);
  // One picture, such as a radiograph, needs no frame of reference.
  for (const DcmTagKey & tag : { DCM_SOPClassUID,
                                 DCM_SOPInstanceUID,
                                 DCM_StudyInstanceUID,
                                 DCM_SeriesInstanceUID,
                                 source.geometry.grid.size[2] > 1 ? DCM_FrameOfReferenceUID : DCM_SOPInstanceUID })
  {
    if (TextOf(header, tag).empty())
    {
      throw Error(std::string("a DICOM Segmentation must refer to the input's ") + DcmTag(tag).getTagName() +
                  ", which is missing or empty. Use .seg.nrrd.");
    }
  }
  std::string ownText;
  std::for_each(names.begin(), names.end(), [&](const auto & name) { ownText += name.second; });
  std::for_each(styles.begin(), styles.end(), [&](const auto & style) { ownText += WordsOf(style.second.codes); });
  DcmDataset trial;
  CopyIdentity(trial, header, ownText);
}

/** The frame of reference and any loss are the source's, and the series is new. */
void
AddSeries(DcmDataset & data, DcmDataset & first)
{
  if (const std::string frame = TextOf(first, DCM_FrameOfReferenceUID); frame.empty())
  {
    Put(data, { { DCM_PatientOrientation, TextOf(first, DCM_PatientOrientation) } });
  }
  else
  {
    const std::string indicator = TextOf(first, DCM_PositionReferenceIndicator);
    Put(
      data,
      { { DCM_FrameOfReferenceUID, frame }, { DCM_PositionReferenceIndicator, IsAscii(indicator) ? indicator : "" } });
  }
  const bool isLossy = TextOf(first, DCM_LossyImageCompression) == "01";
  for (const DcmTagKey & tag : { DCM_LossyImageCompressionRatio, DCM_LossyImageCompressionMethod })
  {
    if (isLossy && first.tagExistsWithValue(tag))
    {
      first.findAndInsertCopyOfElement(tag, &data);
    }
  }
  OFString date;
  OFString time;
  DcmDate::getCurrentDate(date);
  DcmTime::getCurrentTime(time);
  Put(data,
      { { DCM_SOPClassUID, UID_SegmentationStorage },
        { DCM_SOPInstanceUID, NewUid() },
        { DCM_SeriesInstanceUID, NewUid() },
        { DCM_Modality, "SEG" },
        { DCM_SeriesNumber, "300" },
        { DCM_SeriesDescription, "Segmentation" },
        { DCM_InstanceNumber, "1" },
        { DCM_ContentDate, date.c_str() },
        { DCM_ContentTime, time.c_str() },
        { DCM_Manufacturer, Signature },
        { DCM_ManufacturerModelName, "icseg" },
        { DCM_DeviceSerialNumber, "0" },
        { DCM_SoftwareVersions, ICSEG_VERSION },
        { DCM_ContentLabel, "SEGMENTATION" },
        { DCM_ContentDescription, "" },
        { DCM_ContentCreatorName, "" },
        { DCM_LossyImageCompression, isLossy ? "01" : "00" } });
}

void
AddLayout(DcmDataset & data, const ImageFile & source, bool overlaps)
{
  const Geometry & geometry = source.geometry;
  const bool       isPlaced = !source.frameOfReference.empty();
  const auto & [across, down, onward] = geometry.axes;
  const Point &     spacing = geometry.grid.spacing;
  const std::string between = Decimals({ spacing[2] * std::abs(Dot(onward, Cross(across, down))) });
  Put(data,
      { { DCM_ImageType, "DERIVED\\PRIMARY" },
        { DCM_SegmentationType, "BINARY" },
        { DCM_SegmentsOverlap, overlaps ? "YES" : "NO" },
        { DCM_SamplesPerPixel, "1" },
        { DCM_PhotometricInterpretation, "MONOCHROME2" },
        { DCM_Rows, std::to_string(geometry.grid.size[1]) },
        { DCM_Columns, std::to_string(geometry.grid.size[0]) },
        { DCM_BitsAllocated, "1" },
        { DCM_BitsStored, "1" },
        { DCM_HighBit, "0" },
        { DCM_PixelRepresentation, "0" } });
  DcmItem & shared = Append(data, DCM_SharedFunctionalGroupsSequence);
  if (isPlaced || geometry.millimetresPerUnit > 0)
  {
    Append(shared,
           DCM_PixelMeasuresSequence,
           { { DCM_PixelSpacing, Decimals({ spacing[1], spacing[0] }) },
             { DCM_SliceThickness, between },
             { DCM_SpacingBetweenSlices, between } });
  }
  std::vector indices{ std::pair(DCM_ReferencedSegmentNumber, DCM_SegmentIdentificationSequence) };
  if (isPlaced)
  {
    Append(
      shared,
      DCM_PlaneOrientationSequence,
      { { DCM_ImageOrientationPatient, Decimals({ across[0], across[1], across[2], down[0], down[1], down[2] }) } });
    indices.emplace_back(DCM_ImagePositionPatient, DCM_PlanePositionSequence);
  }

  const std::string organisation = NewUid();
  Append(data, DCM_DimensionOrganizationSequence, { { DCM_DimensionOrganizationUID, organisation } });
  for (const auto & [index, group] : indices)
  {
    DcmItem & dimension = Append(data, DCM_DimensionIndexSequence, { { DCM_DimensionOrganizationUID, organisation } });
    Check(dimension.putAndInsertTagKey(DCM_DimensionIndexPointer, index));
    Check(dimension.putAndInsertTagKey(DCM_FunctionalGroupPointer, group));
  }
}

void
AddSegment(DcmDataset & data, const Segment & segment, size_t number)
{
  Colour lab{};
  IODCIELabUtil::rgb2DicomLab(lab[0], lab[1], lab[2], segment.colour[0], segment.colour[1], segment.colour[2]);
  DcmItem & item = Append(data,
                          DCM_SegmentSequence,
                          { { DCM_SegmentNumber, std::to_string(number) },
                            { DCM_SegmentLabel, Shortened(segment.name, LongString) },
                            { DCM_SegmentDescription, "Label " + std::to_string(segment.label) },
                            { DCM_SegmentAlgorithmType, "SEMIAUTOMATIC" },
                            { DCM_SegmentAlgorithmName, "icseg" },
                            { DCM_RecommendedDisplayCIELabValue,
                              Decimals({ std::round(lab[0]), std::round(lab[1]), std::round(lab[2]) }) } });
  DcmItem * modified = nullptr;
  for (int role = 0; role < SegmentStyle::NumberOfRoles; ++role)
  {
    const bool isRequired = role == SegmentStyle::Category || role == SegmentStyle::Type;
    const Code code =
      segment.codes[role].value.empty() && isRequired ? Code{ "SCT", "85756007", "Tissue" } : segment.codes[role];
    DcmItem * parent = IsModifier(role) ? modified : &item;
    modified = parent == nullptr || code.value.empty() ? nullptr : &AppendCode(*parent, CodeSequences[role], code);
  }
}

struct Reference
{
  std::string kind;
  std::string instance;
  bool        hasSeveralFrames{};
};
using References = std::map<Path, Reference>;

/** `rank` counts the slices that have frames, from 1. */
void
AddFrame(DcmDataset &       data,
         const ImageFile &  source,
         const References & references,
         size_t             number,
         int64_t            slice,
         int64_t            rank)
{
  const auto & [path, frameInFile] = source.dicomSlices[slice];
  const Point position = source.geometry.ToPhysical({ 0, 0, static_cast<double>(slice) });
  DcmItem &   frame = Append(data, DCM_PerFrameFunctionalGroupsSequence);
  DcmItem &   derivation = Append(frame, DCM_DerivationImageSequence);
  DcmItem &   image = Append(derivation,
                           DCM_SourceImageSequence,
                           { { DCM_ReferencedSOPClassUID, references.at(path).kind },
                               { DCM_ReferencedSOPInstanceUID, references.at(path).instance },
                               { DCM_SpatialLocationsPreserved, "YES" } });
  if (references.at(path).hasSeveralFrames)
  {
    Put(image, { { DCM_ReferencedFrameNumber, std::to_string(frameInFile + 1) } });
  }
  AppendCode(
    image, DCM_PurposeOfReferenceCodeSequence, { "DCM", "121322", "Source image for image processing operation" });
  AppendCode(derivation, DCM_DerivationCodeSequence, { "DCM", "113076", "Segmentation" });
  const bool isPlaced = !source.frameOfReference.empty();
  Append(frame,
         DCM_FrameContentSequence,
         { { DCM_DimensionIndexValues, std::to_string(number) + (isPlaced ? '\\' + std::to_string(rank) : "") } });
  if (isPlaced)
  {
    Append(frame,
           DCM_PlanePositionSequence,
           { { DCM_ImagePositionPatient, Decimals({ position.begin(), position.end() }) } });
  }
  Append(frame, DCM_SegmentIdentificationSequence, { { DCM_ReferencedSegmentNumber, std::to_string(number) } });
}

void
Write(const Path &                      path,
      const ImageFile &                 source,
      const std::vector<Segmentation> & layers,
      const std::vector<Segment> &      given)
{
  const Grid & grid = source.geometry.grid;
  VerifyCount(given.size());
  DcmFileFormat file;
  DcmDataset &  data = *file.getDataset();
  DcmDataset    first = HeaderOf(source.dicomSlices.front().first);
  std::string   ownText;
  std::for_each(
    given.begin(), given.end(), [&](const Segment & segment) { ownText += segment.name + WordsOf(segment.codes); });
  CopyIdentity(data, first, ownText);
  AddSeries(data, first);
  AddLayout(data, source, layers.size() > 1);

  References references;
  DcmItem &  series =
    Append(data, DCM_ReferencedSeriesSequence, { { DCM_SeriesInstanceUID, TextOf(first, DCM_SeriesInstanceUID) } });
  for (const auto & slice : source.dicomSlices)
  {
    if (references.count(slice.first) == 0)
    {
      DcmDataset header = HeaderOf(slice.first);
      const auto & [kind, instance, hasSeveralFrames] =
        references[slice.first] = { TextOf(header, DCM_SOPClassUID),
                                    TextOf(header, DCM_SOPInstanceUID),
                                    NumberIn(TextOf(header, DCM_NumberOfFrames)).value_or(1) > 1 };
      Append(series,
             DCM_ReferencedInstanceSequence,
             { { DCM_ReferencedSOPClassUID, kind }, { DCM_ReferencedSOPInstanceUID, instance } });
    }
  }

  // The format needs a segment and a frame, even if they are empty. Bits run on from frame to frame, the lowest first.
  const std::vector<Segment> segments =
    given.empty() ? std::vector<Segment>{ { 1, "Nothing found", {}, Box::OfRun({}, 1) } } : given;
  std::vector<int64_t> ranks(grid.size[2]);
  for (const Segment & segment : segments)
  {
    std::fill(ranks.begin() + segment.bounds.begin[2], ranks.begin() + segment.bounds.end[2], 1);
  }
  std::partial_sum(ranks.begin(), ranks.end(), ranks.begin());
  const int64_t      area = grid.size[0] * grid.size[1];
  std::vector<Uint8> bits;
  int64_t            frames = 0;
  for (size_t number = 1; number <= segments.size(); ++number)
  {
    const Segment & segment = segments[number - 1];
    AddSegment(data, segment, number);
    for (Box slice = segment.bounds; slice.begin[2] < segment.bounds.end[2]; ++slice.begin[2], ++frames)
    {
      slice.end[2] = slice.begin[2] + 1;
      bits.resize(((frames + 1) * area + 15) / 16 * 2);
      if (bits.size() > INT32_MAX)
      {
        throw Error("the DICOM Segmentation would be past the limit of 2 GiB. Ask for fewer labels, or use .seg.nrrd.");
      }
      AddFrame(data, source, references, number, slice.begin[2], ranks[slice.begin[2]]);
      layers[segment.layer].ForEachRun(slice, [&](const Coordinates & start, int64_t length, uint32_t label) {
        for (int64_t bit = frames * area + start[1] * grid.size[0] + start[0]; label == segment.label && length-- > 0;
             ++bit)
        {
          bits[bit / 8] |= 1 << bit % 8;
        }
      });
    }
  }
  Put(data, { { DCM_NumberOfFrames, std::to_string(frames) } });
  Check(data.putAndInsertUint8Array(DCM_PixelData, bits.data(), bits.size()));
  errno = 0;
  const OFCondition saved = file.saveFile(path.c_str(), EXS_LittleEndianExplicit);
  VerifyDiskTookIt();
  Check(saved);
}
} // namespace

extern "C" const DicomSegModule icsegDicomSeg{ Verify, Write };

} // namespace itk::icseg::command
