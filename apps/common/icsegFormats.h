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
#ifndef icsegFormats_h
#define icsegFormats_h

#include "icsegSegmentation.h"

#include <filesystem>
#include <map>
#include <string>

namespace itk::icseg::command
{
using Path = std::filesystem::path;
using LabelNames = std::map<uint32_t, std::string>;

/** What the images that the command writes say of their maker, where the format has a place for it. */
constexpr const char * Signature = "InformationCriterionSegmentation";

enum class Format
{
  Nifti,
  Nrrd,
  Meta,
  Vtk,
  Tiff,
  Png,
  Jpeg,
  Mrc,
  Unknown
};

/** In lower case and with its dot. A final ".gz" counts together with what comes before it. */
std::string
ExtensionOf(const Path & path);

Format
FormatOf(const Path & path);

/** An Error whose message starts with the file's name. */
class FileError : public Error
{
public:
  FileError(const Path & path, const std::string & cause)
    : Error(path.string() + ": " + cause)
  {}
};

/** An exception's cause, in words for the user. */
std::string
CauseOf(const std::exception & exception);

/** Runs `action`, and makes whatever it throws a FileError about `path`. */
template <typename TAction>
auto
NamingFile(const Path & path, const char * failure, TAction && action)
{
  try
  {
    return action();
  }
  catch (const FileError &)
  {
    throw;
  }
  catch (const Error & error)
  {
    throw FileError(path, error.what());
  }
  catch (const std::exception & exception)
  {
    throw FileError(path, std::string(failure) + ": " + CauseOf(exception));
  }
}
} // namespace itk::icseg::command

#endif
