#include "graph/icsegShapeGraph.h"

#include "support/icsegKeyTable.h"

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
  // Contacts are too heavy to sort, so they are added up in place.
  const auto isBetween = [&](const Contact & contact) {
    return groups.groupOf[contact.a] != groups.groupOf[contact.b];
  };
  const auto most = static_cast<size_t>(std::count_if(contacts.begin(), contacts.end(), isBetween));
  KeyTable   placeOfPair;
  placeOfPair.Clear(most / 2);
  result.contacts.reserve(most);
  for (const Contact & original : contacts)
  {
    if (!isBetween(original))
    {
      continue;
    }
    Contact contact = original;
    contact.a = groups.groupOf[contact.a];
    contact.b = groups.groupOf[contact.b];
    if (contact.a > contact.b)
    {
      contact.Reverse();
    }
    const auto end = static_cast<uint32_t>(result.contacts.size());
    if (const uint32_t place = placeOfPair.Insert(KeyTable::PairKey(contact.a, contact.b), end); place < end)
    {
      result.contacts[place].Absorb(contact);
    }
    else
    {
      result.contacts.push_back(std::move(contact));
    }
  }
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
