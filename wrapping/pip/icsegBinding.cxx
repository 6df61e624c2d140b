#include "icsegGeometry.h"
#include "icsegSegmentation.h"

#include <nanobind/nanobind.h>
#include <nanobind/ndarray.h>
#include <nanobind/stl/array.h>
#include <nanobind/stl/function.h>
#include <nanobind/stl/optional.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/tuple.h>
#include <nanobind/stl/vector.h>

namespace nb = nanobind;
using namespace itk::icseg;

namespace
{
using InputArray = nb::ndarray<nb::ro, nb::c_contig, nb::device::cpu>;
using OutputArray = nb::ndarray<nb::c_contig, nb::device::cpu>;

/** Given the box that is wanted, returns the pixels of one that holds it, and that box. */
using Reader = std::function<std::tuple<InputArray, Box>(Box)>;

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

class PythonSource : public Source
{
public:
  PythonSource(std::optional<Reader> reader, const Grid & grid)
    : m_Reader(std::move(reader))
    , m_Grid(grid)
  {}

  Source *
  IfGiven()
  {
    return m_Reader ? this : nullptr;
  }

  Slab
  Read(int64_t begin, int64_t end) override
  {
    const nb::gil_scoped_acquire gil;
    Box                          box;
    std::tie(m_Pixels, box) = (*m_Reader)(m_Grid.Slices(begin, end));
    Slab slab{ m_Pixels.data(), {}, box.begin[m_Grid.SliceAxis()], box.end[m_Grid.SliceAxis()] };
    if (static_cast<int64_t>(m_Pixels.size()) != m_Grid.Slices(slab.begin, slab.end).NumberOfPixels())
    {
      throw Error("An input does not hold the pixels that were requested.");
    }
    VisitDtype<uint8_t, int8_t, uint16_t, int16_t, uint32_t, int32_t, uint64_t, int64_t, float, double>(
      m_Pixels, [&](auto pixel) { slab.type = ScalarTypeOf<decltype(pixel)>(); });
    return slab;
  }

private:
  std::optional<Reader> m_Reader;
  Grid                  m_Grid;
  InputArray            m_Pixels;
};

Segmentation
RunWithoutGil(Task                                task,
              const Geometry &                    geometry,
              const Reader &                      image,
              const std::optional<Reader> &       mask,
              const std::optional<Reader> &       labels,
              Parameters                          parameters,
              unsigned int                        workers,
              const std::function<void(double)> & progress)
{
  PythonSource imageSource(image, geometry.grid);
  PythonSource maskSource(mask, geometry.grid);
  PythonSource labelSource(labels, geometry.grid);
  Executor     executor;
  executor.numberOfWorkers = workers;
  // Python handles a pending Ctrl-C as soon as it runs this callback.
  executor.progress = progress;
  const nb::gil_scoped_release released;
  return Run(task, { geometry.grid, &imageSource, maskSource.IfGiven(), labelSource.IfGiven() }, parameters, executor);
}

void
Paint(const Segmentation & segmentation, const Box & box, const OutputArray & output, bool means, unsigned int workers)
{
  if (static_cast<int64_t>(output.size()) != box.NumberOfPixels())
  {
    throw Error("The output does not have the size of the box.");
  }
  Executor executor;
  executor.numberOfWorkers = workers;
  const nb::gil_scoped_release released;
  VisitDtype<uint16_t, float, double>(output, [&](auto pixel) {
    auto * pixels = static_cast<decltype(pixel) *>(output.data());
    means ? segmentation.PaintMeans(box, pixels, executor) : segmentation.PaintLabels(box, pixels, executor);
  });
}

void
BindParameters(nb::module_ & module)
{
  nb::enum_<CriterionEnum>(module, "Criterion", nb::is_arithmetic())
    .value("MDL", CriterionEnum::MDL)
    .value("BIC", CriterionEnum::BIC)
    .value("AIC", CriterionEnum::AIC);
  nb::enum_<ImageModelEnum>(module, "ImageModel", nb::is_arithmetic())
    .value("Scan", ImageModelEnum::Scan)
    .value("Ideal", ImageModelEnum::Ideal);
  nb::enum_<NoiseModelEnum>(module, "NoiseModel", nb::is_arithmetic())
    .value("Gaussian", NoiseModelEnum::Gaussian)
    .value("Speckle", NoiseModelEnum::Speckle)
    .value("Poisson", NoiseModelEnum::Poisson)
    .value("Rician", NoiseModelEnum::Rician);
  nb::enum_<Task>(module, "Task")
    .value("Segment", Task::Segment)
    .value("Fuse", Task::Fuse)
    .value("Merge", Task::Merge)
    .value("Compete", Task::Compete)
    .value("Classify", Task::Classify)
    .value("Measure", Task::Measure)
    .value("Average", Task::Average);
  nb::class_<Parameters>(module, "Parameters")
    .def(nb::init<>())
    .def_rw("criterion", &Parameters::criterion)
    .def_rw("image_model", &Parameters::imageModel)
    .def_rw("noise_model", &Parameters::noiseModel)
    .def_rw("noise_standard_deviation", &Parameters::noiseStandardDeviation)
    .def_rw("penalty_weight", &Parameters::penaltyWeight)
    .def_rw("number_of_initial_blocks", &Parameters::numberOfInitialBlocks)
    .def_rw("refine_boundaries", &Parameters::refineBoundaries)
    .def_rw("target_number_of_regions", &Parameters::targetNumberOfRegions)
    .def_rw("maximum_number_of_regions", &Parameters::maximumNumberOfRegions)
    .def_rw("number_of_classes", &Parameters::numberOfClasses)
    .def_rw("number_of_stream_divisions", &Parameters::numberOfStreamDivisions);
}

void
BindGeometry(nb::module_ & module)
{
  nb::class_<Box>(module, "Box")
    .def(nb::init<Coordinates, Coordinates>())
    .def_ro("begin", &Box::begin)
    .def_ro("end", &Box::end);
  nb::class_<Geometry>(module, "Geometry")
    .def("__init__",
         [](Geometry *                      self,
            int                             dimension,
            Coordinates                     size,
            Coordinates                     start,
            Point                           spacing,
            Point                           origin,
            std::array<Point, NumberOfAxes> axes) {
           new (self) Geometry{ dimension, { size, spacing }, start, origin, axes };
         })
    .def("first_piece",
         [](const Geometry & self, unsigned int divisions) {
           return self.grid.Whole().Empty() ? Box{} : self.grid.Slices(0, self.grid.SlicesPerDivision(divisions));
         })
    .def("verify_same_grid", [](const Geometry & self, const Geometry & other, const std::string & name) {
      VerifySameGrid(self, other, name);
    });
}

void
BindResults(nb::module_ & module)
{
  nb::class_<Terms>(module, "Terms")
    .def_ro("regions", &Terms::regions)
    .def_ro("boundaries", &Terms::boundaries)
    .def_ro("sizes", &Terms::sizes)
    .def_ro("data", &Terms::data)
    .def("sum", &Terms::Sum);
  nb::class_<RegionSummary>(module, "RegionSummary").def_ro("mean", &RegionSummary::mean);
  nb::class_<PathStep>(module, "PathStep").def_ro("regions", &PathStep::regions).def_ro("value", &PathStep::value);
  nb::class_<Summary>(module, "Summary")
    .def_ro("regions", &Summary::regions)
    .def_prop_ro("number_of_regions", [](const Summary & self) { return self.regions.size(); })
    .def_ro("merge_path", &Summary::mergePath)
    .def_ro("mdl", &Summary::mdl)
    .def_ro("bic", &Summary::bic)
    .def_ro("aic", &Summary::aic)
    .def_ro("value", &Summary::value)
    .def_ro("pixels", &Summary::pixels)
    .def_ro("boundary_faces", &Summary::boundaryFaces)
    .def_ro("residual_sum_of_squares", &Summary::residualSumOfSquares)
    .def_ro("noise_standard_deviation", &Summary::noiseStandardDeviation)
    .def_ro("passes", &Summary::passes);
  nb::class_<Segmentation>(module, "Segmentation")
    .def(nb::init<>())
    .def_prop_ro("summary", &Segmentation::GetSummary)
    .def("paint", &Paint, nb::arg("box"), nb::arg("output").noconvert(), nb::arg("means"), nb::arg("workers"));
}
} // namespace

NB_MODULE(_engine, module)
{
  module.doc() = "The engine, as the filters in the itk namespace call it. Not a public interface.";
  // itk keeps its classes, and so these objects, until the interpreter has gone.
  nb::set_leak_warnings(false);
  BindParameters(module);
  BindGeometry(module);
  BindResults(module);
  module.def("run",
             &RunWithoutGil,
             nb::arg("task"),
             nb::arg("geometry"),
             nb::arg("image"),
             nb::arg("mask").none(),
             nb::arg("labels").none(),
             nb::arg("parameters"),
             nb::arg("workers"),
             nb::arg("progress"));
}
