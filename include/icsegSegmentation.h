#ifndef icsegSegmentation_h
#define icsegSegmentation_h

#include "icsegExecutor.h"
#include "icsegParameters.h"
#include "icsegSource.h"

#include <limits>
#include <memory>
#include <stdexcept>
#include <vector>

/** The engine: plain C++17, which the ITK filters, the Python package and the command all call. */
namespace itk::icseg
{
/** Input or parameters that cannot be used. The message names the cause. */
class Error : public std::runtime_error
{
public:
  using std::runtime_error::runtime_error;
};

enum class Task : uint8_t
{
  Segment,  ///< The whole search.
  Fuse,     ///< Many small pure regions.
  Merge,    ///< The best partition on the greedy merge path from the given labels.
  Compete,  ///< The given labels with their boundaries refined.
  Classify, ///< Tissue classes.
  Measure,  ///< The connected pieces of the given labels, as they are.
  Average   ///< One region for each value of the given labels, connected or not.
};

/** The terms whose sum is a criterion. The first three include the penalty weight. */
struct Terms
{
  double regions{};
  double boundaries{};
  double sizes{};
  double data{}; ///< Minus infinity when the fit is exact.

  double
  Sum() const
  {
    return regions + boundaries + sizes + data;
  }
};

struct RegionSummary
{
  uint64_t pixels{};
  double   mean{};
  double   standardDeviation{};
};

struct PathStep
{
  uint64_t regions{};
  double   value{};
  bool     fitsExactly{}; ///< No residual is left.
};

/** The figures of a result, in the units of the image. */
struct Summary
{
  std::vector<RegionSummary>       regions;   ///< Label 1 comes first.
  std::vector<PathStep>            mergePath; ///< From the finest partition to the coarsest.
  Terms                            mdl;
  Terms                            bic;
  Terms                            aic;
  double                           value{}; ///< Of the criterion that was asked for.
  uint64_t                         pixels{};
  uint64_t                         boundaryFaces{};
  double                           residualSumOfSquares{};
  double                           noiseStandardDeviation{};
  double                           correlationFactor{ 1.0 }; ///< What the scan model multiplies the noise variance by.
  std::array<double, NumberOfAxes> noiseCorrelation{};       ///< Between neighbours, along each axis.
  std::array<double, NumberOfAxes> faceCost{};               ///< MDL's charge for a face of weight 1, across each axis.
  unsigned int                     passes{};                 ///< How often the input was read.

  const Terms &
  TermsOf(CriterionEnum criterion) const
  {
    return criterion == CriterionEnum::MDL ? mdl : criterion == CriterionEnum::BIC ? bic : aic;
  }
};

class PieceMap;

/** A result: its figures, and its labels in compressed form. */
class Segmentation
{
public:
  using RunVisitor = std::function<void(const Coordinates & start, int64_t length, uint32_t label)>;

  Segmentation() = default;
  Segmentation(Summary summary, std::shared_ptr<const PieceMap> pieces, std::vector<uint32_t> labelOfPiece);

  const Summary &
  GetSummary() const
  {
    return m_Summary;
  }

  /** Covers `box` with runs of one label along the first axis. With several workers, `visit` is called concurrently. */
  void
  ForEachRun(const Box & box, const RunVisitor & visit, const Executor & executor = {}) const;

  /** Writes the labels of `box` in raster order. Throws if `T` cannot hold every label. */
  template <typename T>
  void
  PaintLabels(const Box & box, T * output, const Executor & executor = {}) const
  {
    this->VerifyLabelsFit(std::numeric_limits<T>::digits, std::is_integral_v<T>);
    this->Paint(box, output, executor, [](uint32_t label) { return static_cast<T>(label); });
  }

  /** Writes the region means of `box` in raster order, and 0 outside the mask. Integers are rounded and clamped. */
  template <typename T>
  void
  PaintMeans(const Box & box, T * output, const Executor & executor = {}) const
  {
    this->Paint(box, output, executor, [this](uint32_t label) {
      const double mean = label == 0 ? 0.0 : m_Summary.regions[label - 1].mean;
      if (mean >= static_cast<double>(std::numeric_limits<T>::max()))
      {
        return std::numeric_limits<T>::max();
      }
      const double rounding = std::is_integral_v<T> ? (mean < 0 ? -0.5 : 0.5) : 0.0;
      return static_cast<T>(std::max(mean + rounding, static_cast<double>(std::numeric_limits<T>::lowest())));
    });
  }

private:
  void
  VerifyLabelsFit(int bits, bool isInteger) const;

  template <typename T, typename TValueOf>
  void
  Paint(const Box & box, T * output, const Executor & executor, TValueOf valueOf) const
  {
    this->ForEachRun(
      box,
      [&](const Coordinates & start, int64_t length, uint32_t label) {
        std::fill_n(output + box.Offset(start), length, valueOf(label));
      },
      executor);
  }

  Summary                         m_Summary;
  std::shared_ptr<const PieceMap> m_Pieces;
  std::vector<uint32_t>           m_LabelOfPiece;
};

/** Throws an Error if a parameter is out of range or contradicts another. */
void
Verify(const Parameters & parameters);

/** Does a task. The result depends on the pixel values, the spacing and the parameters only. */
Segmentation
Run(Task task, const Inputs & inputs, const Parameters & parameters, const Executor & executor = {});
} // namespace itk::icseg

#endif
