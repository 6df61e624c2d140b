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
#include "input/icsegReaders.h"

#include <csetjmp>
#include <cstdio>
#include <fstream>

#include <jpeglib.h>

#include <jerror.h>

namespace itk::icseg::command
{
namespace
{
class JpegFile : public ImageFile
{
public:
  explicit JpegFile(const Path & path)
  {
    std::ifstream in(path, std::ios::binary);
    m_Bytes.assign(std::istreambuf_iterator<char>(in), {});
    m_Decoder.err = jpeg_std_error(&m_Errors);
    m_Decoder.client_data = &m_Return;
    m_Errors.error_exit = [](j_common_ptr decoder) {
      std::longjmp(*static_cast<std::jmp_buf *>(decoder->client_data), 1);
    };
    m_Errors.emit_message = [](j_common_ptr decoder, int level) {
      // The library warns of missing or broken pixels, and would then make some up.
      const int code = decoder->err->msg_code;
      if (level < 0 && code != JWRN_EXTRANEOUS_DATA && code != JWRN_JFIF_MAJOR && code != JWRN_NOT_SEQUENTIAL)
      {
        decoder->err->error_exit(decoder);
      }
    };
    Decode(nullptr);
    if (samples != 1 && samples != 3)
    {
      throw Error("a CMYK JPEG is not supported. Save it as grey or RGB.");
    }
    VerifyHolds(m_Bytes.size(), geometry.grid.Whole().NumberOfPixels() / MostValuesPerByte);
  }

  void
  Read(int /*volume*/, int64_t /*begin*/, int64_t /*end*/, char * pixels) override
  {
    Decode(pixels);
  }

private:
  /** Reads the header, and the pixels unless that is null. */
  void
  Decode(char * pixels)
  {
    if (setjmp(m_Return) != 0)
    {
      std::array<char, JMSG_LENGTH_MAX> cause{};
      m_Errors.format_message(reinterpret_cast<j_common_ptr>(&m_Decoder), cause.data());
      const bool isUnsupported = m_Errors.msg_code == JERR_BAD_PRECISION || m_Errors.msg_code == JERR_SOF_UNSUPPORTED;
      jpeg_destroy_decompress(&m_Decoder);
      throw Error(
        std::string(isUnsupported ? "this kind of JPEG is not supported: " : "the JPEG is truncated or damaged: ") +
        cause.data() + '.');
    }
    jpeg_create_decompress(&m_Decoder);
    jpeg_mem_src(&m_Decoder, m_Bytes.data(), m_Bytes.size());
    jpeg_read_header(&m_Decoder, TRUE);
    if (pixels == nullptr)
    {
      Describe();
    }
    else
    {
      for (jpeg_start_decompress(&m_Decoder); m_Decoder.output_scanline < m_Decoder.output_height;)
      {
        auto * row =
          reinterpret_cast<JSAMPROW>(pixels) + size_t{ m_Decoder.output_scanline } * m_Decoder.output_width * samples;
        jpeg_read_scanlines(&m_Decoder, &row, 1);
      }
    }
    jpeg_destroy_decompress(&m_Decoder);
  }

  void
  Describe()
  {
    geometry.dimension = 2;
    geometry.grid.size = { m_Decoder.image_width, m_Decoder.image_height, 1 };
    samples = m_Decoder.num_components;
    isColour = samples == 3;
    isPicture = true;
    isLossy = true;
  }

  std::vector<unsigned char> m_Bytes;
  jpeg_decompress_struct     m_Decoder{};
  jpeg_error_mgr             m_Errors{};
  std::jmp_buf               m_Return{};
};
} // namespace

std::unique_ptr<ImageFile>
OpenJpeg(const Path & path)
{
  return std::make_unique<JpegFile>(path);
}
} // namespace itk::icseg::command
