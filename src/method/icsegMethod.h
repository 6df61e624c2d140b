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
#ifndef icsegMethod_h
#define icsegMethod_h

#include "icsegReport.h"
#include "method/icsegResult.h"
#include "passes/icsegSurveying.h"

namespace itk::icseg
{
/** What a method is asked to segment. */
struct Problem
{
  Parameters     parameters;
  PassRunner &   runner;
  bool           startsFromLabels{};
  const Inputs * inputs{}; ///< Null on a cluster, where only the passes see pixels.
};

/** One way to segment. It has no state: what a later revision needs, it leaves in the result's RetainedState. */
class Method
{
public:
  virtual ~Method() = default;

  /** Throws an Error if the parameters cannot be meant for such an image. Returns them as the method will use them. */
  virtual Parameters
  Check(const Grid & /*grid*/, Parameters parameters) const
  {
    return parameters;
  }

  /** The first pass. A method that does not read the whole image gives nothing. */
  virtual std::optional<Survey>
  TakeSurvey(const Problem & problem) const;

  /** Throws an Error if no labels at all would be a wrong answer. It is called in place of Run() for an empty mask. */
  virtual void
  CheckEmptyResult(const Parameters & parameters) const;

  virtual Segmentation
  Run(const Problem & problem, Survey survey) const = 0;

  /** Follows other seeds, prompts or revisable parameters without a new search. */
  virtual Segmentation
  Revise(const Problem & /*problem*/, const Segmentation & earlier) const
  {
    return earlier;
  }

  /** The entries that it adds to those of every report. */
  virtual std::vector<ReportEntry>
  Report(const Summary & /*summary*/, const Parameters & /*parameters*/) const
  {
    return {};
  }

  /** What it estimated, for HeadlineOf(). */
  virtual std::string
  Estimates(const Summary & summary) const;
};

/** Checks, surveys and runs. */
Segmentation
Solve(const Method & method, Problem problem);

/** What the image model needs to know. */
SurveyQuestions
QuestionsFor(const Problem & problem);

/** Settles the image model and the criterion, and tells the runner. Some pixel must lie inside the mask. */
RetainedState
FitModel(const Problem & problem, Survey survey, Purpose purpose);

/** A name and a value of three digits, as Estimates() lists them. */
std::string
EstimateText(const std::string & name, double value);
} // namespace itk::icseg

#endif
