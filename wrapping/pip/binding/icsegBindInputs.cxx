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
#include "icsegGeometry.h"

#include <deque>

namespace itk::icseg::python
{
namespace
{
class PythonSource : public Source
{
public:
  PythonSource(const Reader & reader, const Readers & all)
    : m_Reader(reader)
    , m_Grid(all.grid)
    , m_Footprint(all.footprint.value_or(all.grid.Whole()))
  {}

  Slab
  Read(int64_t begin, int64_t end) override
  {
    Box        box = m_Grid.Slices(begin, end).Intersection(m_Footprint);
    const Slab slab = ReadBox(m_Grid, box);
    if (box.NumberOfPixels() != m_Grid.Slices(slab.begin, slab.end).Intersection(m_Footprint).NumberOfPixels())
    {
      throw Error("An input does not hold the slices that were requested.");
    }
    return slab;
  }

  Slab
  ReadBox(const Grid & /*grid*/, Box & box) override
  {
    const nb::gil_scoped_acquire gil;
    m_Pixels = {};
    std::tie(m_Pixels, box) = m_Reader(box);
    Slab          slab{ m_Pixels.data(), {}, box.begin[m_Grid.SliceAxis()], box.end[m_Grid.SliceAxis()] };
    const int64_t pixels = box.NumberOfPixels();
    const auto    values = static_cast<int64_t>(m_Pixels.size());
    if (pixels == 0 || values % pixels != 0)
    {
      throw Error("An input does not hold the pixels that were requested.");
    }
    slab.components = static_cast<int>(values / pixels);
    VisitDtype<uint8_t, int8_t, uint16_t, int16_t, uint32_t, int32_t, uint64_t, int64_t, float, double>(
      m_Pixels, [&](auto pixel) { slab.type = ScalarTypeOf<decltype(pixel)>(); });
    return slab;
  }

private:
  const Reader & m_Reader;
  Grid           m_Grid;
  Box            m_Footprint;
  InputArray     m_Pixels;
};
} // namespace

void
Readers::Lend(const std::function<void(const Inputs &)> & work) const
{
  std::deque<PythonSource> sources;
  const auto               sourceOf = [&](const Reader & reader) { return &sources.emplace_back(reader, *this); };
  Inputs inputs{ grid, sourceOf(images.at(0)), mask ? sourceOf(*mask) : nullptr, labels ? sourceOf(*labels) : nullptr };
  std::transform(std::next(images.begin()), images.end(), std::back_inserter(inputs.furtherImages), sourceOf);
  inputs.footprint = footprint;
  const nb::gil_scoped_release released;
  work(inputs);
}

void
BindInputs(nb::module_ & module)
{
  using Axes = std::array<Point, NumberOfAxes>;
  module.attr("MAXIMUM_CHANNELS") = MaximumNumberOfChannels;
  module.attr("GRID_TOLERANCE") = GridTolerance;
  nb::class_<Box>(module, "Box")
    .def(nb::init<Coordinates, Coordinates>())
    .def_ro("begin", &Box::begin)
    .def_ro("end", &Box::end)
    .def("__getstate__", [](const Box & self) { return std::tuple(self.begin, self.end); })
    .def("__setstate__", [](Box & self, const std::tuple<Coordinates, Coordinates> & state) {
      new (&self) Box{ std::get<0>(state), std::get<1>(state) };
    });
  nb::class_<Grid>(module, "Grid")
    .def(nb::init<Coordinates, Point>())
    .def_ro("size", &Grid::size)
    .def_ro("spacing", &Grid::spacing)
    .def_prop_ro("whole", &Grid::Whole)
    .def_prop_ro("slice_axis", &Grid::SliceAxis)
    .def("around",
         [](const Grid & self, const Box & box, int64_t margin) {
           return self.WithMargin(box, margin).Intersection(self.Whole());
         })
    .def("first_piece",
         [](const Grid & self, unsigned int divisions) {
           return self.Whole().Empty() ? Box{} : self.Slices(0, self.SlicesPerDivision(divisions));
         })
    .def("__getstate__", [](const Grid & self) { return std::tuple(self.size, self.spacing); })
    .def("__setstate__", [](Grid & self, const std::tuple<Coordinates, Point> & state) {
      new (&self) Grid{ std::get<0>(state), std::get<1>(state) };
    });
  nb::class_<Geometry>(module, "Geometry")
    .def(nb::init<int, Grid, Coordinates, Point, Axes>())
    .def_ro("dimension", &Geometry::dimension)
    .def_ro("grid", &Geometry::grid)
    .def_ro("start", &Geometry::start)
    .def_rw("millimetres_per_unit", &Geometry::millimetresPerUnit)
    .def("verify_same_grid",
         nb::overload_cast<const Geometry &, const Geometry &, const std::string &, double, double>(&VerifySameGrid),
         nb::arg("other"),
         nb::arg("name"),
         nb::arg("tolerance") = GridTolerance,
         nb::arg("direction_tolerance") = GridTolerance);
  nb::class_<Readers>(module, "Readers")
    .def(nb::init<Grid, std::vector<Reader>, std::optional<Reader>, std::optional<Reader>, std::optional<Box>>(),
         nb::arg("grid"),
         nb::arg("images"),
         nb::arg("mask").none(),
         nb::arg("labels").none(),
         nb::arg("footprint").none() = nb::none());
}
} // namespace itk::icseg::python
