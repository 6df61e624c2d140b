#include "particles/icsegSizing.h"

#include "fields/icsegFilters.h"
#include "icsegShare.h"
#include "particles/icsegClumps.h"
#include "support/icsegKnob.h"
#include "support/icsegMoments.h"

namespace itk::icseg
{

namespace
{
constexpr double HalfOctave = 1.41421356;

struct Vote
{
  Look   look;
  double weight;
};

/** The curvature's geometric mean over its arithmetic one: 1 for a ball, and 0 for a ridge or an edge. */
double
Roundness(const Field & field, const Coordinates & cell)
{
  Moments::Matrix curvature{ 1, 1, 1, 0, 0, 0 };
  const float *   own = &field.At(cell);
  double          trace = 0.0;
  for (size_t entry = 0; entry < curvature.size(); ++entry)
  {
    const auto [row, column] = Moments::Entries[entry];
    if (field.grid.size[row] > 2 && field.grid.size[column] > 2)
    {
      const int64_t a = field.Stride(row);
      const int64_t b = field.Stride(column);
      curvature[entry] =
        (row == column ? 2 * *own - own[a] - own[-a] : (own[a - b] + own[b - a] - own[a + b] - own[-a - b]) / 4) /
        (field.grid.spacing[row] * field.grid.spacing[column]);
      trace += row == column ? curvature[entry] : 0.0;
    }
  }
  const int dimension = int{ field.grid.size[0] > 2 } + int{ field.grid.size[1] > 2 } + int{ field.grid.size[2] > 2 };
  return trace > 0 ? std::pow(std::max(Moments::Determinant(curvature), 0.0), 1.0 / dimension) * dimension / trace
                   : 0.0;
}

/** Blobs are the peaks of a difference of Gaussians, in place and in scale (Lindeberg, 1998). */
void
AddBlobs(const Field & field, double cellSide, double noise, double share, std::vector<Vote> & votes)
{
  std::array<Field, 4> differences;
  double               blur = 0.85 * cellSide;
  Field                finer = Smoothed(field, blur);
  for (Field & difference : differences)
  {
    Field coarser = Smoothed(finer, blur);
    difference = Field::From(field.grid, [&](size_t cell) { return finer[cell] - coarser[cell]; });
    finer = std::move(coarser);
    blur *= HalfOctave;
  }
  const Coordinates & size = field.grid.size;
  const Box inner = field.grid.Whole().Padded({ -int{ size[0] > 2 }, -int{ size[1] > 2 }, -int{ size[2] > 2 } });
  for (const int layer : { 1, 2 })
  {
    // A ball gives the greatest difference at its radius over the root of the dimension, and that is a third of its
    // contrast.
    constexpr double ContrastPerDifference = 3.6;
    const double     lower = 0.85 * cellSide * (layer == 1 ? HalfOctave : 2);
    const double     radius = 1.19 * lower * std::sqrt(field.grid.Dimension());
    const double     least = KNOB(blobsig, 3.2) * noise * GainOfNoise(field.grid, lower);
    const Field      highest = Dilated(differences[layer], lower);
    inner.ForEachPixel([&](const Coordinates & cell) {
      const float own = differences[layer].At(cell);
      if (own > least && own == highest.At(cell) &&
          own >= std::max(differences[layer - 1].At(cell), differences[layer + 1].At(cell)))
      {
        const double strength = (own - least) * Roundness(differences[layer], cell);
        votes.push_back({ { radius, ContrastPerDifference * own },
                          std::pow(strength, KNOB(pw, 3.0)) * std::pow(radius, KNOB(rw, 1.0)) / share });
      }
    });
  }
}

/** The weighted median of the radii and of the contrasts. */
std::optional<Look>
Elected(std::vector<Vote> votes)
{
  const double half =
    std::accumulate(votes.begin(), votes.end(), 0.0, [](double sum, const Vote & vote) { return sum + vote.weight; }) /
    2;
  const auto median = [&](double Look::*member) {
    std::stable_sort(
      votes.begin(), votes.end(), [member](const Vote & a, const Vote & b) { return a.look.*member < b.look.*member; });
    double sum = 0.0;
    return std::find_if(votes.begin(), votes.end(), [&](const Vote & vote) { return (sum += vote.weight) >= half; })
             ->look.*
           member;
  };
  return half > 0 ? std::optional(Look{ median(&Look::radius), median(&Look::contrast) }) : std::nullopt;
}

template <typename TAddVotes>
std::vector<Vote>
Gathered(size_t count, const Executor & executor, TAddVotes && addVotes)
{
  std::vector<std::vector<Vote>> parts(count);
  Share(executor, count, [&](size_t index) { addVotes(index, parts[index]); });
  std::vector<Vote> votes;
  std::for_each(
    parts.begin(), parts.end(), [&](const auto & part) { votes.insert(votes.end(), part.begin(), part.end()); });
  return votes;
}
} // namespace

std::optional<Look>
FindLook(const Samples & samples, const Octaves & octaves, double radius, const Executor & executor)
{
  std::vector<Vote> blobs = Gathered(samples.size(), executor, [&](size_t octave, std::vector<Vote> & votes) {
    const auto number = static_cast<int>(octave);
    double     pixels = 0.0;
    for (const Field & field : samples[octave])
    {
      pixels += static_cast<double>(field.size() * Box{ {}, octaves.Factors(number) }.NumberOfPixels());
    }
    for (const Field & field : samples[octave])
    {
      AddBlobs(field, octaves.CellSide(number), octaves.Noise(number), pixels, votes);
    }
  });
  for (Vote & blob : blobs)
  {
    blob.weight *= radius > 0 && (blob.look.radius > 2 * radius || blob.look.radius < radius / 2) ? 1e-9 : 1.0;
  }
  std::optional<Look> look = Elected(std::move(blobs));

  // Blobs are a rough guide, so the particles that they lead to are measured in turn.
  constexpr int Rounds = 3;
  for (int round = 0; look && round < Rounds; ++round)
  {
    look->radius = radius > 0 ? radius : look->radius;
    const int                  octave = std::min(octaves.For(look->radius), static_cast<int>(samples.size()) - 1);
    const std::vector<Field> & fields = samples[octave];
    const std::optional<Look>  measured =
      Elected(Gathered(fields.size(), executor, [&](size_t index, std::vector<Vote> & votes) {
        const Detection             found = Detect(fields[index], octaves.Noise(octave), *look);
        const std::vector<uint64_t> sizes = found.labels.Sizes();
        const Grid &                grid = fields[index].grid;
        for (size_t label = 1; label < sizes.size(); ++label)
        {
          const double own =
            std::pow(static_cast<double>(sizes[label]) / CellsInBall(grid, 1.0), 1.0 / grid.Dimension());
          votes.push_back({ { own, found.heights[label] },
                            std::pow(found.heights[label], KNOB(hw, 1.0)) * std::pow(own, KNOB(sw, 1.5)) });
        }
      }));
    const bool hasSettled = !measured || radius > 0 || std::abs(measured->radius / look->radius - 1) < 0.15;
    look = measured ? Look{ radius > 0 ? radius : measured->radius, measured->contrast } : look;
    if (hasSettled)
    {
      break;
    }
  }
  return look;
}

} // namespace itk::icseg
