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
#ifndef icsegPyramid_h
#define icsegPyramid_h

#include "arrays/icsegPooling.h"

namespace itk::icseg
{

/** For each octave, all of the image or some blocks of it. Cells outside the mask are NaN. */
using Samples = std::vector<std::vector<Field>>;

/** What each channel, in its own unit, adds to the brightness. */
using Mixture = std::array<double, MaximumNumberOfChannels>;

Field
Mixed(const std::vector<Field> & channels, const Mixture & mixture);

/** Coarse copies of an image's brightness, each with cells twice as wide as the one before. */
class Pyramid
{
public:
  Pyramid() = default;
  Pyramid(const Grid & grid, const ImageModel & model);

  /** The width of an octave's cells, along the finest axis. */
  double
  CellSide(int octave) const
  {
    return std::ldexp(m_Finest, octave);
  }

  /** Powers of two, at most a tile's side, that make the cells as near to cubes as they can be. */
  Coordinates
  Factors(int octave) const;

  /** That in which a particle of this radius has cells enough for its shape. */
  int
  For(double radius) const;

  /** The deviation of white noise that is as strong at a particle's scale as that of the octave's cells. */
  double
  Noise(int octave) const;

  /** A crowd of tiny particles passes for strong and correlated noise, but unlike noise it is far from symmetric. If a
   * sample of the finest octave is so, the noise is taken from its shorter tail. */
  void
  DoubtNoise(const Field & sample);

  /** Gives the cells outside the mask the level of the background nearby. */
  void
  FillOutside(Field & brightness, int octave, bool areDark) const;

  /** From now on the brightness is this mixture, whose noise is so many times that of the one before. */
  void
  Remix(const Mixture & mixture, double gainOfNoise)
  {
    m_Mixture = mixture;
    m_Noise *= gainOfNoise;
  }

  /** At first, it is the mean of the channels. */
  const Mixture &
  GetMixture() const
  {
    return m_Mixture;
  }

  /** Cells outside the mask are NaN. */
  std::vector<Field>
  ReadChannels(const Pooling & pooling, const Windows & windows, const ImageModel & model) const;

  /** Their mixture. */
  Field
  Read(const Pooling & pooling, const Windows & windows, const ImageModel & model) const;

private:
  Grid   m_Grid;
  double m_Finest{};

  double  m_Noise{};
  Mixture m_Mixture{};
};

} // namespace itk::icseg

#endif
