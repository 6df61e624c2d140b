#ifndef icsegSlopeWeights_h
#define icsegSlopeWeights_h

#include "tiles/icsegTile.h"

namespace itk::icseg
{
/** The scan model's answer to partial volume: a pixel on a slope is a mix, and says little about any region's level.
 *
 * Along each axis the slope is the smaller of the forward and backward differences if they agree in sign, else 0.
 * That is 0 beside a sharp step, so images without blur keep their weights. */
class SlopeWeights
{
public:
  void
  Apply(Tile & tile, const ImageModel & model);

private:
  std::vector<float> m_Standardised;
  std::vector<float> m_Slopes;
  std::vector<float> m_Scratch;
};
} // namespace itk::icseg

#endif
