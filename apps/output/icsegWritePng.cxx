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
#include "input/icsegPlainFile.h"
#include "output/icsegOutputFiles.h"
#include "output/icsegPainting.h"

#include <png.h>

#include <cstdio>

namespace itk::icseg::command
{

namespace
{
/** libpng leaves by a jump, so nothing here may need destroying. ITK's writer would abort instead. */
bool
Encode(FILE * file, const Painting & painting, const char * pixels)
{
  const Grid & grid = painting.geometry.grid;
  png_structp  png = png_create_write_struct(PNG_LIBPNG_VER_STRING, nullptr, nullptr, nullptr);
  png_infop    info = png_create_info_struct(png);
  if (info == nullptr || setjmp(png_jmpbuf(png)) != 0)
  {
    png_destroy_write_struct(&png, &info);
    return false;
  }
  png_init_io(png, file);
  png_set_IHDR(png,
               info,
               grid.size[0],
               grid.size[1],
               static_cast<int>(8 * SizeOf(painting.type)),
               painting.isColour ? PNG_COLOR_TYPE_RGB : PNG_COLOR_TYPE_GRAY,
               PNG_INTERLACE_NONE,
               PNG_COMPRESSION_TYPE_DEFAULT,
               PNG_FILTER_TYPE_DEFAULT);
  png_set_compression_level(png, 4);
  png_set_sCAL(png, info, PNG_SCALE_METER, grid.spacing[0], grid.spacing[1]); // As ITK reads it.
  png_text maker{ PNG_TEXT_COMPRESSION_NONE, const_cast<char *>("Software"), const_cast<char *>(Signature) };
  png_set_text(png, info, &maker, 1);
  png_write_info(png, info);
  if (!IsBigEndian())
  {
    png_set_swap(png);
  }
  for (int64_t row = 0; row < grid.size[1]; ++row)
  {
    png_write_row(png, reinterpret_cast<png_const_bytep>(pixels) + row * png_get_rowbytes(png, info));
  }
  png_write_end(png, info);
  png_destroy_write_struct(&png, &info);
  return true;
}
} // namespace

void
WritePng(const Path & path, const Painting & painting)
{
  painting.ForEachPiece(painting.geometry.grid.NumberOfSlices(), [&](const Box &, const char * pixels) {
    errno = 0;
    FILE * const file = std::fopen(path.c_str(), "wb");
    const bool   isEncoded = file != nullptr && Encode(file, painting, pixels);
    if (file == nullptr || std::fclose(file) != 0 || !isEncoded)
    {
      VerifyDiskTookIt();
      throw Error("could not be written whole.");
    }
  });
}

} // namespace itk::icseg::command
