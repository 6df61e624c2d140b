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
#ifndef icsegPerChannel_h
#define icsegPerChannel_h

#include <algorithm>
#include <memory>

namespace itk::icseg
{
/** A number for each channel. With one channel it takes no memory from the heap, and its loops are one test. */
class PerChannel
{
public:
  PerChannel(double only = 0.0)
    : m_First(only)
  {}

  static PerChannel
  Zeros(int count)
  {
    PerChannel zeros;
    if (count > 1)
    {
      zeros.m_Rest = std::make_unique<double[]>(count);
      zeros.m_Rest[0] = count;
    }
    return zeros;
  }

  template <typename TValueOf>
  static PerChannel
  From(int count, TValueOf && valueOf)
  {
    PerChannel values = Zeros(count);
    values.ForEach([&](int channel) { values[channel] = valueOf(channel); });
    return values;
  }

  PerChannel(const PerChannel & other)
    : m_First(other.m_First)
  {
    if (other.m_Rest)
    {
      CopyRest(other);
    }
  }

  PerChannel &
  operator=(const PerChannel & other)
  {
    m_First = other.m_First;
    if (this != &other && (m_Rest || other.m_Rest))
    {
      CopyRest(other);
    }
    return *this;
  }

  PerChannel(PerChannel &&) noexcept = default;
  PerChannel &
  operator=(PerChannel &&) noexcept = default;
  ~PerChannel() = default;

  int
  size() const
  {
    return m_Rest ? static_cast<int>(m_Rest[0]) : 1;
  }
  double &
  operator[](int channel)
  {
    return channel == 0 ? m_First : m_Rest[channel];
  }
  double
  operator[](int channel) const
  {
    return channel == 0 ? m_First : m_Rest[channel];
  }

  /** Calls `visit` with the number of each channel. */
  template <typename TVisitor>
  void
  ForEach(TVisitor && visit) const
  {
    visit(0);
    for (int channel = 1, count = size(); m_Rest && channel < count; ++channel)
    {
      visit(channel);
    }
  }

  /** The sum of `termOf(channel)`. */
  template <typename TTermOf>
  double
  Sum(TTermOf && termOf) const
  {
    double sum = termOf(0);
    for (int channel = 1, count = size(); m_Rest && channel < count; ++channel)
    {
      sum += termOf(channel);
    }
    return sum;
  }

  void
  Add(const PerChannel & other, double factor = 1.0)
  {
    ForEach([&](int channel) { (*this)[channel] += factor * other[channel]; });
  }

  double
  SquaredLength() const
  {
    return Sum([this](int channel) { return (*this)[channel] * (*this)[channel]; });
  }

  double
  Dot(const PerChannel & other) const
  {
    return Sum([&](int channel) { return (*this)[channel] * other[channel]; });
  }

  double
  SquaredDistance(const PerChannel & other) const
  {
    return Sum([&](int channel) { return ((*this)[channel] - other[channel]) * ((*this)[channel] - other[channel]); });
  }

  template <typename TArchive>
  void
  Transfer(TArchive & archive)
  {
    int count = size();
    archive(count);
    if (count != size())
    {
      *this = Zeros(count);
    }
    ForEach([&](int channel) { archive((*this)[channel]); });
  }

private:
  void
  CopyRest(const PerChannel & other)
  {
    if (size() != other.size())
    {
      m_Rest = Zeros(other.size()).m_Rest;
    }
    if (m_Rest)
    {
      std::copy_n(other.m_Rest.get(), other.size(), m_Rest.get());
    }
  }

  double                    m_First;
  std::unique_ptr<double[]> m_Rest; ///< The count stands where the first channel would.
};
} // namespace itk::icseg

#endif
