#ifndef icsegSweeper_h
#define icsegSweeper_h

#include "model/icsegImageModel.h"
#include "tiles/icsegPartition.h"
#include "tiles/icsegScheduler.h"

namespace itk::icseg
{
struct CurrentLabels;

/** Every step that touches pixels. Each is one pass that labels the tiles anew and returns their pieces.
 *
 * The pieces are not joined across tiles. Their origins tell which belong together. */
class Sweeper
{
public:
  Sweeper(Scheduler & scheduler, const ImageModel & model);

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

  Partition
  FusePixels(const Prices & prices);

  /** Moves boundaries, and then splits regions if asked. Origins are the regions' numbers. */
  Partition
  Refine(const Partition & partition, const Prices & prices, bool split);

  /** Lets pixels change class. Each region of `classes` is a class, and origins are their numbers. */
  Partition
  Reclassify(const Partition & classes, const Prices & prices);

private:
  struct Workspace;
  using TileStep = std::function<void(Workspace &)>;

  /** What a step does to a blank tile that lies within one region, or has no labels yet. */
  enum class Blanks : uint8_t
  {
    StayWhole,
    MayChange
  };

  /** Tiles start with the regions of `previous`, if that is not null. */
  Partition
  Sweep(const Partition * previous, bool readLabels, Blanks blanks, const TileStep & step);

  /** Finds the pieces of a tile without unpacking it, if it is blank and the step would leave it whole. */
  bool
  TakeIfBlank(Workspace & workspace, const CurrentLabels & current, Blanks blanks) const;

  /** Fills in the tile's pixels, weights and labels. */
  void
  Unpack(Workspace & workspace, const CurrentLabels & current) const;

  Scheduler &  m_Scheduler;
  ImageModel   m_Model;
  unsigned int m_Phase{};
};
} // namespace itk::icseg

#endif
