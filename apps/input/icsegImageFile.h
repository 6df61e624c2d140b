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
#ifndef icsegImageFile_h
#define icsegImageFile_h

#include "common/icsegFormats.h"
#include "common/icsegNiftiForms.h"
#include "common/icsegSegmentStyle.h"

namespace itk::icseg::command
{
/** An image on disk whose header has been read and checked. Each format has a file of its own, which fills this in.
 *
 * It holds one or more volumes, such as time points, in each of which a pixel has one or more adjacent samples. */
class ImageFile
{
public:
  virtual ~ImageFile() = default;

  /** Writes some slices of one volume in raster order. Unless it `canStream`, all are asked for, by rising volume. */
  virtual void
  Read(int volume, int64_t begin, int64_t end, char * pixels) = 0;

  /** Called after the volumes that are wanted have been read, to check the rest and to free memory. */
  virtual void
  Finish()
  {}

  /** Read() then gives only the segments of that layer. With none it gives all, and the later one wins an overlap. */
  virtual void
  SelectLayer(std::optional<int> /*layer*/)
  {}

  /** For PET: Read() then gives standardised uptake values. Throws an Error that names a field which is missing. */
  virtual void
  ConvertToSuv()
  {}

  uint64_t
  BytesPerSlice() const
  {
    return SizeOf(type) * samples * geometry.grid.PixelsPerSlice();
  }

  /** Throws an Error for a size, spacing or position that cannot be used. */
  void
  VerifyGeometry() const;

  /** Sets an axis from the step between its pixels. */
  void
  SetStep(int axis, const Point & step);

  /** Takes a geometry that was read in this unit to millimetres. */
  void
  ConvertFrom(double millimetresPerUnit);

  /** Some formats do not mark colour as such, but three or four bytes are hardly anything else. */
  void
  GuessColour();

  Geometry                 geometry;
  ScalarType               type{};
  int                      samples{ 1 };
  int                      volumes{ 1 };
  int                      timePoints{ 1 }; ///< Where volumes are both channels and time points, time is the slower.
  std::string              volumesAre{ "time points" };
  bool                     isColour{};  ///< The first three samples are red, green and blue.
  bool                     hasAlpha{};  ///< As the last sample.
  bool                     isPicture{}; ///< The format has no place for a position.
  bool                     canStream{};
  std::vector<Path>        files;
  std::vector<std::string> notices;

  double storedUnit{ 1.0 };   ///< The millimetres in the header's own unit, which an output of its format keeps.
  double paddingValue{ NAN }; ///< Marks pixels that are no part of the image.
  double height{};            ///< Where a picture lies along z, if its file says so.
  double valueStep{};         ///< Between two values, if they were stored as scaled whole numbers.
  bool   isLossy{};

  LabelNames    names;
  SegmentStyles styles;
  int           layers{ 1 }; ///< Segments that overlap lie in different layers.

  std::string frameOfReference; ///< DICOM's UID.
  std::string petUnits;         ///< DICOM's code, such as BQML.

  /** For DICOM: the file and the frame within it, for each slice. */
  std::vector<std::pair<Path, int64_t>> dicomSlices;

  std::optional<NiftiForms> niftiForms;
  std::optional<Geometry>   otherGeometry;  ///< Where other programs take it to lie, if the header says two things.
  std::optional<Geometry>   viewerGeometry; ///< Where ITK and 3D Slicer take it to lie, if they pass over its unit.
};

enum class Content
{
  Intensities, ///< Colour becomes luminance.
  Labels       ///< A palette's entries are their numbers. Other colours stay different, and black is 0.
};

/** The most samples or volumes that a file may have. */
constexpr int MostComponents = 1 << 16;

/** Deflate expands at most 1032 times, a byte holds at most 8 pixels, and a palette gives each at most 4 values. */
constexpr uint64_t MostValuesPerByte = uint64_t{ 1032 } * 8 * 4;

/** Throws an Error that says that the file is truncated, if it is. */
void
VerifyHolds(uint64_t held, uint64_t promised, const char * unit = "bytes");

/** Turns the 16-bit reals at the start of the memory into 32-bit ones, for which it must have room. */
void
WidenHalves(char * values, uint64_t count);

/** The place in `descriptions` that --series chooses by its number from 1. Throws an Error that lists them. */
size_t
ChooseSeries(const std::vector<std::string> & descriptions, const std::string & choice);
} // namespace itk::icseg::command

#endif
