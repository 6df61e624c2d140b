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
#ifndef icsegReport_h
#define icsegReport_h

#include "icsegGeometry.h"
#include "icsegSegmentation.h"

#include <variant>

namespace itk::icseg
{
/** One figure of the report. */
struct ReportEntry
{
  std::string group; ///< Empty at the top level.
  std::string key;
  std::variant<std::string,
               bool,
               uint64_t,
               double,
               std::vector<uint64_t>,
               std::vector<double>,
               std::vector<std::array<double, 2>>>
    value;
};

/** What was run and what was found, under the keys that the command and Python share. */
std::vector<ReportEntry>
ReportOf(const Summary & summary, Task task, const Parameters & parameters, int dimension);

/** A few words for the user, such as "5 regions in 4096 pixels, sigma 2.1". */
std::string
HeadlineOf(const Summary & summary, Task task);

struct TableColumn
{
  std::string         name;
  bool                isWhole{};
  std::vector<double> values;
};

enum class MeasureSet : uint8_t
{
  Brief, ///< Size, volume, centroid, and the mean and deviation that the summary has. No pixel is read.
  Full   ///< Also the distribution, sum and peak of each channel of the inputs, and the shape.
};

/** A row for each label. Lengths are in the geometry's unit. What cannot be given is NaN.
 *
 * The inputs may have further images than were segmented. Of the parameters, the ignored value and the stream divisions
 * count. */
std::vector<TableColumn>
Measure(const Segmentation & labels,
        const Inputs &       inputs,
        const Geometry &     geometry,
        const Parameters &   parameters = {},
        const Executor &     executor = {},
        MeasureSet           columns = MeasureSet::Full);
} // namespace itk::icseg

#endif
