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
#include "icsegSegmentation.h"

#include <cmath>

namespace itk::icseg
{
std::vector<std::string>
ChoicesOf(CriterionEnum)
{
  return { "mdl", "bic", "aic" };
}

std::vector<std::string>
ChoicesOf(ImageModelEnum)
{
  return { "scan", "ideal" };
}

std::vector<std::string>
ChoicesOf(NoiseModelEnum)
{
  return { "gaussian", "speckle", "poisson", "rician", "camera", "auto" };
}

std::vector<std::string>
ChoicesOf(ShadingEnum)
{
  return { "auto", "none" };
}

void
Verify(const Parameters & parameters)
{
  if (parameters.criterion > CriterionEnum::AIC || parameters.imageModel > ImageModelEnum::Ideal ||
      parameters.noiseModel > NoiseModelEnum::Automatic || parameters.shading > ShadingEnum::None)
  {
    throw Error("The criterion, image model, noise model or shading is not one of its enum's values.");
  }
  if (!std::isfinite(parameters.noiseStandardDeviation) || parameters.noiseStandardDeviation < 0)
  {
    throw Error("The noise standard deviation (sigma) must be positive and finite, or 0 to estimate it.");
  }
  if (std::isnan(parameters.penaltyWeight) || parameters.penaltyWeight < 1e-12 || parameters.penaltyWeight > 1e12)
  {
    throw Error("The penalty weight must be positive, between 1e-12 and 1e12.");
  }
  if (!std::isnormal(parameters.objectPenaltyWeight) || parameters.objectPenaltyWeight < 0)
  {
    throw Error("The object weight must be positive and finite.");
  }
  for (const double diameter : { parameters.diameter, parameters.minimumDiameter })
  {
    if (!std::isfinite(diameter) || diameter < 0)
    {
      throw Error("A diameter must be positive and finite, or 0 to leave it unset.");
    }
  }
  if (parameters.maximumNumberOfRegions > 0 && parameters.targetNumberOfRegions > parameters.maximumNumberOfRegions)
  {
    throw Error("The target number of regions is above the maximum number of regions.");
  }
  if (parameters.darkParticles && parameters.brightParticles)
  {
    throw Error("Particles cannot be both dark and bright.");
  }
  if (parameters.numberOfClasses > MaximumNumberOfClasses)
  {
    throw Error("The number of classes must be at most " + std::to_string(MaximumNumberOfClasses) + '.');
  }
}
} // namespace itk::icseg
