#ifndef icsegExecutor_h
#define icsegExecutor_h

#include <functional>

namespace itk::icseg
{
/** Runs `work(0)` to `work(count - 1)` on a thread each, the first on the calling thread. */
void
RunOnThreads(unsigned int count, const std::function<void(unsigned int)> & work);

/** How the caller lends the engine its threads and follows its progress. Neither affects the result. */
struct Executor
{
  unsigned int numberOfWorkers{ 1 };

  /** Must run every index once, in any order and with any concurrency. `work` does not throw. */
  std::function<void(unsigned int count, const std::function<void(unsigned int)> & work)> parallelFor{ RunOnThreads };

  /** Called on the calling thread with a fraction that never falls. It aborts the run by throwing. */
  std::function<void(double)> progress;
};
} // namespace itk::icseg

#endif
