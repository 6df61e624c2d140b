#ifndef icsegPick_h
#define icsegPick_h

#include "icsegSegmentation.h"

namespace itk::icseg
{

/** Does Task::Pick, and reads only around the boxes. It reuses what `earlier` found in the same boxes of the same
 * inputs. */
Segmentation
Pick(const Inputs &       inputs,
     const Parameters &   parameters,
     const Executor &     executor,
     const Segmentation & earlier = {});

} // namespace itk::icseg

#endif
