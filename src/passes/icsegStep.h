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
#ifndef icsegStep_h
#define icsegStep_h

#include "support/icsegArchive.h"
#include "tiles/icsegPieceFinder.h"
#include "tiles/icsegScheduler.h"

namespace itk::icseg
{
/** What every pass needs besides its step and the pixels. */
struct PassContext
{
  /** All but `previous`, of which each process needs only a part. */
  template <typename TArchive>
  void
  Transfer(TArchive & archive)
  {
    archive(lattice, model, levels);
  }

  Lattice            lattice;
  ImageModel         model;
  Labelling          previous; ///< Empty if the pixels have no labels yet.
  std::vector<Level> levels;   ///< Of each region of `previous`.
};

/** What one kind of step returns, besides labels. All threads of a pass share it. */
class StepResults
{
public:
  StepResults() = default;
  explicit StepResults(const PassContext &) {}
  virtual ~StepResults() = default;

  /** What a cluster's worker found in some tiles, as bytes. */
  virtual std::string
  Export(const std::vector<size_t> &)
  {
    return {};
  }

  /** Takes those bytes in, on the client. */
  virtual void
  Import(std::string_view, const std::vector<size_t> &)
  {}
};

/** The usual results: a value for each tile. */
template <typename T>
class PerTile : public StepResults
{
public:
  explicit PerTile(const PassContext & pass)
    : tiles(pass.lattice.NumberOfTiles())
  {}

  std::string
  Export(const std::vector<size_t> & own) override
  {
    std::vector<T> values;
    values.reserve(own.size());
    for (const size_t tile : own)
    {
      values.push_back(std::move(tiles[tile]));
    }
    return Pack(values);
  }

  void
  Import(std::string_view bytes, const std::vector<size_t> & own) override
  {
    std::vector<T> values;
    Unpack(bytes, values);
    for (size_t index = 0; index < own.size(); ++index)
    {
      tiles[own[index]] = std::move(values.at(index));
    }
  }

  std::vector<T> tiles;
};

struct Outcome
{
  PerTile<TilePieces>          pieces; ///< Empty ones, unless the step relabels.
  std::unique_ptr<StepResults> results;
  RemoteRuns                   remote;
};

/** What a step is given for one tile. */
struct TileContext
{
  Box
  TileBox() const
  {
    return pass.lattice.TileBox(index);
  }

  const PassContext & pass;
  const Windows &     windows;
  size_t              index;
  Outcome &           outcome;
};

/** What a pass does to each tile. Derive through StepOf.
 *
 * Each thread works with its own copy, so members may be buffers. They last for one pass, so that the work on the graph
 * can have their memory. The alignment keeps two copies off one cache line. */
class alignas(64) Step
{
public:
  using Maker = std::unique_ptr<Step> (*)(std::string_view settings);

  virtual ~Step() = default;

  virtual Scheduler::Reading
  Reads() const
  {
    return {};
  }

  /** Whether it uses up what the last relabelling noted of each tile. On a cluster it then gets no runs. */
  virtual bool
  ReadsNotes() const
  {
    return false;
  }

  /** Otherwise the step only looks, and its tiles do not depend on each other. */
  virtual bool
  Relabels() const
  {
    return false;
  }

  virtual void
  Visit(const TileContext & context) = 0;

  virtual std::unique_ptr<Step>
  Clone() const = 0;

  virtual std::unique_ptr<StepResults>
  NewResults(const PassContext & pass) const = 0;

  /** The step's name and settings, for another process. */
  virtual std::string
  ToBytes() const = 0;

  static std::unique_ptr<Step>
  FromBytes(std::string_view bytes);

  /** A step with settings hides this with a method that lists them. */
  template <typename TArchive>
  void
  Transfer(TArchive &)
  {}

protected:
  static bool
  Register(std::string_view name, Maker maker);
};

/** Gives TStep all that is the same for every step. TStep needs a `Name` of its own and a default constructor. */
template <typename TStep, typename TBase = Step, typename TResults = StepResults>
class StepOf : public TBase
{
public:
  static TResults &
  ResultsIn(const Outcome & outcome)
  {
    return static_cast<TResults &>(*outcome.results);
  }

  std::unique_ptr<Step>
  Clone() const override
  {
    return std::make_unique<TStep>(static_cast<const TStep &>(*this));
  }

  std::unique_ptr<StepResults>
  NewResults(const PassContext & pass) const override
  {
    return std::make_unique<TResults>(pass);
  }

  std::string
  ToBytes() const override
  {
    static_cast<void>(IsRegistered); // Only a member that is used gets initialised.
    return std::string(TStep::Name) + '\n' + Pack(static_cast<const TStep &>(*this));
  }

private:
  static std::unique_ptr<Step>
  Make(std::string_view settings)
  {
    auto step = std::make_unique<TStep>();
    Unpack(settings, *step);
    return step;
  }

  static inline const bool IsRegistered = Step::Register(TStep::Name, &Make);
};

/** Takes a step on all tiles, here or on a cluster. */
using Backend = std::function<Outcome(const Step &, const PassContext &)>;

/** Takes a step on some tiles, among which must be all that they depend on. */
Outcome
RunStep(const Step & step, const PassContext & pass, std::vector<size_t> tiles, Scheduler & scheduler);

/** Takes steps on all tiles, with the scheduler's threads. */
Backend
LocalBackend(Scheduler & scheduler);
} // namespace itk::icseg

#endif
