#ifndef itkInformationCriterionEnums_h
#define itkInformationCriterionEnums_h

// The engine shares these enums, so this header includes nothing from ITK.
#include <cstdint>
#include <ostream>

namespace itk
{
/** \class InformationCriterionEnums
 * \brief The choices that the information criterion filters offer.
 * \ingroup InformationCriterionSegmentation
 */
class InformationCriterionEnums
{
public:
  /** What is minimised. Only MDL charges for boundaries, so it finds the fewest regions. */
  enum class Criterion : uint8_t
  {
    MDL,
    BIC,
    AIC
  };

  /** Ideal is the model of Aue and Lee (2011). Scan allows for blur, correlated noise and uneven spacing. */
  enum class ImageModel : uint8_t
  {
    Scan,
    Ideal
  };

  /** Speckle suits radar and ultrasound, Poisson suits counts, and Rician suits magnitude MRI. */
  enum class NoiseModel : uint8_t
  {
    Gaussian,
    Speckle,
    Poisson,
    Rician
  };
};

std::ostream &
operator<<(std::ostream & out, InformationCriterionEnums::Criterion value);
std::ostream &
operator<<(std::ostream & out, InformationCriterionEnums::ImageModel value);
std::ostream &
operator<<(std::ostream & out, InformationCriterionEnums::NoiseModel value);
} // namespace itk

#endif
