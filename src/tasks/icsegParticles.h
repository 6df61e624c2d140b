#ifndef icsegParticles_h
#define icsegParticles_h

#include "passes/icsegSweeper.h"

namespace itk::icseg
{

/** A region for each particle, and one of origin 0 for the background. Sets `diameter` to the usual one, if there is
 * any. */
Partition
FindParticles(Sweeper & sweeper, const ImageModel & model, const Parameters & parameters, double & diameter);

} // namespace itk::icseg

#endif
