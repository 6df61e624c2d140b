#ifndef icsegSurveying_h
#define icsegSurveying_h

#include "passes/icsegSweeper.h"

namespace itk::icseg
{
/** What a survey looks for, besides the number and range of the pixels. */
struct SurveyQuestions
{
  NoiseModelEnum noiseModel{};
  bool           sampleLines{}; ///< Several channels always need them.
  bool           samplePoints{};
  bool           findBulk{};
  double         ignoredValue{ NAN };
};

Survey
SurveyImage(Sweeper & sweeper, const SurveyQuestions & questions);
} // namespace itk::icseg

#endif
