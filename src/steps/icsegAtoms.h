#ifndef icsegAtoms_h
#define icsegAtoms_h

#include "steps/icsegRelief.h"
#include "support/icsegIndexList.h"
#include "tiles/icsegPieceFinder.h"

namespace itk::icseg
{
/** Cuts regions into the parts that objects are made of, and measures them. It needs the widest halo.
 *
 * A pixel on a slope first takes the region at the slope's foot, which moves boundaries to where edges are steepest and
 * leaves nothing of a ring. Each region is then flooded from its deepest pixels outwards, and parted at its necks. */
class Atoms
{
public:
  static constexpr uint8_t Deepest = (GreatestDepth - 1) * (GreatestDepth - 1);

  /** The origins are the regions. */
  void
  Cut(Tile & tile, const Grid & grid, const ImageModel & model, const Labelling & regions);

  /** Call once the tile's pieces have been found and joined to its neighbours'. */
  ShapeGraph
  Measure(const Tile & tile, const ImageModel & model, const RegionGraph & pieces);

  /** The same for a blank tile, which was not cut. */
  static ShapeGraph
  MeasureBlank(const ImageModel & model, const PerChannel & value, const RegionGraph & pieces);

private:
  void
  MeasureDepths(const Tile & tile, const Grid & grid);

  void
  Snap(const Tile & tile, const Grid & grid, bool isNoisy);

  /** Whether a pixel is level with a neighbour along each axis, beside its drop to the foot. Then the edge is sharp,
   * and smoothed slopes would only round off its corners. */
  bool
  IsOnCliff(int pixel, int foot, size_t dimension) const;

  /** Labels each pixel with the top that it reaches by going deeper. */
  void
  FindBasins(Tile & tile);

  void
  JoinBasins(Tile & tile);

  void
  MeasureInteriors(const Tile & tile, const RegionGraph & pieces, ShapeGraph & shapes);

  void
  MeasureContacts(const Tile & tile, const ImageModel & model, ShapeGraph & shapes);

  Relief                         m_Relief;
  std::array<int, NumberOfSides> m_Steps{};
  std::vector<uint32_t>          m_Regions; ///< As they came.
  std::vector<uint32_t>          m_Snapped; ///< Only in the tile and the layer around it.
  std::vector<uint8_t>           m_Depths;  ///< The squared distance to the nearest pixel on a boundary.
  std::vector<uint8_t>           m_Scratch;
  std::vector<int>               m_Descents; ///< The step to the gentlest neighbour, or 0 at the foot of a slope.
  IndexList                      m_Pixels;
  std::vector<int>               m_Feet;   ///< Of those pixels.
  IndexList                      m_Strays; ///< The places among them of those whose foot lies in another region.
  IndexList                      m_Tops;
  std::vector<float>             m_Peaks;
  std::array<std::vector<std::pair<int32_t, int32_t>>, Deepest + 1> m_Passes; ///< Between basins, by depth.
  std::vector<float>                                                m_LogSlopes;
  std::vector<float>                                                m_SlopeWeights;
  IndexList                                                         m_Faces;
  std::vector<float>    m_Rises; ///< The near and the far step across each face, one channel after another.
  KeyTable              m_ContactOfPair;
  std::vector<uint32_t> m_ContactOfFace;
};
} // namespace itk::icseg

#endif
