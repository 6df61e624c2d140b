#ifndef icsegSurvey_h
#define icsegSurvey_h

#include <array>
#include <cstdint>
#include <limits>
#include <vector>

namespace itk::icseg
{
/** Consecutive pixels along one axis. Those outside the mask or the tile are NaN. */
struct SampleLine
{
  static constexpr int Length = 16;

  uint64_t                   rank{}; ///< A hash of where the line was taken.
  int                        axis{};
  std::array<double, Length> values{};
};

/** What the first pass learns about the pixels inside the mask. */
struct Survey
{
  uint64_t pixels{};
  uint64_t unevenPixels{}; ///< Those that differ from some neighbour.
  uint64_t lonePixels{};   ///< Those that differ from every neighbour.
  double   minimum{ std::numeric_limits<double>::infinity() };
  double   maximum{ -std::numeric_limits<double>::infinity() };
  double   smallestPositive{ std::numeric_limits<double>::infinity() };
  bool     hasFractions{};

  /** Through the uneven pixels of the lowest rank, which makes the sample fair and the same for any threads. */
  std::vector<SampleLine> lines;
};
} // namespace itk::icseg

#endif
