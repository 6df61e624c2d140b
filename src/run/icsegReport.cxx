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
#include "icsegReport.h"

#include "method/icsegMethod.h"

namespace itk::icseg
{
std::vector<ReportEntry>
ReportOf(const Summary & summary, Task task, const Parameters & parameters, int dimension)
{
  const auto perAxis = [dimension](const Point & values) {
    return std::vector(values.begin(), values.begin() + dimension);
  };
  const Terms &            terms = summary.TermsOf(parameters.criterion);
  std::vector<ReportEntry> report{ { "", "criterion", NameOf(parameters.criterion) },
                                   { "", "model", NameOf(parameters.imageModel) },
                                   { "", "noise", NameOf(NoiseModelOf(parameters)) },
                                   { "", "penalty_weight", parameters.penaltyWeight },
                                   { "", "labels", std::string(TraitsOf(task).labels) },
                                   { "", "regions", uint64_t{ summary.regions.size() } },
                                   { "", "value", summary.value },
                                   { "terms", "regions", terms.regions },
                                   { "terms", "boundaries", terms.boundaries },
                                   { "terms", "sizes", terms.sizes },
                                   { "terms", "data", terms.data },
                                   { "", "pixels", summary.pixels },
                                   { "", "boundary_faces", summary.boundaryFaces },
                                   { "", "rss", summary.residualSumOfSquares },
                                   { "", "sigma", summary.noiseStandardDeviation },
                                   { "", "noise_curve", summary.noiseCurve },
                                   { "", "shading_scale", summary.shadingScale },
                                   { "", "noise_correlation", perAxis(summary.noiseCorrelation) },
                                   { "", "correlation_factor", summary.correlationFactor },
                                   { "", "face_cost", perAxis(summary.faceCost) },
                                   { "", "passes", uint64_t{ summary.passes } } };

  std::vector<double>   squares;
  std::vector<double>   sigmas;
  std::vector<uint64_t> degrees;
  for (const ChannelSummary & channel : summary.channels)
  {
    squares.push_back(channel.residualSumOfSquares);
    sigmas.push_back(channel.noiseStandardDeviation);
    degrees.push_back(channel.biasFieldDegree);
  }
  const std::vector<ReportEntry> own = TraitsOf(task).method->Report(summary, parameters);
  report.insert(report.end(), own.begin(), own.end());
  if (summary.channels.size() > 1)
  {
    report.push_back({ "", "channels", uint64_t{ summary.channels.size() } });
    report.push_back({ "", "independent_channels", static_cast<uint64_t>(summary.independentChannels) });
    report.push_back({ "", "channel_rss", squares });
    report.push_back({ "", "channel_sigma", sigmas });
  }
  if (parameters.biasCorrection)
  {
    report.push_back({ "", "bias_degree", degrees });
  }
  return report;
}

std::string
HeadlineOf(const Summary & summary, Task task)
{
  const TaskTraits & traits = TraitsOf(task);
  const size_t       count = summary.regions.size();
  return std::to_string(count) + ' ' + (count == 1 ? traits.singular : traits.plural) + " in " +
         std::to_string(summary.pixels) + " pixels" + (count > 0 ? traits.method->Estimates(summary) : "");
}

} // namespace itk::icseg
