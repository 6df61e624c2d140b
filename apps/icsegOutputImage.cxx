#include "icsegOutputImage.h"

#include "icsegImageIO.h"
#include "icsegInputImage.h"
#include "icsegOutputFiles.h"

namespace itk::icseg::command
{
namespace
{
ImageIOBase::Pointer
PrepareIO(const Path & path, const Geometry & geometry)
{
  const Format         format = FormatOf(path);
  ImageIOBase::Pointer io = CreateImageIO(format);
  const int            dimension = format == Format::Png ? 2 : geometry.dimension;
  io->SetFileName(path.string());
  io->SetNumberOfDimensions(dimension);
  for (int axis = 0; axis < dimension; ++axis)
  {
    io->SetDimensions(axis, geometry.grid.size[axis]);
    io->SetSpacing(axis, geometry.grid.spacing[axis]);
    io->SetOrigin(axis, geometry.origin[axis]);
    io->SetDirection(axis, std::vector<double>(geometry.axes[axis].begin(), geometry.axes[axis].begin() + dimension));
  }
  io->SetUseCompression(format == Format::Png || ExtensionOf(path) == ".nrrd");
  return io;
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
    OpenImage(path, Content::Labels);
  }
  catch (const Error &)
  {
    throw Error("could not be written whole. The disk may be full.");
  }
}

template <typename T, typename TPaint>
void
WriteImage(const Path & path, const Geometry & geometry, unsigned int divisions, TPaint && paint)
{
  const WorkingFolder         besideTheFile(path.parent_path());
  const Grid &                grid = geometry.grid;
  const int64_t               thickness = grid.SlicesPerDivision(CanStreamOutput(path) ? divisions : 1);
  const std::shared_ptr<char> buffer = AllocatePixels(sizeof(T) * thickness * grid.PixelsPerSlice());
  const ImageIOBase::Pointer  io = PrepareIO(path, geometry);
  io->SetPixelTypeInfo(static_cast<const T *>(nullptr));
  io->SetUseStreamedWriting(thickness < grid.NumberOfSlices());
  for (int64_t begin = 0; begin < grid.NumberOfSlices(); begin += thickness)
  {
    const Box box = grid.Slices(begin, std::min(begin + thickness, grid.NumberOfSlices()));
    paint(box, reinterpret_cast<T *>(buffer.get()));
    SelectBox(*io, box);
    errno = 0;
    io->Write(buffer.get());
    // A streamed file has its full length from the first piece on, so a later failure leaves no other trace.
    VerifyDiskTookIt();
  }
  VerifyWritten(path);
}
} // namespace

void
VerifyImageOutput(const Path & path, const Geometry & geometry, bool holdsMeans)
{
  const Format        format = FormatOf(path);
  const Coordinates & size = geometry.grid.size;
  constexpr int64_t   LongestNiftiAxis = 32767;
  if (format == Format::Unknown || format == Format::Jpeg || ExtensionOf(path) == ".hdr")
  {
    throw FileError(path,
                    std::string(format == Format::Jpeg ? "JPEG is lossy, and cannot hold the result"
                                                       : "this format cannot be written") +
                      ". Use .nii, .nii.gz, .nrrd, .nhdr, .mha, .mhd, .vtk, .tif or .png.");
  }
  if (format == Format::Png && (holdsMeans || size[2] > 1))
  {
    throw FileError(path,
                    std::string("PNG cannot hold ") + (holdsMeans ? "real values" : "a volume") +
                      ". Use .nii.gz, .nrrd, .mha or .tif.");
  }
  if (format == Format::Nifti && *std::max_element(size.begin(), size.end()) > LongestNiftiAxis)
  {
    throw FileError(path, "NIfTI cannot hold more than 32767 pixels along an axis. Use .nrrd or .mha.");
  }
}

bool
CanStreamOutput(const Path & path)
{
  return FormatOf(path) == Format::Meta || FormatOf(path) == Format::Vtk;
}

void
ImageWriter::WriteLabels(const Path & path) const
{
  const auto   paint = [this](const Box & box, auto * pixels) { segmentation.PaintLabels(box, pixels, executor); };
  const size_t labels = segmentation.GetSummary().regions.size();
  if (labels <= UINT16_MAX)
  {
    WriteImage<uint16_t>(path, geometry, divisions, paint);
    return;
  }
  if (FormatOf(path) == Format::Png || FormatOf(path) == Format::Tiff)
  {
    throw Error("this format cannot hold " + std::to_string(labels) +
                " labels. Use .nrrd or .mha, or --max-regions 65535.");
  }
  WriteImage<uint32_t>(path, geometry, divisions, paint);
}

void
ImageWriter::WriteMeans(const Path & path, ScalarType inputType) const
{
  const auto paint = [this](const Box & box, auto * pixels) { segmentation.PaintMeans(box, pixels, executor); };
  if (SizeOf(inputType) > sizeof(float) && FormatOf(path) != Format::Tiff)
  {
    WriteImage<double>(path, geometry, divisions, paint);
  }
  else
  {
    WriteImage<float>(path, geometry, divisions, paint);
  }
}

void
WritePng(const Path & path, int64_t width, int64_t height, const std::vector<uint8_t> & pixels)
{
  Geometry geometry;
  geometry.grid.size = { width, height, 1 };
  const ImageIOBase::Pointer io = PrepareIO(path, geometry);
  io->SetComponentType(IOComponentEnum::UCHAR);
  io->SetPixelType(IOPixelEnum::RGB);
  io->SetNumberOfComponents(3);
  SelectBox(*io, geometry.grid.Whole());
  io->Write(pixels.data());
  VerifyWritten(path);
}
} // namespace itk::icseg::command
