#ifndef icsegPurityWeights_h
#define icsegPurityWeights_h

#include "tiles/icsegTile.h"

namespace itk::icseg
{
/** Weighs each pixel by how evenly it and its face neighbours agree, so that a class's weighted mean is the level of
 * the pure tissue. Unlike a slope weight, this also discounts ridges: a sulcus one pixel wide is all mix. */
void
WeighByPurity(Tile & tile, const ImageModel & model);
} // namespace itk::icseg

#endif
