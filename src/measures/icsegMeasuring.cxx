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

double
Dot(const Point & a, const Point & b)
{
  return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

/** The space in which shapes are measured. A volume of one slice is a plane. */
class Space
{
public:
  explicit Space(const Geometry & geometry)
    : scale(geometry.millimetresPerUnit > 0 ? geometry.millimetresPerUnit : 1.0)
    , isVolume(geometry.grid.Dimension() == NumberOfAxes)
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
      std::for_each(m_Steps[axis].begin(), m_Steps[axis].end(), [&](double & step) {
        step *= geometry.grid.spacing[axis] * scale;
      });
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

    constexpr int       Samples = 20000;
    constexpr double    GoldenAngle = 2.399963229728653;
    std::vector<double> shares(chords.size());
    for (int sample = 0; sample < Samples; ++sample)
    {
      const double z = isVolume ? (sample + 0.5) / Samples : 0.0;
      const Point  direction{ std::sqrt(1 - z * z) * std::cos(sample * GoldenAngle),
                             std::sqrt(1 - z * z) * std::sin(sample * GoldenAngle),
                             z };
      const auto   isFarther = [&](const Point & a, const Point & b) {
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

  double scale;
  bool   isVolume;
  double pixelVolume{ 1.0 };

private:
  std::vector<int>                m_Axes;
  std::array<Point, NumberOfAxes> m_Steps{};
};
} // namespace

std::vector<TableColumn>
MeasureWith(PassRunner & runner, const Segmentation & labels, const Geometry & geometry, const Parameters & parameters)
{
  const Space                        space(geometry);
  const std::vector<RegionSummary> & regions = labels.GetSummary().regions;
  const Labelling places{ SegmentationAccess::PiecesOf(labels), SegmentationAccess::PlacesOf(labels) };
  if (places.pieces && places.pieces->lattice.GetGrid().size != geometry.grid.size)
  {
    throw Error("The labels are of another size than the images to measure.");
  }
  const Tallies tallies = TallyLabels(runner, places, regions.size(), space.Chords(), parameters.ignoredValue);

  std::vector<TableColumn> table{ { "label", true, {} } };
  std::transform(regions.begin(), regions.end(), std::back_inserter(table[0].values), [](const RegionSummary & region) {
    return region.label;
  });
  const auto add = [&](const std::string & name, bool isWhole, const auto & valueOf) {
    table.push_back({ name, isWhole, {} });
    std::transform(tallies.labels.begin(), tallies.labels.end(), std::back_inserter(table.back().values), valueOf);
  };
  const auto volumeOf = [&](const Tally & tally) { return tally.moments.count * space.pixelVolume; };
  const auto diameterOf = [&](const Tally & tally) {
    return space.isVolume ? std::cbrt(6 / Pi * volumeOf(tally)) : std::sqrt(4 / Pi * volumeOf(tally));
  };

  constexpr double CubicMillimetresPerMillilitre = 1000;
  add("pixels", true, [](const Tally & tally) { return tally.moments.count; });
  add("volume", false, volumeOf);
  add("volume_ml", false, [&](const Tally & tally) {
    return space.isVolume && geometry.millimetresPerUnit > 0 ? volumeOf(tally) / CubicMillimetresPerMillilitre : NAN;
  });
  add("fraction", false, [&](const Tally & tally) {
    return tally.moments.count / static_cast<double>(tallies.pixelsInside);
  });
  for (int channel = 0; channel < tallies.channels; ++channel)
  {
    const std::string suffix = channel == 0 ? "" : '_' + std::to_string(channel + 1);
    add("mean" + suffix, false, [&](const Tally & tally) { return tally.channels[channel].Mean(); });
    add("sd" + suffix, false, [&](const Tally & tally) { return tally.channels[channel].StandardDeviation(); });
    double share = 0.0;
    for (const char * name : { "min", "q1", "median", "q3", "max" })
    {
      add(name + suffix, false, [&](const Tally & tally) { return tally.channels[channel].Quantile(share); });
      share += 0.25;
    }
  }
  add("diameter", false, diameterOf);
  add("major_axis", false, [&](const Tally & tally) { return space.AxesOf(tally.moments)[0]; });
  add("minor_axis", false, [&](const Tally & tally) { return space.AxesOf(tally.moments)[1]; });
  add("surface", false, [](const Tally & tally) { return tally.surface; });
  add("sphericity", false, [&](const Tally & tally) {
    return Pi * std::pow(diameterOf(tally), space.isVolume ? 2 : 1) / tally.surface;
  });
  add("touches_border", true, [](const Tally & tally) { return tally.touchesBorder; });
  for (int axis = 0; axis < geometry.dimension; ++axis)
  {
    add(std::string("centroid_") + "xyz"[axis], false, [&](const Tally & tally) {
      return geometry.ToPhysical(tally.moments.mean)[axis] * space.scale;
    });
  }
  return table;
}

std::vector<TableColumn>
Measure(const Segmentation & labels,
        const Inputs &       inputs,
        const Geometry &     geometry,
        const Parameters &   parameters,
        const Executor &     executor)
{
  return WithLocalRunner(inputs, parameters.numberOfStreamDivisions, executor, [&](PassRunner & runner) {
    return MeasureWith(runner, labels, geometry, parameters);
  });
}

} // namespace itk::icseg
