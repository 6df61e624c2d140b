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
#ifndef icsegOptions_h
#define icsegOptions_h

#include "input/icsegInputImage.h"
#include "input/slicer/icsegMarkups.h"

#include <string>
#include <variant>
#include <vector>

namespace itk::icseg::command
{
enum ExitStatus : int
{
  Success = 0,
  UnusableInput = 1,
  WrongCommandLine = 2
};

/** The command line. Paths that were not given are empty. */
struct Options
{
  std::string                     input;
  std::string                     output;
  std::string                     mask;
  std::string                     initial;
  std::string                     seeds;
  std::string                     labels;
  std::vector<std::string>        boxes; ///< Numbers, or a file of markups, as are the points.
  std::vector<std::string>        insidePoints;
  std::vector<std::string>        outsidePoints;
  CoordinateSystem                coordinates{};
  std::vector<std::string>        furtherChannels;
  std::vector<std::string>        measuredImages;
  LabelNames                      names;
  std::string                     measures;
  ChannelChoice                   channels;
  std::vector<double>             spacing;
  std::string                     series;
  double                          unit{ 1.0 }; ///< In millimetres.
  bool                            resample{};
  bool                            suv{};
  std::optional<std::vector<int>> times; ///< An empty list means all.
  std::string                     report;
  std::string                     fitted;
  std::string                     savedInput;
  std::string                     biasField;
  std::string                     fractions;
  std::string                     path;
  std::string                     table;
  std::string                     preview;
  std::string                     surface;
  std::vector<uint32_t>           surfaceLabels;
  Parameters                      parameters;
  Task                            task{ Task::Regions };
  unsigned int                    threads{};
  bool                            quiet{};
  bool                            each{};

  /** Markups that the caller has already read. */
  Markups markups;

  /** The paths that are read, empty ones too, and the prompts, which may be paths. */
  std::vector<std::string *>
  InputPaths()
  {
    std::vector<std::string *> paths{ &input, &mask, &initial, &seeds, &labels };
    for (auto * list : { &furtherChannels, &measuredImages, &boxes, &insidePoints, &outsidePoints })
    {
      std::transform(list->begin(), list->end(), std::back_inserter(paths), [](std::string & each) { return &each; });
    }
    return paths;
  }

  /** Otherwise the input is only converted. */
  bool
  NeedsLabels()
  {
    const std::vector<std::string *> paths = OutputPaths();
    return savedInput.empty() || std::any_of(paths.begin(), paths.end(), [this](const std::string * each) {
             return each != &savedInput && !each->empty();
           });
  }

  /** The paths that are written, empty ones too. */
  std::vector<std::string *>
  OutputPaths()
  {
    return { &output, &report,   &fitted,  &biasField, &fractions, &path,
             &table,  &measures, &preview, &surface,   &savedInput };
  }
};

/** Returns a status if there is nothing more to do, after printing the help, the version or the mistake. */
std::variant<Options, ExitStatus>
ParseOptions(int argc, const char * const * argv);

} // namespace itk::icseg::command

#endif
