#ifndef icsegPrompts_h
#define icsegPrompts_h

#include "boxes/icsegThing.h"

namespace itk::icseg
{

/** A box within the image, with the clicks that bear on it. */
struct Request
{
  uint32_t           label;
  std::string        name; ///< For errors.
  Box                box;
  std::vector<Click> clicks;
};

/** The smallest box first. Throws an Error that names a box or point that cannot be used. */
std::vector<Request>
RequestsOf(const Prompts & prompts, const Grid & grid);

/** A pixel's indices as the user gave them. */
std::string
TextOf(const Coordinates & pixel, const Prompts & prompts, const Grid & grid);

} // namespace itk::icseg

#endif
