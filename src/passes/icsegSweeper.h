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
#ifndef icsegSweeper_h
#define icsegSweeper_h

#include "passes/icsegStep.h"

namespace itk::icseg
{
/** Makes the passes of one run. A sweep is a pass that labels the tiles anew. */
class Sweeper
{
public:
  Sweeper(const Grid & grid, Workforce workforce, Progress & progress);

  /** All steps but the survey need one. */
  void
  SetModel(const ImageModel & model)
  {
    m_Model = model;
  }

  /** On the next lattice. Tiles start with the regions of `previous`, if that is not null. */
  Order
  NextOrder(const Partition * previous = nullptr);

  /** On the lattice of some labels, so that each tile has the same pieces as they. Pixels are not weighed. */
  Order
  OrderOn(const Labelling & labels) const;

  /** It counts as a pass if it reads the image. */
  Outcome
  Pass(const Step & step, const Order & order);

  /** The pieces that a sweep left, numbered across the image. They are not joined across tiles, and their origins tell
   * which belong together. */
  Partition
  Assemble(Outcome & outcome, const Order & order) const;

  Partition
  Sweep(const Step & step, const Order & order)
  {
    Outcome outcome = Pass(step, order);
    return Assemble(outcome, order);
  }

  Partition
  Sweep(const Step & step, const Partition * previous = nullptr)
  {
    return Sweep(step, NextOrder(previous));
  }

  const Grid &
  GetGrid() const
  {
    return m_Grid;
  }

  const Progress &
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
  Workforce    m_Workforce;
  Progress &   m_Progress;
  ImageModel   m_Model;
  unsigned int m_Phase{};
};
} // namespace itk::icseg

#endif
