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
#ifndef icsegScheduler_h
#define icsegScheduler_h

#include "tiles/icsegLattice.h"
#include "tiles/icsegProgress.h"
#include "tiles/icsegSlabWindow.h"

#include <thread>

namespace itk::icseg
{
/** Makes passes over the input: moves the windows and shares out the tiles. */
class Scheduler
{
public:
  using TileWork = std::function<void(size_t tile, unsigned int worker)>;

  /** What a pass needs in the windows. The image comes with its mask. */
  struct Reading
  {
    bool image{ true };
    bool labels{};
    int  halo{ UsualHalo };
    bool neighbours{ true }; ///< The results of the earlier ones, for which a tile must then wait.
  };

  Scheduler(const Inputs & inputs, int64_t slicesPerPiece, Progress & progress);
  virtual ~Scheduler() = default;

  /** Calls `work` for each of `tiles`, with its pixels and halo in the windows, once its earlier neighbours are done.
   */
  virtual void
  Pass(const Lattice & lattice, std::vector<size_t> tiles, const Reading & reading, const TileWork & work);

  const Windows &
  GetWindows() const
  {
    return m_Windows;
  }

  unsigned int
  NumberOfWorkers() const;

private:
  void
  RunTiles(const Lattice & lattice, const std::vector<size_t> & order, size_t begin, size_t end, const TileWork & work);

  Progress &        m_Progress;
  Windows           m_Windows;
  std::thread::id   m_CallingThread{ std::this_thread::get_id() };
  std::vector<bool> m_Done;
};
} // namespace itk::icseg

#endif
