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
// Times each tile of one run on one thread, and predicts the gain from more threads by replaying the schedule.
#include "run/icsegRun.h"

#include "itkImageFileReader.h"
#include "itkInformationCriterionPipelineSource.h"
#include "itkMetaImageIO.h"

#include <chrono>
#include <iomanip>
#include <queue>

namespace
{
using namespace itk::icseg;

template <typename TWork>
double
SecondsOf(TWork && work)
{
  const auto start = std::chrono::steady_clock::now();
  work();
  return std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
}

struct TimedPass
{
  /** As in the scheduler, each free worker takes the next tile in order, and waits for that tile's neighbours. */
  double
  SecondsOn(size_t workers) const
  {
    std::priority_queue<double, std::vector<double>, std::greater<>> freeAt({}, std::vector<double>(workers));
    std::vector<double>                                              doneAt(seconds.size());
    for (const size_t tile : order)
    {
      double start = freeAt.top();
      freeAt.pop();
      for (int side = 0; side < NumberOfSides; ++side)
      {
        start = std::max(start, doneAt[lattice.EarlierNeighbour(tile, side).value_or(tile)]);
      }
      freeAt.push(doneAt[tile] = start + seconds[tile]);
    }
    return *std::max_element(doneAt.begin(), doneAt.end());
  }

  Lattice             lattice;
  std::vector<size_t> order;
  std::vector<double> seconds;
};

class TimingScheduler : public Scheduler
{
public:
  using Scheduler::Scheduler;

  void
  Pass(const Lattice & lattice, std::vector<size_t> tiles, const Reading & reading, const TileWork & work) override
  {
    TimedPass & pass =
      passes.emplace_back(TimedPass{ lattice, lattice.SweepOrder(tiles), std::vector<double>(tiles.size()) });
    Scheduler::Pass(lattice, std::move(tiles), reading, [&](size_t tile, unsigned int worker) {
      pass.seconds[tile] = SecondsOf([&] { work(tile, worker); });
    });
  }

  std::vector<TimedPass> passes;
};

void
Replay(const itk::Image<float, 3> & image)
{
  const Grid      grid = GeometryOf(image).grid;
  MemorySource    source(image.GetBufferPointer(), grid);
  Progress        progress({});
  TimingScheduler scheduler({ grid, &source }, grid.NumberOfSlices(), progress);
  PassRunner      runner(grid, LocalBackend(scheduler), progress);
  const double    total = SecondsOf([&] { Dispatch(Task::Regions, {}, false, runner); });

  const auto tilesOn = [&](size_t workers) {
    return std::accumulate(scheduler.passes.begin(),
                           scheduler.passes.end(),
                           0.0,
                           [workers](double sum, const TimedPass & pass) { return sum + pass.SecondsOn(workers); });
  };
  const double between = total - tilesOn(1);
  std::cout << std::fixed << std::setprecision(1) << 100 * between / total << "% lies between the tiles.";
  for (const size_t workers : { 2, 8, 32, 128 })
  {
    std::cout << ' ' << workers << ": " << total / (between + tilesOn(workers)) << " times.";
  }
  std::cout << '\n';
}
} // namespace

int
main(int argc, char * argv[])
{
  try
  {
    const auto reader = itk::ImageFileReader<itk::Image<float, 3>>::New();
    reader->SetImageIO(itk::MetaImageIO::New());
    reader->SetFileName(argc == 2 ? argv[1] : "");
    reader->Update();
    Replay(*reader->GetOutput());
  }
  catch (const std::exception & exception)
  {
    std::cerr << exception.what() << '\n';
    return EXIT_FAILURE;
  }
}
