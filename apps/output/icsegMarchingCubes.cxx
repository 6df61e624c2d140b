#include "output/icsegMarchingCubes.h"

#include "icsegSegmentation.h"

#include <vtkMarchingCubesTriangleCases.h>

#include <cstring>
#include <utility>

namespace itk::icseg::command
{
namespace
{
using Cube = MarchingCubes::Cube;

constexpr int64_t WordBits = 64;
constexpr int     NumberOfCorners = 8;
constexpr int     CubesPerEdge = 4;
constexpr int     AxisBits = 2;

/** A vertex lies midway along an edge, which leads from a corner along an axis. */
struct Edge
{
  int corner;
  int axis;
};

/** In the order of VTK's table. */
constexpr std::array<int, NumberOfCorners> CornersOfVtk{ 0, 1, 3, 2, 4, 5, 7, 6 };
constexpr std::array<Edge, 12>             EdgesOfVtk{ { { 0, 0 },
                                                         { 1, 1 },
                                                         { 2, 0 },
                                                         { 0, 1 },
                                                         { 4, 0 },
                                                         { 5, 1 },
                                                         { 6, 0 },
                                                         { 4, 1 },
                                                         { 0, 2 },
                                                         { 1, 2 },
                                                         { 2, 2 },
                                                         { 3, 2 } } };

/** Where one cube lies from another that touches it: each offset plus 1, as the digits of a number in base 3. */
constexpr int NumberOfSteps = 27;

constexpr int
StepBetween(int fromCorner, int toCorner)
{
  int step = 0;
  for (int axis = NumberOfAxes; axis-- > 0;)
  {
    step = 3 * step + 1 + (toCorner >> axis & 1) - (fromCorner >> axis & 1);
  }
  return step;
}

/** Which corner an edge starts at in each cube around it, anticlockwise as seen from outside. */
constexpr int
CornerAtTurn(int axis, bool startsInside, int turn)
{
  const int first = 1 << (axis + (startsInside ? 1 : 2)) % NumberOfAxes;
  const int second = 1 << (axis + (startsInside ? 2 : 1)) % NumberOfAxes;
  return std::array{ 0, first, first + second, second }[turn];
}

/** The part of a vertex's ring that one cube holds, less the last neighbour, with which the next cube begins. */
struct Fan
{
  std::array<uint8_t, 7> neighbours; ///< The step to each one's cube, above its axis.
  uint8_t                size;
};

Fan
FanAround(const Edge & centre, int inside)
{
  int vtkCase = 0;
  for (int corner = 0; corner < NumberOfCorners; ++corner)
  {
    vtkCase |= (inside >> CornersOfVtk[corner] & 1) << corner;
  }
  constexpr int                      None = -1;
  std::array<int, EdgesOfVtk.size()> followerOf{};
  followerOf.fill(None);
  for (const int * triangle = vtkMarchingCubesTriangleCases::GetCases()[vtkCase].edges; *triangle >= 0; triangle += 3)
  {
    for (int place = 0; place < 3; ++place)
    {
      if (const Edge & edge = EdgesOfVtk[triangle[place]]; edge.corner == centre.corner && edge.axis == centre.axis)
      {
        followerOf[triangle[(place + 1) % 3]] = triangle[(place + 2) % 3];
      }
    }
  }

  Fan fan{};
  for (int first = 0; first < static_cast<int>(followerOf.size()); ++first)
  {
    const bool follows = std::count(followerOf.begin(), followerOf.end(), first) > 0;
    for (int next = first; !follows && followerOf[next] != None; next = followerOf[next])
    {
      const Edge & edge = EdgesOfVtk[next];
      fan.neighbours[fan.size++] =
        static_cast<uint8_t>(StepBetween(centre.corner, edge.corner) << AxisBits | edge.axis);
    }
  }
  return fan;
}

/** One of the cubes around an edge. */
struct Turn
{
  int                                   step; ///< From the cube whose first corner starts the edge.
  std::array<Fan, 1 << NumberOfCorners> fans;
};

/** By the edge's axis, and by whether it starts inside. */
using Turns = std::array<std::array<std::array<Turn, CubesPerEdge>, 2>, NumberOfAxes>;

Turns
MakeTurns()
{
  Turns turns{};
  for (int axis = 0; axis < NumberOfAxes; ++axis)
  {
    for (const bool startsInside : { false, true })
    {
      for (int place = 0; place < CubesPerEdge; ++place)
      {
        const int corner = CornerAtTurn(axis, startsInside, place);
        Turn &    turn = turns[axis][startsInside][place];
        turn.step = StepBetween(corner, 0);
        for (int inside = 0; inside < static_cast<int>(turn.fans.size()); ++inside)
        {
          turn.fans[inside] = FanAround({ corner, axis }, inside);
        }
      }
    }
  }
  return turns;
}

/** Whether the surface crosses the edge that leads from a cube's first corner. */
uint32_t
IsCrossed(const Cube & cube, int axis)
{
  return (cube.inside ^ cube.inside >> (1 << axis)) & 1;
}

/** The edge that leads from a cube's first corner along an axis, which the surface crosses. */
struct Crossing
{
  const Cube * cube;
  int          axis;

  /** From the start of the bounds. */
  ClosedMesh::Vector
  Position() const
  {
    constexpr std::array<ClosedMesh::Vector, NumberOfAxes> FromMargin{
      { { { -0.5F, -1, -1, 0 } }, { { -1, -0.5F, -1, 0 } }, { { -1, -1, -0.5F, 0 } } }
    };
    const auto [x, y, z] = cube->position;
    return FromMargin[axis] +
           ClosedMesh::Vector{ { static_cast<float>(x), static_cast<float>(y), static_cast<float>(z), 0 } };
  }
};

/** The cut cubes of three slices, with the numbers of their vertices. No other cube is ever read, so none is cleared.
 */
class CubeWindow
{
public:
  CubeWindow(int64_t width, int64_t height)
    : m_Width(width)
    , m_Area(width * height)
    , m_Entries(Slices * m_Area)
  {}

  /** Numbers the vertices of one slice's cubes, after those of the earlier ones, and lists them. */
  std::vector<Crossing>
  AddSlice(const Cube * begin, const Cube * end)
  {
    std::vector<Crossing> crossings(NumberOfAxes * (end - begin));
    uint32_t              count = 0;
    for (const Cube * cube = begin; cube < end; ++cube)
    {
      Entry & entry = m_Entries[m_NextSlice % Slices * m_Area + PlaceInSlice(*cube)];
      entry.inside = cube->inside;
      for (int axis = 0; axis < NumberOfAxes; ++axis)
      {
        entry.vertices[axis] = m_Vertices + count;
        crossings[count] = { cube, axis };
        count += IsCrossed(*cube, axis);
      }
    }
    crossings.resize(count);
    m_Vertices += count;
    ++m_NextSlice;
    for (int step = 0; step < NumberOfSteps; ++step)
    {
      m_Offsets[step] = (m_NextSlice + step / 9) % Slices * m_Area + (step / 3 % 3 - 1) * m_Width + step % 3 - 1;
    }
    return crossings;
  }

  /** For a crossing in the middle slice. */
  void
  ReadRing(const Crossing & crossing, ClosedMesh::Ring & ring) const
  {
    static const Turns turns = MakeTurns();
    const auto         entryAt = [&, place = PlaceInSlice(*crossing.cube)](int step) -> const Entry & {
      return m_Entries[place + m_Offsets[step]];
    };

    std::array<uint8_t, ClosedMesh::Ring::Capacity + sizeof(Fan)> neighbours;
    uint32_t                                                      size = 0;
    for (const Turn & turn : turns[crossing.axis][crossing.cube->inside & 1])
    {
      // The next fan overwrites the surplus, which spares a branch.
      const Fan & fan = turn.fans[entryAt(turn.step).inside];
      std::memcpy(&neighbours[size], &fan, sizeof(fan));
      size += fan.size;
    }
    ring.size = size;
    std::transform(neighbours.begin(), neighbours.begin() + size, ring.vertices.begin(), [&](uint8_t neighbour) {
      return entryAt(neighbour >> AxisBits).vertices[neighbour & ((1 << AxisBits) - 1)];
    });
  }

private:
  static constexpr int64_t Slices = 3;

  struct Entry
  {
    std::array<uint32_t, NumberOfAxes> vertices;
    uint8_t                            inside;
  };

  int64_t
  PlaceInSlice(const Cube & cube) const
  {
    return cube.position[1] * m_Width + cube.position[0];
  }

  int64_t                            m_Width;
  int64_t                            m_Area;
  std::vector<Entry>                 m_Entries;
  std::array<int64_t, NumberOfSteps> m_Offsets{}; ///< From a place in the middle slice.
  int64_t                            m_NextSlice{};
  uint32_t                           m_Vertices{};
};
} // namespace

MarchingCubes::MarchingCubes(const Box & bounds)
  : m_Box(bounds.Padded({ 1, 1, 1 }))
  , m_WordsPerRow((m_Box.Extent(0) + WordBits - 1) / WordBits)
  , m_Words(m_WordsPerRow * m_Box.Extent(1) * m_Box.Extent(2) + 1)
{}

void
MarchingCubes::AddRun(const Coordinates & start, int64_t length)
{
  const int64_t row = start[1] - m_Box.begin[1] + (start[2] - m_Box.begin[2]) * m_Box.Extent(1);
  for (int64_t bit = row * m_WordsPerRow * WordBits + start[0] - m_Box.begin[0]; length > 0;)
  {
    const int64_t count = std::min(length, WordBits - bit % WordBits);
    m_Words[bit / WordBits] |= UINT64_MAX >> (WordBits - count) << bit % WordBits;
    bit += count;
    length -= count;
  }
}

std::vector<Cube>
MarchingCubes::FindCutCubes() const
{
  std::vector<Cube> cubes;
  const int64_t     wordsPerSlice = m_WordsPerRow * m_Box.Extent(1);
  const Box         words{ {}, { m_WordsPerRow, m_Box.Extent(1) - 1, m_Box.Extent(2) - 1 } };
  words.ForEachPixel([&](const Coordinates & word) {
    // A row's last word takes a bit from the next row's margin, which is outside as its own is.
    std::array<uint64_t, NumberOfCorners> corners{};
    uint64_t                              cut = 0;
    for (int corner = 0; corner < NumberOfCorners; corner += 2)
    {
      const uint64_t * own =
        &m_Words[word[0] + (word[1] + corner / 2 % 2) * m_WordsPerRow + (word[2] + corner / 4) * wordsPerSlice];
      corners[corner] = own[0];
      corners[corner + 1] = own[0] >> 1 | own[1] << (WordBits - 1);
      cut |= (corners[corner] ^ corners[0]) | (corners[corner + 1] ^ corners[0]);
    }
    for (; cut != 0; cut &= cut - 1)
    {
      const int bit = __builtin_ctzll(cut);
      uint64_t  inside = 0;
      for (int corner = 0; corner < NumberOfCorners; ++corner)
      {
        inside |= (corners[corner] >> bit & 1) << corner;
      }
      Cube & cube = cubes.emplace_back();
      cube.position = { static_cast<uint32_t>(word[0] * WordBits + bit),
                        static_cast<uint32_t>(word[1]),
                        static_cast<uint32_t>(word[2]) };
      cube.inside = static_cast<uint8_t>(inside);
    }
  });
  return cubes;
}

ClosedMesh
MarchingCubes::GetSurface() const
{
  const std::vector<Cube> cubes = FindCutCubes();
  size_t                  count = 0;
  for (const Cube & cube : cubes)
  {
    count += IsCrossed(cube, 0) + IsCrossed(cube, 1) + IsCrossed(cube, 2);
  }
  if (count > INT32_MAX)
  {
    throw Error("a surface has too many triangles for one file.");
  }

  std::vector<ClosedMesh::Vector> positions;
  std::vector<ClosedMesh::Ring>   rings;
  positions.reserve(count);
  rings.reserve(count);
  CubeWindow            window(m_Box.Extent(0), m_Box.Extent(1));
  std::vector<Crossing> middle;
  const Cube *          next = cubes.data();
  for (uint32_t slice = 0; rings.size() < count; ++slice)
  {
    const Cube * const end = std::partition_point(
      next, cubes.data() + cubes.size(), [slice](const Cube & cube) { return cube.position[2] == slice; });
    std::vector<Crossing> latest = window.AddSlice(std::exchange(next, end), end);
    rings.resize(rings.size() + middle.size());
    for (const Crossing & crossing : middle)
    {
      positions.push_back(crossing.Position());
      window.ReadRing(crossing, rings[positions.size() - 1]);
    }
    middle = std::move(latest);
  }
  return { std::move(positions), std::move(rings) };
}
} // namespace itk::icseg::command
