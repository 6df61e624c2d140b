#include "tiles/icsegTile.h"

#include "support/icsegVectorised.h"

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
Convert(const T * __restrict pixels, double scale, int64_t count, double * __restrict values)
{
  for (int64_t x = 0; x < count; ++x)
  {
    values[x] = Scaled(pixels[x], scale);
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
AllEqualOrMissing(const std::vector<double> & values)
{
  const auto first = std::find_if(values.begin(), values.end(), [](double value) { return !std::isnan(value); });
  return std::none_of(first, values.end(), [first](double value) { return std::islessgreater(value, *first); });
}
} // namespace

void
Tile::MoveTo(const Box & tileBox, const Grid & grid, const ImageModel & model)
{
  box = tileBox;
  padded = tileBox;
  axes.clear();
  for (int axis = 0, stride = 1; axis < NumberOfAxes; ++axis)
  {
    if (grid.size[axis] > 1)
    {
      padded.begin[axis] -= Halo;
      padded.end[axis] += Halo;
      axes.push_back({ axis, stride, static_cast<float>(model.faceWeight[axis]) });
      stride *= static_cast<int>(padded.Extent(axis));
    }
  }
  m_Available = padded.Intersection(grid.Whole());
}

std::optional<double>
Tile::BlankValue(const SlabWindow & image, const SlabWindow & mask, double scale) const
{
  const std::optional<double> inside = mask.Exists() ? mask.SoleValue(m_Available) : 1.0;
  if (!inside)
  {
    return std::nullopt;
  }
  const std::optional<double> pixel = IsInside(*inside) ? image.SoleValue(m_Available) : Missing;
  return pixel ? std::optional(Scaled(*pixel, scale)) : std::nullopt;
}

void
Tile::Unpack(const SlabWindow & image, const SlabWindow & mask, const ImageModel & model)
{
  const auto    size = static_cast<size_t>(padded.NumberOfPixels());
  const int64_t width = m_Available.Extent(0);
  values.resize(size);
  if (m_Available.NumberOfPixels() < padded.NumberOfPixels())
  {
    std::fill(values.begin(), values.end(), Missing);
  }
  image.ForEachRow(m_Available, [&](const Coordinates & start, const auto * pixels) {
    Convert(pixels, model.scale, width, &values[Index(start)]);
  });
  if (mask.Exists())
  {
    mask.ForEachRow(m_Available, [&](const Coordinates & start, const auto * inside) {
      double * row = &values[Index(start)];
      for (int64_t x = 0; x < width; ++x)
      {
        row[x] = IsInside(static_cast<double>(inside[x])) ? row[x] : Missing;
      }
    });
  }
  isFlat = AllEqualOrMissing(values);

  statistics = values.data();
  if (!model.law.IsGaussian())
  {
    m_Statistics.resize(size);
    std::transform(
      values.begin(), values.end(), m_Statistics.begin(), [&](double value) { return model.law.Statistic(value); });
    statistics = m_Statistics.data();
  }

  movable.assign(size, 0);
  ForEachRow([&](int begin, int end) { MarkPresent(&values[begin], end - begin, &movable[begin]); });
  labels.assign(size, NoLabel);
  origins.clear();
  m_LabelOfOrigin.Clear();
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
Tile::LabelFor(uint64_t origin)
{
  const uint32_t label = m_LabelOfOrigin.Insert(origin, static_cast<uint32_t>(origins.size()));
  return label == origins.size() ? AddLabel(origin) : static_cast<int32_t>(label);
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
