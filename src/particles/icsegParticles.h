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
#ifndef icsegParticles_h
#define icsegParticles_h

#include "method/icsegMethod.h"

namespace itk::icseg
{
/** Roundish things on a background, which a small network outlines at their own scale. */
class ParticlesMethod : public Method
{
public:
  Parameters
  Check(const Grid & grid, Parameters parameters) const override;

  Segmentation
  Run(const Problem & problem, Survey survey) const override;

  std::vector<ReportEntry>
  Report(const Summary & summary, const Parameters & parameters) const override;

  std::string
  Estimates(const Summary & summary) const override;
};
} // namespace itk::icseg

#endif
