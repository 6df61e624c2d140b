#ifndef icsegFusion_h
#define icsegFusion_h

#include "icsegPieceFinder.h"

namespace itk::icseg
{
/** Joins neighbours until no pair's added deviance is below the price of the boundary and region that it would save.
 *
 * It works in rounds, under a threshold on that ratio which rises to 1, so the most alike go first. A round takes
 * linear time, ties and hubs included. Two regions that are both `anchored` never join. */
Grouping
Fuse(const std::vector<Region> & regions,
     std::vector<Edge>           edges,
     const NoiseLaw &            law,
     const Prices &              prices,
     std::vector<bool>           anchored = {});

/** Labels a tile with small pure regions. */
class TileFusion
{
public:
  void
  Apply(Tile & tile, const Grid & grid, const NoiseLaw & law, const Prices & prices);

private:
  /** A square or cube of pixels. It is pure if they differ by no more than noise would explain. */
  struct Cell
  {
    Fit     fit;
    double  deviance{}; ///< Between its children.
    int     children{};
    bool    isPure{ true };
    int32_t label{ Tile::NoLabel };
  };

  /** Starting from pure cells and not from pixels is faster, and keeps fusion from chasing noise across faint edges. */
  void
  LabelPureCells(Tile & tile, const NoiseLaw & law, double variance);

  std::vector<std::vector<Cell>> m_Pyramid;
  PieceFinder                    m_Finder;
};
} // namespace itk::icseg

#endif
