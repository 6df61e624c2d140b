#ifndef icsegRelief_h
#define icsegRelief_h

#include "pixels/icsegLayerWindow.h"
#include "tiles/icsegTile.h"

namespace itk::icseg
{
/** A tile's values in sigmas, and the length of their gradient after a little smoothing. */
struct Relief
{
  /** Slopes are right up to 2 pixels from the halo's rim. Outside the mask they are NaN. */
  void
  Measure(const Tile & tile, const ImageModel & model);

  std::vector<std::vector<float>> values; ///< For each statistic.
  std::vector<float>              slopes;

private:
  LayerWindow m_WithinLayers; ///< Smoothed along all axes but the last.
  LayerWindow m_Smoothed;
  LayerWindow m_Scratch;
};
} // namespace itk::icseg

#endif
