/*=========================================================================
 *
 *  Copyright The InformationCriterionSegmentation developers
 *
 *  Licensed under the Apache License, Version 2.0 (the "License");
 *  you may not use this file except in compliance with the License.
 *  You may obtain a copy of the License at
 *
 *         https://www.apache.org/licenses/LICENSE-2.0.txt
 *
 *  Unless required by applicable law or agreed to in writing, software
 *  distributed under the License is distributed on an "AS IS" BASIS,
 *  WITHOUT WARRANTIES OR CONDITIONS OF ANY KIND, either express or implied.
 *  See the License for the specific language governing permissions and
 *  limitations under the License.
 *
 *=========================================================================*/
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
