#include "icsegInputImage.h"

#include "icsegDicom.h"
#include "icsegImageIO.h"
#include "icsegScratchFolder.h"
#include "icsegStorage.h"

#include "itkGDCMImageIO.h"

#include <optional>

#include <unistd.h>

namespace itk::icseg::command
{
namespace fs = std::filesystem;

namespace
{
class ImageFile : public InputImage
{
public:
  /** `format` is Unknown for DICOM, whose files may have any name. */
  ImageFile(const Path & path, Format format, ImageIOBase::Pointer io, Content content)
    : m_Path(path)
    , m_Content(content)
    , m_IO(std::move(io))
  {
    m_IO->SetFileName((format == Format::Nifti ? LinkUnderPlainName() : path).string());
    m_IO->ReadImageInformation();
    geometry = GeometryOf(*m_IO);
    VerifyScalarOrColour(format);

    const uint64_t values =
      static_cast<uint64_t>(geometry.grid.Whole().NumberOfPixels()) * m_IO->GetNumberOfComponents();
    const uint64_t stored = format == Format::Nifti ? values / m_IO->GetNumberOfComponents() : values;
    m_Storage = InspectStorage(path, format, { stored, values * m_IO->GetComponentSize() });
    type = m_IO->GetNumberOfComponents() == 1 ? ComponentTypeOf(*m_IO) : ScalarType::Double;
    canStream = m_Storage.canStream;
    files = m_Storage.dataFiles;
    files.push_back(path);
  }

  Slab
  Read(int64_t begin, int64_t end) override
  {
    if (begin < m_Slab.begin || end > m_Slab.end)
    {
      NamingFile(m_Path, "cannot be read", [&] {
        Load(canStream ? begin : 0, canStream ? end : geometry.grid.NumberOfSlices());
      });
    }
    return m_Slab;
  }

  void
  DropPixels() override
  {
    m_Slab = {};
    m_Pixels = nullptr;
    m_Capacity = 0;
    m_Grey = std::vector<double>();
  }

private:
  /** The NIfTI library refuses mixed case, and would take the pixels of a.nii.gz from an a.nii beside it. */
  Path
  LinkUnderPlainName()
  {
    const Path & folder = m_Links.emplace(fs::temp_directory_path()).GetPath();
    for (const Path & file : { m_Path, NiftiDataFile(m_Path) })
    {
      if (const Path link = folder / ("image" + ExtensionOf(file)); !fs::exists(link))
      {
        fs::create_symlink(fs::absolute(file), link);
      }
    }
    return folder / ("image" + ExtensionOf(m_Path));
  }

  void
  VerifyScalarOrColour(Format format) const
  {
    const unsigned int components = m_IO->GetNumberOfComponents();
    const IOPixelEnum  kind = m_IO->GetPixelType();
    // Some formats do not mark colour as such, but three or four bytes are hardly anything else.
    const bool isColour = (components == 3 || components == 4) &&
                          (kind == IOPixelEnum::RGB || kind == IOPixelEnum::RGBA || m_IO->GetComponentSize() == 1);
    const bool isGreyWithAlpha = components == 2 && (format == Format::Png || format == Format::Tiff);
    if (components != 1 && !isColour && !isGreyWithAlpha)
    {
      throw Error("each pixel has " + std::to_string(components) + " components. Extract one, or their magnitude.");
    }
  }

  void
  Load(int64_t begin, int64_t end)
  {
    const Box      box = geometry.grid.Slices(begin, end);
    const uint64_t bytes =
      static_cast<uint64_t>(box.NumberOfPixels()) * m_IO->GetNumberOfComponents() * m_IO->GetComponentSize();
    m_Slab = {};
    if (bytes > m_Capacity)
    {
      m_Pixels = nullptr;
      m_Pixels = AllocatePixels(bytes);
      m_Capacity = bytes;
    }
    m_IO->SetUseStreamedReading(canStream);
    SelectBox(*m_IO, box);
    m_IO->Read(m_Pixels.get());
    if (m_IO->GetNumberOfComponents() > 1)
    {
      ReduceColour(box.NumberOfPixels());
      m_Slab = { m_Grey.data(), type, begin, end };
      return;
    }
    RestoreNonFinite(begin * geometry.grid.PixelsPerSlice(), end * geometry.grid.PixelsPerSlice());
    m_Slab = { m_Pixels.get(), type, begin, end };
  }

  void
  ReduceColour(int64_t pixels)
  {
    const unsigned int components = m_IO->GetNumberOfComponents();
    m_Grey.resize(pixels);
    VisitScalars(ComponentTypeOf(*m_IO), m_Pixels.get(), [&](const auto * pixel) {
      for (double & grey : m_Grey)
      {
        const auto red = static_cast<double>(pixel[0]);
        const auto green = static_cast<double>(pixel[components > 2 ? 1 : 0]);
        const auto blue = static_cast<double>(pixel[components > 2 ? 2 : 0]);
        const bool isGrey = red == green && green == blue;
        hadColour = hadColour || !isGrey;
        // The weights are those of ITK's own conversion.
        const double luminance = isGrey ? red : 0.2125 * red + 0.7154 * green + 0.0721 * blue;
        grey = m_Content == Content::Labels ? red * 0x1p32 + green * 0x1p16 + blue : luminance;
        pixel += components;
      }
    });
  }

  void
  RestoreNonFinite(int64_t first, int64_t end)
  {
    const auto restore = [&](auto * pixels) {
      for (const auto & run : m_Storage.nonFiniteRuns)
      {
        for (int64_t pixel = std::max(run.first, first); pixel < std::min(run.second, end); ++pixel)
        {
          pixels[pixel - first] = std::numeric_limits<float>::quiet_NaN();
        }
      }
    };
    void * pixels = m_Pixels.get();
    if (type == ScalarType::Float)
    {
      restore(static_cast<float *>(pixels));
    }
    else if (type == ScalarType::Double)
    {
      restore(static_cast<double *>(pixels));
    }
  }

  Path                         m_Path;
  Content                      m_Content;
  std::optional<ScratchFolder> m_Links;
  ImageIOBase::Pointer         m_IO;
  Storage                      m_Storage;
  std::shared_ptr<char>        m_Pixels;
  uint64_t                     m_Capacity{};
  std::vector<double>          m_Grey;
  Slab                         m_Slab;
};
} // namespace

std::unique_ptr<InputImage>
OpenImage(const Path & path, Content content, const std::string & series)
{
  return NamingFile(path, "is damaged, or not what its name says", [&]() -> std::unique_ptr<InputImage> {
    if (access(path.c_str(), R_OK) != 0)
    {
      throw Error(errno == ENOENT ? "the file does not exist."
                                  : "cannot be read: " + std::generic_category().message(errno));
    }
    if (fs::is_directory(path))
    {
      return OpenDicomSeries(path, series);
    }
    if (!series.empty())
    {
      throw Error("--series needs a DICOM folder, and this is a file.");
    }
    if (!fs::is_regular_file(path) || fs::file_size(path) == 0)
    {
      throw Error(fs::is_regular_file(path) ? "the file is empty." : "is not a regular file.");
    }
    const Format         format = FormatOf(path);
    ImageIOBase::Pointer io = format == Format::Unknown ? CreateDicomIO(path) : CreateImageIO(format);
    if (!io)
    {
      throw Error("the format is not known. Use NIfTI, NRRD, MetaImage, VTK, TIFF, PNG, JPEG or DICOM.");
    }
    return std::make_unique<ImageFile>(path, format, std::move(io), content);
  });
}

std::unique_ptr<InputImage>
OpenCheckedDicom(const Path & path)
{
  return NamingFile(path, "is damaged", [&] {
    return std::make_unique<ImageFile>(path, Format::Unknown, GDCMImageIO::New().GetPointer(), Content::Intensities);
  });
}

std::shared_ptr<char>
AllocatePixels(uint64_t bytes)
{
  if (bytes / static_cast<uint64_t>(sysconf(_SC_PAGESIZE)) > static_cast<uint64_t>(sysconf(_SC_PHYS_PAGES)))
  {
    throw Error("the pixels need " + std::to_string(bytes >> 20) +
                " MiB at once, which is more than this computer has. Uncompressed MetaImage (.mha) can be streamed.");
  }
  return { static_cast<char *>(::operator new(bytes)), [](char * pixels) { ::operator delete(pixels); } };
}
} // namespace itk::icseg::command
