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
#include "common/icsegItkIO.h"
#include "common/icsegUnits.h"
#include "input/icsegInputImage.h"
#include "input/tiff/icsegLibTiff.h"
#include "output/icsegOutputFiles.h"
#include "output/icsegPainting.h"

#include "itkMetaDataObject.h"
#include "itkMetaImageIO.h"
#include "itkNrrdImageIO.h"
#include "itkTIFFImageIO.h"
#include "itkVTKImageIO.h"

namespace itk::icseg::command
{
namespace
{
ImageIOBase::Pointer
CreateIO(Format format)
{
  switch (format)
  {
    case Format::Nrrd:
      return NrrdImageIO::New().GetPointer();
    case Format::Meta:
      return MetaImageIO::New().GetPointer();
    case Format::Vtk:
      return VTKImageIO::New().GetPointer();
    default:
      return TIFFImageIO::New().GetPointer();
  }
}

ImageIOBase::Pointer
PrepareIO(const Path & path, const Painting & painting)
{
  const Geometry &     geometry = painting.geometry;
  const Format         format = FormatOf(path);
  ImageIOBase::Pointer io = CreateIO(format);
  const int            dimension = painting.time.count > 1 ? NumberOfAxes + 1 : geometry.dimension;
  io->SetFileName(path.string());
  io->SetNumberOfDimensions(dimension);
  for (int axis = 0; axis < dimension; ++axis)
  {
    const bool          isTime = axis == NumberOfAxes;
    std::vector<double> direction =
      isTime ? std::vector{ 0.0, 0.0, 0.0, 1.0 } : std::vector(geometry.axes[axis].begin(), geometry.axes[axis].end());
    direction.resize(dimension);
    io->SetDimensions(axis, isTime ? painting.time.count : geometry.grid.size[axis]);
    io->SetSpacing(axis, isTime ? 1.0 : geometry.grid.spacing[axis]);
    io->SetOrigin(axis, isTime ? 0.0 : geometry.origin[axis]);
    io->SetDirection(axis, direction);
  }
  EncapsulateMetaData(io->GetMetaDataDictionary(), "Creator", std::string(Signature));
  VisitScalars(painting.type, nullptr, [&](const auto * kind) {
    io->SetComponentType(ImageIOBase::MapPixelType<std::decay_t<decltype(*kind)>>::CType);
  });
  io->SetPixelType(painting.components > 1 ? IOPixelEnum::VECTOR : IOPixelEnum::SCALAR);
  io->SetNumberOfComponents(painting.components);
  io->SetUseCompression(ExtensionOf(path) == ".nrrd");
  if (painting.unit != 1)
  {
    EncapsulateMetaData(io->GetMetaDataDictionary(), "DistanceUnits", SymbolOf(painting.unit));
  }
  return io;
}

/** TIFF has no tag for the distance between slices, but ImageJ's description has a place. ITK's resolution is in
 * inches. */
void
DescribePages(const Path & path, const Grid & grid, int timePoints)
{
  const bool         hasSpacing = grid.size[2] > 1 && grid.spacing != Grid().spacing;
  std::ostringstream text;
  text.precision(std::numeric_limits<double>::digits10);
  text << "ImageJ=1.11a\nimages=" << grid.size[2] * timePoints << "\nslices=" << grid.size[2]
       << "\nframes=" << timePoints << '\n';
  if (grid.spacing != Grid().spacing)
  {
    text << "unit=inch\nspacing=" << grid.spacing[2] / 25.4 << '\n';
  }
  const std::unique_ptr<TIFF, void (*)(TIFF *)> tiff(TIFFOpen(path.c_str(), "r+"), TIFFClose);
  if (!tiff || TIFFSetField(tiff.get(), TIFFTAG_SOFTWARE, Signature) == 0 ||
      ((hasSpacing || timePoints > 1) && TIFFSetField(tiff.get(), TIFFTAG_IMAGEDESCRIPTION, text.str().c_str()) == 0) ||
      TIFFRewriteDirectory(tiff.get()) == 0)
  {
    throw Error("could not be written whole. The disk may be full.");
  }
}

/** The pages of one time point after another, as one volume that is painted whole. */
Painting
StackOfPages(const Painting & film)
{
  Painting stack = film;
  stack.time = {};
  stack.geometry.dimension = film.time.count > 1 ? NumberOfAxes : film.geometry.dimension;
  stack.geometry.grid.size[2] *= film.time.count;
  stack.paint = [&film](const Box &, void * pixels) {
    for (int time = 0; time < film.time.count; ++time)
    {
      film.time.select(time);
      film.paint(film.geometry.grid.Whole(),
                 static_cast<char *>(pixels) + time * film.BytesPerSlice() * film.geometry.grid.NumberOfSlices());
    }
  };
  return stack;
}

/** MetaIO writes each later piece of a .mhd into a .raw file of that name in the working folder, if there is one. */
class WorkingFolder
{
public:
  explicit WorkingFolder(const Path & folder)
  {
    std::filesystem::current_path(folder);
  }

  ~WorkingFolder()
  {
    std::error_code ignored;
    std::filesystem::current_path(m_Earlier, ignored);
  }

  WorkingFolder(const WorkingFolder &) = delete;
  WorkingFolder &
  operator=(const WorkingFolder &) = delete;

private:
  Path m_Earlier{ std::filesystem::current_path() };
};

/** Several of ITK's writers do not notice a failed write. */
void
VerifyWritten(const Path & path)
{
  try
  {
    InputImage written(path, { Content::Intensities, { true, { 0 } }, "", true });
    if (!written.GetFile().canStream)
    {
      written.Read(0, 1);
    }
  }
  catch (const Error &)
  {
    throw Error("could not be written whole. The disk may be full.");
  }
}

void
WritePieces(const Path & path, const Painting & painting, int64_t thickness)
{
  const WorkingFolder        besideTheFile(path.parent_path());
  const ImageIOBase::Pointer io = PrepareIO(path, painting);
  io->SetUseStreamedWriting(thickness < painting.geometry.grid.NumberOfSlices() || painting.time.count > 1);
  int time = -1;
  painting.ForEachPiece(thickness, [&](const Box & box, const char * pixels) {
    time += box.begin == Coordinates{};
    SelectBox(*io, box, time);
    errno = 0;
    CallItk([&] { io->Write(pixels); });
    // A streamed file has its full length from the first piece on, so a later failure leaves no other trace.
    VerifyDiskTookIt();
  });
}
} // namespace

void
WriteWithItk(const Path & path, const Painting & painting, int64_t thickness)
{
  if (FormatOf(path) == Format::Tiff)
  {
    const Painting stack = StackOfPages(painting);
    WritePieces(path, stack, stack.geometry.grid.NumberOfSlices());
    DescribePages(path, painting.geometry.grid, painting.time.count);
  }
  else
  {
    WritePieces(path, painting, thickness);
  }
  VerifyWritten(path);
}
} // namespace itk::icseg::command
