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
#ifndef icsegBinding_h
#define icsegBinding_h

#include "icsegSegmentation.h"

#include <nanobind/nanobind.h>
#include <nanobind/ndarray.h>
#include <nanobind/stl/array.h>
#include <nanobind/stl/function.h>
#include <nanobind/stl/optional.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/tuple.h>
#include <nanobind/stl/vector.h>

namespace itk::icseg::python
{
namespace nb = nanobind;

using InputArray = nb::ndarray<nb::ro, nb::c_contig, nb::device::cpu>;

/** Given the box that is wanted, returns the pixels of one that holds it, and that box. */
using Reader = std::function<std::tuple<InputArray, Box>(Box)>;

/** Python handles a pending Ctrl-C as soon as it runs this callback. */
using ProgressCallback = std::function<void(double)>;

/** The inputs of a run, as Python gives them. */
struct Readers
{
  /** Calls `work` without the GIL. */
  void
  Lend(const std::function<void(const Inputs &)> & work) const;

  Grid                  grid;
  std::vector<Reader>   images;
  std::optional<Reader> mask;
  std::optional<Reader> labels;
  std::optional<Box>    footprint;
};

/** Calls `visit` with a value of whichever of the types the array has. */
template <typename... TPixels, typename TArray, typename TVisitor>
void
VisitDtype(const TArray & array, TVisitor && visit)
{
  if (!((array.dtype() == nb::dtype<TPixels>() && (visit(TPixels{}), true)) || ...))
  {
    throw Error("The pixel type is not supported.");
  }
}

void
BindParameters(nb::module_ & module);

void
BindInputs(nb::module_ & module);

void
BindResults(nb::module_ & module);

void
BindCluster(nb::module_ & module);
} // namespace itk::icseg::python

#endif
