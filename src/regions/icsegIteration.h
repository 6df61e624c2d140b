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
#ifndef icsegIteration_h
#define icsegIteration_h

#include "model/icsegCriterion.h"

#include <optional>

namespace itk::icseg
{
/** Each sweep reads the input once, so their number has a bound. */
constexpr int MaximumSweeps = 8;

/** When to stop. A sweep is the last if it gains less than a share of the penalty. */
struct StoppingRule
{
  int sweeps{ MaximumSweeps };

  /** The first sweeps each meet new seams, so they go on while there is anything to gain. */
  int    earlySweeps{ 2 };
  double earlyShare{ 0.001 };
  double laterShare{ 0.05 };
};

/** Repeats `sweep` while it lowers `goal` by enough, and returns the best state met.
 *
 * A state has Deviance() and Evaluate(criterion). `sweep(state)` returns the next one, or nothing to give up. */
template <typename TState, typename TSweep>
TState
Iterate(TState state, const Criterion & goal, const StoppingRule & rule, TSweep && sweep)
{
  for (int done = 0; done < rule.sweeps && state.Deviance() > 0; ++done)
  {
    std::optional<TState> next = sweep(state);
    if (!next)
    {
      break;
    }
    const Terms  terms = next->Evaluate(goal);
    const double gain = state.Evaluate(goal).Sum() - terms.Sum();
    if (gain > 0)
    {
      state = std::move(*next);
    }
    const double share = done < rule.earlySweeps ? rule.earlyShare : rule.laterShare;
    if (gain <= share * (terms.regions + terms.boundaries + terms.sizes))
    {
      break;
    }
  }
  return state;
}
} // namespace itk::icseg

#endif
