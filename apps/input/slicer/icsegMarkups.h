#ifndef icsegMarkups_h
#define icsegMarkups_h

#include "input/icsegImageFile.h"

namespace itk::icseg::command
{

/** Boxes and points in LPS millimetres, as 3D Slicer has them. */
struct Markups
{
  struct Region
  {
    Point                           centre{};
    Point                           radii{};
    std::array<Point, NumberOfAxes> axes{ Geometry().axes };
  };

  std::vector<Region> regions;
  std::vector<Point>  inside;
  std::vector<Point>  outside;
};

/** Adds them as pixels. A box becomes the smallest that holds the middles of all pixels within it. */
void
AddMarkups(const Markups & markups, const Geometry & geometry, Prompts & prompts);

enum class PromptKind
{
  Box,
  Inside,
  Outside
};

/** Adds one value of --box, --inside or --outside, which is a list of indices or a .mrk.json file. Returns whether it
 * was a file. */
bool
AddPrompt(PromptKind kind, const std::string & text, const Geometry & geometry, Prompts & prompts);

} // namespace itk::icseg::command

#endif
