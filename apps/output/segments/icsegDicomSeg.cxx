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

#include "output/icsegOutputFiles.h"

#include <dcmtk/dcmdata/dctk.h>
#include <dcmtk/dcmiod/cielabutil.h>

#include <sstream>

namespace itk::icseg::command
{

namespace
{
/** Each segment costs a whole frame on each slice that it meets, and viewers list them all. */
constexpr size_t MostSegments = 255;

void
Check(const OFCondition & condition)
{
  if (condition.bad())
  {
    throw Error(std::string("DCMTK reports: ") + condition.text());
  }
}

DcmDataset
HeaderOf(const Path & path)
{
  if (!dcmDataDict.isDictionaryLoaded())
  {
    throw Error("DCMTK has no data dictionary. Set DCMDICTPATH to its dicom.dic.");
  }
  DcmFileFormat file;
  Check(
    file.loadFileUntilTag(path.c_str(), EXS_Unknown, EGL_noChange, DCM_MaxReadLength, ERM_autoDetect, DCM_PixelData));
  Check(file.loadAllDataIntoMemory());
  return *file.getDataset();
}

std::string
TextOf(DcmItem & item, const DcmTagKey & tag)
{
  OFString text;
  item.findAndGetOFStringArray(tag, text);
  return text.c_str();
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

void
AppendCode(DcmItem & parent, const DcmTagKey & sequence, const char * value, const char * scheme, const char * meaning)
{
  Append(parent,
         sequence,
         { { DCM_CodeValue, value }, { DCM_CodingSchemeDesignator, scheme }, { DCM_CodeMeaning, meaning } });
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

void
Verify(const ImageFile & source)
{
  if (source.dicomSlices.empty())
  {
    throw Error(
      "a DICOM Segmentation needs a DICOM input, whose slices it refers to, and not a mosaic. Use .seg.nrrd.");
  }
  DcmDataset header = HeaderOf(source.dicomSlices.front().first);
  for (const DcmTagKey & tag :
       { DCM_SOPClassUID, DCM_SOPInstanceUID, DCM_StudyInstanceUID, DCM_SeriesInstanceUID, DCM_FrameOfReferenceUID })
  {
    if (TextOf(header, tag).empty())
    {
      throw Error(std::string("a DICOM Segmentation must refer to the input's ") + DcmTag(tag).getTagName() +
                  ", which is missing or empty. Use .seg.nrrd.");
    }
  }
}

/** The patient, the study and the frame of reference are the source's, and the series is new. */
void
AddIdentity(DcmDataset & data, DcmDataset first)
{
  Check(first.convertToUTF8());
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
                                 DCM_FrameOfReferenceUID,
                                 DCM_PositionReferenceIndicator })
  {
    Put(data, { { tag, TextOf(first, tag) } });
  }
  for (const DcmTagKey & tag : { DCM_IssuerOfPatientID, DCM_StudyDescription })
  {
    first.findAndInsertCopyOfElement(tag, &data);
  }
  OFString date;
  OFString time;
  DcmDate::getCurrentDate(date);
  DcmTime::getCurrentTime(time);
  Put(data,
      { { DCM_SpecificCharacterSet, "ISO_IR 192" },
        { DCM_SOPClassUID, UID_SegmentationStorage },
        { DCM_SOPInstanceUID, NewUid() },
        { DCM_SeriesInstanceUID, NewUid() },
        { DCM_Modality, "SEG" },
        { DCM_SeriesNumber, "300" },
        { DCM_SeriesDescription, "Segmentation" },
        { DCM_InstanceNumber, "1" },
        { DCM_ContentDate, date.c_str() },
        { DCM_ContentTime, time.c_str() },
        { DCM_Manufacturer, "InformationCriterionSegmentation" },
        { DCM_ManufacturerModelName, "icseg" },
        { DCM_DeviceSerialNumber, "0" },
        { DCM_SoftwareVersions, ICSEG_VERSION },
        { DCM_ContentLabel, "SEGMENTATION" },
        { DCM_ContentDescription, "" },
        { DCM_ContentCreatorName, "" },
        { DCM_LossyImageCompression, TextOf(first, DCM_LossyImageCompression) == "01" ? "01" : "00" } });
}

void
AddLayout(DcmDataset & data, const Geometry & geometry)
{
  const auto & [across, down, onward] = geometry.axes;
  const Point &     spacing = geometry.grid.spacing;
  const std::string between = Decimals({ spacing[2] * std::abs(Dot(onward, Cross(across, down))) });
  Put(data,
      { { DCM_ImageType, "DERIVED\\PRIMARY" },
        { DCM_SegmentationType, "BINARY" },
        { DCM_SegmentsOverlap, "NO" },
        { DCM_SamplesPerPixel, "1" },
        { DCM_PhotometricInterpretation, "MONOCHROME2" },
        { DCM_Rows, std::to_string(geometry.grid.size[1]) },
        { DCM_Columns, std::to_string(geometry.grid.size[0]) },
        { DCM_BitsAllocated, "1" },
        { DCM_BitsStored, "1" },
        { DCM_HighBit, "0" },
        { DCM_PixelRepresentation, "0" } });
  DcmItem & shared = Append(data, DCM_SharedFunctionalGroupsSequence);
  Append(shared,
         DCM_PixelMeasuresSequence,
         { { DCM_PixelSpacing, Decimals({ spacing[1], spacing[0] }) },
           { DCM_SliceThickness, between },
           { DCM_SpacingBetweenSlices, between } });
  Append(shared,
         DCM_PlaneOrientationSequence,
         { { DCM_ImageOrientationPatient, Decimals({ across[0], across[1], across[2], down[0], down[1], down[2] }) } });

  const std::string organisation = NewUid();
  Append(data, DCM_DimensionOrganizationSequence, { { DCM_DimensionOrganizationUID, organisation } });
  for (const auto & [index, group] : { std::pair(DCM_ReferencedSegmentNumber, DCM_SegmentIdentificationSequence),
                                       std::pair(DCM_ImagePositionPatient, DCM_PlanePositionSequence) })
  {
    DcmItem & dimension = Append(data, DCM_DimensionIndexSequence, { { DCM_DimensionOrganizationUID, organisation } });
    Check(dimension.putAndInsertTagKey(DCM_DimensionIndexPointer, index));
    Check(dimension.putAndInsertTagKey(DCM_FunctionalGroupPointer, group));
  }
}

void
AddSegment(DcmDataset & data, const Segment & segment, size_t number)
{
  constexpr size_t LongString = 64;
  Colour           lab{};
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
  AppendCode(item, DCM_SegmentedPropertyCategoryCodeSequence, "85756007", "SCT", "Tissue");
  AppendCode(item, DCM_SegmentedPropertyTypeCodeSequence, "85756007", "SCT", "Tissue");
}

/** The class and instance of each of the source's files. */
using References = std::map<Path, std::array<std::string, 2>>;

void
AddFrame(DcmDataset & data, const ImageFile & source, const References & references, size_t number, int64_t slice)
{
  const auto & [path, frameInFile] = source.dicomSlices[slice];
  const Point position = source.geometry.ToPhysical({ 0, 0, static_cast<double>(slice) });
  DcmItem &   frame = Append(data, DCM_PerFrameFunctionalGroupsSequence);
  DcmItem &   derivation = Append(frame, DCM_DerivationImageSequence);
  DcmItem &   image = Append(derivation,
                           DCM_SourceImageSequence,
                           { { DCM_ReferencedSOPClassUID, references.at(path)[0] },
                               { DCM_ReferencedSOPInstanceUID, references.at(path)[1] } });
  if (references.size() < source.dicomSlices.size())
  {
    Put(image, { { DCM_ReferencedFrameNumber, std::to_string(frameInFile + 1) } });
  }
  AppendCode(image, DCM_PurposeOfReferenceCodeSequence, "121322", "DCM", "Source image for image processing operation");
  AppendCode(derivation, DCM_DerivationCodeSequence, "113076", "DCM", "Segmentation");
  Append(frame,
         DCM_FrameContentSequence,
         { { DCM_DimensionIndexValues, std::to_string(number) + '\\' + std::to_string(slice + 1) } });
  Append(
    frame, DCM_PlanePositionSequence, { { DCM_ImagePositionPatient, Decimals({ position.begin(), position.end() }) } });
  Append(frame, DCM_SegmentIdentificationSequence, { { DCM_ReferencedSegmentNumber, std::to_string(number) } });
}

void
Write(const Path &                 path,
      const ImageFile &            source,
      const Segmentation &         segmentation,
      const std::vector<Segment> & given)
{
  const Grid & grid = source.geometry.grid;
  if (given.size() > MostSegments)
  {
    throw Error("a DICOM Segmentation of " + std::to_string(given.size()) +
                " labels would be too large for viewers, and the limit is " + std::to_string(MostSegments) +
                ". Ask for fewer, as with --box or --object-weight, or use .seg.nrrd.");
  }
  DcmFileFormat file;
  DcmDataset &  data = *file.getDataset();
  DcmDataset    first = HeaderOf(source.dicomSlices.front().first);
  AddIdentity(data, first);
  AddLayout(data, source.geometry);

  References references;
  DcmItem &  series =
    Append(data, DCM_ReferencedSeriesSequence, { { DCM_SeriesInstanceUID, TextOf(first, DCM_SeriesInstanceUID) } });
  for (const auto & slice : source.dicomSlices)
  {
    if (references.count(slice.first) == 0)
    {
      DcmDataset header = HeaderOf(slice.first);
      const auto & [kind, instance] =
        references[slice.first] = { TextOf(header, DCM_SOPClassUID), TextOf(header, DCM_SOPInstanceUID) };
      Append(series,
             DCM_ReferencedInstanceSequence,
             { { DCM_ReferencedSOPClassUID, kind }, { DCM_ReferencedSOPInstanceUID, instance } });
    }
  }

  // The format needs a segment and a frame, even if they are empty. Bits run on from frame to frame, the lowest first.
  const std::vector<Segment> segments =
    given.empty() ? std::vector<Segment>{ { 1, "Nothing found", {}, Box::OfRun({}, 1) } } : given;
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
      AddFrame(data, source, references, number, slice.begin[2]);
      segmentation.ForEachRun(slice, [&](const Coordinates & start, int64_t length, uint32_t label) {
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
