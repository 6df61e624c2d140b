#include "icsegStorage.h"

#include "itk_zlib.h"

#include <cmath>
#include <cstring>
#include <fstream>
#include <iterator>
#include <map>
#include <set>

namespace itk::icseg::command
{
namespace fs = std::filesystem;

namespace
{
constexpr size_t ChunkSize = size_t{ 1 } << 18;

/** Deflate expands at most 1032 times, a byte holds at most 8 pixels, and a palette gives each at most 4 values. */
constexpr uint64_t MostValuesPerByte = uint64_t{ 1032 } * 8 * 4;

enum class Encoding
{
  Raw,
  Deflated,
  Text
};

void
VerifyHolds(uint64_t held, uint64_t promised, const char * unit = "bytes")
{
  if (held < promised)
  {
    throw Error("the file is truncated: it holds " + std::to_string(held) + " of the " + std::to_string(promised) +
                ' ' + unit + " that its header promises.");
  }
}

uint64_t
InflatedSize(std::istream & in)
{
  z_stream      stream{};
  constexpr int ZlibOrGzip = 15 + 32;
  if (inflateInit2(&stream, ZlibOrGzip) != Z_OK)
  {
    throw std::bad_alloc();
  }
  std::vector<char>  input(ChunkSize);
  std::vector<Bytef> output(ChunkSize);
  uint64_t           size = 0;
  int                status = Z_OK;
  while (status == Z_OK)
  {
    if (stream.avail_in == 0)
    {
      stream.next_in = reinterpret_cast<Bytef *>(input.data());
      stream.avail_in = static_cast<uInt>(in.read(input.data(), ChunkSize).gcount());
    }
    stream.next_out = output.data();
    stream.avail_out = ChunkSize;
    status = inflate(&stream, Z_NO_FLUSH);
    size += ChunkSize - stream.avail_out;
  }
  inflateEnd(&stream);
  if (status != Z_STREAM_END)
  {
    throw Error("the compressed pixels are truncated or damaged.");
  }
  return size;
}

/** Checks the pixels that start at the stream's position. */
void
VerifyPixels(std::istream & in, Encoding encoding, const Promise & promise)
{
  if (encoding == Encoding::Deflated)
  {
    VerifyHolds(InflatedSize(in), promise.bytes);
  }
  else if (encoding == Encoding::Text)
  {
    using Words = std::istream_iterator<std::string>;
    VerifyHolds(std::distance(Words(in), Words()), promise.values, "values");
  }
  else
  {
    const std::streamoff start = in.tellg();
    VerifyHolds(start < 0 ? 0 : static_cast<std::streamoff>(in.seekg(0, std::ios::end).tellg()) - start, promise.bytes);
  }
}

std::string
Trimmed(const std::string & text)
{
  const size_t first = text.find_first_not_of(" \t\r");
  return first == std::string::npos ? "" : text.substr(first, text.find_last_not_of(" \t\r") - first + 1);
}

/** Reads lines of "key, separator, value" up to and including the one whose key is `lastKey`. */
std::map<std::string, std::string>
ReadFields(std::istream & in, char separator, const std::string & lastKey)
{
  std::map<std::string, std::string> fields;
  for (std::string line; fields.count(lastKey) == 0 && std::getline(in, line);)
  {
    const size_t split = line.find(separator);
    fields[Trimmed(line.substr(0, split))] = split == std::string::npos ? "" : Trimmed(line.substr(split + 1));
  }
  return fields;
}

/** Checks pixels that follow the header in `in`, or else lie in the file called `dataName`. */
Storage
InspectPixels(const Path &        path,
              std::istream &      in,
              const std::string & dataName,
              Encoding            encoding,
              const Promise &     promise)
{
  if (dataName.empty())
  {
    VerifyPixels(in, encoding, promise);
    return {};
  }
  if (dataName.rfind("LIST", 0) == 0 || dataName.find('%') != std::string::npos)
  {
    throw Error("the pixels are spread over several data files, which is not supported. Save the image as one file.");
  }
  const Path    dataFile = path.parent_path() / dataName;
  std::ifstream data;
  if (fs::is_regular_file(dataFile))
  {
    data.open(dataFile, std::ios::binary);
  }
  if (!data.is_open())
  {
    throw Error("its data file " + dataName + " is missing or cannot be read.");
  }
  VerifyPixels(data, encoding, promise);
  return { { dataFile }, false, {} };
}

Storage
InspectMeta(const Path & path, std::istream & in, const Promise & promise)
{
  auto       fields = ReadFields(in, '=', "ElementDataFile");
  const auto startsWithOneOf = [&](const char * key, const std::string & letters) {
    return fields[key].find_first_of(letters) == 0;
  };
  const Encoding      encoding = startsWithOneOf("CompressedData", "Tt1") ? Encoding::Deflated
                                 : startsWithOneOf("BinaryData", "Ff0")   ? Encoding::Text
                                                                          : Encoding::Raw;
  const std::string & name = fields["ElementDataFile"];
  const auto          skipped = static_cast<uint64_t>(std::max(std::atoll(fields["HeaderSize"].c_str()), 0LL));
  const bool          isLocal = name == "LOCAL" || name == "Local" || name == "local";
  Storage             storage =
    InspectPixels(path, in, isLocal ? "" : name, encoding, { promise.values, promise.bytes + (isLocal ? 0 : skipped) });
  storage.canStream = encoding == Encoding::Raw;
  return storage;
}

Storage
InspectNrrd(const Path & path, std::istream & in, const Promise & promise)
{
  auto                fields = ReadFields(in, ':', "");
  const std::string & name = fields["encoding"];
  const Encoding      encoding = name == "gzip" || name == "gz"                       ? Encoding::Deflated
                                 : name == "ascii" || name == "text" || name == "txt" ? Encoding::Text
                                                                                      : Encoding::Raw;
  return InspectPixels(path, in, fields["data file"] + fields["datafile"], encoding, promise);
}

Storage
InspectVtk(std::istream & in, const Promise & promise)
{
  Encoding    encoding = Encoding::Raw;
  std::string line;
  for (int number = 1; std::getline(in, line); ++number)
  {
    std::transform(line.begin(), line.end(), line.begin(), [](unsigned char letter) { return std::tolower(letter); });
    const auto startsWith = [&line](const char * word) { return line.rfind(word, 0) == 0; };
    encoding = number == 3 && startsWith("ascii") ? Encoding::Text : encoding;
    if (number > 3 &&
        (startsWith("lookup_table") || startsWith("color_scalars") || startsWith("vectors") || startsWith("tensors")))
    {
      break;
    }
  }
  VerifyPixels(in, encoding, promise);
  return { {}, encoding == Encoding::Raw, {} };
}

template <typename T>
T
Decode(const char * bytes, bool swap)
{
  std::array<char, sizeof(T)> ordered{};
  swap ? std::reverse_copy(bytes, bytes + sizeof(T), ordered.begin())
       : std::copy(bytes, bytes + sizeof(T), ordered.begin());
  T value{};
  std::memcpy(&value, ordered.data(), sizeof(T));
  return value;
}

Storage
InspectNifti(const Path & path, const Promise & promise)
{
  // zlib reads plain files as they are.
  using File = std::unique_ptr<std::remove_pointer_t<gzFile>, int (*)(gzFile)>;
  const auto openFile = [](const Path & name) {
    File file(gzopen(name.c_str(), "rb"), gzclose);
    return file ? std::move(file)
                : throw Error("its data file " + name.filename().string() + " is missing or cannot be read.");
  };

  // The fields' places and codes are those of the NIfTI-1 standard.
  constexpr int     HeaderSize = 348;
  std::vector<char> chunk(ChunkSize);
  VerifyHolds(std::max(gzread(openFile(path).get(), chunk.data(), HeaderSize), 0), HeaderSize);
  const bool  swap = Decode<int32_t>(chunk.data(), false) != HeaderSize;
  const bool  isFloat = Decode<int16_t>(&chunk[70], swap) == 16;
  const bool  isDouble = Decode<int16_t>(&chunk[70], swap) == 64;
  const int   valueSize = Decode<int16_t>(&chunk[72], swap) / 8;
  const float offset = Decode<float>(&chunk[108], swap);
  const Path  dataFile = NiftiDataFile(path);

  const File data = openFile(dataFile);
  Storage    storage{ { dataFile }, gzdirect(data.get()) != 0, {} };
  const auto start = static_cast<z_off_t>(offset > 0 && offset < 1e9F ? offset : 0);
  gzseek(data.get(), std::max<z_off_t>(start, dataFile == path ? HeaderSize : 0), SEEK_SET);
  const uint64_t promised = promise.values * std::max(valueSize, 1);
  uint64_t       held = 0;
  int            count = 0;
  while ((count = gzread(data.get(), chunk.data(), ChunkSize)) > 0)
  {
    for (int place = 0; (isFloat || isDouble) && valueSize > 0 && place + (isFloat ? 4 : 8) <= count;
         place += isFloat ? 4 : 8)
    {
      if (!std::isfinite(isFloat ? Decode<float>(&chunk[place], swap) : Decode<double>(&chunk[place], swap)))
      {
        auto &     runs = storage.nonFiniteRuns;
        const auto pixel = static_cast<int64_t>((held + place) / valueSize);
        if (runs.empty() || runs.back().second != pixel)
        {
          runs.emplace_back(pixel, pixel);
        }
        ++runs.back().second;
      }
    }
    held += count;
  }
  VerifyHolds(held, promised);
  int status = Z_OK;
  gzerror(data.get(), &status);
  if (status != Z_OK)
  {
    throw Error("the compressed pixels are truncated or damaged.");
  }
  return storage;
}

/** Follows the chain of pages, which libtiff would just end early. ITK's copy of it has no installed header. */
void
InspectTiff(std::istream & in, uint64_t fileSize, const Promise & promise)
{
  const auto require = [](bool holds) {
    if (!holds)
    {
      throw Error("the file is truncated: a page reaches past its end.");
    }
  };
  const bool isBigEndian = in.peek() == 'M';
  const auto numberAt = [&](uint64_t place, uint64_t width) {
    require(place <= fileSize && width <= fileSize - place);
    in.seekg(static_cast<std::streamoff>(place));
    uint64_t number = 0;
    for (uint64_t byte = 0; byte < width; ++byte)
    {
      number |= static_cast<uint64_t>(in.get()) << 8 * (isBigEndian ? width - 1 - byte : byte);
    }
    return number;
  };

  // The layout and the tags are those of TIFF 6.0 and BigTIFF.
  const uint64_t word = numberAt(2, 2) == 43 ? 8 : 4;
  const uint64_t countWidth = word == 8 ? 8 : 2;
  const auto     valuesOf = [&](uint64_t entry) {
    const uint64_t type = numberAt(entry + 2, 2);
    const uint64_t width = type == 3 ? 2 : type == 4 ? 4 : 8;
    const uint64_t count = numberAt(entry + 4, word);
    require(count <= fileSize / width);
    const uint64_t        first = count * width <= word ? entry + 4 + word : numberAt(entry + 4 + word, word);
    std::vector<uint64_t> values(count);
    for (uint64_t index = 0; index < count; ++index)
    {
      values[index] = numberAt(first + index * width, width);
    }
    return values;
  };
  std::set<uint64_t> seen;
  for (uint64_t page = numberAt(word, word); page != 0 && seen.insert(page).second;)
  {
    std::vector<uint64_t> offsets;
    std::vector<uint64_t> lengths;
    uint64_t              entry = page + countWidth;
    for (uint64_t left = numberAt(page, countWidth); left > 0; --left, entry += 4 + 2 * word)
    {
      const uint64_t tag = numberAt(entry, 2);
      if (tag == 273 || tag == 324 || tag == 279 || tag == 325)
      {
        (tag == 273 || tag == 324 ? offsets : lengths) = valuesOf(entry);
      }
    }
    for (size_t part = 0; part < std::min(offsets.size(), lengths.size()); ++part)
    {
      require(offsets[part] + lengths[part] <= fileSize);
    }
    page = numberAt(entry, word);
  }
  require(promise.values / MostValuesPerByte <= fileSize);
}

/** PNG and JPEG end their last image data with a marker, and cannot shrink a pixel below a known share of a bit. */
void
InspectPicture(std::istream &      in,
               const std::string & dataMarker,
               const std::string & endMarker,
               const Promise &     promise)
{
  const std::string content(std::istreambuf_iterator<char>(in), {});
  const size_t      firstData = content.find(dataMarker);
  if (firstData == std::string::npos || content.find(endMarker, content.rfind(dataMarker)) == std::string::npos ||
      promise.values / MostValuesPerByte > content.size())
  {
    throw Error("the file is truncated: it ends before the pixels do.");
  }
}
} // namespace

Path
NiftiDataFile(const Path & path)
{
  if (ExtensionOf(path) != ".hdr")
  {
    return path;
  }
  for (const char * extension : { ".img", ".IMG", ".img.gz", ".IMG.GZ" })
  {
    if (Path data = Path(path).replace_extension(extension); fs::is_regular_file(data))
    {
      return data;
    }
  }
  throw Error("its .img data file is missing.");
}

Storage
InspectStorage(const Path & path, Format format, const Promise & promise)
{
  std::ifstream in(path, std::ios::binary);
  switch (format)
  {
    case Format::Nifti:
      return InspectNifti(path, promise);
    case Format::Meta:
      return InspectMeta(path, in, promise);
    case Format::Nrrd:
      return InspectNrrd(path, in, promise);
    case Format::Vtk:
      return InspectVtk(in, promise);
    case Format::Tiff:
      InspectTiff(in, fs::file_size(path), promise);
      return {};
    case Format::Png:
      InspectPicture(in, "IDAT", "IEND", promise);
      return {};
    case Format::Jpeg:
      InspectPicture(in, "\xFF\xDA", "\xFF\xD9", promise);
      return {};
    default:
      return {};
  }
}
} // namespace itk::icseg::command
