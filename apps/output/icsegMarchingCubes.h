#ifndef icsegMarchingCubes_h
#define icsegMarchingCubes_h

#include "icsegGrid.h"
#include "output/icsegClosedMesh.h"

namespace itk::icseg::command
{
/** The marching cubes of Lorensen and Cline (1987), with VTK's table of cases.
 *
 * VTK's own filters look at each pixel of the box, most of which is empty around a winding region, and give loose
 * triangles. This one looks at 64 pixels at a time, and reads each vertex's ring from the four cubes around it. */
class MarchingCubes
{
public:
  /** All pixels begin outside. */
  explicit MarchingCubes(const Box & bounds);

  /** Puts a part of a row inside. It must lie within the bounds. */
  void
  AddRun(const Coordinates & start, int64_t length);

  /** With outward normals, in pixels from the start of the bounds. */
  ClosedMesh
  GetSurface() const;

  /** A cube's corners are the centres of eight pixels. */
  struct Cube
  {
    std::array<uint32_t, NumberOfAxes> position; ///< Of its first corner, from the start of the margin.
    uint8_t                            inside;   ///< Bit x + 2y + 4z is for that corner.
  };

private:
  /** Those with corners both inside and outside, in raster order. */
  std::vector<Cube>
  FindCutCubes() const;

  Box                   m_Box; ///< The bounds and a margin, which closes the surface.
  int64_t               m_WordsPerRow;
  std::vector<uint64_t> m_Words; ///< A bit for each pixel.
};
} // namespace itk::icseg::command

#endif
