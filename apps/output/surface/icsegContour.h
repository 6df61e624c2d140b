#ifndef icsegContour_h
#define icsegContour_h

#include "icsegSegmentation.h"

#include <vtkPolyData.h>
#include <vtkSmartPointer.h>

namespace itk::icseg::command
{

/** The closed, smooth surface of the region that has this place in the summary, from 1, and lies within `bounds`. Its
 * triangles face outward, and its coordinates count pixels from the first of `bounds`. */
vtkSmartPointer<vtkPolyData>
Contour(const Segmentation & segmentation, uint32_t place, const Box & bounds);

} // namespace itk::icseg::command

#endif
