#include "icsegDicom.h"

#include "icsegImageIO.h"

#include "gdcmReader.h"
#include "itkGDCMImageIO.h"
#include "itkMetaDataObject.h"

#include <fstream>
#include <map>
#include <numeric>

#include <sys/wait.h>
#include <unistd.h>

namespace itk::icseg::command
{
namespace fs = std::filesystem;

namespace
{
/** Slice positions may be off by this share of the step between them. Scanners round them to a few decimals. */
constexpr double PositionTolerance = 0.05;

struct Slice
{
  Path       path;
  Geometry   geometry;
  ScalarType type{};
  double     height{}; ///< Along the normal.
};

struct Series
{
  std::string        uid;
  std::string        description;
  std::vector<Slice> slices;
};

enum Verdict : int
{
  IsImage = 100,
  IsOtherDicom,
  IsUnreadable
};

Verdict
Parse(const Path & path)
{
  gdcm::Reader reader;
  reader.SetFileName(path.c_str());
  if (!reader.Read())
  {
    return IsUnreadable;
  }
  const gdcm::DataSet & data = reader.GetFile().GetDataSet();
  const gdcm::Tag       pixelData(0x7FE0, 0x0010);
  if (!data.FindDataElement(pixelData))
  {
    gdcm::MediaStorage storage;
    return storage.SetFromFile(reader.GetFile()) && gdcm::MediaStorage::IsImage(storage) ? IsUnreadable : IsOtherDicom;
  }
  // GDCM makes the best of pixels that are cut short, but it has then run into the end of the file.
  std::ifstream in(path, std::ios::binary);
  gdcm::Reader  upToPixels;
  upToPixels.SetStream(in);
  upToPixels.ReadUpToTag(pixelData, { pixelData });
  const std::streamoff              start = in.tellg();
  const gdcm::DataElement &         pixels = data.GetDataElement(pixelData);
  const gdcm::SequenceOfFragments * fragments = pixels.GetSequenceOfFragments();
  const uint32_t                    length = fragments != nullptr ? fragments->ComputeLength() : pixels.GetVL();
  const bool                        isDeflated =
    reader.GetFile().GetHeader().GetDataSetTransferSyntax() == gdcm::TransferSyntax::DeflatedExplicitVRLittleEndian;
  return isDeflated || start + length <= static_cast<std::streamoff>(fs::file_size(path)) ? IsImage : IsUnreadable;
}

/** GDCM aborts on some damaged files, so it meets each file first in a child process. */
int
ParseSafely(const Path & path)
{
  const pid_t child = fork();
  if (child == 0)
  {
    try
    {
      _exit(Parse(path));
    }
    catch (...)
    {
      _exit(IsUnreadable);
    }
  }
  int status = 0;
  if (child < 0 || waitpid(child, &status, 0) != child)
  {
    return Parse(path);
  }
  return WIFEXITED(status) ? WEXITSTATUS(status) : IsUnreadable;
}

std::string
Tag(const ImageIOBase & io, const char * tag)
{
  std::string value;
  ExposeMetaData(io.GetMetaDataDictionary(), tag, value);
  value.erase(value.find_last_not_of(std::string(" \0", 2)) + 1);
  return value;
}

std::vector<Series>
FindSeries(const Path & folder)
{
  std::vector<Path> paths;
  for (const auto & entry : fs::recursive_directory_iterator(folder, fs::directory_options::skip_permission_denied))
  {
    if (entry.is_regular_file())
    {
      paths.push_back(entry.path());
    }
  }
  std::sort(paths.begin(), paths.end());

  // Anonymisers may empty the UID, and a scout may share it, so the number, size and orientation part series too.
  std::map<std::string, Series> found;
  for (const Path & path : paths)
  {
    NamingFile(path, "is damaged", [&] {
      const ImageIOBase::Pointer io = CreateDicomIO(path);
      if (!io)
      {
        return;
      }
      io->SetFileName(path.string());
      io->ReadImageInformation();
      const Geometry     geometry = GeometryOf(*io);
      std::ostringstream key;
      key << std::setw(12) << Tag(*io, "0020|0011") << ' ' << Tag(*io, "0020|000e") << ' ' << geometry.grid.size[0]
          << ' ' << geometry.grid.size[1];
      for (const double cosine : geometry.axes[2])
      {
        key << ' ' << std::lround(20 * cosine);
      }
      Series & series = found[key.str()];
      series.uid = Tag(*io, "0020|000e");
      series.description = Tag(*io, "0008|103e");
      series.slices.push_back(
        { path, geometry, io->GetNumberOfComponents() == 1 ? ComponentTypeOf(*io) : ScalarType::Double, 0.0 });
    });
  }
  std::vector<Series> all;
  all.reserve(found.size());
  for (auto & entry : found)
  {
    all.push_back(std::move(entry.second));
  }
  return all;
}

Series
ChooseSeries(std::vector<Series> all, const std::string & choice)
{
  if (all.empty())
  {
    throw Error("the folder holds no DICOM images.");
  }
  std::string list;
  for (size_t index = 0; index < all.size(); ++index)
  {
    const Series &    series = all[index];
    const std::string number = std::to_string(index + 1);
    if (choice.empty() ? all.size() == 1 : choice == number || choice == series.uid)
    {
      return std::move(all[index]);
    }
    list += (index == 0 ? " " : "; ") + number + " = \"" + series.description + "\", " +
            std::to_string(series.slices.size()) + " slices, UID " + (series.uid.empty() ? "empty" : series.uid);
  }
  throw Error((choice.empty() ? "the folder holds several series" : "there is no series " + choice) +
              ". Choose with --series:" + list);
}

/** Sorts the slices by position, and returns the step between them if they make an even stack. */
double
Stack(std::vector<Slice> & slices)
{
  const Point normal = slices.front().geometry.axes[2];
  for (Slice & slice : slices)
  {
    slice.height = std::inner_product(normal.begin(), normal.end(), slice.geometry.origin.begin(), 0.0);
  }
  std::stable_sort(slices.begin(), slices.end(), [](const Slice & a, const Slice & b) { return a.height < b.height; });
  std::vector<double> steps;
  for (size_t index = 1; index < slices.size(); ++index)
  {
    steps.push_back(slices[index].height - slices[index - 1].height);
  }
  std::vector<double> sorted = steps;
  std::sort(sorted.begin(), sorted.end());
  const double usual = sorted[(sorted.size() - 1) / 2];

  const Geometry & first = slices.front().geometry;
  for (size_t index = 1; index < slices.size(); ++index)
  {
    const Geometry &   geometry = slices[index].geometry;
    const double       step = steps[index - 1];
    std::ostringstream message;
    message << "slices " << slices[index - 1].path.filename().string() << " and "
            << slices[index].path.filename().string();
    if (step <= GridTolerance * first.grid.spacing[0])
    {
      throw Error(message.str() + " lie at the same position. Remove copies, and keep one time point or echo.");
    }
    if (usual > 0 && std::abs(step - usual) > PositionTolerance * usual)
    {
      message << " are " << step << " mm apart where the usual step is " << usual
              << " mm: a slice is missing, or the spacing is uneven.";
      throw Error(message.str());
    }
    const Point onNormal =
      first.ToPhysical({ 0, 0, (slices[index].height - slices.front().height) / first.grid.spacing[2] });
    const double drift =
      std::hypot(geometry.origin[0] - onNormal[0], geometry.origin[1] - onNormal[1], geometry.origin[2] - onNormal[2]);
    if (drift > first.grid.spacing[0] / 2 ||
        std::abs(geometry.grid.spacing[0] / first.grid.spacing[0] - 1) > GridTolerance)
    {
      throw Error(message.str() +
                  " are shifted or scaled against each other, as by a gantry tilt. Resample the series first.");
    }
  }
  return (slices.back().height - slices.front().height) / static_cast<double>(steps.size());
}

class DicomSeries : public InputImage
{
public:
  DicomSeries(Path folder, std::vector<Slice> slices)
    : m_Folder(std::move(folder))
    , m_Slices(std::move(slices))
  {
    const double step = Stack(m_Slices);
    geometry = m_Slices.front().geometry;
    geometry.grid.size[2] = static_cast<int64_t>(m_Slices.size());
    geometry.grid.spacing[2] = step;
    // Each slice has a rescale of its own, which may change its type.
    type = m_Slices.front().type;
    for (const Slice & slice : m_Slices)
    {
      type = slice.type == type ? type : ScalarType::Double;
      if (slice.geometry.grid.size[2] > 1)
      {
        throw Error("the series has several multi-frame files. Name one of them as the input.");
      }
    }
  }

  Slab
  Read(int64_t /*begin*/, int64_t /*end*/) override
  {
    if (!m_Pixels)
    {
      NamingFile(m_Folder, "cannot be read", [this] { Load(); });
    }
    return { m_Pixels.get(), type, 0, geometry.grid.size[2] };
  }

  void
  DropPixels() override
  {
    m_Pixels = nullptr;
  }

private:
  void
  Load()
  {
    const int64_t               count = geometry.grid.PixelsPerSlice();
    const size_t                bytes = count * SizeOf(type);
    const std::shared_ptr<char> pixels = AllocatePixels(bytes * m_Slices.size());
    char *                      destination = pixels.get();
    for (const Slice & slice : m_Slices)
    {
      const auto file = OpenCheckedDicom(slice.path);
      const Slab slab = file->Read(0, file->geometry.grid.NumberOfSlices());
      hadColour = hadColour || file->hadColour;
      if (slab.type == type)
      {
        std::copy_n(static_cast<const char *>(slab.data), bytes, destination);
      }
      else
      {
        VisitScalars(slab.type, slab.data, [&](const auto * values) {
          std::copy_n(values, count, reinterpret_cast<double *>(destination));
        });
      }
      destination += bytes;
    }
    m_Pixels = pixels;
  }

  Path                  m_Folder;
  std::vector<Slice>    m_Slices;
  std::shared_ptr<char> m_Pixels;
};
} // namespace

ImageIOBase::Pointer
CreateDicomIO(const Path & path)
{
  constexpr size_t               Preamble = 128;
  std::array<char, Preamble + 4> start{};
  std::ifstream                  in(path, std::ios::binary);
  if (!in)
  {
    throw Error("cannot be read: " + std::generic_category().message(errno));
  }
  in.read(start.data(), start.size());
  const bool hasMagic = std::string(&start[Preamble], 4) == "DICM";
  // Old files have no preamble, and start with group 2 or 8.
  if (!hasMagic && !((start[0] == 2 || start[0] == 8) && start[1] == 0))
  {
    return nullptr;
  }
  const int verdict = ParseSafely(path);
  if (hasMagic && verdict == IsUnreadable)
  {
    throw Error("the DICOM slice is truncated or damaged.");
  }
  return verdict == IsImage ? GDCMImageIO::New().GetPointer() : nullptr;
}

std::unique_ptr<InputImage>
OpenDicomSeries(const Path & folder, const std::string & choice)
{
  std::vector<Series> all = FindSeries(folder);
  std::vector<Path>   files;
  for (const Series & series : all)
  {
    for (const Slice & slice : series.slices)
    {
      files.push_back(slice.path);
    }
  }
  std::vector<Slice>          slices = ChooseSeries(std::move(all), choice).slices;
  std::unique_ptr<InputImage> image = slices.size() == 1 ? OpenCheckedDicom(slices.front().path)
                                                         : std::make_unique<DicomSeries>(folder, std::move(slices));
  image->files = std::move(files);
  return image;
}
} // namespace itk::icseg::command
