#include "output/icsegClosedMesh.h"

#include "icsegSegmentation.h"

#include <cmath>
#include <numeric>

namespace itk::icseg::command
{
namespace
{
constexpr int FilterDegree = 12;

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

/** The weights of Chebyshev's polynomials in a sinc filter with Hamming's window. They sum to 1. */
std::array<float, FilterDegree + 1>
FilterWeights()
{
  constexpr double                    Pi = 3.14159265358979323846;
  constexpr double                    Cutoff = 0.6;
  std::array<float, FilterDegree + 1> weights{ Cutoff / Pi };
  for (int order = 1; order <= FilterDegree; ++order)
  {
    const double window = 0.54 + 0.46 * std::cos(order * Pi / (FilterDegree + 1));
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
  size = static_cast<uint32_t>(std::remove(vertices.begin(), vertices.begin() + size, vertex) - vertices.begin());
}

ClosedMesh::ClosedMesh(const Triangles & triangles)
  : m_Rings(triangles.vertices.size())
{
  const auto require = [](bool isClosed) { return isClosed ? 0 : throw Error("a surface is not closed."); };
  m_Positions.reserve(m_Rings.size());
  for (const auto & [x, y, z] : triangles.vertices)
  {
    m_Positions.push_back({ { x, y, z, 0 } });
  }

  // Each triangle says which neighbour follows which.
  std::vector<Ring> followers(m_Rings.size());
  for (const auto & corners : triangles.corners)
  {
    for (size_t corner = 0; corner < 3; ++corner)
    {
      Ring & ring = m_Rings[corners[corner]];
      require(ring.size < Ring::Capacity);
      ring.vertices[ring.size] = corners[(corner + 1) % 3];
      followers[corners[corner]].vertices[ring.size++] = corners[(corner + 2) % 3];
    }
  }
  for (size_t vertex = 0; vertex < m_Rings.size(); ++vertex)
  {
    const Ring unordered = m_Rings[vertex];
    for (uint32_t count = 0, place = 0; count < unordered.size; ++count)
    {
      m_Rings[vertex].vertices[count] = unordered.vertices[place];
      place = unordered.PlaceOf(followers[vertex].vertices[place]);
      require(place < unordered.size && (place == 0) == (count + 1 == unordered.size));
    }
  }
}

void
ClosedMesh::Smooth()
{
  // The rings are packed closely, since they are read so often.
  std::vector<uint32_t> neighbours;
  std::vector<uint8_t>  sizes;
  for (const Ring & ring : m_Rings)
  {
    neighbours.insert(neighbours.end(), ring.vertices.begin(), ring.vertices.begin() + ring.size);
    sizes.push_back(static_cast<uint8_t>(ring.size));
  }

  const auto          weights = FilterWeights();
  std::vector<Vector> term = m_Positions;
  std::vector<Vector> earlier(term.size());
  for (int order = 1; order <= FilterDegree; ++order)
  {
    const uint32_t * neighbour = neighbours.data();
    const float      share = order == 1 ? 0.5F : 1.0F;
    const float      kept = order == 1 ? weights[0] : 1.0F;
    for (size_t vertex = 0; vertex < term.size(); ++vertex)
    {
      Vector sum{};
      for (const uint32_t * end = neighbour + sizes[vertex]; neighbour < end; ++neighbour)
      {
        std::transform(sum.begin(), sum.end(), term[*neighbour].begin(), sum.begin(), std::plus<>());
      }
      const float perNeighbour = 1.0F / static_cast<float>(sizes[vertex]);
      Vector      next{};
      Vector      position = m_Positions[vertex];
      for (size_t axis = 0; axis < sum.size(); ++axis)
      {
        next[axis] = share * (term[vertex][axis] + perNeighbour * sum[axis]) - earlier[vertex][axis];
        position[axis] = kept * position[axis] + weights[order] * next[axis];
      }
      earlier[vertex] = next;
      m_Positions[vertex] = position;
    }
    term.swap(earlier);
  }
}

float
ClosedMesh::ShiftOfCollapse(uint32_t vertex, uint32_t place) const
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
  const Triple   facing = Cross(Difference(Triple{}, moved), Difference(first, moved));
  float          squaredShift = 0.0F;
  for (uint32_t step = 2; step < ring.size; ++step)
  {
    const Triple second = Difference(m_Positions[ring[place + step]], target);
    const Triple normal = Cross(first, second);
    const Triple before = Cross(Difference(first, moved), Difference(second, moved));
    const float  agreement = Dot(normal, before);
    const float  height = Dot(normal, moved);
    // No triangle may turn by more than 60 degrees, and the two vertices may share only their two sides.
    if (agreement <= 0 || 4 * agreement * agreement <= Dot(normal, normal) * Dot(before, before) ||
        (step + 1 < ring.size && other.PlaceOf(ring[place + step]) < other.size))
    {
      return Impossible;
    }
    // At a spike, the planes of the new triangles pass nearer to the vertex than they do themselves.
    const bool isSpike = Dot(before, facing) < 0;
    squaredShift = std::max(squaredShift, isSpike ? Dot(moved, moved) : height * height / Dot(normal, normal));
    first = second;
  }
  return std::sqrt(squaredShift);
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
      if (const float shift = shifts[vertex] + ShiftOfCollapse(vertex, nearest.second); shift <= tolerance)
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
      if (std::max(ring[place], ring[place + 1]) < vertex)
      {
        triangles.corners.push_back({ numbers[vertex], numbers[ring[place]], numbers[ring[place + 1]] });
      }
    }
  }
  return triangles;
}
} // namespace itk::icseg::command
