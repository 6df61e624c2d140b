#ifndef icsegVariogram_h
#define icsegVariogram_h

#include "model/icsegSurvey.h"

namespace itk::icseg
{
/** Measures noise from the differences between pixels a given lag apart, away from flat areas. */
class Variogram
{
public:
  static constexpr int AnyAxis = -1;

  /** Ties can be told from rounding only where the grey levels are evenly spaced. */
  Variogram(std::vector<SampleLine> lines, bool hasEvenLevels);

  /** The sigma of white Gaussian noise whose small differences look like these, or 0 if no pair is that far apart. */
  double
  Sigma(int lag, int axis = AnyAxis) const;

  /** The smallest difference met, which for a rounded image is one grey level. */
  double
  Quantum() const
  {
    return m_Quantum;
  }

  /** The share of neighbours along an axis that are equal because they were clipped or repeated. */
  double
  ShareOfRepeats(int axis) const;

private:
  std::vector<double>
  Differences(int lag, int axis) const;

  std::vector<SampleLine> m_Lines;
  double                  m_Quantum{};
  bool                    m_DoubtsTies{};
};
} // namespace itk::icseg

#endif
