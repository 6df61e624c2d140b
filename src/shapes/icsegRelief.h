#ifndef icsegRelief_h
#define icsegRelief_h

#include "pixels/icsegLayerWindow.h"
#include "tiles/icsegTile.h"

namespace itk::icseg
{
/** A tile's values in sigmas, and the length of their gradient after a little smoothing. */
struct Relief
{
  /** Slopes are NaN outside the mask, and in the halo's outer 2 pixels, where they cannot be known. */
  void
  Measure(const Tile & tile, const ImageModel & model);

  std::vector<std::vector<float>> values; ///< For each statistic.
  std::vector<float>              slopes;
  std::vector<float>              roughness; ///< The squared distance from the smoothed values.

private:
  LayerWindow m_WithinLayers; ///< Smoothed along all axes but the last.
  LayerWindow m_Smoothed;
  LayerWindow m_Scratch;
};
} // namespace itk::icseg

#endif
