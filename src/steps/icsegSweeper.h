#ifndef icsegSweeper_h
#define icsegSweeper_h

#include "steps/icsegOrder.h"

namespace itk::icseg
{
/** Every step that touches pixels. Each is one pass, and most label the tiles anew and return their pieces.
 *
 * The pieces are not joined across tiles. Their origins tell which belong together. */
class Sweeper
{
public:
  Sweeper(const Grid & grid, Workforce workforce, Progress & progress);

  Survey
  SurveyImage(const SurveyQuestions & questions);

  /** All further steps need one. */
  void
  SetModel(const ImageModel & model)
  {
    m_Model = model;
  }

  /** The labels that the user gave. */
  Partition
  ReadLabels();

  /** Areas of one value. */
  Partition
  FindFlatAreas();

  /** A grid with the given number of blocks along each axis. */
  Partition
  LayBlocks(int64_t blocks);

  /** The regions, cut by such a grid. */
  Partition
  CutIntoBlocks(const Partition & partition, int64_t blocks);

  /** Within each tile, up to the given share of the prices. */
  Partition
  FusePixels(const Prices & prices, double share = 1.0);

  /** Moves boundaries, and then splits regions if asked. Origins are the regions' numbers. */
  Partition
  Refine(const Partition & partition, const Prices & prices, bool split);

  /** Lets pixels change class. Each region of `classes` is a class, and origins are their numbers.
   * If `purify`, the pieces' levels and deviances are weighted towards their pure pixels. */
  Partition
  Reclassify(const Partition & classes, const Prices & prices, bool purify);

  /** The regions, with their boundaries moved to the steepest place, and cut wherever they may have a neck. */
  std::pair<Partition, ShapeGraph>
  CutIntoAtoms(const Partition & regions);

  /** The regions, cut into cells that are small enough for a boundary between seeds to follow. */
  Partition
  CutIntoCells(const Partition & regions);

  /** The seeds on each piece. This reads no image. */
  std::vector<Mark>
  FindMarks(const Labelling & cells);

  /** Each cell's region is a seed's value, Mark::Contested, or 0 to leave it out. Origins are the seeds' values. */
  Partition
  SpreadSeeds(const Labelling & cells);

  const Grid &
  GetGrid() const
  {
    return m_Grid;
  }

  const Progress &
  GetProgress() const
  {
    return m_Progress;
  }

private:
  /** On the next lattice. Tiles start with the regions of `previous`, if that is not null. */
  Order
  OrderFor(Step step, const Partition * previous = nullptr, const Prices & prices = {}, int64_t blocks = 0);

  /** On the lattice of the cells. */
  Order
  OrderOnCells(Step step, const Labelling & cells) const;

  Outcome
  Pass(const Order & order);

  Partition
  Sweep(const Order & order, ShapeGraph * shapes = nullptr);

  Grid         m_Grid;
  Workforce    m_Workforce;
  Progress &   m_Progress;
  ImageModel   m_Model;
  unsigned int m_Phase{};
};
} // namespace itk::icseg

#endif
