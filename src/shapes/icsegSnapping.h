#ifndef icsegSnapping_h
#define icsegSnapping_h

#include "shapes/icsegDepths.h"
#include "shapes/icsegRelief.h"
#include "support/icsegIndexList.h"

namespace itk::icseg
{
/** Gives each pixel on a slope the region at the slope's foot. That moves boundaries to where edges are steepest, and
 * leaves nothing of the rings that blur puts around a thing. */
class Snapping
{
public:
  /** Changes the regions in the tile and the layer around it. Pixels that move have no depth. */
  void
  Apply(const Tile & tile, const Grid & grid, const Relief & relief, Depths & depths);

private:
  std::vector<uint32_t> m_Regions;  ///< As they came.
  std::vector<int>      m_Descents; ///< The step to the gentlest neighbour, or 0 at the foot of a slope.
  IndexList             m_Pixels;
  std::vector<int>      m_Feet;   ///< Of those pixels.
  IndexList             m_Strays; ///< The places among them of those whose foot lies in another region.
};
} // namespace itk::icseg

#endif
