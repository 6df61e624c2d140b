#include "itkInformationCriterionEnums.h"

#include <initializer_list>

namespace itk
{
namespace
{
template <typename TEnum>
std::ostream &
Print(std::ostream & out, const char * type, TEnum value, std::initializer_list<const char *> names)
{
  const auto index = static_cast<size_t>(value);
  return out << "itk::InformationCriterionEnums::" << type
             << "::" << (index < names.size() ? names.begin()[index] : "INVALID");
}
} // namespace

std::ostream &
operator<<(std::ostream & out, InformationCriterionEnums::Criterion value)
{
  return Print(out, "Criterion", value, { "MDL", "BIC", "AIC" });
}

std::ostream &
operator<<(std::ostream & out, InformationCriterionEnums::ImageModel value)
{
  return Print(out, "ImageModel", value, { "Scan", "Ideal" });
}

std::ostream &
operator<<(std::ostream & out, InformationCriterionEnums::NoiseModel value)
{
  return Print(out, "NoiseModel", value, { "Gaussian", "Speckle", "Poisson", "Rician" });
}
} // namespace itk
