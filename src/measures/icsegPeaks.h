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
#ifndef icsegPeaks_h
#define icsegPeaks_h

#include "icsegGeometry.h"
#include "tiles/icsegSlabWindow.h"

namespace itk::icseg
{
/** The pixels whose middles lie in a ball of 1 ml, as rows. It is empty where no peak can be given. */
struct Ball
{
  Ball() = default;
  explicit Ball(const Geometry & geometry);

  template <typename TArchive>
  void
  Transfer(TArchive & archive)
  {
    archive(rows, reach, stride);
  }

  std::vector<Box> rows;
  Coordinates      reach{};
  Coordinates      stride{}; ///< Pixels far finer than the ball need not each be tried as its middle.
};

/** The means of one channel in a ball around each pixel of a tile. Values that are not finite are left out. */
class BallMeans
{
public:
  void
  Read(const Ball & ball, const Box & tile, const Grid & grid, const SlabWindow & image, int component);

  /** For so many pixels of a row. NaN where the ball holds no value. */
  const std::vector<double> &
  Along(const Ball & ball, const Coordinates & start, int64_t length);

private:
  Box                 m_Box;
  std::vector<double> m_Sums; ///< Along each row, of all pixels before this one.
  std::vector<double> m_Counts;
  bool                m_HasGaps{};
  std::vector<double> m_RowSums;
  std::vector<double> m_RowCounts;
};
} // namespace itk::icseg

#endif
