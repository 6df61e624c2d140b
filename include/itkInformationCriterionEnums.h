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
#ifndef itkInformationCriterionEnums_h
#define itkInformationCriterionEnums_h

// The engine shares these enums, so this header includes nothing from ITK.
#include <cstdint>
#include <ostream>

namespace itk
{
/** \class InformationCriterionEnums
 * \brief The choices that the information criterion filters offer.
 * \ingroup InformationCriterionSegmentation
 */
class InformationCriterionEnums
{
public:
  /** What is minimised. Only MDL charges for boundaries, so it finds the fewest regions. */
  enum class Criterion : uint8_t
  {
    MDL,
    BIC,
    AIC
  };

  /** Ideal is the model of Aue and Lee (2011). Scan allows for blur, correlated noise and uneven spacing. */
  enum class ImageModel : uint8_t
  {
    Scan,
    Ideal
  };

  /** Speckle suits radar and ultrasound, Poisson suits counts, and Rician suits magnitude MRI. Camera suits
   * any noise whose variance rises linearly with the level, as in a microscope. The line is fitted to the image.
   * Automatic is Gaussian noise whose strength is measured from place to place, with hot and dead pixels. */
  enum class NoiseModel : uint8_t
  {
    Gaussian,
    Speckle,
    Poisson,
    Rician,
    Camera,
    Automatic
  };

  /** Whether the criterion may choose a smooth change of level across the image. */
  enum class Shading : uint8_t
  {
    Automatic,
    None
  };
};

std::ostream &
operator<<(std::ostream & out, InformationCriterionEnums::Criterion value);
std::ostream &
operator<<(std::ostream & out, InformationCriterionEnums::ImageModel value);
std::ostream &
operator<<(std::ostream & out, InformationCriterionEnums::NoiseModel value);
std::ostream &
operator<<(std::ostream & out, InformationCriterionEnums::Shading value);
} // namespace itk

#endif
