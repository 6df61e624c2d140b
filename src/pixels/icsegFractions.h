#ifndef icsegFractions_h
#define icsegFractions_h

#include "tiles/icsegPartition.h"
#include "tiles/icsegTile.h"

namespace itk::icseg
{
/** Shares each pixel of a tile between at most two classes, by where its value lies between their levels.
 *
 * A pixel amid its own class is pure. Others mix the classes that are solid nearby, or that touch them. A class that is
 * neither solid there nor beyond the solid ones in level is only the mix of those, and gets no share. */
class Fractions
{
public:
  /** `classes` numbers them from 0. `output` covers `box`, with a pixel's shares side by side, and must start as 0. */
  void
  Paint(Tile &                          tile,
        const Grid &                    grid,
        const Labelling &               classes,
        const std::vector<PerChannel> & levels,
        const Box &                     box,
        float *                         output);

private:
  /** The point between two levels that is nearest to a value. */
  struct Mix
  {
    int32_t from;
    int32_t to;
    double  share; ///< That of `to`.
    double  squaredMiss;
  };

  Mix
  Project(const PerChannel & value, int32_t from, int32_t to) const;

  bool
  IsAMix(int32_t kind) const;

  Mix
  BestMix(const Tile & tile, int pixel);

  const std::vector<PerChannel> * m_Levels{};
  std::vector<int32_t>            m_Cores; ///< A pixel's class if all its face neighbours share it.
  std::vector<int>                m_Touching;
  std::vector<int>                m_Nearby;
  std::vector<int32_t>            m_Solid;
  std::vector<int32_t>            m_Candidates;
};
} // namespace itk::icseg

#endif
