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
#include "output/icsegOutputFiles.h"

#include <fcntl.h>
#include <fstream>
#include <set>
#include <unistd.h>

#include "input/icsegByteStream.h"

namespace itk::icseg::command
{
namespace fs = std::filesystem;

namespace
{
/** Some file systems report a full disk only now. */
void
Flush(const Path & file, const Path & name)
{
  const int descriptor = open(file.c_str(), O_RDONLY);
  const int error = descriptor >= 0 && (fsync(descriptor) == 0 || errno == EINVAL) ? 0 : errno;
  close(descriptor);
  if (error != 0)
  {
    throw FileError(name, "cannot be written: " + std::generic_category().message(error));
  }
}

Path
BackupOf(const Path & staged)
{
  return staged.parent_path() / ("earlier" + staged.extension().string() + ".kept");
}
} // namespace

std::vector<Path>
FilesWrittenFor(const Path & path)
{
  const bool hasDataFile = ExtensionOf(path) == ".mhd" || ExtensionOf(path) == ".nhdr";
  return hasDataFile ? std::vector{ Path(path).replace_extension(".raw"), path } : std::vector{ path };
}

void
VerifyIsNoImage(const Path & path)
{
  static const std::set<std::string> others{ ".dcm", ".ima", ".raw", ".raw.gz", ".zraw", ".mgz", ".mgh",
                                             ".mnc", ".h5",  ".czi", ".lsm",    ".nd2",  ".lif", ".bmp" };
  constexpr size_t                   Preamble = 128;
  std::error_code                    error;
  if (FormatOf(path) != Format::Unknown || others.count(ExtensionOf(path)) > 0 ||
      (fs::is_regular_file(path, error) && access(path.c_str(), R_OK) == 0 && !StartsAsGzip(path) &&
       FirstBytes(path, Preamble + 4).find("DICM", Preamble) == Preamble))
  {
    throw FileError(path,
                    "is the name of an image, but a table or report would be written there. To measure in an image, "
                    "use --measure-in.");
  }
}

bool
IsOwnOutput(const Path & path)
{
  static const std::set<std::string> neverInputs{ ".csv", ".json", ".vtp", ".stl", ".ply" };
  if (neverInputs.count(ExtensionOf(path)) > 0)
  {
    return true;
  }
  // A TIFF's directory is at its end.
  constexpr std::streamoff Length = 4096;
  if (FormatOf(path) != Format::Tiff)
  {
    return fs::is_regular_file(path) && FirstBytes(path, Length).find(Signature) != std::string::npos;
  }
  std::ifstream in(path, std::ios::binary | std::ios::ate);
  in.seekg(std::max<std::streamoff>(in.tellg() - Length, 0));
  return std::string(std::istreambuf_iterator<char>(in), {}).find(Signature) != std::string::npos;
}

Path
OutputFiles::Stage(const Path & path, const std::vector<Path> & inputs)
{
  try
  {
    const Path folder = fs::absolute(path).parent_path();
    if (!fs::is_directory(folder))
    {
      throw FileError(path, "its folder does not exist.");
    }
    // The writers want lower-case extensions, and a header names its data file after itself.
    const std::string extension = ExtensionOf(path);
    const std::string name = path.filename().string();
    const std::string stem = name.substr(0, name.size() - extension.size());
    const bool        hasDataFile = FilesWrittenFor(path).size() > 1;
    if (hasDataFile &&
        (stem.find_first_of("%\n") != std::string::npos || stem.rfind("LIST", 0) == 0 || stem.front() == ' '))
    {
      throw FileError(path, "this format cannot refer to a data file of such a name. Use .mha or .nrrd.");
    }
    const Path target = fs::weakly_canonical(fs::absolute(path));
    Path       staged =
      m_Folders.emplace_back(target.parent_path()).GetPath() / ((hasDataFile ? stem : "output") + extension);
    if (hasDataFile)
    {
      const Path data = stem + ".raw";
      Claim(path.parent_path() / data, staged.parent_path() / data, fs::weakly_canonical(folder / data), inputs);
    }
    Claim(path, staged, target, inputs);
    return staged;
  }
  catch (const std::system_error & error)
  {
    throw FileError(path, "cannot be written: " + error.code().message());
  }
}

void
OutputFiles::Claim(const Path & name, const Path & from, const Path & to, const std::vector<Path> & inputs)
{
  if (fs::exists(to))
  {
    if (std::any_of(inputs.begin(), inputs.end(), [&](const Path & input) { return fs::equivalent(input, to); }))
    {
      throw FileError(name, "is an input, and would be overwritten.");
    }
    if (!fs::is_regular_file(to) || access(to.c_str(), W_OK) != 0)
    {
      throw FileError(name, fs::is_regular_file(to) ? "is write-protected." : "exists and is not a regular file.");
    }
  }
  if (std::any_of(m_Moves.begin(), m_Moves.end(), [&](const Move & move) { return move.to == to; }))
  {
    throw FileError(name, "is named for two outputs.");
  }
  m_Moves.push_back({ from, to });
}

void
OutputFiles::Commit()
{
  for (const Move & move : m_Moves)
  {
    Flush(move.from, move.to);
  }
  const SignalDeferral deferral;
  for (size_t index = 0; index < m_Moves.size(); ++index)
  {
    const Move &    move = m_Moves[index];
    std::error_code error;
    if (fs::exists(move.to, error))
    {
      fs::permissions(move.from, fs::status(move.to, error).permissions(), error);
      fs::create_hard_link(move.to, BackupOf(move.from), error);
      if (error)
      {
        fs::rename(move.to, BackupOf(move.from), error);
      }
    }
    if (!error)
    {
      fs::rename(move.from, move.to, error);
    }
    if (!error)
    {
      continue;
    }
    for (size_t undone = 0; undone <= index; ++undone)
    {
      std::error_code noBackup;
      fs::rename(BackupOf(m_Moves[undone].from), m_Moves[undone].to, noBackup);
      if (noBackup == std::errc::no_such_file_or_directory && undone < index)
      {
        fs::remove(m_Moves[undone].to, noBackup);
      }
    }
    throw FileError(move.to, "cannot be written: " + error.message());
  }
}

void
VerifyDiskTookIt()
{
  if (errno == ENOSPC || errno == EDQUOT || errno == EFBIG || errno == EIO)
  {
    throw Error("cannot be written: " + std::generic_category().message(errno));
  }
}
} // namespace itk::icseg::command
