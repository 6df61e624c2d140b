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
#include "tiles/icsegTile.h"

#include "support/icsegVectorised.h"
#include "tiles/icsegOutliers.h"

#include <limits>

namespace itk::icseg
{
namespace
{
constexpr double Missing = std::numeric_limits<double>::quiet_NaN();

template <typename T>
double
Scaled(T pixel, double scale)
{
  const double value = static_cast<double>(pixel) * scale;
  return std::is_integral_v<T> || std::abs(value) <= std::numeric_limits<double>::max() ? value : Missing;
}

/** Written so that NaN in a mask counts as outside. */
bool
IsInside(double maskValue)
{
  return std::abs(maskValue) > 0;
}

template <typename T>
ICSEG_VECTORISED void
Convert(const T * __restrict pixels, int64_t stride, double scale, int64_t count, double * __restrict values)
{
  if (stride == 1) // The compiler then knows that it may load whole vectors.
  {
    std::transform(pixels, pixels + count, values, [scale](T pixel) { return Scaled(pixel, scale); });
    return;
  }
  for (int64_t x = 0; x < count; ++x)
  {
    values[x] = Scaled(pixels[x * stride], scale);
  }
}

ICSEG_VECTORISED void
ToSigmas(const double * __restrict values, double centre, double factor, int count, float * __restrict standardised)
{
  for (int pixel = 0; pixel < count; ++pixel)
  {
    standardised[pixel] = ImageModel::InSigmas(values[pixel], centre, factor);
  }
}

ICSEG_VECTORISED void
MarkPresent(const double * __restrict values, int count, uint8_t * __restrict present)
{
  for (int x = 0; x < count; ++x)
  {
    present[x] = !std::isnan(values[x]);
  }
}

ICSEG_VECTORISED void
SumOfThree(const float * __restrict entries, int stride, int count, float * __restrict sums)
{
  std::fill_n(sums, stride, 0.0F);
  for (int pixel = stride; pixel < count - stride; ++pixel)
  {
    sums[pixel] = entries[pixel - stride] + entries[pixel] + entries[pixel + stride];
  }
  std::fill_n(sums + count - stride, stride, 0.0F);
}

bool
AllEqualOrMissing(const double * values, int count)
{
  const double * first = std::find_if(values, values + count, [](double value) { return !std::isnan(value); });
  return std::none_of(first, values + count, [first](double value) { return std::islessgreater(value, *first); });
}
} // namespace

void
Tile::MoveTo(const Box & tileBox, const Grid & grid, const ImageModel & model, int halo)
{
  box = tileBox;
  padded = grid.WithMargin(tileBox, halo);
  axes.clear();
  steps = {};
  for (int axis = 0, stride = 1; axis < NumberOfAxes; ++axis)
  {
    if (grid.size[axis] > 1)
    {
      steps[2 * axes.size()] = -stride;
      steps[2 * axes.size() + 1] = stride;
      axes.push_back({ axis, stride, static_cast<float>(model.faceWeight[axis]) });
      stride *= static_cast<int>(padded.Extent(axis));
    }
  }
  m_Available = padded.Intersection(grid.Whole());
  m_Size = static_cast<int>(padded.NumberOfPixels());
  numberOfChannels = model.NumberOfChannels();
  numberOfStatistics = model.NumberOfStatistics();
}

std::optional<PerChannel>
Tile::BlankValue(const Windows & windows, const ImageModel & model) const
{
  std::vector<double> components;
  if (windows.mask.Exists() && !windows.mask.AppendSoleValue(m_Available, components))
  {
    return std::nullopt;
  }
  if (!components.empty() && !IsInside(components.front()))
  {
    return Missing;
  }
  components.clear();
  for (const SlabWindow & image : windows.images)
  {
    if (!image.AppendSoleValue(m_Available, components))
    {
      return std::nullopt;
    }
  }
  bool       isMissing = std::all_of(components.begin(),
                               components.begin() + windows.images.front().NumberOfComponents(),
                               [&](double value) { return IsIgnored(value, model.ignoredValue); });
  bool       feelsBias = false;
  PerChannel value = PerChannel::From(numberOfChannels, [&](int channel) {
    const double scaled = Scaled(components[channel], model.channels[channel].scale);
    isMissing = isMissing || std::isnan(scaled);
    const ChannelModel & own = model.channels[channel];
    feelsBias =
      feelsBias || (scaled != 0 && own.bias.Exists()) || (!std::isnan(model.shadingScale) && !own.IsExtreme(scaled));
    return scaled;
  });
  return isMissing ? std::optional<PerChannel>(Missing) : feelsBias ? std::nullopt : std::optional(std::move(value));
}

void
Tile::ReadValues(const Windows & windows, const ImageModel & model)
{
  const int64_t width = m_Available.Extent(0);
  m_Values.resize(static_cast<size_t>(m_Size) * numberOfChannels);
  if (HaloLeavesImage())
  {
    std::fill(m_Values.begin(), m_Values.end(), Missing);
  }
  m_Gains.resize(width);
  size_t channel = 0;
  for (const SlabWindow & image : windows.images)
  {
    for (int component = 0; component < image.NumberOfComponents(); ++component, ++channel)
    {
      const ChannelModel & own = model.channels.at(channel);
      image.ForEachRow(m_Available, [&](const Coordinates & start, const auto * pixels) {
        double * row = &m_Values[channel * m_Size + Index(start)];
        Convert(pixels + component, image.NumberOfComponents(), own.scale, width, row);
        if (own.bias.Exists())
        {
          own.bias.Row(start, width, m_Gains.data());
          std::transform(row, row + width, m_Gains.begin(), row, std::divides<>());
        }
      });
    }
  }
}

void
Tile::ApplyMask(const SlabWindow & mask)
{
  const int64_t width = m_Available.Extent(0);
  if (mask.Exists())
  {
    mask.ForEachRow(m_Available, [&](const Coordinates & start, const auto * inside) {
      double * row = &m_Values[Index(start)];
      for (int64_t x = 0; x < width; ++x)
      {
        row[x] = IsInside(static_cast<double>(inside[x])) ? row[x] : Missing;
      }
    });
  }
  const auto spreadMissing = [this](int from, int to) {
    double * target = &m_Values[static_cast<size_t>(to) * m_Size];
    std::transform(target, target + m_Size, Values(from), target, [](double own, double other) {
      return std::isnan(other) ? Missing : own;
    });
  };
  for (int channel = 1; channel < numberOfChannels; ++channel)
  {
    spreadMissing(channel, 0);
  }
  for (int channel = 1; channel < numberOfChannels; ++channel)
  {
    spreadMissing(0, channel);
  }
}

void
Tile::Read(const Windows & windows, const ImageModel & model)
{
  ReadValues(windows, model);
  windows.ForEachIgnoredPixel(
    m_Available, model.ignoredValue, [this](const Coordinates & pixel) { m_Values[Index(pixel)] = Missing; });
  ApplyMask(windows.mask);
}

void
Tile::Unpack(const Windows & windows, const ImageModel & model)
{
  const auto size = static_cast<size_t>(m_Size);
  Read(windows, model);
  isFlat = true;
  for (int channel = 0; isFlat && channel < numberOfChannels; ++channel)
  {
    isFlat = AllEqualOrMissing(Values(channel), m_Size);
  }

  m_Statistics = m_Values.data();
  isFlat = isFlat && (std::isnan(model.shadingScale) || model.channels.front().IsExtreme(Values(0)[Index(box.begin)]));
  if (!model.StatisticsAreValues())
  {
    m_OwnStatistics.resize(size * numberOfStatistics);
    model.ToStatistics(m_Values.data(), size, m_OwnStatistics.data());
    m_Statistics = m_OwnStatistics.data();
  }
  precisions.resize(size, 1.0F);
  if (model.precision.Exists())
  {
    model.precision.Fill(padded, precisions);
  }
  for (size_t statistic = 0; statistic < model.corrections.size(); ++statistic)
  {
    Correct(model, static_cast<int>(statistic));
  }

  movable.assign(size, 0);
  ForEachRow([&](int begin, int end) { MarkPresent(&m_Values[begin], end - begin, &movable[begin]); });
  labels.assign(size, NoLabel);
  origins.clear();
  m_LabelOfOrigin.Clear();
}

void
Tile::Correct(const ImageModel & model, int statistic)
{
  const Correction & correction = model.corrections[statistic];
  double * const     statistics = &m_OwnStatistics[static_cast<size_t>(statistic) * m_Size];
  for (const Outlier & outlier :
       model.hasOutliers && !isFlat ? FindOutliers(*this, statistic, model.sigma) : std::vector<Outlier>())
  {
    statistics[outlier.pixel] = outlier.level;
  }
  if (correction.shading.Exists())
  {
    correction.shading.Fill(padded, m_Shading);
    const ChannelModel & first = model.channels.front();
    for (int pixel = 0; pixel < m_Size; ++pixel)
    {
      const double even =
        correction.isGain ? statistics[pixel] * m_Shading[pixel] : statistics[pixel] + model.sigma * m_Shading[pixel];
      const double value = m_Values[pixel];
      const bool   isPadding = first.IsExtreme(value) && (m_Values[std::max(pixel - 1, 0)] == value ||
                                                        m_Values[std::min(pixel + 1, m_Size - 1)] == value);
      statistics[pixel] = isPadding ? statistics[pixel] : even;
    }
  }
  if (correction.HasLimits())
  {
    std::transform(statistics, statistics + m_Size, statistics, [&](double value) {
      return std::min(std::max(value, correction.lowest), correction.highest);
    });
  }
}

std::array<int, NumberOfAxes>
Tile::Strides() const
{
  std::array<int, NumberOfAxes> strides{};
  for (size_t axis = 0; axis < axes.size(); ++axis)
  {
    std::fill(strides.begin() + axis, strides.end(), axes[axis].stride);
  }
  return strides;
}

void
Tile::Standardise(const ImageModel & model, int channel, int begin, int count, float * standardised) const
{
  if (model.law.IsGaussian())
  {
    ToSigmas(Statistics(channel) + begin, model.typicalValue[channel], model.SigmasPerUnit(), count, standardised);
    return;
  }
  std::transform(Values(0) + begin, Values(0) + begin + count, standardised, [&](double value) {
    return model.InSigmas(model.law.Stabilised(value), channel);
  });
}

const double *
Tile::Signatures()
{
  if (numberOfChannels == 1)
  {
    return Values(0);
  }
  m_Signatures.resize(m_Size);
  for (int pixel = 0; pixel < m_Size; ++pixel)
  {
    m_Signatures[pixel] = SignatureOf(numberOfChannels, [&](int channel) { return Values(channel)[pixel]; });
  }
  return m_Signatures.data();
}

Box
Tile::Beyond(int side) const
{
  const int axis = side / 2;
  Box       layer = box;
  layer.begin[axis] = side % 2 == 0 ? box.begin[axis] - 1 : box.end[axis];
  layer.end[axis] = layer.begin[axis] + 1;
  return layer;
}

int32_t
Tile::AddLabel(uint64_t origin)
{
  origins.push_back(origin);
  return static_cast<int32_t>(origins.size() - 1);
}

void
Tile::BoxSum(std::vector<float> & entries, std::vector<float> & scratch) const
{
  scratch.resize(entries.size());
  for (const Axis & axis : axes)
  {
    SumOfThree(entries.data(), axis.stride, Size(), scratch.data());
    entries.swap(scratch);
  }
}
} // namespace itk::icseg
