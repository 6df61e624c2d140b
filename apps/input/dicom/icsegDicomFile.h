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
#ifndef icsegDicomFile_h
#define icsegDicomFile_h

#include "input/dicom/icsegSuv.h"
#include "input/icsegImageFile.h"

namespace itk::icseg::command
{
/** What one DICOM file says of its pixels. */
struct DicomFile
{
  bool
  IsTiled() const
  {
    return tiles[0] > 1;
  }

  Path        path;
  std::string seriesNumber;
  std::string seriesUid;
  std::string description;
  int64_t     columns{};
  int64_t     rows{};
  int64_t     numberOfFrames{};
  ScalarType  type{};    ///< As stored.
  int         samples{}; ///< 3 for colours, from a palette too.
  int         bitsStored{};
  bool        isLocalizer{};
  bool        isCompressed{};
  double      padding{ NAN }; ///< As stored.
  std::string obstacle{};     ///< Why it cannot be read, if it cannot. That matters only if its series is chosen.
  bool        isFilm{};       ///< Its only obstacle is that its frames are time points.
  std::string frameOfReference{};
  std::optional<PetFields> pet{};

  /** Across and down. The frames of a mosaic are its tiles, and `columns` and `rows` are those of one. */
  std::array<int64_t, 2> tiles{ 1, 1 };
};

/** One slice: a whole file, or a frame of one. */
struct DicomFrame
{
  /** Names for what may tell the frames at one position apart, such as the echo. */
  static constexpr std::array VariantNames{ "echo",       "echo time", "image type", "inversion time", "b-value",
                                            "time point", "phase",     "stack",      "acquisition" };

  Point
  Normal() const
  {
    return Cross(across, down);
  }

  std::shared_ptr<const DicomFile> file;
  int64_t                          number{}; ///< Within the file.
  double                           instance{};
  bool                             hasPosition{};
  bool                             isCalibrated{}; ///< The spacing is in millimetres.
  Point                            position{};
  Point                            across{ 1, 0, 0 };
  Point                            down{ 0, 1, 0 };
  Point                            spacing{ 1, 1, 1 }; ///< The third serves only a slice without neighbours.
  double                           slope{ 1.0 };
  double                           intercept{};
  std::vector<std::string>         variants;
};

/** What the module icsegDicom offers. Both throw an Error if the file is damaged. */
struct DicomModule
{
  /** None if the file is not DICOM, or is an object without pixels. `hasMagic` if it says that it is DICOM. */
  std::vector<DicomFrame> (*readFrames)(const Path & path, bool hasMagic);

  /** The stored values of all the file's frames. */
  std::shared_ptr<char> (*readPixels)(const DicomFile & file);
};
} // namespace itk::icseg::command

#endif
