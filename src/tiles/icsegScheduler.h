#ifndef icsegScheduler_h
#define icsegScheduler_h

#include "icsegExecutor.h"
#include "tiles/icsegLattice.h"
#include "tiles/icsegSlabWindow.h"

#include <thread>

namespace itk::icseg
{
/** Makes passes over the input: moves the windows, shares out the tiles and reports progress. */
class Scheduler
{
public:
  using TileWork = std::function<void(size_t tile, unsigned int worker)>;

  Scheduler(const Inputs & inputs, unsigned int divisions, Executor executor);

  /** Calls `work` for each tile, with its pixels and halo in the windows, once its earlier neighbours are done. */
  void
  Pass(const Lattice & lattice, bool readLabels, const TileWork & work);

  /** Gives the caller a chance to abort during long work between passes. */
  void
  Poll() const
  {
    Report(m_Reported);
  }

  void
  Finish() const
  {
    Report(1.0);
  }

  const Grid &
  GetGrid() const
  {
    return m_Grid;
  }
  const SlabWindow &
  Image() const
  {
    return m_Image;
  }
  const SlabWindow &
  Mask() const
  {
    return m_Mask;
  }
  const SlabWindow &
  Labels() const
  {
    return m_Labels;
  }
  unsigned int
  NumberOfWorkers() const
  {
    return m_Executor.numberOfWorkers;
  }
  unsigned int
  NumberOfPasses() const
  {
    return m_Passes;
  }

private:
  void
  RunTiles(const Lattice & lattice, const std::vector<size_t> & order, size_t begin, size_t end, const TileWork & work);
  void
  Advance(double fractionOfPass);
  void
  Report(double fraction) const;

  Grid              m_Grid;
  Executor          m_Executor;
  SlabWindow        m_Image;
  SlabWindow        m_Mask;
  SlabWindow        m_Labels;
  std::thread::id   m_CallingThread{ std::this_thread::get_id() };
  std::vector<bool> m_Done;
  unsigned int      m_Passes{};
  double            m_Reported{};
};
} // namespace itk::icseg

#endif
