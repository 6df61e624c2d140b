#ifndef icsegTallying_h
#define icsegTallying_h

#include "passes/icsegSweeper.h"
#include "support/icsegDistribution.h"
#include "support/icsegMoments.h"

namespace itk::icseg
{

/** The sums over one label's pixels from which its measures follow. */
struct Tally
{
  void
  Absorb(const Tally & other);

  template <typename TArchive>
  void
  Transfer(TArchive & archive)
  {
    archive(place, moments, surface, touchesBorder, channels);
  }

  uint32_t                  place{};
  Moments                   moments;
  double                    surface{};
  bool                      touchesBorder{};
  std::vector<Distribution> channels;
};

/** What a label's surface gains wherever a line in this direction leaves it. */
struct Chord
{
  Coordinates step;
  double      surface;
};

struct Tallies
{
  template <typename TArchive>
  void
  Transfer(TArchive & archive)
  {
    archive(labels, pixelsInside, channels);
  }

  std::vector<Tally> labels;
  uint64_t           pixelsInside{}; ///< The mask, with or without a label.
  int                channels{};
};

/** A tally for each of `count` labels. The regions of `places` are their places from 1, and 0 for no label. */
Tallies
TallyLabels(Sweeper & sweeper, const Labelling & places, size_t count, std::vector<Chord> chords, double ignoredValue);

} // namespace itk::icseg

#endif
