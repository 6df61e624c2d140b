#ifndef icsegParameters_h
#define icsegParameters_h

#include "itkInformationCriterionEnums.h"

namespace itk::icseg
{
using CriterionEnum = InformationCriterionEnums::Criterion;
using ImageModelEnum = InformationCriterionEnums::ImageModel;
using NoiseModelEnum = InformationCriterionEnums::NoiseModel;

/** Every parameter with its default. The filters, Python and the command all take their defaults from here. */
struct Parameters
{
  CriterionEnum  criterion{ CriterionEnum::MDL };
  ImageModelEnum imageModel{ ImageModelEnum::Scan };
  NoiseModelEnum noiseModel{ NoiseModelEnum::Gaussian };
  double         noiseStandardDeviation{ 0.0 }; ///< 0: estimate it.
  double         penaltyWeight{ 1.0 };
  unsigned int   numberOfInitialBlocks{ 0 }; ///< 0: start from the given labels, or else from fusion.
  bool           refineBoundaries{ true };
  uint64_t       targetNumberOfRegions{ 0 };   ///< 0: the criterion chooses.
  uint64_t       maximumNumberOfRegions{ 0 };  ///< 0: no bound.
  unsigned int   numberOfClasses{ 0 };         ///< 0: the criterion chooses.
  unsigned int   numberOfStreamDivisions{ 0 }; ///< 0: chosen from the size.
};

/** The most tissue classes that can be asked for or found. */
constexpr unsigned int MaximumNumberOfClasses = 255;
} // namespace itk::icseg

#endif
