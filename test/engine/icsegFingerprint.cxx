// Prints results to the last bit. CTest builds it with and without vector instructions, and compares.
#include "icsegOracle.h"

#include <iostream>

int
main()
{
  using namespace itk::icseg;
  using namespace itk::icseg::oracle;
  Random random(22);
  for (const Coordinates & size : { Coordinates{ 301, 203, 1 }, Coordinates{ 67, 45, 51 } })
  {
    const Picture image = Blurred(Rings(size)).Noisy(3, random);
    for (const Task task : { Task::Segment, Task::Objects, Task::Classify })
    {
      const Segmentation result = Apply(task, image);
      std::cout << std::hexfloat << result.GetSummary().value << '\n';
      for (const uint32_t label : LabelsOf(result, image.grid))
      {
        std::cout << label << ' ';
      }
    }
  }
}
