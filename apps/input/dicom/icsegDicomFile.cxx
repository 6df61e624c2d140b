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
#include "input/dicom/icsegDicomFile.h"

#include "common/icsegChildProcess.h"
#include "common/icsegItkIO.h"
#include "common/icsegMemory.h"
#include "input/dicom/icsegDicomMosaic.h"
#include "input/dicom/icsegDicomTags.h"

#include "gdcmPixmapReader.h"
#include "gdcmUIDs.h"
#include "itkGDCMImageIO.h"

#include <fstream>
#include <sstream>

namespace itk::icseg::command
{
namespace
{
constexpr const char * Film = "film";
constexpr const char * FilmObstacle =
  "its frames are time points of a film, and not the slices of one volume. Choose with --time.";

[[noreturn]] void
RefuseAsDamaged()
{
  throw Error("the DICOM slice is truncated or damaged.");
}

/** The transfer syntax as the file names it, and where. */
std::pair<std::string, size_t>
SyntaxOf(const Path & path)
{
  std::string start(1024, '\0');
  std::ifstream(path, std::ios::binary).read(start.data(), static_cast<std::streamsize>(start.size()));
  const size_t tag = start.find(std::string("\2\0\x10\0UI", 6));
  if (tag == std::string::npos || tag + 8 > start.size())
  {
    return {};
  }
  return { Trimmed(start.substr(tag + 8, static_cast<uint8_t>(start[tag + 6]))), tag + 8 };
}

bool
IsHighThroughput(const std::string & syntax)
{
  const std::string family = "1.2.840.10008.1.2.4.20";
  return syntax == family + '1' || syntax == family + '2' || syntax == family + '3';
}

/** GDCM does not know the syntaxes of HTJ2K, but its OpenJPEG decodes them. So it is shown that of JPEG 2000. */
std::unique_ptr<std::istream>
OpenForGdcm(const Path & path)
{
  auto file = std::make_unique<std::ifstream>(path, std::ios::binary);
  const auto [syntax, offset] = SyntaxOf(path);
  if (!IsHighThroughput(syntax))
  {
    return file;
  }
  std::string bytes(std::istreambuf_iterator<char>(*file), {});
  bytes.replace(offset + syntax.size() - 3, 3, "91\0", 3);
  return std::make_unique<std::istringstream>(bytes);
}

/** GDCM makes the best of pixels that are cut short, or that are fewer than the header says. */
void
VerifyPixels(const gdcm::File & parsed, const DicomFile & file, uint64_t promised)
{
  const gdcm::Tag tag(Pixels);
  const auto      in = OpenForGdcm(file.path);
  gdcm::Reader    upToPixels;
  upToPixels.SetStream(*in);
  upToPixels.ReadUpToTag(tag, { tag });
  const std::streamoff              start = in->tellg();
  const gdcm::DataElement &         pixels = parsed.GetDataSet().GetDataElement(tag);
  const gdcm::SequenceOfFragments * fragments = pixels.GetSequenceOfFragments();
  const uint32_t                    length = fragments != nullptr ? fragments->ComputeLength() : pixels.GetVL();
  const bool                        isDeflated =
    parsed.GetHeader().GetDataSetTransferSyntax() == gdcm::TransferSyntax::DeflatedExplicitVRLittleEndian;
  if (!isDeflated && start + length > static_cast<std::streamoff>(std::filesystem::file_size(file.path)))
  {
    RefuseAsDamaged();
  }
  if (fragments != nullptr)
  {
    VerifyHolds(fragments->GetNumberOfFragments(), file.obstacle.empty() ? file.numberOfFrames : 0, "frames");
  }
  else
  {
    VerifyHolds(length, promised);
  }
}

/** What changes from frame to frame, if the file says that it is not the place alone. */
std::string
OtherAxisOfFrames(const Tags & tags)
{
  static const std::map<uint32_t, const char *> vectors{
    { 0x00540010, "energy windows" },  { 0x00540020, "detectors' views" },
    { 0x00540030, "phases" },          { 0x00540050, "rotations' projections" },
    { 0x00540060, "gated intervals" }, { 0x00540070, "gated time slots" },
    { 0x00540090, "projections" },     { 0x00540100, "time points" }
  };
  for (const auto & [tag, name] : vectors)
  {
    // Entries have two bytes, so they are all equal if a shift by two changes nothing.
    if (const std::string entries = tags.Bytes(tag);
        entries.size() > 2 && entries.substr(2) != entries.substr(0, entries.size() - 2))
    {
      return name;
    }
  }
  const std::string modality = tags.Text(Modality);
  const bool        isTimed = tags.Has(FrameTime) || tags.Has(FrameTimeVector);
  const bool        hasDepth =
    tags.Has(SpacingBetweenSlices) || tags.Has(PerFrameGroups) || tags.Has(FrameOffsets) || tags.Has(SliceVector);
  return tags.Has(TotalColumns) ? "tiles of a slide"
         : isTimed && !hasDepth &&
             (tags.Has(FrameIncrement) || modality == "US" || modality == "XA" || modality == "RF")
           ? Film
           : "";
}

/** In millimetres, if all regions that are measured in centimetres agree. */
std::vector<double>
UltrasoundSpacing(const Tags & tags)
{
  constexpr uint16_t  Centimetres = 3;
  const auto          regions = tags.Sequence(UltrasoundRegions);
  std::vector<double> spacing;
  for (size_t index = 1; regions && index <= regions->GetNumberOfItems(); ++index)
  {
    const Tags region(regions->GetItem(index).GetNestedDataSet());
    if (region.Binary<uint16_t>(RegionUnitX, 0) == Centimetres &&
        region.Binary<uint16_t>(RegionUnitY, 0) == Centimetres)
    {
      const std::vector own{ 10 * std::abs(region.Binary(RegionStepY, 0.0)),
                             10 * std::abs(region.Binary(RegionStepX, 0.0)) };
      if (!spacing.empty() && own != spacing)
      {
        return {};
      }
      spacing = own;
    }
  }
  return spacing;
}

std::string
ObstacleIn(const gdcm::File & parsed, const Tags & tags, const DicomFile & file)
{
  const int                                       bits = tags.Binary<uint16_t>(BitsAllocated, 0);
  const std::string                               otherAxis = file.numberOfFrames > 1 ? OtherAxisOfFrames(tags) : "";
  const std::vector<std::pair<bool, std::string>> obstacles{
    { file.samples == 3 && bits > 8 &&
        parsed.GetHeader().GetDataSetTransferSyntax() == gdcm::TransferSyntax::RLELossless &&
        !StartsWith(tags.Text(Photometric), "PALETTE"),
      "run-length (RLE) colours of 16 bits are not supported." },
    { file.samples == 3 && IsHighThroughput(SyntaxOf(file.path).first), "colours in HTJ2K are not supported." },
    { !tags.Has(Pixels), "DICOM's floating-point pixel data are not supported." },
    { tags.Has(ModalityLut), "a modality lookup table is not supported." },
    { bits != 8 && bits != 16 && bits != 32, "DICOM pixels of " + std::to_string(bits) + " bits are not supported." },
    { bits == 32 && parsed.GetHeader().GetDataSetTransferSyntax().GetSwapCode() == gdcm::SwapCode::BigEndian,
      "big-endian DICOM of 32 bits is not supported, since programs disagree on its byte order." },
    { file.samples != 1 && file.samples != 3, "DICOM's " + tags.Text(Photometric) + " is not supported." },
    { parsed.GetHeader().GetDataSetTransferSyntax() >= gdcm::TransferSyntax::MPEG2MainProfile &&
        parsed.GetHeader().GetDataSetTransferSyntax().IsEncapsulated(),
      "its DICOM transfer syntax is not supported." },
    { tags.Binary<uint16_t>(HighBit, 0) >= file.bitsStored && file.bitsStored < bits,
      "its High Bit says that the stored bits are not the lowest, which is not supported." },
    { !otherAxis.empty(),
      otherAxis == Film ? FilmObstacle
                        : "its frames are " + otherAxis + ", and not the slices of one volume. Extract one." }
  };
  const auto found =
    std::find_if(obstacles.begin(), obstacles.end(), [](const auto & obstacle) { return obstacle.first; });
  return found == obstacles.end() ? "" : found->second;
}

PetFields
PetFieldsIn(Tags tags)
{
  tags.Prefer(tags.Sequence(Radiopharmaceuticals), 0);
  return { tags.Text(PetUnits),        tags.Text(SuvType),           tags.Text(PhilipsSuvFactor),
           tags.Text(DecayCorrection), tags.Text(PatientWeight),     tags.Text(TotalDose),
           tags.Text(HalfLife),        tags.Text(InjectionDateTime), tags.Text(InjectionTime),
           tags.Text(SeriesDate),      tags.Text(SeriesTime),        tags.Text(AcquisitionDate),
           tags.Text(AcquisitionTime), tags.Text(FrameDuration) };
}

DicomFile
Describe(const Path & path, const gdcm::File & parsed, const Tags & tags)
{
  DicomFile file{ path,
                  tags.Text(SeriesNumber),
                  tags.Text(SeriesUid),
                  tags.Text(SeriesDescription),
                  tags.Binary<uint16_t>(Columns, 0),
                  tags.Binary<uint16_t>(Rows, 0) };
  file.numberOfFrames = WholeNumber(std::max(tags.Number(NumberOfFrames, 1), 1.0), "number of frames", 1, INT32_MAX);
  const int bits = tags.Binary<uint16_t>(BitsAllocated, 0);
  const int stored = tags.Binary<uint16_t>(SamplesPerPixel, 1);
  file.type = static_cast<ScalarType>(2 * (int{ bits > 8 } + int{ bits > 16 }) +
                                      int{ tags.Binary<uint16_t>(PixelRepresentation, 0) != 0 });
  file.bitsStored = tags.Binary<uint16_t>(BitsStored, bits);
  file.samples = StartsWith(tags.Text(Photometric), "PALETTE") ? 3 : stored;
  file.isCompressed = parsed.GetHeader().GetDataSetTransferSyntax().IsEncapsulated();
  file.isLocalizer = tags.Text(ImageType).find("LOCALIZER") != std::string::npos;
  if (tags.Has(Padding))
  {
    file.padding = tags.Binary<uint16_t>(PixelRepresentation, 0) != 0 ? tags.Binary<int16_t>(Padding, 0)
                                                                      : tags.Binary<uint16_t>(Padding, 0);
  }
  file.obstacle = ObstacleIn(parsed, tags, file);
  file.isFilm = file.obstacle == FilmObstacle;
  file.frameOfReference = tags.Text(FrameOfReference);
  file.pet = tags.Text(Modality) == "PT" ? std::optional(PetFieldsIn(tags)) : std::nullopt;
  if (file.rows == 0 || file.columns == 0)
  {
    RefuseAsDamaged();
  }
  if (tags.Has(Pixels))
  {
    const int perPixel = tags.Text(Photometric).find("422") != std::string::npos ? 2 : std::min(stored, 4);
    VerifyPixels(parsed,
                 file,
                 static_cast<uint64_t>(file.rows * file.columns * perPixel * std::min(bits, 64) / 8) *
                   std::min<uint64_t>(file.numberOfFrames, 1 << 24));
  }
  return file;
}

void
Place(DicomFrame & frame, const Tags & tags, bool hasOwnPosition)
{
  if (const auto cosines = tags.Numbers(Orientation, 6); !cosines.empty())
  {
    const auto  unit = [](const Point & vector) { return Moved({}, vector, 1 / std::sqrt(Dot(vector, vector))); };
    const Point across{ cosines[0], cosines[1], cosines[2] };
    const Point down{ cosines[3], cosines[4], cosines[5] };
    if (const Point normal = Cross(across, down); std::isnormal(Dot(normal, normal)))
    {
      frame.across = unit(across);
      frame.down = unit(down);
    }
  }
  // The distance between rows comes first.
  std::vector<double> spacing;
  for (const Tag tag : { PixelSpacing, ImagerPixelSpacing, ScannedPixelSpacing, PlanePixelSpacing })
  {
    spacing = spacing.empty() ? tags.Numbers(tag, 2) : spacing;
  }
  spacing = spacing.empty() ? UltrasoundSpacing(tags) : spacing;
  frame.isCalibrated = !spacing.empty() && spacing[0] > 0 && spacing[1] > 0;
  if (frame.isCalibrated)
  {
    frame.spacing = { spacing[1], spacing[0], 1.0 };
  }
  else if (const auto aspect = tags.Numbers(AspectRatio, 2); !aspect.empty() && aspect[0] > 0 && aspect[1] > 0)
  {
    frame.spacing[1] = aspect[0] / aspect[1];
  }
  const double between = tags.Number(SpacingBetweenSlices, 0.0);
  const double step = between != 0 ? between : frame.file->numberOfFrames > 1 ? tags.Number(SliceThickness, 0.0) : 0.0;
  frame.spacing[2] = step != 0 ? std::abs(step) : 1.0;

  const auto position = tags.Numbers(Position, 3);
  std::copy_n(position.begin(), position.empty() ? 0 : 3, frame.position.begin());
  frame.hasPosition = !position.empty() || frame.file->numberOfFrames > 1;
  if (!hasOwnPosition && frame.number > 0)
  {
    const auto offsets = tags.Numbers(FrameOffsets, frame.file->numberOfFrames);
    frame.position = Moved(frame.position,
                           frame.Normal(),
                           offsets.empty() ? static_cast<double>(frame.number) * (step != 0 ? step : 1.0)
                                           : offsets[frame.number] - offsets[0]);
  }
}

std::vector<std::string>
VariantsIn(const Tags & tags)
{
  const auto either = [&](uint32_t binary, auto type, uint32_t text) {
    std::ostringstream value;
    tags.Has(binary) ? value << tags.Binary(binary, type) : value << tags.Text(text);
    return value.str();
  };
  return { tags.Text(EchoNumber),
           either(EffectiveEchoTime, 0.0, EchoTime),
           tags.Text(tags.Has(FrameType) ? FrameType : ImageType),
           tags.Text(InversionTime),
           either(BValue, 0.0, BValue),
           either(TemporalIndex, uint32_t{}, TemporalPosition),
           either(CardiacDelay, 0.0, TriggerTime),
           tags.Text(StackId),
           tags.Text(AcquisitionNumber) };
}

std::vector<DicomFrame>
Parse(const Path & path, bool hasMagic)
{
  const auto   in = OpenForGdcm(path);
  gdcm::Reader reader;
  reader.SetStream(*in);
  const bool         isRead = reader.Read();
  const gdcm::File & parsed = reader.GetFile();
  Tags               common(parsed.GetDataSet());
  if (!isRead || !(common.Has(Pixels) || common.Has(FloatPixels) || common.Has(DoublePixels)))
  {
    // A file that ends between two tags reads well, so its class tells whether it should have had pixels.
    gdcm::MediaStorage storage;
    storage.SetFromFile(parsed);
    gdcm::UIDs kind;
    const bool isKnown =
      storage.GetString() != nullptr && kind.SetFromUID(storage.GetString()) && kind.GetName() != nullptr;
    if (hasMagic && (!isRead || (isKnown && std::string(kind.GetName()).find("Image Storage") != std::string::npos)))
    {
      RefuseAsDamaged();
    }
    return {};
  }

  const auto file = std::make_shared<const DicomFile>(Describe(path, parsed, common));
  const auto perFrame = common.Sequence(PerFrameGroups);
  if (!common.Has(Position))
  {
    common.Prefer(common.Sequence(Detectors), 0);
  }
  common.Prefer(common.Sequence(SharedGroups), 0);
  std::vector<DicomFrame> frames(file->obstacle.empty() ? file->numberOfFrames : 1);
  for (size_t number = 0; number < frames.size(); ++number)
  {
    Tags tags = common;
    tags.Prefer(perFrame, number);
    const gdcm::DataSet nothing;
    Tags                own(nothing);
    own.Prefer(perFrame, number);

    DicomFrame & frame = frames[number];
    frame.file = file;
    frame.number = static_cast<int64_t>(number);
    frame.instance = NumberIn(tags.Text(InstanceNumber)).value_or(0.0);
    Place(frame, tags, own.Has(Position) || (perFrame && tags.Has(Position) && tags.Has(TemporalIndex)));
    frame.slope = tags.Number(tags.Has(DoseScaling) ? DoseScaling : RescaleSlope, 1.0);
    frame.slope = frame.slope == 0 ? 1.0 : frame.slope;
    frame.intercept = tags.Number(RescaleIntercept, 0.0);
    frame.variants = VariantsIn(tags);
  }
  return file->obstacle.empty() && IsMosaic(parsed.GetDataSet()) ? TilesOf(frames.front(), parsed.GetDataSet())
                                                                 : frames;
}

/** Some scanners compress signed values as if they were unsigned, and the decoder leaves them so. */
void
ExtendSigns(int16_t * values, size_t count, int bits)
{
  const int  range = 1 << std::clamp(bits, 1, 16);
  const auto fitsUnsigned = [range](int value) { return value >= 0 && value < range; };
  if (std::all_of(values, values + count, fitsUnsigned))
  {
    std::transform(values, values + count, values, [range](int value) {
      return static_cast<int16_t>(value < range / 2 ? value : value - range);
    });
  }
}

/** GDCM cannot even parse a file whose transfer syntax it does not know. It becomes a series of its own, which cannot
 * be read. */
std::vector<DicomFrame>
FramesOfNewSyntax(const Path & path)
{
  const std::string syntax = SyntaxOf(path).first;
  if (!StartsWith(syntax, "1.2.840.10008.1.2.") || IsHighThroughput(syntax) ||
      gdcm::TransferSyntax::GetTSType(syntax.c_str()) != gdcm::TransferSyntax::TS_END)
  {
    return {};
  }
  DicomFile file{ path, "", "", "in the transfer syntax " + syntax, 1, 1, 1 };
  file.obstacle = "its DICOM transfer syntax, " + syntax + ", is not supported. Decompress it first.";
  DicomFrame frame;
  frame.file = std::make_shared<const DicomFile>(std::move(file));
  frame.variants.resize(DicomFrame::VariantNames.size());
  return { frame };
}

std::vector<DicomFrame>
ReadFrames(const Path & path, bool hasMagic)
{
  if (std::vector<DicomFrame> frames = FramesOfNewSyntax(path); !frames.empty())
  {
    return frames;
  }
  // GDCM aborts on some damaged files, so it meets each first in a child process.
  if (RunInChildProcess([&] { Parse(path, hasMagic); }))
  {
    return Parse(path, hasMagic);
  }
  if (hasMagic)
  {
    RefuseAsDamaged();
  }
  return {};
}

std::shared_ptr<char>
Decode(const DicomFile & file)
{
  const uint64_t        bytes = SizeOf(file.type) * file.samples * file.columns * file.rows * file.numberOfFrames;
  std::shared_ptr<char> pixels = AllocatePixels(bytes);
  if (file.IsTiled())
  {
    Untile(file, Decode(PictureOf(file)).get(), pixels.get());
    return pixels;
  }
  if (file.samples == 1)
  {
    // Unlike ITK's reader, this neither inverts nor rescales.
    const auto         in = OpenForGdcm(file.path);
    gdcm::PixmapReader reader;
    reader.SetStream(*in);
    if (!reader.Read() || reader.GetPixmap().GetBufferLength() != bytes || !reader.GetPixmap().GetBuffer(pixels.get()))
    {
      RefuseAsDamaged();
    }
    if (file.type == ScalarType::Int16)
    {
      ExtendSigns(reinterpret_cast<int16_t *>(pixels.get()), bytes / sizeof(int16_t), file.bitsStored);
    }
    return pixels;
  }
  CallItk([&] {
    const auto io = GDCMImageIO::New();
    io->SetFileName(file.path.string());
    io->ReadImageInformation();
    if (static_cast<uint64_t>(io->GetImageSizeInBytes()) != bytes)
    {
      throw Error("DICOM colours of this depth are not supported.");
    }
    io->Read(pixels.get());
  });
  return pixels;
}

std::shared_ptr<char>
ReadPixels(const DicomFile & file)
{
  if (file.isCompressed && !RunInChildProcess([&] { Decode(file); }))
  {
    RefuseAsDamaged();
  }
  return Decode(file);
}
} // namespace

extern "C" const DicomModule icsegDicom{ ReadFrames, ReadPixels };
} // namespace itk::icseg::command
