#ifndef icsegWhitening_h
#define icsegWhitening_h

#include "model/icsegSurvey.h"

namespace itk::icseg
{
/** Mixes of the channels whose noise is independent, and about as large as that of the first channel kept. */
struct Whitening
{
  std::vector<int>        keptChannels; ///< Those that are neither constant nor a mix of earlier ones. Never empty.
  std::vector<PerChannel> rows;         ///< One for each: what it adds to those before it.
};

/** Estimates the noise's covariance from the small differences along stabilised lines. */
Whitening
FindWhitening(const std::vector<SampleLine> & lines, int channels);
} // namespace itk::icseg

#endif
