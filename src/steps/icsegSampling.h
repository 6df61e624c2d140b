#ifndef icsegSampling_h
#define icsegSampling_h

#include "particles/icsegSizing.h"
#include "passes/icsegSweeper.h"

namespace itk::icseg
{

/** Reads each octave, or where it is large, those of its blocks that vary most. */
Samples
SampleOctaves(Sweeper & sweeper, const Octaves & octaves);

} // namespace itk::icseg

#endif
