#include "icsegOracle.h"

using namespace itk::icseg;
using namespace itk::icseg::oracle;

namespace
{
/** Hands out copies of just the slices asked for, so that a stale pointer reads freed memory. */
class CountingSource : public Source
{
public:
  explicit CountingSource(const Picture & picture)
    : m_Picture(picture)
  {}

  Slab
  Read(int64_t begin, int64_t end) override
  {
    slicesRead += end - begin;
    thickest = std::max(thickest, end - begin);
    const int64_t slice = m_Picture.grid.PixelsPerSlice();
    m_Piece = std::vector(m_Picture.values.begin() + begin * slice, m_Picture.values.begin() + end * slice);
    return { m_Piece.data(), ScalarType::Double, begin, end };
  }

  int64_t slicesRead{};
  int64_t thickest{};

private:
  const Picture &     m_Picture;
  std::vector<double> m_Piece;
};

Executor
OnThreads(unsigned int count)
{
  Executor executor;
  executor.numberOfWorkers = count;
  return executor;
}
} // namespace

TEST(Threads, NeitherTheyNorDivisionsChangeTheResult)
{
  Random random(20);
  for (const Coordinates & size : { Coordinates{ 270, 300, 1 }, Coordinates{ 40, 36, 75 } })
  {
    const Picture image = Blurred(Garden(size)).Noisy(2, random);
    const Picture mask = Rings(size);
    for (const Task task : { Task::Segment, Task::Classify, Task::Objects })
    {
      for (Parameters parameters : { Parameters{}, Ideal() })
      {
        const auto run = [&](unsigned int threads, unsigned int divisions) {
          parameters.numberOfStreamDivisions = divisions;
          CountingSource     imageSource(image);
          CountingSource     maskSource(mask);
          const Segmentation result =
            itk::icseg::Run(task, { image.grid, &imageSource, &maskSource }, parameters, OnThreads(threads));
          EXPECT_EQ(imageSource.thickest, (image.grid.NumberOfSlices() + divisions - 1) / divisions);
          EXPECT_LE(imageSource.slicesRead, result.GetSummary().passes * image.grid.NumberOfSlices());
          EXPECT_LE(result.GetSummary().passes, 10U);
          return std::pair(LabelsOf(result, image.grid), result.GetSummary().value);
        };
        const auto whole = run(1, 1);
        EXPECT_EQ(run(5, 3), whole);
        EXPECT_EQ(run(2, 1000), whole);
      }
    }
  }
}

TEST(Threads, ProgressRisesToOneAndCanAbort)
{
  Random              random(21);
  const Picture       image = Garden({ 70, 70, 40 }).Noisy(2, random);
  std::vector<double> fractions;
  Executor            executor = OnThreads(3);
  executor.progress = [&](double fraction) { fractions.push_back(fraction); };
  Apply(Task::Segment, image, {}, nullptr, executor);
  EXPECT_TRUE(std::is_sorted(fractions.begin(), fractions.end()));
  EXPECT_LT(fractions.front(), 0.2);
  EXPECT_EQ(fractions.back(), 1.0);

  executor.progress = [](double fraction) {
    if (fraction > 0.35)
    {
      throw std::runtime_error("stop");
    }
  };
  EXPECT_EQ(Complaint([&] { Apply(Task::Segment, image, {}, nullptr, executor); }), "stop");
}
