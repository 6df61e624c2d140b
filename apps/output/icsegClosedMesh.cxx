#include "output/icsegClosedMesh.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include <numeric>
#include <utility>

namespace itk::icseg::command
{
namespace
{
constexpr int FilterDegree = 14;

using Triple = std::array<float, 3>;

template <typename T>
Triple
Difference(const T & a, const T & b)
{
  return { a[0] - b[0], a[1] - b[1], a[2] - b[2] };
}

float
Dot(const Triple & a, const Triple & b)
{
  return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

Triple
Cross(const Triple & a, const Triple & b)
{
  return { a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0] };
}

/** From a point to the line between the origin and `end`. */
float
SquaredDistanceToEdge(const Triple & point, const Triple & end)
{
  const float  share = std::clamp(Dot(point, end) / Dot(end, end), 0.0F, 1.0F);
  const Triple gap = Difference(point, Triple{ share * end[0], share * end[1], share * end[2] });
  return Dot(gap, gap);
}

/** The weights of Chebyshev's polynomials in a sinc filter with Hamming's window. They sum to 1. The filter is close to
 * VTK's of degree 20 with a pass band of 0.1, whose last weights are too small to matter. */
std::array<float, FilterDegree + 1>
FilterWeights()
{
  constexpr double                    Pi = 3.14159265358979323846;
  constexpr double                    Cutoff = 0.57;
  constexpr int                       WindowLength = 22;
  std::array<float, FilterDegree + 1> weights{ Cutoff / Pi };
  for (int order = 1; order <= FilterDegree; ++order)
  {
    const double window = 0.54 + 0.46 * std::cos(order * Pi / WindowLength);
    weights[order] = static_cast<float>(window * 2 * std::sin(order * Cutoff) / (order * Pi));
  }
  const float sum = std::accumulate(weights.begin(), weights.end(), 0.0F);
  std::transform(weights.begin(), weights.end(), weights.begin(), [sum](float weight) { return weight / sum; });
  return weights;
}
} // namespace

inline uint32_t
ClosedMesh::Ring::PlaceOf(uint32_t vertex) const
{
  uint32_t place = 0;
  while (place < size && vertices[place] != vertex)
  {
    ++place;
  }
  return place;
}

void
ClosedMesh::Ring::Remove(uint32_t vertex)
{
  uint32_t kept = 0;
  for (uint32_t place = 0, count = size; place < count; ++place)
  {
    vertices[kept] = vertices[place];
    kept += vertices[place] != vertex;
  }
  size = kept;
}

void
ClosedMesh::Smooth()
{
  // The neighbours are read often, so they are packed for straight code: a fixed number for each vertex, filled up with
  // a vertex that stays 0. The few beyond that number are listed apart.
  constexpr uint32_t                         Usual = 8;
  const auto                                 count = static_cast<uint32_t>(m_Rings.size());
  std::vector<std::array<uint32_t, Usual>>   usual(count);
  std::vector<std::pair<uint32_t, uint32_t>> further;
  std::vector<float>                         perNeighbour(count);
  for (uint32_t vertex = 0; vertex < count; ++vertex)
  {
    const Ring & ring = m_Rings[vertex];
    for (uint32_t place = 0; place < Usual; ++place)
    {
      const uint32_t neighbour = ring.vertices[place];
      usual[vertex][place] = place < ring.size ? neighbour : count;
    }
    for (uint32_t place = Usual; place < ring.size; ++place)
    {
      further.emplace_back(vertex, ring.vertices[place]);
    }
    perNeighbour[vertex] = 1.0F / static_cast<float>(ring.size);
  }

  const auto          weights = FilterWeights();
  std::vector<Vector> term(count + 1);
  std::vector<Vector> earlier(count + 1);
  for (uint32_t vertex = 0; vertex < count; ++vertex)
  {
    term[vertex] = m_Positions[vertex];
    m_Positions[vertex] = m_Positions[vertex] * weights[0];
  }
  for (int order = 1; order <= FilterDegree; ++order)
  {
    // Chebyshev's recurrence, in which the next term takes the place of the earlier one.
    const float share = order == 1 ? 0.5F : 1.0F;
    for (const auto & [vertex, neighbour] : further)
    {
      earlier[vertex] = earlier[vertex] + term[neighbour] * (-share * perNeighbour[vertex]);
    }
    for (uint32_t vertex = 0; vertex < count; ++vertex)
    {
      // In pairs, few additions wait for one another.
      static_assert(Usual == 8);
      const auto   pair = [&](size_t place) { return term[usual[vertex][place]] + term[usual[vertex][place + 1]]; };
      const Vector sum = (pair(0) + pair(2)) + (pair(4) + pair(6));
      const Vector next = sum * (share * perNeighbour[vertex]) + (term[vertex] * share + earlier[vertex] * -1.0F);
      m_Positions[vertex] = m_Positions[vertex] + next * weights[order];
      earlier[vertex] = next;
    }
    term.swap(earlier);
  }
}

float
ClosedMesh::ShiftOfCollapse(uint32_t vertex, uint32_t place, float limit) const
{
  constexpr float Impossible = std::numeric_limits<float>::infinity();
  const Ring &    ring = m_Rings[vertex];
  const Ring &    other = m_Rings[ring[place]];
  if (ring.size + other.size - 4 > Ring::Capacity || m_Rings[ring[place + 1]].size <= 3 ||
      m_Rings[ring[place + ring.size - 1]].size <= 3)
  {
    return Impossible;
  }

  const Vector & target = m_Positions[ring[place]];
  const Triple   moved = Difference(m_Positions[vertex], target);
  Triple         first = Difference(m_Positions[ring[place + 1]], target);
  Triple         firstFlank = Cross(first, moved);
  float          squaredShift = 0.0F;
  bool           folds = false;
  bool           isOverATriangle = false;
  for (uint32_t step = 2; step < ring.size; ++step)
  {
    // The new triangle, the old one and two flanks enclose a tetrahedron, so the old normal follows from the others.
    const Triple second = Difference(m_Positions[ring[place + step]], target);
    const Triple secondFlank = Cross(second, moved);
    const Triple normal = Cross(first, second);
    const Triple before = Difference(normal, Difference(firstFlank, secondFlank));
    const float  agreement = Dot(normal, before);
    const float  height = Dot(normal, moved);
    // No triangle may turn by more than 60 degrees.
    folds |= 4 * agreement * std::abs(agreement) <= Dot(normal, normal) * Dot(before, before);
    squaredShift = std::max(squaredShift, height * height / Dot(normal, normal));
    isOverATriangle |= std::min(Dot(firstFlank, normal), -Dot(secondFlank, normal)) >= 0;
    first = second;
    firstFlank = secondFlank;
  }
  if (folds || std::sqrt(squaredShift) > limit)
  {
    return Impossible;
  }

  // On a ridge or a spike, the planes of the new triangles pass nearer to the vertex than they do themselves.
  if (!isOverATriangle)
  {
    float toAnEdge = Impossible;
    for (uint32_t step = 1; step < ring.size; ++step)
    {
      toAnEdge = std::min(toAnEdge, SquaredDistanceToEdge(moved, Difference(m_Positions[ring[place + step]], target)));
    }
    squaredShift = std::max(squaredShift, toAnEdge);
  }

  // The two vertices may share only their two sides.
  bool pinches = false;
  for (uint32_t step = 2; step + 1 < ring.size; ++step)
  {
    pinches |= other.PlaceOf(ring[place + step]) < other.size;
  }
  return pinches ? Impossible : std::sqrt(squaredShift);
}

void
ClosedMesh::Collapse(uint32_t vertex, uint32_t place)
{
  Ring &         ring = m_Rings[vertex];
  const uint32_t target = ring[place];
  const Ring     old = m_Rings[target];
  Ring &         joined = m_Rings[target];
  joined.size = 0;
  for (uint32_t step = 1, from = old.PlaceOf(vertex); step < old.size; ++step)
  {
    joined.vertices[joined.size++] = old[from + step];
  }
  for (uint32_t step = 2; step + 1 < ring.size; ++step)
  {
    Ring & far = m_Rings[joined.vertices[joined.size++] = ring[place + step]];
    far.vertices[far.PlaceOf(vertex)] = target;
  }
  m_Rings[ring[place + 1]].Remove(vertex);
  m_Rings[ring[place + ring.size - 1]].Remove(vertex);
  ring.size = 0;
}

void
ClosedMesh::Simplify(float tolerance)
{
  constexpr int      Passes = 2;
  std::vector<float> shifts(m_Rings.size());
  for (int pass = 0; pass < Passes; ++pass)
  {
    for (uint32_t vertex = 0; vertex < m_Rings.size(); ++vertex)
    {
      const Ring & ring = m_Rings[vertex];
      if (ring.size == 0)
      {
        continue;
      }
      std::pair<float, uint32_t> nearest{ std::numeric_limits<float>::infinity(), 0 };
      for (uint32_t place = 0; place < ring.size; ++place)
      {
        const Triple edge = Difference(m_Positions[ring.vertices[place]], m_Positions[vertex]);
        const float  length = Dot(edge, edge);
        nearest = { std::min(length, nearest.first), length < nearest.first ? place : nearest.second };
      }
      if (const float shift = shifts[vertex] + ShiftOfCollapse(vertex, nearest.second, tolerance - shifts[vertex]);
          shift <= tolerance)
      {
        float & inherited = shifts[ring[nearest.second]];
        inherited = std::max(inherited, shift);
        Collapse(vertex, nearest.second);
      }
    }
  }
}

Triangles
ClosedMesh::GetTriangles() const
{
  Triangles             triangles;
  std::vector<uint32_t> numbers(m_Rings.size());
  size_t                corners = 0;
  for (const Ring & ring : m_Rings)
  {
    corners += ring.size;
  }
  triangles.corners.resize(corners / 3 + 1);
  size_t count = 0;
  for (uint32_t vertex = 0; vertex < m_Rings.size(); ++vertex)
  {
    const Ring & ring = m_Rings[vertex];
    if (ring.size > 0)
    {
      numbers[vertex] = static_cast<uint32_t>(triangles.vertices.size());
      triangles.vertices.push_back({ m_Positions[vertex][0], m_Positions[vertex][1], m_Positions[vertex][2] });
    }
    // A triangle is written by its last vertex.
    for (uint32_t place = 0; place < ring.size; ++place)
    {
      triangles.corners[count] = { numbers[vertex], numbers[ring[place]], numbers[ring[place + 1]] };
      count += std::max(ring[place], ring[place + 1]) < vertex;
    }
  }
  triangles.corners.resize(count);
  return triangles;
}
} // namespace itk::icseg::command
