#ifndef icsegFill_h
#define icsegFill_h

#include <algorithm>
#include <cstdint>

namespace itk::icseg
{
constexpr int FillBatch = 32;

/** Writes whole batches, and so up to one batch too many. Where the next run overwrites that surplus, this spares the
 * branch on each run's length, which could not be predicted. */
template <typename T>
void
FillInBatches(T * begin, const T * end, T value)
{
  do
  {
    begin = std::fill_n(begin, FillBatch * sizeof(uint16_t) / sizeof(T), value);
  } while (begin < end);
}
} // namespace itk::icseg

#endif
