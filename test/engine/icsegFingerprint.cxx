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

    const Picture gain = Picture::Draw(size, [](double x, double y, double) { return 0.7 + 0.4 * x + 0.3 * y * y; });
    Picture       shaded = image;
    for (size_t pixel = 0; pixel < shaded.values.size(); ++pixel)
    {
      shaded.values[pixel] = (100 + image.values[pixel]) * gain.values[pixel];
    }
    Parameters corrected;
    corrected.biasCorrection = true;
    std::cout << '\n' << Apply(Task::Segment, shaded, corrected).GetSummary().value << '\n';
  }
}
