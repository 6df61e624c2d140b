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
#include "input/icsegReaders.h"
#include "input/tiff/icsegTiffAxes.h"
#include "input/tiff/icsegTiffPage.h"

#include <utility>

namespace itk::icseg::command
{
namespace
{
/** The places of the pages that hold the image. */
std::vector<uint64_t>
FindPages(TiffPage & page)
{
  const uint64_t        first = page.Offset();
  std::vector<uint64_t> offsets;
  do
  {
    if (!page.IsAuxiliary())
    {
      offsets.push_back(page.Offset());
    }
  } while (page.Next());
  return offsets.empty() ? std::vector{ first } : offsets;
}

void
Describe(ImageFile & file, const TiffPage & page, const TiffAxes & axes)
{
  page.Describe(file, axes.resolutionUnit);
  file.isPicture = true;
  file.volumes = axes.volumes;
  file.timePoints = axes.timePoints;
  file.volumesAre = axes.volumesAre;
  file.geometry.dimension = axes.slices > 1 ? 3 : 2;
  file.geometry.grid.size[2] = axes.slices;
  Point &    spacing = file.geometry.grid.spacing;
  const bool hasPixelSize = axes.slices == 1 && axes.resolutionUnit == 0 && std::abs(spacing[0] - 1) > 1e-6;
  spacing[1] *= axes.aspect;
  file.geometry.millimetresPerUnit = axes.hasUnit || hasPixelSize ? 1.0 : 0.0;
  file.viewerGeometry->dimension = file.geometry.dimension;
  file.viewerGeometry->grid.size = file.geometry.grid.size;
  if (axes.slices > 1 && axes.spacing[2] == 0 && spacing != Grid().spacing)
  {
    file.notices.emplace_back(
      "it does not say how far apart its slices are, so that is taken to be 1. --spacing sets it.");
  }
  for (int axis = 0; axis < file.geometry.dimension; ++axis)
  {
    file.geometry.grid.spacing[axis] = axes.spacing[axis] > 0 ? axes.spacing[axis] : file.geometry.grid.spacing[axis];
  }
  if (!axes.holdsMeasurements)
  {
    file.GuessColour();
  }
}

class TiffFile : public ImageFile
{
public:
  TiffFile(TiffPage page, const std::vector<uint64_t> & offsets, const TiffAxes & axes, Content content)
    : m_Page(std::move(page))
  {
    for (const int64_t number : axes.pages)
    {
      m_Page.MoveTo(m_Offsets.emplace_back(offsets[number]));
      m_Page.VerifyReadable();
      if (m_Offsets.size() == 1)
      {
        m_Layout = m_Page.GetLayout();
        Describe(*this, m_Page, axes);
        m_UsesPalette = content == Content::Intensities && !axes.holdsMeasurements && !m_Page.Palette().empty();
      }
      VerifyLayout(number);
    }
    if (m_UsesPalette)
    {
      type = ScalarType::UInt8;
      samples = 3;
      isColour = true;
    }
    canStream = axes.slices > 1;
    if (axes.slope != 1 || axes.intercept != 0)
    {
      m_Calibration = { axes.slope, axes.intercept, std::exchange(type, ScalarType::Double) };
    }
  }

  void
  Read(int volume, int64_t begin, int64_t end, char * pixels) override
  {
    const Coordinates & size = geometry.grid.size;
    const int64_t       count = size[0] * size[1];
    for (int64_t slice = canStream ? begin : 0; slice < (canStream ? end : 1);
         ++slice, pixels += count * samples * SizeOf(type))
    {
      m_Page.MoveTo(m_Offsets[volume * size[2] + slice]);
      VerifyLayout(slice);
      m_Page.Read(pixels);
      if (m_UsesPalette)
      {
        ApplyPalette(pixels, count);
      }
      if (m_Calibration)
      {
        ScaleInPlace(
          pixels, count * samples, m_Calibration->storedType, type, m_Calibration->slope, m_Calibration->intercept);
      }
    }
  }

private:
  void
  VerifyLayout(int64_t number) const
  {
    if (const TiffPage::Layout layout = m_Page.GetLayout(); !(layout == m_Layout))
    {
      throw Error("the pages differ in size or type: page " + std::to_string(number + 1) + " is " + layout.Describe() +
                  ", and the first is " + m_Layout.Describe() + '.');
    }
  }

  /** From the end, since a colour is wider than its number. */
  void
  ApplyPalette(char * pixels, int64_t count) const
  {
    const std::vector<uint8_t> palette = m_Page.Palette();
    for (int64_t pixel = count; pixel-- > 0;)
    {
      const size_t entry =
        m_Layout.bits > 8 ? reinterpret_cast<const uint16_t *>(pixels)[pixel] : static_cast<uint8_t>(pixels[pixel]);
      std::copy_n(&palette.at(3 * entry), 3, pixels + 3 * pixel);
    }
  }

  struct Calibration
  {
    double     slope;
    double     intercept;
    ScalarType storedType;
  };

  std::optional<Calibration> m_Calibration;
  TiffPage                   m_Page;
  TiffPage::Layout           m_Layout;
  std::vector<uint64_t>      m_Offsets; ///< Of each slice, for one volume after another.
  bool                       m_UsesPalette{};
};
} // namespace

std::unique_ptr<ImageFile>
OpenTiff(const Path & path, Content content, const std::string & series)
{
  TiffPage                    page(path);
  const std::vector<uint64_t> offsets = FindPages(page);
  page.MoveTo(offsets.front());
  page.VerifyReadable();

  const TiffPage::Layout        layout = page.GetLayout();
  const std::optional<uint64_t> start = page.PlainStart();
  const double                  pageSize =
    std::max(static_cast<double>(layout.width) * layout.height * layout.samples * layout.bits / 8, 1.0);
  const auto mostThatFit =
    static_cast<int64_t>(start ? static_cast<double>(std::filesystem::file_size(path) - *start) / pageSize : 0.0);
  const TiffAxes axes =
    ReadTiffAxes(page.Description(), { static_cast<int64_t>(offsets.size()), mostThatFit, layout.samples }, series);
  if (!start || !axes.mayBeOneDirectory || axes.pages.size() <= offsets.size())
  {
    return std::make_unique<TiffFile>(std::move(page), offsets, axes, content);
  }

  // A plain TIFF cannot point past 4 GiB, so ImageJ describes only the first page of a larger stack.
  auto file = std::make_unique<PlainFile>();
  Describe(*file, page, axes);
  file->parts = { { path, *start, 0 } };
  file->isSwapped = page.IsSwapped();
  file->holdsHalves = file->type == ScalarType::Float && layout.bits == 16;
  file->axesWithinVolumes = axes.pages[1] == 1 && axes.slices > 1 ? 3 : 2;
  if (axes.slices > 1 && axes.timePoints > 1 && axes.volumes > axes.timePoints)
  {
    throw Error("a stack of slices, channels and time points that describes only its first page is not supported. Save "
                "it as OME-TIFF.");
  }
  file->mayHaveTrailer = true;
  file->Rescale(axes.slope, axes.intercept);
  file->Verify();
  return file;
}
} // namespace itk::icseg::command
