#ifndef icsegImageModel_h
#define icsegImageModel_h

#include "icsegGrid.h"
#include "model/icsegNoiseLaw.h"

namespace itk::icseg
{
struct Survey;

/** What is settled about an image before the search begins. Intensities here are already multiplied by `scale`. */
struct ImageModel
{
  double   scale{ 1.0 };      ///< A power of two that keeps squares from overflowing or vanishing.
  double   sigmaScale{ 1.0 }; ///< The same for sigma, which under speckle has no unit.
  NoiseLaw law;
  double   sigma{};        ///< Given or measured. 0 means that the image is free of noise.
  bool     sigmaIsFixed{}; ///< Otherwise `sigma` only starts the search, and the residuals take over.
  double   correlationFactor{ 1.0 };
  std::array<double, NumberOfAxes> correlation{};
  std::array<double, NumberOfAxes> faceWeight{ 1.0, 1.0, 1.0 };
  double                           meanFaceWeight{ 1.0 };
  bool                             weighsSlopes{};
  double typicalValue{}; ///< On the stabilised scale. Subtracting it lets slopes be measured in single precision.
};

ImageModel
ChooseImageModel(Survey survey, const Grid & grid, const Parameters & parameters, bool forClasses);
} // namespace itk::icseg

#endif
