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
  std::vector<Task>        tasks; ///< Those that heed it.
};

std::vector<Description>
Descriptions()
{
  std::vector<Description> descriptions;
  ForEachParameter([&](auto member, const ParameterDescription & description) {
    descriptions.push_back({ description, {}, {} });
    for (const TaskTraits & traits : AllTasks())
    {
      descriptions.back().tasks.insert(descriptions.back().tasks.end(), traits.Heeds(description) ? 1 : 0, traits.task);
    }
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
    .value("Camera", NoiseModelEnum::Camera)
    .value("Automatic", NoiseModelEnum::Automatic);
  nb::enum_<ShadingEnum>(module, "Shading", nb::is_arithmetic())
    .value("Automatic", ShadingEnum::Automatic)
    .value("Nothing", ShadingEnum::None);
  nb::enum_<Guidance>(module, "Guidance")
    .value("Nothing", Guidance::None)
    .value("InitialLabels", Guidance::InitialLabels)
    .value("Labels", Guidance::Labels)
    .value("Seeds", Guidance::Seeds)
    .value("Prompts", Guidance::Prompts);
  nb::class_<TaskTraits>(module, "TaskTraits")
    .def_ro("flag", &TaskTraits::flag)
    .def_ro("labels", &TaskTraits::labels)
    .def_ro("guidance", &TaskTraits::guidance)
    .def_ro("paints_means", &TaskTraits::paintsMeans)
    .def_prop_ro("name_of_label_image", &TaskTraits::NameOfLabelImage);
  nb::enum_<Task> tasks(module, "Task");
  for (const TaskTraits & traits : AllTasks())
  {
    tasks.value(traits.name, traits.task);
  }
  module.def("traits_of", &TraitsOf, nb::rv_policy::reference);

  nb::class_<Prompts>(module, "Prompts")
    .def(nb::init<std::vector<Box>, std::vector<Coordinates>, std::vector<Coordinates>, Coordinates>())
    .def_ro("boxes", &Prompts::boxes)
    .def_ro("inside", &Prompts::inside)
    .def_ro("outside", &Prompts::outside)
    .def_ro("start", &Prompts::start)
    .def("surroundings", &SurroundingsOf);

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
