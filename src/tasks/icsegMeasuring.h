#ifndef icsegMeasuring_h
#define icsegMeasuring_h

#include "icsegReport.h"
#include "passes/icsegSweeper.h"

namespace itk::icseg
{

/** Does Measure() with the sweeper's workforce. */
std::vector<TableColumn>
MeasureWith(Sweeper & sweeper, const Segmentation & labels, const Geometry & geometry, const Parameters & parameters);

} // namespace itk::icseg

#endif
