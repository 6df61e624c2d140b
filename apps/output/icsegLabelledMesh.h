#ifndef icsegLabelledMesh_h
#define icsegLabelledMesh_h

#include "output/icsegClosedMesh.h"

#include <algorithm>

namespace itk::icseg::command
{
/** The surfaces of several labels, numbered as one mesh. Copying them into one would be slow, and double their memory.
 */
class LabelledMesh
{
public:
  void
  Add(Triangles surface, uint32_t label)
  {
    m_FirstVertices.push_back(NumberOfVertices() + surface.vertices.size());
    m_FirstTriangles.push_back(NumberOfTriangles() + surface.corners.size());
    m_Surfaces.push_back(std::move(surface));
    m_Labels.push_back(label);
  }

  size_t
  NumberOfVertices() const
  {
    return m_FirstVertices.back();
  }

  size_t
  NumberOfTriangles() const
  {
    return m_FirstTriangles.back();
  }

  /** Each with its own numbering. */
  const std::vector<Triangles> &
  GetSurfaces() const
  {
    return m_Surfaces;
  }

  // These write the values of the vertices or triangles from `begin` up to `end`.

  void
  CopyCoordinates(size_t begin, size_t end, float * coordinates) const
  {
    ForEachItem(m_FirstVertices, begin, end, [&](size_t surface, size_t vertex) {
      coordinates = std::copy_n(m_Surfaces[surface].vertices[vertex].begin(), 3, coordinates);
    });
  }

  void
  CopyCorners(size_t begin, size_t end, int32_t * corners) const
  {
    ForEachItem(m_FirstTriangles, begin, end, [&](size_t surface, size_t triangle) {
      for (const uint32_t corner : m_Surfaces[surface].corners[triangle])
      {
        *corners++ = static_cast<int32_t>(m_FirstVertices[surface] + corner);
      }
    });
  }

  void
  CopyLabels(size_t begin, size_t end, uint32_t * labels) const
  {
    ForEachItem(m_FirstTriangles, begin, end, [&](size_t surface, size_t) { *labels++ = m_Labels[surface]; });
  }

private:
  /** Calls `visit(surface, item)` with each item's number within its surface. */
  template <typename TVisitor>
  static void
  ForEachItem(const std::vector<size_t> & firsts, size_t begin, size_t end, TVisitor && visit)
  {
    for (size_t surface = std::upper_bound(firsts.begin(), firsts.end(), begin) - firsts.begin() - 1; begin < end;
         ++surface)
    {
      for (const size_t stop = std::min(end, firsts[surface + 1]); begin < stop; ++begin)
      {
        visit(surface, begin - firsts[surface]);
      }
    }
  }

  std::vector<Triangles> m_Surfaces;
  std::vector<uint32_t>  m_Labels;
  std::vector<size_t>    m_FirstVertices{ 0 }; ///< And the end of the last, as below.
  std::vector<size_t>    m_FirstTriangles{ 0 };
};
} // namespace itk::icseg::command

#endif
