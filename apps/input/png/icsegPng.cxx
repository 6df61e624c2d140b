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
#include "input/icsegByteStream.h"
#include "input/icsegReaders.h"

#include <png.h>

#include <fstream>

namespace itk::icseg::command
{
namespace
{
/** One reading of a file by libpng, which reports an error by a long jump. */
class Decoder
{
public:
  Decoder(const Path & path, Content content)
    : m_File(path, std::ios::binary)
    , m_Png(png_create_read_struct(PNG_LIBPNG_VER_STRING, &m_Failure, Fail, [](png_structp, png_const_charp) {}))
    , m_Info(png_create_info_struct(m_Png))
    , m_Content(content)
  {}

  ~Decoder()
  {
    png_destroy_read_struct(&m_Png, &m_Info, nullptr);
  }

  Decoder(const Decoder &) = delete;
  Decoder &
  operator=(const Decoder &) = delete;

  /** Describes the picture in `file`, and writes its pixels unless that is null. */
  void
  Decode(ImageFile & file, char * pixels)
  {
    if (m_Info == nullptr)
    {
      throw std::bad_alloc();
    }
    if (setjmp(png_jmpbuf(m_Png)) != 0)
    {
      throw Error("the PNG is truncated or damaged: " + m_Failure + '.');
    }
    png_set_user_limits(m_Png, PNG_UINT_31_MAX, PNG_UINT_31_MAX);
    png_set_read_fn(m_Png, &m_File, [](png_structp png, png_bytep bytes, size_t count) {
      if (!static_cast<std::istream *>(png_get_io_ptr(png))
             ->read(reinterpret_cast<char *>(bytes), static_cast<std::streamsize>(count)))
      {
        png_error(png, "it ends too early");
      }
    });
    png_read_info(m_Png, m_Info);
    ChooseTransforms();
    const int passes = png_set_interlace_handling(m_Png);
    png_read_update_info(m_Png, m_Info);
    if (pixels == nullptr)
    {
      Describe(file);
      return;
    }
    const size_t rowSize = png_get_rowbytes(m_Png, m_Info);
    const size_t rows = png_get_image_height(m_Png, m_Info);
    if (rowSize * rows != file.BytesPerSlice() * file.geometry.grid.NumberOfSlices())
    {
      png_error(m_Png, "it changed while it was read");
    }
    for (size_t row = 0; row < rows * passes; ++row)
    {
      png_read_row(m_Png, reinterpret_cast<png_bytep>(pixels + row % rows * rowSize), nullptr);
    }
    png_read_end(m_Png, nullptr);
  }

private:
  static void
  Fail(png_structp png, png_const_charp cause)
  {
    *static_cast<std::string *>(png_get_error_ptr(png)) = cause;
    png_longjmp(png, 1);
  }

  void
  ChooseTransforms()
  {
    const uint16_t one = 1;
    if (*reinterpret_cast<const char *>(&one) == 1)
    {
      png_set_swap(m_Png);
    }
    png_color_8p significant = nullptr;
    if (m_Content == Content::Labels)
    {
      png_set_packing(m_Png);
      return;
    }
    png_set_expand(m_Png);
    if (png_get_sBIT(m_Png, m_Info, &significant) != 0)
    {
      png_set_shift(m_Png, significant);
    }
  }

  void
  Describe(ImageFile & file) const
  {
    file.geometry.dimension = 2;
    file.geometry.grid.size = { png_get_image_width(m_Png, m_Info), png_get_image_height(m_Png, m_Info), 1 };
    file.type = png_get_bit_depth(m_Png, m_Info) == 16 ? ScalarType::UInt16 : ScalarType::UInt8;
    file.samples = png_get_channels(m_Png, m_Info);
    file.isColour = file.samples > 2;
    file.hasAlpha = file.samples % 2 == 0;
    // As ITK does, this takes the physical scale for the spacing, and leaves the printing resolution alone.
    int unit = 0;
    png_get_sCAL(m_Png, m_Info, &unit, file.geometry.grid.spacing.data(), &file.geometry.grid.spacing[1]);
  }

  std::ifstream m_File;
  std::string   m_Failure;
  png_structp   m_Png;
  png_infop     m_Info;
  Content       m_Content;
};

class PngFile : public ImageFile
{
public:
  PngFile(Path path, Content content)
    : m_Path(std::move(path))
    , m_Content(content)
  {
    isPicture = true;
    Decoder(m_Path, content).Decode(*this, nullptr);
    VerifyGeometry();
    VerifyHolds(std::filesystem::file_size(m_Path),
                geometry.grid.Whole().NumberOfPixels() * samples / MostValuesPerByte);
    constexpr size_t UsualHeader = 4096;
    if (const std::string start = FirstBytes(m_Path, UsualHeader);
        start.find(std::string("\0\0\0\x08", 4) + "acTL") < start.find("IDAT"))
    {
      throw Error("an animated PNG is not supported. Save its frames as a TIFF stack.");
    }
  }

  void
  Read(int /*volume*/, int64_t /*begin*/, int64_t /*end*/, char * pixels) override
  {
    Decoder(m_Path, m_Content).Decode(*this, pixels);
  }

private:
  Path    m_Path;
  Content m_Content;
};
} // namespace

std::unique_ptr<ImageFile>
OpenPng(const Path & path, Content content)
{
  return std::make_unique<PngFile>(path, content);
}
} // namespace itk::icseg::command
