#ifndef icsegOrder_h
#define icsegOrder_h

#include "steps/icsegSurveyor.h"
#include "tiles/icsegPieceFinder.h"
#include "tiles/icsegScheduler.h"

namespace itk::icseg
{
/** What a pass does to each tile. The Sweeper's methods describe them. */
enum class Step : uint8_t
{
  Survey,
  FindMarks,
  ReadLabels,
  FindFlatAreas,
  LayBlocks,
  CutIntoBlocks,
  FusePixels,
  Refine,
  RefineAndSplit,
  Reclassify,
  ReclassifyAndPurify,
  CutIntoAtoms,
  CutIntoCells,
  SpreadSeeds
};

/** All that a pass needs besides the pixels. It can be sent to another process. */
struct Order
{
  /** Otherwise the step only looks, and its tiles do not depend on each other. */
  bool
  Relabels() const
  {
    return step != Step::Survey && step != Step::FindMarks;
  }

  Scheduler::Reading
  Reads() const
  {
    return { step != Step::FindMarks,
             step == Step::ReadLabels || step == Step::FindMarks || step == Step::SpreadSeeds,
             step == Step::CutIntoAtoms                 ? WidestHalo
             : step == Step::SpreadSeeds || !Relabels() ? 1
                                                        : UsualHalo };
  }

  /** All but `previous`, of which each process needs only a part. */
  template <typename TArchive>
  void
  Transfer(TArchive & archive)
  {
    archive(step, lattice, questions, model, prices, blocks, levels, fusionShare);
  }

  Step               step{};
  Lattice            lattice;
  SurveyQuestions    questions;
  ImageModel         model;
  Prices             prices;
  int64_t            blocks{};
  std::vector<Level> levels;   ///< Of each region of `previous`.
  Labelling          previous; ///< Empty if the pixels have no labels yet.
  double             fusionShare{ 1.0 };
};

struct Outcome
{
  Survey                  survey;
  std::vector<TilePieces> tiles; ///< One for each of the lattice's.
  RemoteRuns              remote;
};

/** Carries out an order on all tiles, here or on a cluster. */
using Workforce = std::function<Outcome(const Order &)>;

/** Carries out an order on some tiles, among which must be all that they depend on. */
Outcome
CarryOut(const Order & order, std::vector<size_t> tiles, Scheduler & scheduler);
} // namespace itk::icseg

#endif
