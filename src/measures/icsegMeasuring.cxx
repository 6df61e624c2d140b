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
#include "measures/icsegMeasuring.h"

#include "measures/icsegTallying.h"
#include "method/icsegResult.h"

namespace itk::icseg
{

namespace
{
constexpr double Pi = 3.14159265358979323846;

/** The space in which shapes are measured. A volume of one slice is a plane. */
class Space
{
public:
  explicit Space(const Geometry & geometry)
    : isVolume(geometry.grid.Dimension() == NumberOfAxes)
  {
    // An orthonormal frame along the axes that count leaves each step with its lengths and angles.
    const Coordinates & size = geometry.grid.size;
    m_Axes = isVolume       ? std::vector{ 0, 1, 2 }
             : size[2] == 1 ? std::vector{ 0, 1 }
                            : std::vector{ int{ size[0] == 1 }, 2 };
    std::vector<Point> frame;
    for (const int axis : m_Axes)
    {
      Point rest = geometry.axes[axis];
      for (size_t earlier = 0; earlier < frame.size(); ++earlier)
      {
        const double along = m_Steps[axis][earlier] = Dot(rest, frame[earlier]);
        std::transform(
          rest.begin(), rest.end(), frame[earlier].begin(), rest.begin(), [along](double own, double other) {
            return own - along * other;
          });
      }
      const double height = m_Steps[axis][frame.size()] = std::sqrt(Dot(rest, rest));
      frame.push_back({ rest[0] / height, rest[1] / height, rest[2] / height });
      std::for_each(
        m_Steps[axis].begin(), m_Steps[axis].end(), [&](double & step) { step *= geometry.grid.spacing[axis]; });
      pixelVolume *= m_Steps[axis][frame.size() - 1];
    }
  }

  /** By Crofton's formula, a surface follows from how often lines leave it (Lehmann and Legland, 2012). Each step to a
   * neighbour stands for the directions that are nearest to it. */
  std::vector<Chord>
  Chords() const
  {
    std::vector<Chord> chords;
    std::vector<Point> directions;
    Box                steps{ {}, { 1, 1, 1 } };
    std::for_each(m_Axes.begin(), m_Axes.end(), [&](int axis) {
      steps.begin[axis] = -1;
      steps.end[axis] = 2;
    });
    steps.ForEachPixel([&](const Coordinates & step) {
      if (steps.Offset(step) > steps.Offset({}))
      {
        const auto along = [&](int to) {
          return Dot({ m_Steps[0][to], m_Steps[1][to], m_Steps[2][to] },
                     { static_cast<double>(step[0]), static_cast<double>(step[1]), static_cast<double>(step[2]) });
        };
        const double length = std::hypot(along(0), along(1), along(2));
        directions.push_back({ along(0) / length, along(1) / length, along(2) / length });
        chords.push_back({ step, (isVolume ? 4 : Pi) * pixelVolume / length });
      }
    });

    constexpr int           Samples = 20000;
    static const std::array samples{ EvenDirections(Samples, false), EvenDirections(Samples, true) };
    std::vector<double>     shares(chords.size());
    for (const Point & direction : samples[isVolume])
    {
      const auto isFarther = [&](const Point & a, const Point & b) {
        return std::abs(Dot(a, direction)) < std::abs(Dot(b, direction));
      };
      shares[std::max_element(directions.begin(), directions.end(), isFarther) - directions.begin()] += 1.0 / Samples;
    }
    for (size_t index = 0; index < chords.size(); ++index)
    {
      chords[index].surface *= shares[index];
    }
    return chords;
  }

  /** The longest and shortest diameter of the ellipsoid that has these moments. */
  std::array<double, 2>
  AxesOf(const Moments & moments) const
  {
    const Moments::Matrix inPixels = moments.Covariance({ 1, 1, 1 });
    Moments::Matrix       matrix{};
    for (size_t to = 0; to < matrix.size(); ++to)
    {
      for (size_t from = 0; from < matrix.size(); ++from)
      {
        const auto [row, column] = Moments::Entries[to];
        const auto [a, b] = Moments::Entries[from];
        matrix[to] += inPixels[from] *
                      (m_Steps[a][row] * m_Steps[b][column] + (a == b ? 0.0 : m_Steps[b][row] * m_Steps[a][column]));
      }
    }
    // The extreme eigenvalues of a symmetric matrix, in closed form.
    if (!isVolume)
    {
      const double half = std::hypot((matrix[0] - matrix[1]) / 2, matrix[3]);
      return { 4 * std::sqrt((matrix[0] + matrix[1]) / 2 + half), 4 * std::sqrt((matrix[0] + matrix[1]) / 2 - half) };
    }
    const double mean = (matrix[0] + matrix[1] + matrix[2]) / 3;
    std::for_each_n(matrix.begin(), NumberOfAxes, [mean](double & entry) { entry -= mean; });
    const double spread = std::sqrt(Dot({ matrix[0], matrix[1], matrix[2] }, { matrix[0], matrix[1], matrix[2] }) / 6 +
                                    Dot({ matrix[3], matrix[4], matrix[5] }, { matrix[3], matrix[4], matrix[5] }) / 3);
    const double angle =
      spread > 0 ? std::acos(std::clamp(Moments::Determinant(matrix) / (2 * std::pow(spread, 3)), -1.0, 1.0)) / 3 : 0.0;
    const auto diameter = [&](double turn) {
      return 2 * std::sqrt(5 * std::max(mean + 2 * spread * std::cos(angle + turn), 0.0));
    };
    return { diameter(0), diameter(2 * Pi / 3) };
  }

  const SliceHulls::Steps &
  GetSteps() const
  {
    return m_Steps;
  }

  bool   isVolume;
  double pixelVolume{ 1.0 };

private:
  std::vector<int>                m_Axes;
  std::array<Point, NumberOfAxes> m_Steps{};
};

/** A row for each label, to which columns are added. */
class Table
{
public:
  Table(const Summary & summary, const Geometry & geometry, Tallies tallies)
    : m_Summary(summary)
    , m_Geometry(geometry)
    , m_Tallies(std::move(tallies))
  {
    Add(
      "label", [&](size_t row) { return summary.regions[row].label; }, true);
    Add(
      "pixels", [&](size_t row) { return PixelsOf(row); }, true);
  }

  /** The means are the summary's. */
  std::vector<TableColumn>
  Brief() &&
  {
    Add("volume", [&](size_t row) { return PixelsOf(row) * m_Geometry.PixelVolume(); });
    for (size_t channel = 0; channel < m_Summary.channels.size(); ++channel)
    {
      Add("mean" + SuffixOf(channel), [&](size_t row) { return m_Summary.regions[row].Mean(channel); });
      Add("sd" + SuffixOf(channel), [&](size_t row) { return m_Summary.regions[row].StandardDeviation(channel); });
      if (channel == 0)
      {
        AddCentroids();
      }
    }
    return std::move(m_Columns);
  }

  std::vector<TableColumn>
  Full(const Space & space, const std::vector<Quartiles> & quartiles) &&
  {
    constexpr double CubicMillimetresPerMillilitre = 1000;
    const double     millilitres = space.isVolume && m_Geometry.millimetresPerUnit > 0
                                     ? std::pow(m_Geometry.millimetresPerUnit, 3) * space.pixelVolume
                                     : NAN;
    Add("volume", [&](size_t row) { return PixelsOf(row) * space.pixelVolume; });
    Add("volume_ml", [&](size_t row) { return PixelsOf(row) * millilitres / CubicMillimetresPerMillilitre; });
    Add("fraction", [&](size_t row) { return PixelsOf(row) / static_cast<double>(m_Tallies.pixelsInside); });
    for (int channel = 0; channel < m_Tallies.channels; ++channel)
    {
      AddDistribution(channel, quartiles);
    }
    AddShapes(space);
    AddCentroids();
    for (int channel = 0; channel < m_Tallies.channels; ++channel)
    {
      Add("sum" + SuffixOf(channel), [&](size_t row) { return m_Tallies.labels[row].channels[channel].Sum(); });
      Add("peak" + SuffixOf(channel), [&](size_t row) { return m_Tallies.labels[row].peaks[channel]; });
      if (channel == 0)
      {
        AddDiameters(space);
      }
    }
    return std::move(m_Columns);
  }

private:
  static std::string
  SuffixOf(size_t channel)
  {
    return channel == 0 ? "" : '_' + std::to_string(channel + 1);
  }

  double
  PixelsOf(size_t row) const
  {
    return m_Tallies.labels[row].moments.count;
  }

  void
  Add(const std::string & name, const std::function<double(size_t)> & valueOf, bool isWhole = false)
  {
    m_Columns.push_back({ name, isWhole, {} });
    for (size_t row = 0; row < m_Tallies.labels.size(); ++row)
    {
      m_Columns.back().values.push_back(valueOf(row));
    }
  }

  void
  AddDistribution(int channel, const std::vector<Quartiles> & quartiles)
  {
    const std::string suffix = SuffixOf(channel);
    const auto valuesOf = [&](size_t row) -> const Distribution & { return m_Tallies.labels[row].channels[channel]; };
    Add("mean" + suffix, [&](size_t row) { return valuesOf(row).Mean(); });
    Add("sd" + suffix, [&](size_t row) { return valuesOf(row).StandardDeviation(); });
    Add("min" + suffix, [&](size_t row) { return valuesOf(row).BoundsOfRank(0)[0]; });
    double share = 0.0;
    for (const char * name : { "q1", "median", "q3" })
    {
      share += 0.25;
      Add(name + suffix, [&](size_t row) { return quartiles[row * m_Tallies.channels + channel].At(share); });
    }
    Add("max" + suffix, [&](size_t row) { return valuesOf(row).BoundsOfRank(valuesOf(row).Count())[0]; });
  }

  void
  AddShapes(const Space & space)
  {
    const auto diameterOf = [&](size_t row) {
      const double volume = PixelsOf(row) * space.pixelVolume;
      return space.isVolume ? std::cbrt(6 / Pi * volume) : std::sqrt(4 / Pi * volume);
    };
    // No shape has less surface than its ball, though the estimate for a few pixels may.
    const auto leastSurfaceOf = [&](size_t row) { return Pi * std::pow(diameterOf(row), space.isVolume ? 2 : 1); };
    const auto surfaceOf = [&](size_t row) { return std::max(m_Tallies.labels[row].surface, leastSurfaceOf(row)); };
    Add("diameter", diameterOf);
    Add("major_axis", [&](size_t row) { return space.AxesOf(m_Tallies.labels[row].moments)[0]; });
    Add("minor_axis", [&](size_t row) { return space.AxesOf(m_Tallies.labels[row].moments)[1]; });
    Add("surface", surfaceOf);
    Add("sphericity", [&](size_t row) { return leastSurfaceOf(row) / surfaceOf(row); });
    Add(
      "touches_border", [&](size_t row) { return m_Tallies.labels[row].touchesBorder; }, true);
  }

  void
  AddCentroids()
  {
    for (int axis = 0; axis < m_Geometry.dimension; ++axis)
    {
      Add(std::string("centroid_") + "xyz"[axis], [&](size_t row) {
        const Point & sums = m_Tallies.labels[row].positionSums;
        return m_Geometry.ToPhysical(
          { sums[0] / PixelsOf(row), sums[1] / PixelsOf(row), sums[2] / PixelsOf(row) })[axis];
      });
    }
  }

  void
  AddDiameters(const Space & space)
  {
    Add("longest_diameter", [&](size_t row) { return m_Tallies.labels[row].hulls.LongestDiameter(space.GetSteps()); });
    Add("axial_diameter",
        [&](size_t row) { return m_Tallies.labels[row].hulls.LongestWithinASlice(space.GetSteps()); });
  }

  const Summary &          m_Summary;
  const Geometry &         m_Geometry;
  Tallies                  m_Tallies;
  std::vector<TableColumn> m_Columns;
};
} // namespace

std::vector<TableColumn>
MeasureWith(PassRunner &         runner,
            const Segmentation & labels,
            const Geometry &     geometry,
            const Parameters &   parameters,
            MeasureSet           columns)
{
  const Summary & summary = labels.GetSummary();
  const Labelling places{ SegmentationAccess::PiecesOf(labels), SegmentationAccess::PlacesOf(labels) };
  if (places.pieces && places.pieces->lattice.GetGrid().size != geometry.grid.size)
  {
    throw Error("The labels are of another size than the images to measure.");
  }
  if (columns == MeasureSet::Brief)
  {
    return Table(summary, geometry, TallyLabels(runner, places, summary.regions.size(), {})).Brief();
  }
  const Space space(geometry);
  Tallies     tallies = TallyLabels(
    runner, places, summary.regions.size(), { true, space.Chords(), Ball(geometry), parameters.ignoredValue });
  const std::vector<Quartiles> quartiles = SettleQuartiles(runner, places, tallies);
  return Table(summary, geometry, std::move(tallies)).Full(space, quartiles);
}

std::vector<TableColumn>
Measure(const Segmentation & labels,
        const Inputs &       inputs,
        const Geometry &     geometry,
        const Parameters &   parameters,
        const Executor &     executor,
        MeasureSet           columns)
{
  return WithLocalRunner(inputs, parameters.numberOfStreamDivisions, executor, [&](PassRunner & runner) {
    return MeasureWith(runner, labels, geometry, parameters, columns);
  });
}
} // namespace itk::icseg
