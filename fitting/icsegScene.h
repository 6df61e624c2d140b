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
#ifndef icsegScene_h
#define icsegScene_h

#include "icsegGeometry.h"
#include "icsegSegmentation.h"

#include <fstream>
#include <map>

namespace itk::icseg
{
/** How many pixels a part has of each thing. */
using Tally = std::map<uint32_t, double>;

template <typename T>
void
Read(std::istream & in, T * values, size_t count = 1)
{
  if (!in.read(reinterpret_cast<char *>(values), static_cast<std::streamsize>(count * sizeof(T))))
  {
    throw Error("A file is missing or cut short.");
  }
}

/** A file like those in models. */
template <typename T>
std::vector<T>
ReadWeights(const char * path)
{
  std::vector<T> weights;
  std::ifstream  in(path);
  for (T weight{}; in >> weight; in.ignore())
  {
    weights.push_back(weight);
  }
  return weights.empty() ? throw Error("A file of weights is missing or empty.") : weights;
}

/** As scenes.py saves it. */
struct Scene
{
  explicit Scene(const char * path)
  {
    std::ifstream in(path, std::ios::binary);
    Read(in, &grid);
    double count{};
    Read(in, &count);
    worths.resize(static_cast<size_t>(count));
    Read(in, worths.data(), worths.size());
    pixels.resize(grid.Whole().NumberOfPixels());
    things.resize(pixels.size());
    Read(in, pixels.data(), pixels.size());
    Read(in, things.data(), things.size());
    for (const uint32_t thing : things)
    {
      ++sizes[thing];
    }
  }

  Grid                  grid;
  std::vector<double>   worths; ///< Of finding each thing, if they differ.
  std::vector<float>    pixels;
  std::vector<uint32_t> things; ///< 0 is not scored.
  Tally                 sizes;
};

} // namespace itk::icseg

#endif
