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
#ifndef icsegSource_h
#define icsegSource_h

#include "icsegGrid.h"

#include <cstddef>
#include <optional>
#include <type_traits>
#include <vector>

namespace itk::icseg
{
enum class ScalarType : uint8_t
{
  UInt8,
  Int8,
  UInt16,
  Int16,
  UInt32,
  Int32,
  UInt64,
  Int64,
  Float,
  Double,
  LongDouble
};

template <typename T>
constexpr ScalarType
ScalarTypeOf()
{
  static_assert(std::is_arithmetic_v<T>, "Pixels must be scalars.");
  if constexpr (std::is_floating_point_v<T>)
  {
    return std::is_same_v<T, float>    ? ScalarType::Float
           : std::is_same_v<T, double> ? ScalarType::Double
                                       : ScalarType::LongDouble;
  }
  else
  {
    constexpr int doublings = int{ sizeof(T) > 1 } + int{ sizeof(T) > 2 } + int{ sizeof(T) > 4 };
    return static_cast<ScalarType>(2 * doublings + int{ std::is_signed_v<T> });
  }
}

/** Calls `visit` with `data` as a pointer to its real type. */
template <typename TVisitor>
auto
VisitScalars(ScalarType type, const void * data, TVisitor && visit)
{
  switch (type)
  {
    case ScalarType::UInt8:
      return visit(static_cast<const uint8_t *>(data));
    case ScalarType::Int8:
      return visit(static_cast<const int8_t *>(data));
    case ScalarType::UInt16:
      return visit(static_cast<const uint16_t *>(data));
    case ScalarType::Int16:
      return visit(static_cast<const int16_t *>(data));
    case ScalarType::UInt32:
      return visit(static_cast<const uint32_t *>(data));
    case ScalarType::Int32:
      return visit(static_cast<const int32_t *>(data));
    case ScalarType::UInt64:
      return visit(static_cast<const uint64_t *>(data));
    case ScalarType::Int64:
      return visit(static_cast<const int64_t *>(data));
    case ScalarType::Float:
      return visit(static_cast<const float *>(data));
    case ScalarType::Double:
      return visit(static_cast<const double *>(data));
    default:
      return visit(static_cast<const long double *>(data));
  }
}

inline size_t
SizeOf(ScalarType type)
{
  return VisitScalars(type, nullptr, [](auto * pixels) { return sizeof(*pixels); });
}

/** Whole slices of an image, from `begin` up to but not including `end`, contiguous in raster order. */
struct Slab
{
  const void * data{};
  ScalarType   type{};
  int64_t      begin{};
  int64_t      end{};
  int          components{ 1 }; ///< Adjacent values that make up one pixel. Each is a channel.
};

/** Supplies an image to the engine, which calls it from the calling thread only. */
class Source
{
public:
  virtual ~Source() = default;

  /** Returns at least the given slices along Grid::SliceAxis(). They must stay valid until the next call. */
  virtual Slab
  Read(int64_t begin, int64_t end) = 0;

  /** Returns at least the pixels of `box`, and widens it to those that it returns. A source that can make less than
   * whole slices should override this. */
  virtual Slab
  ReadBox(const Grid & grid, Box & box)
  {
    const Slab slab = Read(box.begin[grid.SliceAxis()], box.end[grid.SliceAxis()]);
    box = grid.Slices(slab.begin, slab.end);
    return slab;
  }
};

/** An image that is already in memory. It is neither copied nor owned. */
class MemorySource : public Source
{
public:
  template <typename T>
  MemorySource(const T * pixels, const Grid & grid, int components = 1)
    : m_Slab{ pixels, ScalarTypeOf<T>(), 0, grid.NumberOfSlices(), components }
  {}

  Slab
  Read(int64_t /*begin*/, int64_t /*end*/) override
  {
    return m_Slab;
  }

private:
  Slab m_Slab;
};

/** The images of one run, all on the same grid. The mask and the labels may be null. */
struct Inputs
{
  Grid     grid;
  Source * image{};
  Source * mask{};
  Source * labels{};

  /** Further channels, which follow those of `image`. */
  std::vector<Source *> furtherImages{};

  /** If this is set, the sources' slices hold only the pixels within this box. */
  std::optional<Box> footprint{};
};
} // namespace itk::icseg

#endif
