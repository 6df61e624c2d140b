#include "icsegBinding.h"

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
RegrowSeeds(const Segmentation &     earlier,
            const Readers &          readers,
            unsigned int             threads,
            const ProgressCallback & progress)
{
  Segmentation result;
  readers.Lend([&](const Inputs & inputs) { result = Regrow(earlier, inputs, { threads, RunOnThreads, progress }); });
  return result;
}
} // namespace

NB_MODULE(_engine, module)
{
  module.doc() = "The engine, as the rest of the package calls it. Not a public interface.";
  // itk keeps its classes, and so these objects, until the interpreter has gone.
  nb::set_leak_warnings(false);
  const nb::exception<Error> error(module, "Error", PyExc_RuntimeError);
  BindParameters(module);
  BindInputs(module);
  BindResults(module);
  BindCluster(module);
  module.def("run", &RunTask).def("regrow", &RegrowSeeds);
}
} // namespace itk::icseg::python
