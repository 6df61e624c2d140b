#ifndef icsegSplit_h
#define icsegSplit_h

#include "graph/icsegRegionGraph.h"
#include "pixels/icsegRefinement.h"

namespace itk::icseg
{
/** Splits the regions of a tile that hide a second level.
 *
 * A patch where the smoothed residual stands out proposes a level, and a minimum cut finds its extent. The tile's edge
 * is not charged, since the patch may go on beyond it. Fusing the pieces afterwards settles that. */
class Split
{
public:
  /** `refinement` must have begun on the same tile. Offshoots get new labels with their parent's origin. */
  void
  Apply(Tile & tile, const NoiseLaw & law, const Prices & prices, Refinement & refinement);

private:
  void
  MeasureLabels();

  /** Returns the standard deviation that noise alone gives the smoothed residuals. */
  float
  SmoothResiduals(int channel);

  /** Gathers the connected pixels of one label whose smoothed residual passes `limit` on the same side. */
  void
  GatherPatch(int start, float limit);

  void
  TryPatch(Refinement & refinement);
  Fit
  FitOf(const std::vector<int> & pixels) const;

  Tile *             m_Tile{};
  NoiseLaw           m_Law;
  Prices             m_Prices;
  std::vector<Fit>   m_Fits; ///< Of each label, within the tile.
  std::vector<float> m_Residuals;
  std::vector<float> m_Scratch;
  std::vector<int>   m_Patch;
};
} // namespace itk::icseg

#endif
