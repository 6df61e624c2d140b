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
#ifndef icsegProgress_h
#define icsegProgress_h

#include "icsegExecutor.h"

#include <cmath>

namespace itk::icseg
{
/** Counts a run's passes, and tells the caller how far it has come. Each report gives the caller a chance to abort. */
class Progress
{
public:
  explicit Progress(Executor executor)
    : m_Executor(std::move(executor))
  {}

  void
  Advance(double fractionOfPass)
  {
    // Observers may be slow, so a pass reports a bounded number of times.
    constexpr double StepsPerPass = 128;
    const double     fraction = FractionAfter(m_Passes + std::floor(fractionOfPass * StepsPerPass) / StepsPerPass);
    if (fraction > m_Reported)
    {
      m_Reported = fraction;
      Poll();
    }
  }

  /** For work that makes no passes. */
  void
  Report(double fraction)
  {
    m_Reported = fraction;
    Poll();
  }

  void
  CountPass()
  {
    ++m_Passes;
  }

  /** For long work between passes. */
  void
  Poll() const
  {
    if (m_Executor.progress)
    {
      m_Executor.progress(m_Reported);
    }
  }

  void
  Finish()
  {
    m_Reported = 1.0;
    Poll();
  }

  unsigned int
  NumberOfPasses() const
  {
    return m_Passes;
  }

  const Executor &
  GetExecutor() const
  {
    return m_Executor;
  }

private:
  /** The number of passes is not known beforehand. The usual number fill most of the range, and others approach 1. */
  static double
  FractionAfter(double passes)
  {
    constexpr double UsualPasses = 6.0;
    constexpr double UsualShare = 0.9;
    return passes <= UsualPasses ? UsualShare * passes / UsualPasses
                                 : 1 - (1 - UsualShare) / (1 + passes - UsualPasses);
  }

  Executor     m_Executor;
  unsigned int m_Passes{};
  double       m_Reported{};
};
} // namespace itk::icseg

#endif
