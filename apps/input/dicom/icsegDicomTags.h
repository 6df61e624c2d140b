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
#ifndef icsegDicomTags_h
#define icsegDicomTags_h

#include "common/icsegText.h"

#include "gdcmDataSet.h"
#include "gdcmSequenceOfItems.h"

#include <algorithm>
#include <array>

namespace itk::icseg::command
{
/** A group in the upper half, and an element in the lower. */
enum Tag : uint32_t
{
  ImageType = 0x00080008,
  SeriesDate = 0x00080021,
  AcquisitionDate = 0x00080022,
  SeriesTime = 0x00080031,
  AcquisitionTime = 0x00080032,
  Modality = 0x00080060,
  SeriesDescription = 0x0008103E,
  FrameType = 0x00089007,
  PatientWeight = 0x00101030,
  SliceThickness = 0x00180050,
  EchoTime = 0x00180081,
  InversionTime = 0x00180082,
  EchoNumber = 0x00180086,
  SpacingBetweenSlices = 0x00180088,
  TriggerTime = 0x00181060,
  FrameTime = 0x00181063,
  FrameTimeVector = 0x00181065,
  InjectionTime = 0x00181072,
  TotalDose = 0x00181074,
  HalfLife = 0x00181075,
  InjectionDateTime = 0x00181078,
  ImagerPixelSpacing = 0x00181164,
  FrameDuration = 0x00181242,
  ScannedPixelSpacing = 0x00182010,
  UltrasoundRegions = 0x00186011,
  RegionUnitX = 0x00186024,
  RegionUnitY = 0x00186026,
  RegionStepX = 0x0018602C,
  RegionStepY = 0x0018602E,
  EffectiveEchoTime = 0x00189082,
  BValue = 0x00189087,
  SeriesUid = 0x0020000E,
  SeriesNumber = 0x00200011,
  AcquisitionNumber = 0x00200012,
  InstanceNumber = 0x00200013,
  Position = 0x00200032,
  Orientation = 0x00200037,
  FrameOfReference = 0x00200052,
  TemporalPosition = 0x00200100,
  StackId = 0x00209056,
  TemporalIndex = 0x00209128,
  CardiacDelay = 0x00209153,
  SamplesPerPixel = 0x00280002,
  Photometric = 0x00280004,
  NumberOfFrames = 0x00280008,
  FrameIncrement = 0x00280009,
  Rows = 0x00280010,
  Columns = 0x00280011,
  PixelSpacing = 0x00280030,
  AspectRatio = 0x00280034,
  BitsAllocated = 0x00280100,
  BitsStored = 0x00280101,
  HighBit = 0x00280102,
  PixelRepresentation = 0x00280103,
  Padding = 0x00280120,
  RescaleIntercept = 0x00281052,
  RescaleSlope = 0x00281053,
  ModalityLut = 0x00283000,
  TotalColumns = 0x00480006,
  Radiopharmaceuticals = 0x00540016,
  Detectors = 0x00540022,
  SliceVector = 0x00540080,
  PetUnits = 0x00541001,
  SuvType = 0x00541006,
  DecayCorrection = 0x00541102,
  MosaicPlaces = 0x00651051,
  PlanePixelSpacing = 0x30020011,
  FrameOffsets = 0x3004000C,
  DoseScaling = 0x3004000E,
  SharedGroups = 0x52009229,
  PerFrameGroups = 0x52009230,
  PhilipsSuvFactor = 0x70531000,
  FloatPixels = 0x7FE00008,
  DoublePixels = 0x7FE00009,
  Pixels = 0x7FE00010
};

/** The sequences of an enhanced file's functional groups that hold the tags above. */
constexpr std::array<uint32_t, 9> Macros{ 0x00189114, 0x00189117, 0x00189118, 0x00189226, 0x00209111,
                                          0x00209113, 0x00209116, 0x00289110, 0x00289145 };

/** Looks a tag up in several data sets, the most specific first. */
class Tags
{
public:
  explicit Tags(const gdcm::DataSet & data)
    : m_Sets{ &data }
  {}

  bool
  Has(uint32_t tag) const
  {
    return Find(tag) != nullptr;
  }

  std::string
  Bytes(uint32_t tag) const
  {
    const gdcm::ByteValue * value = Has(tag) ? Find(tag)->GetByteValue() : nullptr;
    return value == nullptr ? "" : std::string(value->GetPointer(), value->GetLength());
  }

  std::string
  Text(uint32_t tag) const
  {
    return Trimmed(Bytes(tag));
  }

  template <typename T>
  T
  Binary(uint32_t tag, T fallback) const
  {
    Bytes(tag).copy(reinterpret_cast<char *>(&fallback), sizeof(T));
    return fallback;
  }

  /** Empty unless it has at least `count`. */
  std::vector<double>
  Numbers(uint32_t tag, size_t count) const
  {
    std::vector<double> numbers = NumbersIn(Text(tag), "tag " + gdcm::Tag(tag).PrintAsPipeSeparatedString(), "\\ ");
    return numbers.size() >= count ? numbers : std::vector<double>();
  }

  double
  Number(uint32_t tag, double fallback) const
  {
    return Numbers(tag, 1).empty() ? fallback : Numbers(tag, 1).front();
  }

  gdcm::SmartPointer<gdcm::SequenceOfItems>
  Sequence(uint32_t tag) const
  {
    return Has(tag) ? Find(tag)->GetValueAsSQ() : nullptr;
  }

  /** Puts an item of a sequence, and the macros within it, before the other data sets. */
  void
  Prefer(const gdcm::SmartPointer<gdcm::SequenceOfItems> & sequence, size_t index)
  {
    if (sequence && index < sequence->GetNumberOfItems())
    {
      const Tags item(Push(sequence, index));
      for (const uint32_t macro : Macros)
      {
        if (const auto inner = item.Sequence(macro); inner && inner->GetNumberOfItems() > 0)
        {
          Push(inner, 0);
        }
      }
    }
  }

private:
  const gdcm::DataSet &
  Push(const gdcm::SmartPointer<gdcm::SequenceOfItems> & sequence, size_t index)
  {
    m_Sequences.push_back(sequence);
    return **m_Sets.insert(m_Sets.begin(), &sequence->GetItem(index + 1).GetNestedDataSet());
  }

  const gdcm::DataElement *
  Find(uint32_t number) const
  {
    const gdcm::Tag tag(number);
    const auto      found = std::find_if(m_Sets.begin(), m_Sets.end(), [&](const gdcm::DataSet * data) {
      return data->FindDataElement(tag) && !data->GetDataElement(tag).IsEmpty();
    });
    return found == m_Sets.end() ? nullptr : &(*found)->GetDataElement(tag);
  }

  std::vector<const gdcm::DataSet *>                     m_Sets;
  std::vector<gdcm::SmartPointer<gdcm::SequenceOfItems>> m_Sequences; ///< Keeps them alive.
};

} // namespace itk::icseg::command

#endif
