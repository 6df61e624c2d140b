#include "tiles/icsegScheduler.h"

#include "tiles/icsegTile.h"

#include <condition_variable>
#include <mutex>

namespace itk::icseg
{
namespace
{
/** More workers than this would only take memory. */
constexpr unsigned int MaximumWorkers = 1024;

/** The number of passes is not known beforehand. The usual number fill most of the range, and others approach 1. */
double
ProgressAfter(double passes)
{
  constexpr double UsualPasses = 6.0;
  constexpr double UsualShare = 0.9;
  return passes <= UsualPasses ? UsualShare * passes / UsualPasses : 1 - (1 - UsualShare) / (1 + passes - UsualPasses);
}
} // namespace

Scheduler::Scheduler(const Inputs & inputs, unsigned int divisions, Executor executor)
  : m_Grid(inputs.grid)
  , m_Executor(std::move(executor))
  , m_Image(inputs.image, inputs.grid, divisions)
  , m_Mask(inputs.mask, inputs.grid, divisions)
  , m_Labels(inputs.labels, inputs.grid, divisions)
{
  m_Executor.numberOfWorkers = std::clamp(m_Executor.numberOfWorkers, 1U, MaximumWorkers);
}

void
Scheduler::Pass(const Lattice & lattice, bool readLabels, const TileWork & work)
{
  const std::vector<size_t> order = lattice.SweepOrder();
  const int                 axis = m_Grid.SliceAxis();
  m_Done.assign(order.size(), false);
  for (size_t begin = 0, end = 0; begin < order.size(); begin = end)
  {
    const Box     layer = lattice.TileBox(order[begin]);
    const int64_t firstSlice = std::max<int64_t>(layer.begin[axis] - Tile::Halo, 0);
    const int64_t endSlice = std::min(layer.end[axis] + Tile::Halo, m_Grid.NumberOfSlices());
    m_Image.MoveTo(firstSlice, endSlice);
    m_Mask.MoveTo(firstSlice, endSlice);
    if (readLabels)
    {
      m_Labels.MoveTo(firstSlice, endSlice);
    }
    const bool inMemory =
      m_Image.HoldsEverything() && m_Mask.HoldsEverything() && (!readLabels || m_Labels.HoldsEverything());
    end = inMemory ? order.size() : begin + lattice.TilesPerLayer();
    RunTiles(lattice, order, begin, end, work);
    Advance(static_cast<double>(end) / static_cast<double>(order.size()));
  }
  ++m_Passes;
}

void
Scheduler::RunTiles(const Lattice &             lattice,
                    const std::vector<size_t> & order,
                    size_t                      begin,
                    size_t                      end,
                    const TileWork &            work)
{
  std::mutex              mutex;
  std::condition_variable changed;
  std::exception_ptr      failure;
  size_t                  next = begin;

  const auto isReady = [&](size_t tile) {
    for (int side = 0; side < NumberOfSides; ++side)
    {
      const auto neighbour = lattice.EarlierNeighbour(tile, side);
      if (neighbour && !m_Done[*neighbour])
      {
        return false;
      }
    }
    return true;
  };

  // Tiles are taken in order, so whatever a worker waits for is already in the hands of a running worker.
  const auto takeTiles = [&](unsigned int worker) {
    std::unique_lock lock(mutex);
    while (next < end)
    {
      const size_t position = next++;
      changed.wait(lock, [&] { return failure || isReady(order[position]); });
      if (failure)
      {
        return;
      }
      lock.unlock();
      std::exception_ptr thrown;
      try
      {
        if (std::this_thread::get_id() == m_CallingThread)
        {
          Advance(static_cast<double>(position) / static_cast<double>(order.size()));
        }
        work(order[position], worker);
      }
      catch (...)
      {
        thrown = std::current_exception();
      }
      lock.lock();
      failure = failure ? failure : thrown;
      m_Done[order[position]] = true;
      changed.notify_all();
    }
  };

  m_Executor.parallelFor(static_cast<unsigned int>(std::min<size_t>(m_Executor.numberOfWorkers, end - begin)),
                         takeTiles);
  if (failure)
  {
    std::rethrow_exception(failure);
  }
}

void
Scheduler::Advance(double fractionOfPass)
{
  // Observers may be slow, so a pass reports a bounded number of times.
  constexpr double StepsPerPass = 128;
  const double     fraction = ProgressAfter(m_Passes + std::floor(fractionOfPass * StepsPerPass) / StepsPerPass);
  if (fraction > m_Reported)
  {
    m_Reported = fraction;
    Report(fraction);
  }
}

void
Scheduler::Report(double fraction) const
{
  if (m_Executor.progress)
  {
    m_Executor.progress(fraction);
  }
}
} // namespace itk::icseg
