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
#ifndef icsegOverlay_h
#define icsegOverlay_h

#include "input/icsegInputImage.h"
#include "input/icsegResampling.h"

namespace itk::icseg::command
{
/** A further file, laid on the image's grid.
 *
 * It may lie on its lattice with its axes flipped or permuted. A mask, seeds or labels may cover only part of it, and
 * the rest is then 0. Any other grid needs resampling. */
class Overlay : public Source
{
public:
  /** `targets` are the geometries that the image may be taken to have. Throws an Error that calls the file `name`. */
  Overlay(const Path &                  path,
          const std::string &           name,
          const ReadSettings &          settings,
          const std::vector<Geometry> & targets,
          bool                          interpolates = false);

  Slab
  Read(int64_t begin, int64_t end) override;

  const InputImage &
  GetImage() const
  {
    return m_Image;
  }

  InputImage &
  GetImage()
  {
    return m_Image;
  }

  bool
  CanStream() const;

private:
  /** Where the overlay's pixels are among the image's. */
  struct Placement
  {
    Coordinates                   corner{};        ///< That of its first pixel.
    std::array<int, NumberOfAxes> axis{ 0, 1, 2 }; ///< The image's axis along which each of its own runs.
    Coordinates                   sense{ 1, 1, 1 };
  };

  static std::optional<Placement>
  Place(const Geometry & own, const Geometry & target);

  InputImage                m_Image;
  Grid                      m_Grid;
  std::optional<Placement>  m_Placement; ///< None if the grids are the same.
  std::optional<Resampling> m_Resampling;
  std::vector<char>         m_Pixels;
};

} // namespace itk::icseg::command

#endif
