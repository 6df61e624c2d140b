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
#ifndef icsegPassRunner_h
#define icsegPassRunner_h

#include "passes/icsegStep.h"

namespace itk::icseg
{
/** Makes the passes of one run. A sweep is a pass that labels the tiles anew. */
class PassRunner
{
public:
  PassRunner(const Grid & grid, Backend backend, Progress & progress);

  /** All steps but the survey need one. */
  void
  SetModel(const ImageModel & model)
  {
    m_Model = model;
  }

  /** On the next lattice. Tiles start with the regions of `previous`, if that is not null. */
  PassContext
  NextPass(const Partition * previous = nullptr);

  /** On the lattice of some labels, so that each tile has the same pieces as they. Pixels are not weighed. */
  PassContext
  PassOn(const Labelling & labels) const;

  /** It counts as a pass if it reads the image. */
  Outcome
  Pass(const Step & step, const PassContext & pass);

  /** The pieces that a sweep left, numbered across the image. They are not merged across tiles, and their origins tell
   * which belong together. */
  Partition
  Assemble(Outcome & outcome, const PassContext & pass) const;

  Partition
  Sweep(const Step & step, const PassContext & pass)
  {
    Outcome outcome = Pass(step, pass);
    return Assemble(outcome, pass);
  }

  Partition
  Sweep(const Step & step, const Partition * previous = nullptr)
  {
    return Sweep(step, NextPass(previous));
  }

  const Grid &
  GetGrid() const
  {
    return m_Grid;
  }

  unsigned int
  NumberOfPasses() const
  {
    return m_Progress.NumberOfPasses();
  }

  Progress &
  GetProgress() const
  {
    return m_Progress;
  }

  const Executor &
  GetExecutor() const
  {
    return m_Progress.GetExecutor();
  }

private:
  Grid         m_Grid;
  Backend      m_Backend;
  Progress &   m_Progress;
  ImageModel   m_Model;
  unsigned int m_Phase{};
};

/** Calls `work(runner)` with a backend of the executor's threads. */
template <typename TWork>
auto
WithLocalRunner(const Inputs & inputs, unsigned int divisions, const Executor & executor, TWork && work)
{
  if (inputs.image == nullptr || std::count(inputs.furtherImages.begin(), inputs.furtherImages.end(), nullptr) > 0)
  {
    throw Error("An input image is required.");
  }
  Progress   progress(executor);
  Scheduler  scheduler(inputs, inputs.grid.SlicesPerDivision(divisions), progress);
  PassRunner runner(inputs.grid, LocalBackend(scheduler), progress);
  auto       result = work(runner);
  progress.Finish();
  return result;
}
} // namespace itk::icseg

#endif
