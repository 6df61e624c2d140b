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
#include "icsegCluster.h"

namespace itk::icseg::python
{
namespace
{
using Messages = std::vector<nb::bytes>;

/** Given a plan and a way to report progress, returns each column's graph, and what holds the runs and the notes. */
using Pass = std::function<std::tuple<Messages, nb::object, nb::object>(PassPlan, ProgressCallback)>;

nb::bytes
BytesOf(const std::string & message)
{
  return nb::bytes(message.data(), message.size());
}

std::string_view
ViewOf(const nb::bytes & message)
{
  return { message.c_str(), message.size() };
}

std::vector<std::string_view>
ViewsOf(const Messages & messages)
{
  std::vector<std::string_view> views;
  std::transform(messages.begin(), messages.end(), std::back_inserter(views), ViewOf);
  return views;
}

/** The engine may let go of it without the GIL. */
std::shared_ptr<void>
Hold(nb::object runs)
{
  return { runs.release().ptr(), [](PyObject * held) {
            const nb::gil_scoped_acquire gil;
            Py_DECREF(held);
          } };
}

nb::object
Held(const std::shared_ptr<void> & runs)
{
  return runs ? nb::borrow(static_cast<PyObject *>(runs.get())) : nb::none();
}

Cluster
ClusterOf(unsigned int workers, const Pass & pass)
{
  const auto passWithGil = [&pass](const PassPlan & plan, const ProgressCallback & advance) {
    const nb::gil_scoped_acquire gil;
    auto [graphs, runs, notes] = pass(plan, advance);
    PassResult result{ {}, Hold(std::move(runs)), Hold(std::move(notes)) };
    for (nb::bytes & graph : graphs)
    {
      result.graphs.emplace_back(ViewOf(graph));
      graph.reset();
    }
    return result;
  };
  return { workers, passWithGil };
}

std::vector<TableColumn>
MeasureLabels(const Segmentation & labels,
              const Geometry &     geometry,
              const Parameters &   parameters,
              unsigned int         workers,
              const Pass &         pass,
              MeasureSet           columns)
{
  const nb::gil_scoped_release released;
  return MeasureOnCluster(labels, geometry, parameters, ClusterOf(workers, pass), {}, columns);
}

Segmentation
RunTask(Task         task,
        const Grid & grid,
        bool         hasLabels,
        Parameters   parameters, // NOLINT(performance-unnecessary-value-param): other threads run meanwhile.
        unsigned int workers,
        const Pass & pass,
        unsigned int threads,
        const ProgressCallback & progress)
{
  const nb::gil_scoped_release released;
  return RunOnCluster(task, grid, hasLabels, parameters, ClusterOf(workers, pass), { threads, RunOnThreads, progress });
}

std::tuple<nb::bytes, nb::bytes, nb::bytes>
Work(const nb::bytes &        order,
     const nb::bytes &        excerpt,
     const Messages &         runs,
     const Readers &          readers,
     int64_t                  slicesPerPiece,
     const ProgressCallback & progress)
{
  ColumnResult result;
  readers.Lend([&, order = ViewOf(order), excerpt = ViewOf(excerpt), runs = ViewsOf(runs)](const Inputs & inputs) {
    result = WorkOnColumn(order, excerpt, runs, inputs, slicesPerPiece, { 1, RunOnThreads, progress });
  });
  return { BytesOf(result.graph), BytesOf(result.runs), BytesOf(result.notes) };
}
} // namespace

void
BindCluster(nb::module_ & module)
{
  nb::class_<Excerpt>(module, "Excerpt")
    .def_prop_ro("message", [](const Excerpt & self) { return BytesOf(self.message); })
    .def_ro("columns", &Excerpt::columns);
  nb::class_<PassPlan::Column>(module, "Column")
    .def_ro("footprint", &PassPlan::Column::footprint)
    .def_ro("excerpt", &PassPlan::Column::excerpt);
  nb::class_<PassPlan>(module, "PassPlan")
    .def_prop_ro("order", [](const PassPlan & self) { return BytesOf(self.order); })
    .def_ro("columns", &PassPlan::columns)
    .def_prop_ro(
      "earlier_runs",
      [](const PassPlan & self) { return Held(self.earlierRuns); },
      nb::sig("def earlier_runs(self) -> typing.Any"));
  module.def("run_on_cluster", &RunTask)
    .def("measure_on_cluster", &MeasureLabels)
    .def("work_on_column", &Work)
    .def("describe", [](const Segmentation & segmentation) { return BytesOf(Describe(segmentation)); })
    .def(
      "runs_of",
      [](const Segmentation & segmentation) { return Held(RunsOf(segmentation)); },
      nb::sig("def runs_of(segmentation: Segmentation, /) -> typing.Any"))
    .def("excerpt_of", &ExcerptOf)
    .def("restore", [](const nb::bytes & description, const nb::bytes & excerpt, const Messages & runs) {
      return Restore(ViewOf(description), ViewOf(excerpt), ViewsOf(runs));
    });
}
} // namespace itk::icseg::python
