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
#ifndef icsegVariogram_h
#define icsegVariogram_h

#include "model/icsegSurvey.h"

namespace itk::icseg
{
/** Measures noise from the differences between pixels a given lag apart, away from flat areas. */
class Variogram
{
public:
  static constexpr int AnyAxis = -1;

  /** Ties can be told from rounding only where the grey levels are evenly spaced. */
  Variogram(std::vector<SampleLine> lines, bool hasEvenLevels);

  /** The sigma of white Gaussian noise whose small differences look like these, or 0 if no pair is that far apart. */
  double
  Sigma(int lag, int axis = AnyAxis) const;

  /** The smallest difference met, which for a rounded image is one grey level. */
  double
  Quantum() const
  {
    return m_Quantum;
  }

  /** The share of neighbours along an axis that are equal because they were clipped or repeated. */
  double
  ShareOfRepeats(int axis) const;

private:
  std::vector<double>
  Differences(int lag, int axis) const;

  std::vector<SampleLine> m_Lines;
  double                  m_Quantum{};
  bool                    m_DoubtsTies{};
};
} // namespace itk::icseg

#endif
