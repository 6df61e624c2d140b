#ifndef icsegSurveyor_h
#define icsegSurveyor_h

#include "icsegParameters.h"
#include "model/icsegSurvey.h"
#include "tiles/icsegTile.h"

#include <mutex>

namespace itk::icseg
{
/** What a survey looks for, besides the number and range of the pixels. */
struct SurveyQuestions
{
  NoiseModelEnum noiseModel{};
  bool           sampleLines{}; ///< Several channels always need them.
  bool           samplePoints{};
};

/** Adds tiles to one survey, from any number of threads. */
class Surveyor
{
public:
  explicit Surveyor(const SurveyQuestions & questions)
    : m_Questions(questions)
  {}

  /** `tile` is only a buffer. */
  void
  Add(const Box & box, const Windows & windows, Tile & tile);

  Survey
  Result();

private:
  SurveyQuestions m_Questions;
  std::mutex      m_Mutex;
  Survey          m_Total;
};
} // namespace itk::icseg

#endif
