#ifndef icsegFill_h
#define icsegFill_h

#include <algorithm>
#include <cstdint>

namespace itk::icseg
{
constexpr int FillBatch = 32;

/** Writes whole batches, and so up to one batch too many. Where the next run overwrites that surplus, this spares the
 * branch on each run's length, which could not be predicted. */
inline void
FillInBatches(uint16_t * begin, const uint16_t * end, uint16_t value)
{
  do
  {
    begin = std::fill_n(begin, FillBatch, value);
  } while (begin < end);
}
} // namespace itk::icseg

#endif
