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
#ifndef icsegSegmentation_h
#define icsegSegmentation_h

#include "icsegExecutor.h"
#include "icsegSource.h"
#include "icsegTask.h"

#include <limits>
#include <memory>
#include <stdexcept>
#include <vector>

/** The engine: plain C++17, which the ITK filters, the Python package and the command all call. */
namespace itk::icseg
{
/** Input or parameters that cannot be used. The message names the cause. */
class Error : public std::runtime_error
{
public:
  using std::runtime_error::runtime_error;
};

/** The terms whose sum is a criterion. The first three include the penalty weight. */
struct Terms
{
  double regions{};
  double boundaries{};
  double sizes{};
  double data{}; ///< Minus infinity when the fit is exact.

  double
  Sum() const
  {
    return regions + boundaries + sizes + data;
  }
};

struct RegionSummary
{
  uint64_t pixels{};
  double   mean{};
  double   standardDeviation{};
  uint32_t label{}; ///< Its place in the list, from 1, or its seeds' value.

  /** The mean and standard deviation in each channel after the first. */
  std::vector<std::array<double, 2>> furtherChannels{};

  double
  Mean(size_t channel) const
  {
    return channel == 0 ? mean : furtherChannels[channel - 1][0];
  }

  double
  StandardDeviation(size_t channel) const
  {
    return channel == 0 ? standardDeviation : furtherChannels[channel - 1][1];
  }
};

struct PathStep
{
  uint64_t regions{};
  double   value{};
  bool     fitsExactly{}; ///< No residual is left.
};

/** The figures of one channel, in its own units. */
struct ChannelSummary
{
  double residualSumOfSquares{};
  double noiseStandardDeviation{};
  int    biasFieldDegree{}; ///< 0 if it has no field.
};

/** The figures of a result, in the units of the image, or of its first channel. */
struct Summary
{
  std::vector<RegionSummary>       regions;   ///< By rising label.
  std::vector<PathStep>            mergePath; ///< From the finest partition to the coarsest.
  Terms                            mdl;
  Terms                            bic;
  Terms                            aic;
  double                           value{}; ///< Of the criterion that was asked for.
  uint64_t                         pixels{};
  uint64_t                         boundaryFaces{};
  double                           residualSumOfSquares{};
  double                           noiseStandardDeviation{};
  double                           correlationFactor{ 1.0 }; ///< What the scan model multiplies the noise variance by.
  std::array<double, NumberOfAxes> noiseCorrelation{};       ///< Between neighbours, along each axis.
  std::array<double, NumberOfAxes> faceCost{};               ///< MDL's charge for a face of weight 1, across each axis.
  std::vector<std::array<double, 2>> noiseCurve{};           ///< Levels, rising, each with the usual sigma there.
  double                      shadingScale{ NAN }; ///< The length over which the shading changes, if there is any.
  unsigned int                passes{};            ///< How often the input was read.
  std::vector<ChannelSummary> channels{ ChannelSummary{} };
  int                         independentChannels{ 1 }; ///< Those that are neither constant nor made from others.
  double                      diameter{ NAN };          ///< For particles: the usual one, as given or found.

  bool dark{}; ///< For particles: whether they are darker than their background, as given or found.

  const Terms &
  TermsOf(CriterionEnum criterion) const
  {
    return criterion == CriterionEnum::MDL ? mdl : criterion == CriterionEnum::BIC ? bic : aic;
  }
};

class PieceMap;
struct RetainedState;

/** A result: its figures, and its labels in compressed form. */
class Segmentation
{
public:
  using RunVisitor = std::function<void(const Coordinates & start, int64_t length, uint32_t label)>;

  Segmentation() = default;

  /** `labelOfPiece` counts the summary's regions from 1. */
  Segmentation(Summary                              summary,
               std::shared_ptr<const PieceMap>      pieces,
               std::vector<uint32_t>                labelOfPiece,
               std::shared_ptr<const RetainedState> state = nullptr);

  const Summary &
  GetSummary() const
  {
    return m_Summary;
  }

  uint32_t
  GetLargestLabel() const
  {
    return m_Summary.regions.empty() ? 0 : m_Summary.regions.back().label;
  }

  /** Covers `box` with runs of one label along the first axis. With several workers, `visit` is called concurrently. */
  void
  ForEachRun(const Box & box, const RunVisitor & visit, const Executor & executor = {}) const;

  /** The same, but with the region's place in the summary, from 1, in place of its label. Only seeds make them differ.
   */
  void
  ForEachRunByPlace(const Box & box, const RunVisitor & visit, const Executor & executor = {}) const;

  /** Writes the labels of `box` in raster order. Throws if `T` cannot hold every label. */
  template <typename T>
  void
  PaintLabels(const Box & box, T * output, const Executor & executor = {}) const
  {
    this->VerifyLabelsFit(std::numeric_limits<T>::digits, std::is_integral_v<T>);
    this->ForEachRowOfLabels(
      box,
      [output](int64_t offset, int64_t length, const uint32_t * labels) {
        std::transform(labels, labels + length, output + offset, [](uint32_t label) { return static_cast<T>(label); });
      },
      executor);
  }

  /** Writes the region means of `box` in raster order, with a pixel's channels side by side, and 0 outside the mask.
   * Integers are rounded and clamped. */
  template <typename T>
  void
  PaintMeans(const Box & box, T * output, const Executor & executor = {}) const
  {
    const size_t channels = m_Summary.channels.size();
    this->ForEachRunByPlace(
      box,
      [&](const Coordinates & start, int64_t length, uint32_t place) {
        T * run = output + box.Offset(start) * channels;
        for (size_t channel = 0; channel < channels; ++channel)
        {
          const T mean = Nearest<T>(place == 0 ? 0.0 : m_Summary.regions[place - 1].Mean(channel));
          for (int64_t x = 0; x < length; ++x)
          {
            run[x * channels + channel] = mean;
          }
        }
      },
      executor);
  }

  /** Writes each channel's gain likewise. It is 1 where no field was asked for or found. */
  void
  PaintBiasField(const Box & box, float * output) const;

  /** The same for one channel, counted from 0, with `stride` values from one pixel to the next. */
  void
  PaintBiasField(const Box & box, size_t channel, float * output, size_t stride = 1) const;

  /** For classes: writes each one's share of each pixel likewise. This reads the inputs again, around `box`. */
  void
  PaintFractions(const Box & box, const Inputs & inputs, float * output, const Executor & executor = {}) const;

  /** How many pixels beyond its box PaintFractions() looks. */
  static constexpr int FractionMargin = 3;

  /** For objects: those at another weight. Nothing is read or searched. */
  Segmentation
  AtObjectWeight(double weight) const;

  /** The same labels, with a summary and means of only the first so many channels. */
  Segmentation
  WithChannels(size_t count) const;

private:
  friend struct SegmentationAccess;

  using RowVisitor = std::function<void(int64_t offset, int64_t length, const uint32_t * labels)>;

  /** Covers `box` with parts of its rows, which is faster than runs where those are short. */
  void
  ForEachRowOfLabels(const Box & box, const RowVisitor & visit, const Executor & executor) const;

  void
  VerifyLabelsFit(int bits, bool isInteger) const;

  template <typename T>
  static T
  Nearest(double value)
  {
    if (value >= static_cast<double>(std::numeric_limits<T>::max()))
    {
      return std::numeric_limits<T>::max();
    }
    const double rounding = std::is_integral_v<T> ? (value < 0 ? -0.5 : 0.5) : 0.0;
    return static_cast<T>(std::max(value + rounding, static_cast<double>(std::numeric_limits<T>::lowest())));
  }

  Summary                              m_Summary;
  std::shared_ptr<const PieceMap>      m_Pieces;
  std::vector<uint32_t>                m_PlaceOfPiece;
  std::shared_ptr<const RetainedState> m_State;
};

/** Throws an Error if a parameter is out of range or contradicts another. */
void
Verify(const Parameters & parameters);

/** Does a task. The result depends on the pixel values, the spacing and the parameters only. */
Segmentation
Run(Task task, const Inputs & inputs, const Parameters & parameters, const Executor & executor = {});

/** The first pixels that Task::Boxes reads. Throws an Error if the prompts cannot be used. */
Box
SurroundingsOf(const Prompts & prompts, const Grid & grid, bool follows);

} // namespace itk::icseg

#endif
