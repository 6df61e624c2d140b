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
#include "input/tiff/icsegTiffPage.h"

#include "common/icsegMemory.h"
#include "input/tiff/icsegLibTiff.h"

#include <cstring>
#include <map>
#include <utility>

namespace itk::icseg::command
{
namespace
{
thread_local std::string failure;

void
NoteFailure(const char * /*module*/, const char * format, va_list arguments)
{
  std::array<char, 256> text{};
  std::vsnprintf(text.data(), text.size(), format, arguments);
  failure = failure.empty() ? text.data() : failure;
}

/** The library only warns when a tag is cut off, or when it makes up pixels for a broken JPEG. */
void
NoteWarning(const char * module, const char * format, va_list arguments)
{
  if (std::strstr(format, "IO error") != nullptr || (module != nullptr && std::strcmp(module, "JPEGLib") == 0))
  {
    NoteFailure(module, format, arguments);
  }
}

void
Verify(bool succeeded)
{
  if (const std::string cause = std::exchange(failure, {}); !succeeded || !cause.empty())
  {
    throw Error("the TIFF is truncated or damaged" + (cause.empty() ? "." : ": " + cause + '.'));
  }
}

TIFF *
Tiff(const std::shared_ptr<void> & handle)
{
  return static_cast<TIFF *>(handle.get());
}

ScalarType
TypeOf(const TiffPage::Layout & layout)
{
  const bool isWhole = layout.bits == 8 || layout.bits == 16 || layout.bits == 32 || layout.bits == 64;
  const int  doublings = int{ layout.bits > 8 } + int{ layout.bits > 16 } + int{ layout.bits > 32 };
  if (layout.format == SAMPLEFORMAT_IEEEFP && isWhole && layout.bits > 8)
  {
    return layout.bits == 64 ? ScalarType::Double : ScalarType::Float;
  }
  if ((layout.format == SAMPLEFORMAT_INT && isWhole) ||
      (layout.format == SAMPLEFORMAT_UINT && (isWhole || (layout.bits > 0 && layout.bits < 16))))
  {
    return static_cast<ScalarType>(2 * doublings + int{ layout.format == SAMPLEFORMAT_INT });
  }
  throw Error(std::string(layout.format > SAMPLEFORMAT_VOID ? "complex " : "") + "TIFF samples of " +
              std::to_string(layout.bits) + " bits in this format are not supported.");
}

/** Copies `count` values from a row to every `stride`th place. Those that do not fill their bytes come high bit first.
 */
void
CopyRow(const uint8_t * row, uint64_t bits, uint64_t count, uint64_t stride, char * output)
{
  const uint64_t size = (bits + 7) / 8;
  if (bits % 8 == 0 && stride == 1)
  {
    std::memcpy(output, row, count * size);
    return;
  }
  for (uint64_t index = 0; index < count; ++index, output += stride * size)
  {
    uint16_t value = 0;
    for (uint64_t bit = index * bits; bits % 8 != 0 && bit < (index + 1) * bits; ++bit)
    {
      value = static_cast<uint16_t>(value << 1 | (row[bit / 8] >> (7 - bit % 8) & 1));
    }
    const auto narrow = static_cast<uint8_t>(value);
    std::memcpy(output,
                bits % 8 == 0 ? row + index * size
                : size == 1   ? &narrow
                              : static_cast<const void *>(&value),
                size);
  }
}

/** Programs that know no pixel size write a round number of dots per inch. A round size in millimetres, as ITK writes
 * it, gives a multiple of 127. */
bool
IsPrintResolution(double dotsPerInch)
{
  const double whole = std::round(dotsPerInch);
  const auto   isMultipleOf = [whole](double factor) { return std::fmod(whole, factor) == 0; };
  return std::abs(dotsPerInch - whole) < 0.02 && !isMultipleOf(127) &&
         (whole == 1 || isMultipleOf(6) || isMultipleOf(10) || isMultipleOf(25));
}
} // namespace

bool
TiffPage::Layout::operator==(const Layout & other) const
{
  const auto all = [](const Layout & layout) {
    return std::tie(layout.width, layout.height, layout.samples, layout.bits, layout.format, layout.photometric);
  };
  return all(*this) == all(other);
}

std::string
TiffPage::Layout::Describe() const
{
  return std::to_string(width) + " x " + std::to_string(height) + " with " + std::to_string(samples) + " x " +
         std::to_string(bits) + " bits";
}

TiffPage::TiffPage(const Path & path)
  : m_FileSize(std::filesystem::file_size(path))
{
  TIFFSetErrorHandler(NoteFailure);
  TIFFSetWarningHandler(NoteWarning);
  // Without mapping, which would count a large stack as memory, and with the strips as they were written.
  TIFF * tiff = TIFFOpen(path.c_str(), "rmc");
  if (tiff != nullptr)
  {
    m_Handle.reset(tiff, TIFFClose);
  }
  Verify(tiff != nullptr);
}

template <typename T>
T
TiffPage::Field(uint32_t tag, T fallback) const
{
  TIFFGetField(Tiff(m_Handle), tag, &fallback);
  return fallback;
}

bool
TiffPage::Next()
{
  const bool exists = TIFFReadDirectory(Tiff(m_Handle)) != 0;
  Verify(true);
  return exists;
}

uint64_t
TiffPage::Offset() const
{
  return TIFFCurrentDirOffset(Tiff(m_Handle));
}

void
TiffPage::MoveTo(uint64_t offset)
{
  Verify(TIFFSetSubDirectory(Tiff(m_Handle), offset) != 0);
}

TiffPage::Layout
TiffPage::GetLayout() const
{
  const auto format = Field<uint16_t>(TIFFTAG_SAMPLEFORMAT, SAMPLEFORMAT_UINT);
  return { Field<uint32_t>(TIFFTAG_IMAGEWIDTH),
           Field<uint32_t>(TIFFTAG_IMAGELENGTH),
           Field<uint16_t>(TIFFTAG_SAMPLESPERPIXEL, 1),
           Field<uint16_t>(TIFFTAG_BITSPERSAMPLE, 1),
           format == SAMPLEFORMAT_VOID ? uint16_t{ SAMPLEFORMAT_UINT } : format,
           Field<uint16_t>(TIFFTAG_PHOTOMETRIC, PHOTOMETRIC_MINISBLACK) };
}

bool
TiffPage::IsAuxiliary() const
{
  return (Field<uint32_t>(TIFFTAG_SUBFILETYPE) & (FILETYPE_REDUCEDIMAGE | FILETYPE_MASK)) != 0;
}

void
TiffPage::VerifyReadable() const
{
  TIFF * tiff = Tiff(m_Handle);
  for (const auto & [tag, name] :
       { std::pair(34412, "Zeiss's LSM"), { 33629, "MetaMorph's STK" }, { 34362, "FluoView's TIFF" } })
  {
    if (TIFFFindField(tiff, tag, TIFF_NOTYPE) != nullptr)
    {
      throw Error(std::string(name) + " is not supported. Convert it to OME-TIFF.");
    }
  }
  if (Field<uint32_t>(TIFFTAG_IMAGEDEPTH, 1) > 1)
  {
    throw Error("a TIFF with a whole volume on one page is not supported.");
  }

  const auto compression = Field<uint16_t>(TIFFTAG_COMPRESSION, COMPRESSION_NONE);
  if (TIFFIsCODECConfigured(compression) == 0)
  {
    static const std::map<int, std::string> names{
      { 6, "Old JPEG" }, { 33003, "JPEG 2000" }, { 33005, "JPEG 2000" }, { 34712, "JPEG 2000" }, { 34887, "LERC" },
      { 34925, "LZMA" }, { 50000, "Zstandard" }, { 50001, "WebP" },      { 50002, "JPEG XL" }
    };
    throw Error((names.count(compression) > 0 ? names.at(compression) + " compression"
                                              : "compression " + std::to_string(compression)) +
                " is not supported in TIFF. Use none, deflate or LZW.");
  }
  const Layout layout = GetLayout();
  TypeOf(layout);
  if (const bool hasPredictor = compression == COMPRESSION_LZW || compression == COMPRESSION_ADOBE_DEFLATE ||
                                compression == COMPRESSION_DEFLATE;
      hasPredictor && Field<uint16_t>(TIFFTAG_PREDICTOR) > PREDICTOR_NONE &&
      (Field<uint16_t>(TIFFTAG_PREDICTOR) == PREDICTOR_HORIZONTAL ? layout.bits == 64 : IsSwapped()))
  {
    throw Error("this TIFF predictor is not supported for these samples. Save it without one.");
  }
  if (layout.photometric > PHOTOMETRIC_PALETTE &&
      (layout.photometric != PHOTOMETRIC_YCBCR || compression != COMPRESSION_JPEG))
  {
    throw Error(std::string(layout.photometric == PHOTOMETRIC_SEPARATED ? "CMYK" : "this colour space") +
                " is not supported in TIFF. Save it as grey or RGB.");
  }

  const bool   isTiled = TIFFIsTiled(tiff) != 0;
  const auto * starts = Field<uint64_t *>(isTiled ? TIFFTAG_TILEOFFSETS : TIFFTAG_STRIPOFFSETS);
  const auto * lengths = Field<uint64_t *>(isTiled ? TIFFTAG_TILEBYTECOUNTS : TIFFTAG_STRIPBYTECOUNTS);
  Verify(starts != nullptr && lengths != nullptr);
  for (uint32_t part = 0, count = isTiled ? TIFFNumberOfTiles(tiff) : TIFFNumberOfStrips(tiff); part < count; ++part)
  {
    if (starts[part] > m_FileSize || lengths[part] > m_FileSize - starts[part])
    {
      throw Error("the file is truncated: a page reaches past its end.");
    }
  }
  VerifyHolds(m_FileSize,
              uint64_t{ layout.width } * layout.height / (compression == COMPRESSION_NONE ? 8 : MostValuesPerByte));
}

std::string
TiffPage::Description() const
{
  return Field<const char *>(TIFFTAG_IMAGEDESCRIPTION, "");
}

void
TiffPage::Describe(ImageFile & file, double unit) const
{
  const Layout layout = GetLayout();
  file.geometry.grid.size = { layout.width, layout.height, 1 };
  file.type = TypeOf(layout);
  file.samples = layout.samples;
  uint16_t   extras = 0;
  uint16_t * kinds = nullptr;
  TIFFGetField(Tiff(m_Handle), TIFFTAG_EXTRASAMPLES, &extras, &kinds);
  file.isColour = (layout.photometric == PHOTOMETRIC_RGB || layout.photometric == PHOTOMETRIC_YCBCR) &&
                  (layout.samples == 3 || layout.samples == 4);
  file.hasAlpha =
    (extras > 0 && kinds[extras - 1] != EXTRASAMPLE_UNSPECIFIED) || (file.isColour && layout.samples == 4);

  const auto   named = Field<uint16_t>(TIFFTAG_RESOLUTIONUNIT, RESUNIT_NONE);
  const double tagged = named == RESUNIT_INCH ? 25.4 : named == RESUNIT_CENTIMETER ? 10.0 : 0.0;
  const auto   across = Field<float>(TIFFTAG_XRESOLUTION);
  const auto   down = Field<float>(TIFFTAG_YRESOLUTION);
  const auto   spacingIn = [&](double length) {
    return length > 0 && across > 0 && down > 0 ? Point{ length / across, length / down, 1.0 } : Grid().spacing;
  };
  file.geometry.grid.spacing = spacingIn(unit > 0                                                      ? unit
                                         : across == down && IsPrintResolution(across * 25.4 / tagged) ? 0.0
                                                                                                       : tagged);
  file.viewerGeometry.emplace().grid.spacing = spacingIn(tagged);
  file.isLossy = Field<uint16_t>(TIFFTAG_COMPRESSION) == COMPRESSION_JPEG;
}

std::vector<uint8_t>
TiffPage::Palette() const
{
  const Layout              layout = GetLayout();
  std::array<uint16_t *, 3> maps{};
  if (layout.photometric != PHOTOMETRIC_PALETTE || layout.samples != 1 || layout.bits > 16 ||
      layout.format != SAMPLEFORMAT_UINT ||
      TIFFGetField(Tiff(m_Handle), TIFFTAG_COLORMAP, maps.data(), &maps[1], &maps[2]) == 0)
  {
    return {};
  }
  // The entries should have 16 bits, but some programs write 8.
  const size_t         count = size_t{ 1 } << layout.bits;
  const bool           isWide = std::any_of(maps.begin(), maps.end(), [count](const uint16_t * map) {
    return *std::max_element(map, map + count) > UINT8_MAX;
  });
  std::vector<uint8_t> palette;
  for (size_t entry = 0; entry < maps.size() * count; ++entry)
  {
    palette.push_back(static_cast<uint8_t>(maps[entry % maps.size()][entry / maps.size()] >> (isWide ? 8 : 0)));
  }
  return palette;
}

std::optional<uint64_t>
TiffPage::PlainStart() const
{
  const bool isPlain =
    Field<uint16_t>(TIFFTAG_COMPRESSION, COMPRESSION_NONE) == COMPRESSION_NONE && TIFFIsTiled(Tiff(m_Handle)) == 0 &&
    GetLayout().bits % 8 == 0 &&
    (GetLayout().samples == 1 || Field<uint16_t>(TIFFTAG_PLANARCONFIG, PLANARCONFIG_CONTIG) == PLANARCONFIG_CONTIG);
  return isPlain ? std::optional(*Field<uint64_t *>(TIFFTAG_STRIPOFFSETS)) : std::nullopt;
}

bool
TiffPage::IsSwapped() const
{
  return TIFFIsByteSwapped(Tiff(m_Handle)) != 0;
}

void
TiffPage::Read(char * pixels)
{
  TIFF *       tiff = Tiff(m_Handle);
  const Layout layout = GetLayout();
  if (layout.photometric == PHOTOMETRIC_YCBCR)
  {
    TIFFSetField(tiff, TIFFTAG_JPEGCOLORMODE, JPEGCOLORMODE_RGB);
  }

  // A strip is a tile as wide as the page.
  const bool     isTiled = TIFFIsTiled(tiff) != 0;
  const uint64_t width = isTiled ? Field<uint32_t>(TIFFTAG_TILEWIDTH) : layout.width;
  const uint64_t height = isTiled ? Field<uint32_t>(TIFFTAG_TILELENGTH)
                                  : std::min(Field<uint32_t>(TIFFTAG_ROWSPERSTRIP, layout.height), layout.height);
  const uint64_t planes = Field<uint16_t>(TIFFTAG_PLANARCONFIG) == PLANARCONFIG_SEPARATE ? layout.samples : 1;
  const uint64_t adjacent = layout.samples / planes;
  const uint64_t rowSize = (width * adjacent * layout.bits + 7) / 8;
  Verify(width > 0 && height > 0 && rowSize < UINT64_MAX / height);
  const std::shared_ptr<char> block = AllocatePixels(rowSize * height);

  const uint64_t size = (layout.bits + 7) / 8;
  uint32_t       index = 0;
  for (uint64_t plane = 0; plane < planes; ++plane)
  {
    for (uint64_t top = 0; top < layout.height; top += height)
    {
      for (uint64_t left = 0; left < layout.width; left += width)
      {
        const uint64_t rows = std::min(height, layout.height - top);
        const auto     wanted = static_cast<tmsize_t>(rowSize * (isTiled ? height : rows));
        Verify((isTiled ? TIFFReadEncodedTile : TIFFReadEncodedStrip)(tiff, index++, block.get(), wanted) == wanted);
        for (uint64_t row = 0; row < rows; ++row)
        {
          CopyRow(reinterpret_cast<const uint8_t *>(block.get()) + row * rowSize,
                  layout.bits,
                  std::min(width, layout.width - left) * adjacent,
                  planes,
                  pixels + (((top + row) * layout.width + left) * layout.samples + plane) * size);
        }
      }
    }
  }
  if (layout.format == SAMPLEFORMAT_IEEEFP && layout.bits == 16)
  {
    WidenHalves(pixels, uint64_t{ layout.width } * layout.height * layout.samples);
  }
}
} // namespace itk::icseg::command
