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
#include "passes/icsegStep.h"

#include <map>

namespace itk::icseg
{
namespace
{
std::map<std::string_view, Step::Maker> &
Makers()
{
  static std::map<std::string_view, Step::Maker> makers;
  return makers;
}
} // namespace

bool
Step::Register(std::string_view name, Maker maker)
{
  return Makers().emplace(name, maker).second;
}

std::unique_ptr<Step>
Step::FromBytes(std::string_view bytes)
{
  const size_t end = bytes.find('\n');
  const auto   maker = Makers().find(bytes.substr(0, end));
  if (maker == Makers().end())
  {
    throw Error("The client and the workers must run the same version of itk_icseg.");
  }
  return maker->second(bytes.substr(end + 1));
}

Outcome
RunStep(const Step & step, const PassContext & pass, std::vector<size_t> tiles, Scheduler & scheduler)
{
  std::vector<std::unique_ptr<Step>> copies(scheduler.NumberOfWorkers());
  Outcome                            outcome{ PerTile<TilePieces>(pass), step.NewResults(pass), {} };
  Scheduler::Reading                 reading = step.Reads();
  reading.neighbours = step.Relabels();
  scheduler.Pass(pass.lattice, std::move(tiles), reading, [&](size_t tile, unsigned int thread) {
    if (!copies[thread])
    {
      copies[thread] = step.Clone();
    }
    copies[thread]->Visit({ pass, scheduler.GetWindows(), tile, outcome });
  });
  return outcome;
}

Backend
LocalBackend(Scheduler & scheduler)
{
  return [&scheduler](const Step & step, const PassContext & pass) {
    return RunStep(step, pass, pass.lattice.TilesMeeting(pass.lattice.GetGrid().Whole()), scheduler);
  };
}
} // namespace itk::icseg
