#ifndef icsegWholeLabel_h
#define icsegWholeLabel_h

#include "icsegSegmentation.h"

#include <sstream>

namespace itk::icseg
{

/** The value of a pixel of seeds or labels, which an Error calls `name`. NaN is 0. */
template <typename T>
uint32_t
WholeLabel(T pixel, const char * name)
{
  const auto value = static_cast<double>(pixel);
  if (value >= 0 && value < UINT32_MAX && (std::is_integral_v<T> || value == std::floor(value)))
  {
    return static_cast<uint32_t>(pixel);
  }
  if (std::isnan(value))
  {
    return 0;
  }
  std::ostringstream message;
  message << name << " must be whole numbers from 1 to " << UINT32_MAX - 1
          << ", with 0 for unmarked pixels, but one is " << value << '.';
  throw Error(message.str());
}

} // namespace itk::icseg

#endif
