#ifndef icsegFindings_h
#define icsegFindings_h

#include "tasks/icsegClasses.h"
#include "tasks/icsegSeeds.h"

namespace itk::icseg
{
class ThingFinder;

/** What a result keeps besides its labels, so that it can paint more, or give other labels without a search. */
struct Findings
{
  Task                                            task{};
  Parameters                                      parameters{};
  ImageModel                                      model{};
  Criterion                                       criterion{};
  std::vector<PerChannel>                         classLevels{}; ///< By label.
  std::shared_ptr<const Objects>                  objects{};
  std::shared_ptr<const Cells>                    cells{};
  std::vector<std::shared_ptr<const ThingFinder>> finders{};
  double                                          diameter{ NAN };
};

struct SegmentationAccess
{
  static const auto &
  PiecesOf(const Segmentation & segmentation)
  {
    return segmentation.m_Pieces;
  }

  static const auto &
  PlacesOf(const Segmentation & segmentation)
  {
    return segmentation.m_PlaceOfPiece;
  }

  static const auto &
  FindingsOf(const Segmentation & segmentation)
  {
    return segmentation.m_Findings;
  }
};

/** With no regions yet, and nothing for the criterion and the noise. */
Summary
SummaryWithoutCriterion(size_t channels);

void
AddRegion(Summary & summary, const Region & region, uint32_t label, const ImageModel & model);

/** Takes a result back to the units of the image, and numbers its labels. */
Segmentation
Publish(const Classes & result, Findings findings, const std::vector<PathStep> & path, unsigned int passes);
} // namespace itk::icseg

#endif
