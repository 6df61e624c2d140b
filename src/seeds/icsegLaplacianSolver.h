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
#ifndef icsegLaplacianSolver_h
#define icsegLaplacianSolver_h

#include <array>
#include <cstdint>
#include <functional>
#include <vector>

namespace itk::icseg
{
/** A network of resistors, in which some nodes also have one to the ground. It finds potentials by conjugate gradients,
 * preconditioned by coarser networks of strongly tied nodes, so that weak ties and long distances cost few steps. */
class LaplacianSolver
{
public:
  /** So many problems are solved at once, for little more than the price of one. */
  static constexpr size_t Lanes = 4;
  using Values = std::vector<std::array<double, Lanes>>;

  struct WeightedEdge
  {
    void
    Merge(const WeightedEdge & parallel)
    {
      conductance += parallel.conductance;
    }

    uint32_t a;
    uint32_t b;
    float    conductance;
  };

  /** Every node must have some path to the ground. */
  LaplacianSolver(std::vector<double> grounding, std::vector<WeightedEdge> ties);

  /** The potentials that the given currents cause. They should lie between 0 and 1. `poll` may throw. */
  Values
  Solve(Values currents, const std::function<void()> & poll) const;

private:
  struct Neighbour
  {
    uint32_t node;
    float    conductance;
  };

  struct Level
  {
    Level(const std::vector<double> & grounding, const std::vector<WeightedEdge> & ties);

    size_t
    size() const
    {
      return diagonal.size();
    }

    /** The sum over the entries from `begin` to `end` of conductance times potential. */
    std::array<double, Lanes>
    Inflow(size_t begin, size_t end, const Values & potentials) const;

    /** Groups each node with those that it is most strongly tied to, and returns the number of groups. */
    uint32_t
    Aggregate();

    std::vector<double>    diagonal;
    std::vector<size_t>    first; ///< Each node's entries: those of earlier nodes, and from `firstLater` the others.
    std::vector<size_t>    firstLater;
    std::vector<Neighbour> neighbours;
    std::vector<uint32_t>  coarser;
  };

  /** An approximate solution on one level, from a sweep of Gauss and Seidel before and after the coarser ones. */
  void
  Cycle(size_t depth, std::vector<Values> & currents, std::vector<Values> & potentials) const;

  std::vector<Level> m_Levels;
};
} // namespace itk::icseg

#endif
