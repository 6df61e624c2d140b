#include "common/icsegModule.h"

#include "icsegSegmentation.h"

#include <dlfcn.h>

namespace itk::icseg::command
{
const void *
LoadModule(const std::string & name)
{
#ifdef __APPLE__
  const std::string programFolder = "@executable_path/";
#else
  const std::string programFolder = "$ORIGIN/";
#endif
  void * const       module = dlopen((programFolder + ICSEG_MODULE_FOLDER "/" + name + ".so").c_str(), RTLD_LAZY);
  const void * const table = module != nullptr ? dlsym(module, name.c_str()) : nullptr;
  if (table == nullptr)
  {
    const char * cause = dlerror();
    throw Error("needs a part of icseg that cannot be loaded. Install or link icseg, do not copy it alone (" +
                (cause != nullptr ? cause : name) + ").");
  }
  return table;
}
} // namespace itk::icseg::command
