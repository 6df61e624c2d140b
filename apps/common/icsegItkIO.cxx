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
#include "common/icsegItkIO.h"

namespace itk::icseg::command
{
void
SelectBox(ImageIOBase & io, const Box & box, int time)
{
  ImageIORegion region(io.GetNumberOfDimensions());
  for (int axis = 0; axis < static_cast<int>(io.GetNumberOfDimensions()); ++axis)
  {
    region.SetIndex(axis, axis < NumberOfAxes ? box.begin[axis] : time);
    region.SetSize(axis, axis < NumberOfAxes ? box.Extent(axis) : 1);
  }
  io.SetIORegion(region);
}

void
CallItk(const std::function<void()> & action)
{
  try
  {
    action();
  }
  catch (const ExceptionObject & exception)
  {
    std::string cause = exception.GetDescription();
    if (const size_t address = cause.find("(0x");
        address != std::string::npos && cause.find("): ", address) != std::string::npos)
    {
      cause.erase(0, cause.find("): ", address) + 3);
    }
    // MetaImageIO adds the text of errno, which is seldom the reason.
    throw std::runtime_error(cause.substr(0, cause.find("\nReason:")));
  }
}
} // namespace itk::icseg::command
