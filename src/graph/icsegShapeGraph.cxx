#include "graph/icsegShapeGraph.h"

namespace itk::icseg
{
ShapeGraph
ShapeGraph::Contracted(const Grouping & groups) const
{
  ShapeGraph result{ std::vector<Interior>(groups.count), {} };
  for (size_t part = 0; part < interiors.size(); ++part)
  {
    result.interiors[groups.groupOf[part]].Absorb(interiors[part]);
  }
  for (const Contact & contact : contacts)
  {
    if (groups.groupOf[contact.a] == groups.groupOf[contact.b])
    {
      continue;
    }
    Contact & kept = result.contacts.emplace_back(contact);
    if (groups.groupOf[contact.a] > groups.groupOf[contact.b])
    {
      // Contraction puts the lower end first.
      kept.nearSteps.Add(contact.nearSteps, -2.0);
      kept.farSteps.Add(contact.farSteps, -2.0);
    }
  }
  std::vector<Contact> scratch;
  ContractEdges(result.contacts, groups, scratch);
  return result;
}

Grouping
ShapeGraph::PartedAtNecks(const RegionGraph & graph) const
{
  std::vector<std::pair<float, uint32_t>> byFallingSaddle;
  for (uint32_t index = 0; index < contacts.size(); ++index)
  {
    if (graph.regions[contacts[index].a].origin == graph.regions[contacts[index].b].origin)
    {
      byFallingSaddle.emplace_back(-contacts[index].saddle, index);
    }
  }
  std::sort(byFallingSaddle.begin(), byFallingSaddle.end());

  std::vector<float> peaks(interiors.size());
  std::transform(
    interiors.begin(), interiors.end(), peaks.begin(), [](const Interior & interior) { return interior.peak; });
  DisjointSets basins(interiors.size());
  for (const auto & [negativeSaddle, index] : byFallingSaddle)
  {
    JoinUnlessNeck(basins, peaks, contacts[index].a, contacts[index].b, -negativeSaddle);
  }
  return basins.Groups();
}
} // namespace itk::icseg
