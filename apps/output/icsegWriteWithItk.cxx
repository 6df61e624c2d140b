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
  const int            dimension = geometry.dimension;
  io->SetFileName(path.string());
  io->SetNumberOfDimensions(dimension);
  for (int axis = 0; axis < dimension; ++axis)
  {
    io->SetDimensions(axis, geometry.grid.size[axis]);
    io->SetSpacing(axis, geometry.grid.spacing[axis]);
    io->SetOrigin(axis, geometry.origin[axis]);
    io->SetDirection(axis, std::vector<double>(geometry.axes[axis].begin(), geometry.axes[axis].begin() + dimension));
  }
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
DescribeStack(const Path & path, const Grid & grid)
{
  std::ostringstream text;
  text.precision(std::numeric_limits<double>::digits10);
  text << "ImageJ=1.11a\nimages=" << grid.size[2] << "\nslices=" << grid.size[2]
       << "\nunit=inch\nspacing=" << grid.spacing[2] / 25.4 << '\n';
  const std::unique_ptr<TIFF, void (*)(TIFF *)> tiff(TIFFOpen(path.c_str(), "r+"), TIFFClose);
  if (!tiff || TIFFSetField(tiff.get(), TIFFTAG_IMAGEDESCRIPTION, text.str().c_str()) == 0 ||
      TIFFRewriteDirectory(tiff.get()) == 0)
  {
    throw Error("could not be written whole. The disk may be full.");
  }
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
    InputImage written(path, Content::Labels, { true, { 0 } });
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
} // namespace

void
WriteWithItk(const Path & path, const Painting & painting, int64_t thickness)
{
  const WorkingFolder        besideTheFile(path.parent_path());
  const ImageIOBase::Pointer io = PrepareIO(path, painting);
  io->SetUseStreamedWriting(thickness < painting.geometry.grid.NumberOfSlices());
  painting.ForEachPiece(thickness, [&](const Box & box, const char * pixels) {
    SelectBox(*io, box);
    errno = 0;
    CallItk([&] { io->Write(pixels); });
    // A streamed file has its full length from the first piece on, so a later failure leaves no other trace.
    VerifyDiskTookIt();
  });
  if (const Grid & grid = painting.geometry.grid;
      FormatOf(path) == Format::Tiff && grid.size[2] > 1 && grid.spacing != Grid().spacing)
  {
    DescribeStack(path, grid);
  }
  VerifyWritten(path);
}
} // namespace itk::icseg::command
