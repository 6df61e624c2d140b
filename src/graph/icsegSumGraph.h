#ifndef icsegSumGraph_h
#define icsegSumGraph_h

#include "support/icsegDisjointSets.h"
#include "support/icsegKeyTable.h"

namespace itk::icseg
{
/** Sums of a task's own choice that go with a RegionGraph: an interior for each region, and a contact for each edge.
 *
 * Both types have Absorb(). A contact also has the ends `a` and `b`, and Reverse(), which swaps them. */
template <typename TInterior, typename TContact>
struct SumGraph
{
  /** The graph with each group made one part. */
  SumGraph
  Contracted(const Grouping & groups) const
  {
    SumGraph result{ std::vector<TInterior>(groups.count), {} };
    for (size_t part = 0; part < interiors.size(); ++part)
    {
      result.interiors[groups.groupOf[part]].Absorb(interiors[part]);
    }
    // Contacts are too heavy to sort, so they are added up in place.
    const auto isBetween = [&](const TContact & contact) {
      return groups.groupOf[contact.a] != groups.groupOf[contact.b];
    };
    const auto most = static_cast<size_t>(std::count_if(contacts.begin(), contacts.end(), isBetween));
    KeyTable   placeOfPair;
    placeOfPair.Clear(most / 2);
    result.contacts.reserve(most);
    for (const TContact & original : contacts)
    {
      if (!isBetween(original))
      {
        continue;
      }
      TContact contact = original;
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

  template <typename TArchive>
  void
  Transfer(TArchive & archive)
  {
    archive(interiors, contacts);
  }

  std::vector<TInterior> interiors;
  std::vector<TContact>  contacts;
};
} // namespace itk::icseg

#endif
