#ifndef icsegSizing_h
#define icsegSizing_h

#include "particles/icsegDetection.h"
#include "particles/icsegOctaves.h"

namespace itk::icseg
{

/** For each octave, all of the image or some blocks of it. They have no gaps. */
using Samples = std::vector<std::vector<Field>>;

/** Nothing if no blob stands out of the noise. A `radius` above 0 is taken as given. */
std::optional<Look>
FindLook(const Samples & samples, const Octaves & octaves, double radius, const Executor & executor);

} // namespace itk::icseg

#endif
