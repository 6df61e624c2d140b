#ifndef icsegSpotting_h
#define icsegSpotting_h

#include "particles/icsegDetection.h"
#include "particles/icsegOctaves.h"
#include "passes/icsegSweeper.h"

namespace itk::icseg
{

/** Labels the particles from 1, in no order and with gaps, and the rest 0.
 *
 * A particle needs a far wider view than a tile's halo. So one tile works for a whole block of them, on a coarse copy
 * with a margin, and particles that cross from one block to the next are linked. */
Labelling
SpotParticles(Sweeper & sweeper, const Octaves & octaves, const Look & look);

} // namespace itk::icseg

#endif
