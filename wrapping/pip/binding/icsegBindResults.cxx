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
#include "icsegReport.h"

#include <nanobind/stl/variant.h>

namespace itk::icseg::python
{
namespace
{
using OutputArray = nb::ndarray<nb::c_contig, nb::device::cpu>;
using FloatArray = nb::ndarray<float, nb::c_contig, nb::device::cpu>;

void
VerifySize(size_t size, const Box & box, size_t components)
{
  if (size != box.NumberOfPixels() * components)
  {
    throw Error("The output does not have the size of the box.");
  }
}

void
PaintLabels(const Segmentation & self, const Box & box, const OutputArray & output, unsigned int threads)
{
  VerifySize(output.size(), box, 1);
  const nb::gil_scoped_release released;
  VisitDtype<uint8_t, uint16_t, uint32_t, double>(output, [&](auto pixel) {
    self.PaintLabels(box, static_cast<decltype(pixel) *>(output.data()), { threads, RunOnThreads, {} });
  });
}

void
PaintMeans(const Segmentation & self, const Box & box, const OutputArray & output, unsigned int threads)
{
  VerifySize(output.size(), box, self.GetSummary().channels.size());
  const nb::gil_scoped_release released;
  VisitDtype<float, double>(output, [&](auto pixel) {
    self.PaintMeans(box, static_cast<decltype(pixel) *>(output.data()), { threads, RunOnThreads, {} });
  });
}

void
PaintBiasField(const Segmentation & self, const Box & box, const FloatArray & output)
{
  VerifySize(output.size(), box, self.GetSummary().channels.size());
  const nb::gil_scoped_release released;
  self.PaintBiasField(box, output.data());
}

void
PaintFractions(const Segmentation & self,
               const Box &          box,
               const FloatArray &   output,
               const Readers &      readers,
               unsigned int         threads)
{
  VerifySize(output.size(), box, self.GetSummary().regions.size());
  readers.Lend([&](const Inputs & inputs) {
    self.PaintFractions(box, inputs, output.data(), { threads, RunOnThreads, {} });
  });
}

std::vector<TableColumn>
MeasureLabels(const Segmentation & self,
              const Readers &      readers,
              const Geometry &     geometry,
              const Parameters &   parameters,
              unsigned int         threads,
              MeasureSet           columns)
{
  std::vector<TableColumn> table;
  readers.Lend([&](const Inputs & inputs) {
    table = Measure(self, inputs, geometry, parameters, { threads, RunOnThreads, {} }, columns);
  });
  return table;
}

void
BindFigures(nb::module_ & module)
{
  nb::class_<Terms>(module, "Terms")
    .def_ro("regions", &Terms::regions)
    .def_ro("boundaries", &Terms::boundaries)
    .def_ro("sizes", &Terms::sizes)
    .def_ro("data", &Terms::data)
    .def("sum", &Terms::Sum);
  nb::class_<RegionSummary>(module, "RegionSummary").def("mean", &RegionSummary::Mean);
  nb::class_<PathStep>(module, "PathStep").def_ro("regions", &PathStep::regions).def_ro("value", &PathStep::value);
  nb::class_<ReportEntry>(module, "ReportEntry")
    .def_ro("group", &ReportEntry::group)
    .def_ro("key", &ReportEntry::key)
    .def_ro("value", &ReportEntry::value);
  nb::enum_<MeasureSet>(module, "MeasureSet").value("Brief", MeasureSet::Brief).value("Full", MeasureSet::Full);
  nb::class_<TableColumn>(module, "TableColumn")
    .def_ro("name", &TableColumn::name)
    .def_ro("is_whole", &TableColumn::isWhole)
    .def_ro("values", &TableColumn::values);
  nb::class_<Summary>(module, "Summary")
    .def_ro("regions", &Summary::regions)
    .def_prop_ro("number_of_regions", [](const Summary & self) { return self.regions.size(); })
    .def_prop_ro("number_of_channels", [](const Summary & self) { return self.channels.size(); })
    .def_ro("merge_path", &Summary::mergePath)
    .def_ro("mdl", &Summary::mdl)
    .def_ro("bic", &Summary::bic)
    .def_ro("aic", &Summary::aic)
    .def_ro("value", &Summary::value)
    .def_ro("pixels", &Summary::pixels)
    .def_ro("boundary_faces", &Summary::boundaryFaces)
    .def_ro("residual_sum_of_squares", &Summary::residualSumOfSquares)
    .def_ro("noise_standard_deviation", &Summary::noiseStandardDeviation)
    .def_ro("shading_scale", &Summary::shadingScale)
    .def_ro("dark", &Summary::dark)
    .def_ro("diameter", &Summary::diameter)
    .def_ro("passes", &Summary::passes)
    .def("report", &ReportOf);
}
} // namespace

void
BindResults(nb::module_ & module)
{
  BindFigures(module);
  const auto box = nb::arg("box");
  const auto output = nb::arg("output").noconvert();
  module.attr("FRACTION_MARGIN") = Segmentation::FractionMargin;
  nb::class_<Segmentation>(module, "Segmentation")
    .def(nb::init<>())
    .def_prop_ro("summary", &Segmentation::GetSummary)
    .def_prop_ro("largest_label", &Segmentation::GetLargestLabel)
    .def("paint_labels", &PaintLabels, box, output, nb::arg("threads"))
    .def("paint_means", &PaintMeans, box, output, nb::arg("threads"))
    .def("paint_bias_field", &PaintBiasField, box, output)
    .def("paint_fractions", &PaintFractions, box, output, nb::arg("readers"), nb::arg("threads"))
    .def("measure", &MeasureLabels)
    .def("at_object_weight", &Segmentation::AtObjectWeight, nb::call_guard<nb::gil_scoped_release>());
}
} // namespace itk::icseg::python
