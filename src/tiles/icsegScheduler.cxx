/*=========================================================================
 *
 *  Copyright The InformationCriterionSegmentation developers
 *
 *  Licensed under the Apache License, Version 2.0 (the "License");
 *  you may not use this file except in compliance with the License.
 *  You may obtain a copy of the License at
 *
 *         https://www.apache.org/licenses/LICENSE-2.0.txt
 *
 *  Unless required by applicable law or agreed to in writing, software
 *  distributed under the License is distributed on an "AS IS" BASIS,
 *  WITHOUT WARRANTIES OR CONDITIONS OF ANY KIND, either express or implied.
 *  See the License for the specific language governing permissions and
 *  limitations under the License.
 *
 *=========================================================================*/
#include "tiles/icsegScheduler.h"

#include <condition_variable>
#include <mutex>

namespace itk::icseg
{
namespace
{
/** More workers than this would only take memory. */
constexpr unsigned int MaximumWorkers = 1024;

} // namespace

Scheduler::Scheduler(const Inputs & inputs, int64_t slicesPerPiece, Progress & progress)
  : m_Progress(progress)
  , m_Windows(inputs, slicesPerPiece)
{}

unsigned int
Scheduler::NumberOfWorkers() const
{
  return std::clamp(m_Progress.GetExecutor().numberOfWorkers, 1U, MaximumWorkers);
}

void
Scheduler::Pass(const Lattice & lattice, std::vector<size_t> tiles, const Reading & reading, const TileWork & work)
{
  const std::vector<size_t> order = lattice.SweepOrder(std::move(tiles));
  const int                 axis = lattice.GetGrid().SliceAxis();
  m_Done.assign(lattice.NumberOfTiles(), true);
  for (const size_t tile : order)
  {
    m_Done[tile] = !reading.neighbours;
  }
  for (size_t begin = 0, end = 0; begin < order.size(); begin = end)
  {
    const Box  layer = lattice.TileBox(order[begin]);
    const bool inMemory =
      m_Windows.MoveTo(lattice.GetGrid().WithMargin(layer, reading.halo), reading.image, reading.labels);
    while (end < order.size() && (inMemory || lattice.TileBox(order[end]).begin[axis] == layer.begin[axis]))
    {
      ++end;
    }
    RunTiles(lattice, order, begin, end, work);
    m_Progress.Advance(static_cast<double>(end) / static_cast<double>(order.size()));
  }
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
          m_Progress.Advance(static_cast<double>(position) / static_cast<double>(order.size()));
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

  m_Progress.GetExecutor().parallelFor(static_cast<unsigned int>(std::min<size_t>(NumberOfWorkers(), end - begin)),
                                       takeTiles);
  if (failure)
  {
    std::rethrow_exception(failure);
  }
}
} // namespace itk::icseg
