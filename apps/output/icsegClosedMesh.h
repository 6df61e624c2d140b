#ifndef icsegClosedMesh_h
#define icsegClosedMesh_h

#include <array>
#include <cstdint>
#include <vector>

namespace itk::icseg::command
{
struct Triangles
{
  using Vertex = std::array<float, 3>;

  std::vector<Vertex>                  vertices;
  std::vector<std::array<uint32_t, 3>> corners;
};

/** A closed surface, held as the ring of neighbours around each vertex. VTK's general filters take ten times as long.
 */
class ClosedMesh
{
public:
  /** The fourth entry is 0, and lets one instruction handle a vertex. */
  struct alignas(16) Vector : std::array<float, 4>
  {
    Vector
    operator+(const Vector & other) const
    {
      const Vector & own = *this;
      return { { own[0] + other[0], own[1] + other[1], own[2] + other[2], own[3] + other[3] } };
    }

    Vector
    operator*(float factor) const
    {
      const Vector & own = *this;
      return { { own[0] * factor, own[1] * factor, own[2] * factor, own[3] * factor } };
    }
  };

  /** Anticlockwise, seen from outside. Empty for a vertex that has been removed. */
  struct Ring
  {
    /** A vertex of marching cubes lies in four cubes, each of at most five triangles. */
    static constexpr uint32_t Capacity = 20;

    uint32_t
    PlaceOf(uint32_t vertex) const;

    /** `place` may be up to twice the size. */
    uint32_t
    operator[](uint32_t place) const
    {
      return vertices[place < size ? place : place - size];
    }

    void
    Remove(uint32_t vertex);

    uint32_t                       size{};
    std::array<uint32_t, Capacity> vertices{};
  };

  ClosedMesh(std::vector<Vector> positions, std::vector<Ring> rings)
    : m_Positions(std::move(positions))
    , m_Rings(std::move(rings))
  {}

  /** Removes the steps between pixels with a low-pass filter (Taubin, Zhang and Golub, 1996), which does not shrink. */
  void
  Smooth();

  /** Collapses edges, so that the surface stays closed and moves by about `tolerance` at most. */
  void
  Simplify(float tolerance);

  Triangles
  GetTriangles() const;

private:
  /** How far the surface moves if a vertex joins the neighbour at `place`, or infinity if it would fold or pinch.
   * A shift beyond `limit` may be given as infinity too. */
  float
  ShiftOfCollapse(uint32_t vertex, uint32_t place, float limit) const;

  void
  Collapse(uint32_t vertex, uint32_t place);

  std::vector<Vector> m_Positions;
  std::vector<Ring>   m_Rings;
};
} // namespace itk::icseg::command

#endif
