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
#include "icsegCohort.h"
#include "icsegJob.h"

int
main(int argc, char ** argv)
{
  using namespace itk::icseg::command;
  auto   parsed = ParseOptions(argc, argv);
  auto * options = std::get_if<Options>(&parsed);
  if (options == nullptr)
  {
    return *std::get_if<ExitStatus>(&parsed);
  }
  Console console(options->quiet);
  try
  {
    PrepareProcess();
    if (options->each)
    {
      return RunCohort(*options, console) ? Success : UnusableInput;
    }
    RunJob(*options, console);
    return Success;
  }
  catch (const std::exception & exception)
  {
    console.Failure(CauseOf(exception));
    return UnusableInput;
  }
}
