#include "icsegExecutor.h"

#include <future>
#include <vector>

namespace itk::icseg
{
void
RunOnThreads(unsigned int count, const std::function<void(unsigned int)> & work)
{
  // Allowing deferral lets the work finish when the system has no more threads to give.
  std::vector<std::future<void>> others;
  for (unsigned int index = 1; index < count; ++index)
  {
    others.push_back(std::async(std::launch::async | std::launch::deferred, work, index));
  }
  if (count > 0)
  {
    work(0);
  }
  for (auto & other : others)
  {
    other.get();
  }
}
} // namespace itk::icseg
