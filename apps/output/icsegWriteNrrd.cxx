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
#include "common/icsegUnits.h"
#include "input/icsegPlainFile.h"
#include "output/icsegGzipWriter.h"
#include "output/icsegPainting.h"

#include <iomanip>
#include <sstream>

namespace itk::icseg::command
{

void
WriteNrrd(const Path &        path,
          const Painting &    painting,
          int64_t             thickness,
          const Executor &    executor,
          const std::string & pairs)
{
  const Geometry &   geometry = painting.geometry;
  const bool         isVector = painting.components > 1;
  const bool         hasTime = painting.time.count > 1;
  std::ostringstream header;
  header.precision(std::numeric_limits<double>::max_digits10);
  const auto perAxis =
    [&](const char * key, const std::string & ofComponents, const std::string & ofTime, const auto & print) {
      header << '\n' << key << ':' << (isVector ? ofComponents : "");
      for (int axis = 0; axis < geometry.dimension; ++axis)
      {
        header << ' ';
        print(axis);
      }
      header << (hasTime ? ofTime : "");
    };
  const auto printVector = [&](const Point & vector, double length) {
    for (int axis = 0; axis < geometry.dimension; ++axis)
    {
      header << (axis == 0 ? '(' : ',') << vector[axis] * length;
    }
    header << ')';
  };
  header << "NRRD0004\ntype: "
         << (painting.type == ScalarType::UInt16   ? "uint16"
             : painting.type == ScalarType::UInt32 ? "uint32"
             : painting.type == ScalarType::Float  ? "float"
                                                   : "double")
         << "\ndimension: " << geometry.dimension + int{ isVector } + int{ hasTime }
         << (geometry.dimension == 2 ? "\nspace dimension: 2" : "\nspace: left-posterior-superior");
  perAxis("sizes", ' ' + std::to_string(painting.components), ' ' + std::to_string(painting.time.count), [&](int axis) {
    header << geometry.grid.size[axis];
  });
  perAxis("space directions", " none", " none", [&](int axis) {
    printVector(geometry.axes[axis], geometry.grid.spacing[axis]);
  });
  perAxis("kinds", painting.hasLayers ? " list" : " vector", " time", [&](int) { header << "domain"; });
  if (painting.unit != 1)
  {
    perAxis("space units", "", "", [&](int) { header << std::quoted(SymbolOf(painting.unit)); });
  }
  header << "\nendian: " << (IsBigEndian() ? "big" : "little") << "\nencoding: gzip\nspace origin: ";
  printVector(geometry.origin, 1.0);
  header << "\nCreator:=" << Signature << '\n' << pairs << '\n';

  GzipWriter out(path, true, executor, header.str());
  painting.ForEachPiece(thickness, [&](const Box & box, const char * pixels) {
    out.Write(pixels, box.NumberOfPixels() * painting.components * SizeOf(painting.type));
  });
  out.Close();
}

} // namespace itk::icseg::command
