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
#include "common/icsegChildProcess.h"
#include "input/dicom/icsegDcmtk.h"
#include "input/dicom/icsegDicomLabels.h"

#include <dcmtk/dcmdata/dcrledrg.h>
#include <dcmtk/dcmiod/cielabutil.h>
#include <dcmtk/dcmjpls/djdecode.h>

#include <set>

namespace itk::icseg::command
{
namespace
{
std::vector<DcmItem *>
ItemsOf(DcmItem * parent, const DcmTagKey & tag)
{
  std::vector<DcmItem *> items;
  DcmSequenceOfItems *   sequence = nullptr;
  if (parent != nullptr && parent->findAndGetSequence(tag, sequence).good())
  {
    for (DcmObject * item = nullptr; (item = sequence->nextInContainer(item)) != nullptr;)
    {
      items.push_back(static_cast<DcmItem *>(item));
    }
  }
  return items;
}

/** Null if there is none. */
DcmItem *
FirstOf(DcmItem * parent, const DcmTagKey & tag)
{
  const std::vector<DcmItem *> items = ItemsOf(parent, tag);
  return items.empty() ? nullptr : items.front();
}

std::vector<double>
NumbersOf(DcmItem * item, const DcmTagKey & tag)
{
  return NumbersIn(item == nullptr ? "" : TextOf(*item, tag), DcmTag(tag).getTagName(), "\\ ");
}

int64_t
WholeOf(DcmItem * item, const DcmTagKey & tag, int64_t lowest, int64_t highest)
{
  return WholeNumberIn(item == nullptr ? "" : TextOf(*item, tag), DcmTag(tag).getTagName(), lowest, highest);
}

class Reader
{
public:
  explicit Reader(const Path & path)
    : m_Data(LoadDicom(path))
  {}

  DicomLabels
  Read() &&
  {
    TextOf(m_Data, DCM_SOPClassUID) == UID_RTStructureSetStorage ? ReadStructureSet() : ReadSegmentation();
    std::set<uint32_t> numbers;
    std::set<uint32_t> labels{ 0 };
    bool               areDistinct = true;
    for (const DicomLabels::Segment & segment : m_Labels.segments)
    {
      areDistinct = labels.insert(segment.label).second && areDistinct;
      if (!numbers.insert(segment.number).second)
      {
        throw Error("two of its segments have the number " + std::to_string(segment.number) + '.');
      }
    }
    for (uint32_t place = 0; !areDistinct && place < numbers.size(); ++place)
    {
      m_Labels.segments[place].label = place + 1;
    }
    return numbers.empty() ? throw Error("it describes no segment or structure, so it is empty or cut short.")
                           : std::move(m_Labels);
  }

private:
  std::string
  ReadText(DcmItem & item, const DcmTagKey & tag)
  {
    const std::optional<std::string> text = InUtf8(TextOf(item, tag), TextOf(m_Data, DCM_SpecificCharacterSet));
    if (!text)
    {
      m_Labels.notices.emplace_back(
        "a name is left out, since it cannot be read in the file's character set. --label-name gives one.");
    }
    return text.value_or("");
  }

  Code
  ReadCode(DcmItem * item)
  {
    return item == nullptr ? Code()
                           : Code{ ReadText(*item, DCM_CodingSchemeDesignator),
                                   ReadText(*item, DCM_CodeValue) + ReadText(*item, DCM_LongCodeValue),
                                   ReadText(*item, DCM_CodeMeaning) };
  }

  void
  ReadStructureSet()
  {
    std::map<int64_t, size_t> placeOf;
    for (DcmItem * item : ItemsOf(&m_Data, DCM_StructureSetROISequence))
    {
      const auto number = static_cast<uint32_t>(WholeOf(item, DCM_ROINumber, 0, INT32_MAX));
      placeOf[number] = m_Labels.segments.size();
      m_Labels.segments.push_back(
        { number, number, ReadText(*item, DCM_ROIName), {}, TextOf(*item, DCM_ReferencedFrameOfReferenceUID) });
    }
    const auto segmentOf = [&](DcmItem * item) {
      const auto found = placeOf.find(WholeOf(item, DCM_ReferencedROINumber, 0, INT32_MAX));
      return found == placeOf.end() ? nullptr : &m_Labels.segments[found->second];
    };
    if (!m_Data.tagExists(DCM_ROIContourSequence))
    {
      throw Error("it has no sequence of contours, so it is cut short.");
    }
    for (DcmItem * item : ItemsOf(&m_Data, DCM_ROIContourSequence))
    {
      DicomLabels::Segment * segment = segmentOf(item);
      ReadContours(
        item, segment != nullptr ? *segment : throw Error("it has contours of a structure that it does not describe."));
    }
    for (DcmItem * item : ItemsOf(&m_Data, DCM_RTROIObservationsSequence))
    {
      if (DicomLabels::Segment * segment = segmentOf(item))
      {
        segment->style.codes[SegmentStyle::Category] =
          ReadCode(FirstOf(item, DCM_SegmentedPropertyCategoryCodeSequence));
        segment->style.codes[SegmentStyle::Type] = ReadCode(FirstOf(item, DCM_RTROIIdentificationCodeSequence));
      }
    }
  }

  void
  ReadContours(DcmItem * item, DicomLabels::Segment & segment)
  {
    if (const std::vector<double> colour = NumbersOf(item, DCM_ROIDisplayColor); colour.size() == 3)
    {
      std::transform(colour.begin(), colour.end(), segment.style.colour.emplace().begin(), [](double part) {
        return std::fmin(std::fmax(part / 255, 0.0), 1.0);
      });
    }
    for (DcmItem * contour : ItemsOf(item, DCM_ContourSequence))
    {
      const std::string name = "a contour of \"" + segment.name + '"';
      const std::string kind = TextOf(*contour, DCM_ContourGeometricType);
      if (!StartsWith(kind, "CLOSED"))
      {
        m_Labels.notices.push_back(name + " encloses nothing, since it is a point or is open, and is left out.");
        continue;
      }
      // Explicit VR has no room for a long contour, which is then stored as bytes of an unknown type.
      const Uint8 *             bytes = nullptr;
      unsigned long             length = 0;
      const std::vector<double> numbers = contour->findAndGetUint8Array(DCM_ContourData, bytes, &length).good()
                                            ? NumbersIn(Trimmed({ bytes, bytes + length }), "ContourData", "\\ ")
                                            : NumbersOf(contour, DCM_ContourData);
      const std::vector<double> count = NumbersOf(contour, DCM_NumberOfContourPoints);
      if (numbers.size() % 3 != 0 || (!count.empty() && 3 * count.front() != static_cast<double>(numbers.size())))
      {
        throw Error(name + " does not have three coordinates for each of its points.");
      }
      std::vector<Point> & points = segment.contours.emplace_back();
      for (size_t first = 0; first < numbers.size(); first += 3)
      {
        points.push_back({ numbers[first], numbers[first + 1], numbers[first + 2] });
      }
    }
  }

  void
  ReadSegment(DcmItem * item)
  {
    const auto number = static_cast<uint32_t>(WholeOf(item, DCM_SegmentNumber, 0, UINT16_MAX));
    if (number == 0)
    {
      return; // The background of a label map.
    }
    DicomLabels::Segment segment{
      number, number, ReadText(*item, DCM_SegmentLabel), {}, TextOf(m_Data, DCM_FrameOfReferenceUID)
    };
    // Segments are numbered without gaps, so ours keep their labels in their descriptions.
    if (const std::string description = TextOf(*item, DCM_SegmentDescription);
        TextOf(m_Data, DCM_Manufacturer) == Signature && StartsWith(description, "Label "))
    {
      segment.label =
        static_cast<uint32_t>(WholeNumberIn(Words(description).back(), "label of a segment", 1, UINT32_MAX - 1));
    }
    if (const std::vector<double> lab = NumbersOf(item, DCM_RecommendedDisplayCIELabValue); lab.size() == 3)
    {
      Colour & colour = segment.style.colour.emplace();
      IODCIELabUtil::dicomLab2RGB(colour[0], colour[1], colour[2], lab[0], lab[1], lab[2]);
      std::for_each(colour.begin(), colour.end(), [](double & share) { share = std::clamp(share, 0.0, 1.0); });
    }
    DcmItem * code = nullptr;
    for (int role = 0; role < SegmentStyle::NumberOfRoles; ++role)
    {
      code = FirstOf(IsModifier(role) ? code : item, CodeSequences[role]);
      segment.style.codes[role] = ReadCode(code);
    }
    m_Labels.segments.push_back(std::move(segment));
  }

  void
  ReadFrame(DcmItem * item)
  {
    const auto groupOf = [&](const DcmTagKey & tag) {
      DcmItem * own = FirstOf(item, tag);
      return own != nullptr ? own : FirstOf(FirstOf(&m_Data, DCM_SharedFunctionalGroupsSequence), tag);
    };
    DicomLabels::Frame & frame = m_Labels.frames.emplace_back();
    frame.segment = m_Labels.isLabelMap
                      ? 0
                      : WholeOf(groupOf(DCM_SegmentIdentificationSequence), DCM_ReferencedSegmentNumber, 1, UINT16_MAX);
    const std::vector<double> position = NumbersOf(groupOf(DCM_PlanePositionSequence), DCM_ImagePositionPatient);
    const std::vector<double> cosines = NumbersOf(groupOf(DCM_PlaneOrientationSequence), DCM_ImageOrientationPatient);
    const std::vector<double> spacing = NumbersOf(groupOf(DCM_PixelMeasuresSequence), DCM_PixelSpacing);
    const std::vector<double> between = NumbersOf(groupOf(DCM_PixelMeasuresSequence), DCM_SpacingBetweenSlices);
    if (position.empty())
    {
      return;
    }
    if (position.size() != 3 || cosines.size() != 6 || spacing.size() != 2)
    {
      throw Error("frame " + std::to_string(m_Labels.frames.size()) + " lacks its position, orientation or spacing.");
    }
    frame.position = { position[0], position[1], position[2] };
    frame.across = Moved({}, { cosines[0], cosines[1], cosines[2] }, spacing[1]);
    frame.down = Moved({}, { cosines[3], cosines[4], cosines[5] }, spacing[0]);
    m_Labels.betweenSlices = between.empty() ? 0.0 : std::abs(between.front());
  }

  void
  ReadSegmentation()
  {
    const std::string kind = TextOf(m_Data, DCM_SegmentationType);
    m_Labels.isLabelMap = kind == "LABELMAP";
    m_Labels.fullValue =
      kind == "FRACTIONAL" ? static_cast<double>(WholeOf(&m_Data, DCM_MaximumFractionalValue, 1, UINT16_MAX)) : 1.0;
    m_Labels.columns = WholeOf(&m_Data, DCM_Columns, 1, UINT16_MAX);
    m_Labels.rows = WholeOf(&m_Data, DCM_Rows, 1, UINT16_MAX);
    m_Labels.bits = static_cast<int>(WholeOf(&m_Data, DCM_BitsAllocated, 1, 16));
    for (DcmItem * item : ItemsOf(&m_Data, DCM_SegmentSequence))
    {
      ReadSegment(item);
    }
    for (DcmItem * item : ItemsOf(&m_Data, DCM_PerFrameFunctionalGroupsSequence))
    {
      ReadFrame(item);
    }
    const auto frames = static_cast<int64_t>(m_Labels.frames.size());
    if (frames != WholeOf(&m_Data, DCM_NumberOfFrames, 1, INT32_MAX))
    {
      throw Error("it describes " + std::to_string(frames) + " frames, which is not its number of frames.");
    }
    if (frames * m_Labels.columns * m_Labels.rows * m_Labels.bits / 8 > INT32_MAX)
    {
      throw Error("its frames are past the limit of 2 GiB.");
    }

    DcmRLEDecoderRegistration::registerCodecs();
    DJLSDecoderRegistration::registerCodecs();
    if (const DcmXfer syntax(m_Data.getOriginalXfer());
        syntax.isEncapsulated() &&
        (m_Labels.bits == 1 || m_Data.chooseRepresentation(EXS_LittleEndianExplicit, nullptr).bad()))
    {
      throw Error(std::string("its frames cannot be decoded from ") + syntax.getXferName() + ". Decompress it first.");
    }
    const Uint8 * bytes = nullptr;
    unsigned long length = 0;
    m_Data.findAndGetUint8Array(DCM_PixelData, bytes, &length);
    m_Labels.pixels.assign(bytes, bytes + length);
  }

  DcmDataset  m_Data;
  DicomLabels m_Labels;
};

DicomLabels
Read(const Path & path)
{
  // Sequences that are nested very deeply overflow DCMTK's stack.
  const std::optional<std::string> failure = RunInChildProcess([&] { LoadDicom(path); });
  if (failure != "")
  {
    throw Error("it is truncated or damaged. " + failure.value_or(""));
  }
  return Reader(path).Read();
}
} // namespace

extern "C" const DicomLabelsModule icsegDicomLabels{ Read };
} // namespace itk::icseg::command
