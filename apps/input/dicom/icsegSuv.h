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
#ifndef icsegSuv_h
#define icsegSuv_h

#include <string>

namespace itk::icseg::command
{
/** The text of the DICOM fields from which a slice's standardised uptake value follows. Those that it lacks are empty.
 */
struct PetFields
{
  std::string units;
  std::string suvType;
  std::string philipsSuvFactor;
  std::string decayCorrection;
  std::string weight;
  std::string dose;
  std::string halfLife;
  std::string injectionDateTime;
  std::string injectionTime;
  std::string seriesDate;
  std::string seriesTime;
  std::string acquisitionDate;
  std::string acquisitionTime;
  std::string frameDuration;
};

/** What turns the slice's values into SUV by body weight, as QIBA's profile for FDG-PET has it. `earliest` is the slice
 * of the series that was acquired first. Throws an Error that names a field which is missing or cannot be meant. */
double
SuvFactorOf(const PetFields & slice, const PetFields & earliest);
} // namespace itk::icseg::command

#endif
