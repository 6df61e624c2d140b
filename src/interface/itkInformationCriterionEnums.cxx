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
#include "itkInformationCriterionEnums.h"

#include <initializer_list>

namespace itk
{
namespace
{
template <typename TEnum>
std::ostream &
Print(std::ostream & out, const char * type, TEnum value, std::initializer_list<const char *> names)
{
  const auto index = static_cast<size_t>(value);
  return out << "itk::InformationCriterionEnums::" << type
             << "::" << (index < names.size() ? names.begin()[index] : "INVALID");
}
} // namespace

std::ostream &
operator<<(std::ostream & out, InformationCriterionEnums::Criterion value)
{
  return Print(out, "Criterion", value, { "MDL", "BIC", "AIC" });
}

std::ostream &
operator<<(std::ostream & out, InformationCriterionEnums::ImageModel value)
{
  return Print(out, "ImageModel", value, { "Scan", "Ideal" });
}

std::ostream &
operator<<(std::ostream & out, InformationCriterionEnums::NoiseModel value)
{
  return Print(out, "NoiseModel", value, { "Gaussian", "Speckle", "Poisson", "Rician", "Camera", "Automatic" });
}

std::ostream &
operator<<(std::ostream & out, InformationCriterionEnums::Shading value)
{
  return Print(out, "Shading", value, { "Automatic", "None" });
}
} // namespace itk
