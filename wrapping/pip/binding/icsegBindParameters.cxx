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
#include "icsegBinding.h"

namespace itk::icseg::python
{
namespace
{
struct Description : ParameterDescription
{
  std::vector<std::string> choices;
};

std::vector<Description>
Descriptions()
{
  std::vector<Description> descriptions;
  ForEachParameter([&](auto member, const ParameterDescription & description) {
    descriptions.push_back({ description, {} });
    if constexpr (std::is_enum_v<std::decay_t<decltype(Parameters().*member)>>)
    {
      descriptions.back().choices = ChoicesOf(Parameters().*member);
    }
  });
  return descriptions;
}
} // namespace

void
BindParameters(nb::module_ & module)
{
  nb::enum_<CriterionEnum>(module, "Criterion", nb::is_arithmetic())
    .value("MDL", CriterionEnum::MDL)
    .value("BIC", CriterionEnum::BIC)
    .value("AIC", CriterionEnum::AIC);
  nb::enum_<ImageModelEnum>(module, "ImageModel", nb::is_arithmetic())
    .value("Scan", ImageModelEnum::Scan)
    .value("Ideal", ImageModelEnum::Ideal);
  nb::enum_<NoiseModelEnum>(module, "NoiseModel", nb::is_arithmetic())
    .value("Gaussian", NoiseModelEnum::Gaussian)
    .value("Speckle", NoiseModelEnum::Speckle)
    .value("Poisson", NoiseModelEnum::Poisson)
    .value("Rician", NoiseModelEnum::Rician)
    .value("Camera", NoiseModelEnum::Camera);
  nb::enum_<Task>(module, "Task")
    .value("Segment", Task::Segment)
    .value("Fuse", Task::Fuse)
    .value("Merge", Task::Merge)
    .value("Compete", Task::Compete)
    .value("Classify", Task::Classify)
    .value("Measure", Task::Measure)
    .value("Average", Task::Average)
    .value("Objects", Task::Objects)
    .value("Grow", Task::Grow)
    .value("Particles", Task::Particles)
    .value("Pick", Task::Pick)
    .value("Keep", Task::Keep);

  nb::class_<Prompts>(module, "Prompts")
    .def(nb::init<std::vector<Box>, std::vector<Coordinates>, std::vector<Coordinates>, Coordinates>())
    .def_ro("boxes", &Prompts::boxes)
    .def_ro("inside", &Prompts::inside)
    .def_ro("outside", &Prompts::outside)
    .def_ro("start", &Prompts::start)
    .def("surroundings", &SurroundingsOf);
  module.def("name_of_labels", &NameOfLabels);

  nb::class_<Parameters> parameters(module, "Parameters");
  parameters.def(nb::init<>())
    .def(nb::init<const Parameters &>())
    .def("verify", &Verify)
    .def_rw("prompts", &Parameters::prompts);
  ForEachParameter(
    [&](auto member, const ParameterDescription & description) { parameters.def_rw(description.name, member); });

  nb::class_<Description>(module, "Description")
    .def_ro("name", &Description::name)
    .def_ro("flag", &Description::flag)
    .def_ro("placeholder", &Description::placeholder)
    .def_ro("help", &Description::help)
    .def_ro("tasks", &Description::tasks)
    .def_ro("choices", &Description::choices);
  module.def("descriptions", &Descriptions);
}
} // namespace itk::icseg::python
