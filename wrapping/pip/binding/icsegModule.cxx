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
#include "icsegBinding.h"
#include "icsegResultCache.h"

namespace itk::icseg::python
{
namespace
{
Segmentation
RunTask(Task                     task,
        const Readers &          readers,
        Parameters               parameters,
        unsigned int             threads,
        const ProgressCallback & progress)
{
  Segmentation result;
  readers.Lend([&](const Inputs & inputs) {
    result = Run(task, inputs, parameters, { threads, RunOnThreads, progress });
  });
  return result;
}

Segmentation
ReviseResult(Task                     task,
             const Segmentation &     earlier,
             const Readers &          readers,
             Parameters               parameters,
             unsigned int             threads,
             const ProgressCallback & progress)
{
  Segmentation result;
  readers.Lend([&](const Inputs & inputs) {
    result = Revise(task, earlier, inputs, parameters, { threads, RunOnThreads, progress });
  });
  return result;
}
} // namespace

NB_MODULE(_engine, module)
{
  module.doc() = "The engine, as the rest of the package calls it. Not a public interface.";
  // itk keeps its classes, and so these objects, until the interpreter has gone.
  nb::set_leak_warnings(false);
  const nb::exception<Error> error(module, "Error", PyExc_RuntimeError);
  BindInputs(module);
  BindParameters(module);
  BindResults(module);
  BindCluster(module);
  module.def("run", &RunTask).def("revise", &ReviseResult);
  nb::class_<ChangeTimes>(module, "ChangeTimes").def(nb::init<uint64_t, uint64_t, uint64_t, uint64_t>());
  nb::class_<ResultCache>(module, "ResultCache")
    .def(nb::init<Task>())
    .def_prop_ro("result", &ResultCache::GetResult)
    .def("keep_search_across", &ResultCache::KeepSearchAcross)
    .def("update", &ResultCache::Update);
}
} // namespace itk::icseg::python
