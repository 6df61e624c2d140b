#ifndef icsegModule_h
#define icsegModule_h

#include <string>

namespace itk::icseg::command
{
/** Loads the module of that name, and returns its table of functions, which has the same name. Throws an Error if it
 * cannot be loaded.
 *
 * GDCM and VTK take longer to start than a picture takes to segment, so what needs them is loaded only on demand. */
const void *
LoadModule(const std::string & name);
} // namespace itk::icseg::command

#endif
