#include "icsegReports.h"

#include <nlohmann/json.hpp>

#include <fstream>

namespace itk::icseg::command
{
namespace
{
template <typename TWrite>
void
WriteText(const Path & path, TWrite && write)
{
  std::ofstream out(path, std::ios::binary);
  out.precision(std::numeric_limits<double>::digits10);
  write(out);
  out.close();
  if (!out)
  {
    throw Error("cannot be written: " + std::generic_category().message(errno));
  }
}
} // namespace

void
WriteReport(const Path & path, const Summary & summary, const Options & options, int dimension, double seconds)
{
  const Parameters & parameters = options.parameters;
  const auto         perAxis = [dimension](const Point & values) {
    return std::vector(values.begin(), values.begin() + dimension);
  };
  const Terms & terms = summary.TermsOf(parameters.criterion);

  // Numbers that are not finite are written as null.
  const nlohmann::ordered_json report{ { "version", ICSEG_VERSION },
                                       { "criterion", NameOf(parameters.criterion) },
                                       { "model", NameOf(parameters.imageModel) },
                                       { "noise", NameOf(parameters.noiseModel) },
                                       { "penalty_weight", parameters.penaltyWeight },
                                       { "labels", options.classify ? "classes" : "regions" },
                                       { "regions", summary.regions.size() },
                                       { "value", summary.value },
                                       { "terms",
                                         { { "regions", terms.regions },
                                           { "boundaries", terms.boundaries },
                                           { "sizes", terms.sizes },
                                           { "data", terms.data } } },
                                       { "pixels", summary.pixels },
                                       { "boundary_faces", summary.boundaryFaces },
                                       { "rss", summary.residualSumOfSquares },
                                       { "sigma", summary.noiseStandardDeviation },
                                       { "noise_correlation", perAxis(summary.noiseCorrelation) },
                                       { "correlation_factor", summary.correlationFactor },
                                       { "face_cost", perAxis(summary.faceCost) },
                                       { "passes", summary.passes },
                                       { "seconds", seconds } };
  WriteText(path, [&](std::ostream & out) { out << report.dump(2) << '\n'; });
}

void
WriteMergePath(const Path & path, const Summary & summary)
{
  WriteText(path, [&](std::ostream & out) {
    out << "regions,value\n";
    for (const PathStep & step : summary.mergePath)
    {
      out << step.regions << ',' << step.value << '\n';
    }
  });
}

void
WriteTable(const Path & path, const Segmentation & segmentation, const Geometry & geometry)
{
  const std::vector<RegionSummary> & regions = segmentation.GetSummary().regions;
  std::vector<Point>                 sums(regions.size() + 1);
  segmentation.ForEachRun(geometry.grid.Whole(), [&](const Coordinates & start, int64_t length, uint32_t label) {
    const auto pixels = static_cast<double>(length);
    for (int axis = 0; axis < NumberOfAxes; ++axis)
    {
      sums[label][axis] += pixels * (static_cast<double>(start[axis]) + (axis == 0 ? (pixels - 1) / 2 : 0.0));
    }
  });

  const Point & spacing = geometry.grid.spacing;
  WriteText(path, [&](std::ostream & out) {
    out << "label,pixels,volume,mean,sd,centroid_x,centroid_y" << (geometry.dimension == 3 ? ",centroid_z\n" : "\n");
    for (size_t label = 1; label <= regions.size(); ++label)
    {
      const RegionSummary & region = regions[label - 1];
      const auto            pixels = static_cast<double>(region.pixels);
      out << label << ',' << region.pixels << ',' << pixels * spacing[0] * spacing[1] * spacing[2] << ',' << region.mean
          << ',' << region.standardDeviation;
      const Point centroid =
        geometry.ToPhysical({ sums[label][0] / pixels, sums[label][1] / pixels, sums[label][2] / pixels });
      for (int axis = 0; axis < geometry.dimension; ++axis)
      {
        out << ',' << centroid[axis];
      }
      out << '\n';
    }
  });
}
} // namespace itk::icseg::command
