#ifndef icsegUnits_h
#define icsegUnits_h

#include "icsegGeometry.h"

#include <optional>

namespace itk::icseg::command
{

/** Nothing if the text is no unit of length. */
std::optional<double>
MillimetresIn(const std::string & unit);

/** The usual symbol of the unit that has so many millimetres. */
std::string
SymbolOf(double millimetres);

/** With all lengths multiplied. */
Geometry
Rescaled(Geometry geometry, double factor);

} // namespace itk::icseg::command

#endif
