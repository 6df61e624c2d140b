#ifndef icsegSurveyor_h
#define icsegSurveyor_h

#include "icsegParameters.h"
#include "model/icsegSurvey.h"
#include "tiles/icsegScheduler.h"

namespace itk::icseg
{
/** Lines are sampled only if `sampleNoise` is set. */
Survey
SurveyImage(Scheduler & scheduler, NoiseModelEnum noiseModel, bool sampleNoise);
} // namespace itk::icseg

#endif
