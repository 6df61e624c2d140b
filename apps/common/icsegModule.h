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
