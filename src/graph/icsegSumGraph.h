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
#ifndef icsegSumGraph_h
#define icsegSumGraph_h

#include "support/icsegDisjointSets.h"
#include "support/icsegKeyTable.h"

namespace itk::icseg
{
/** Renames the ends of each contact, drops those within one part, and adds up those that have become parallel.
 * Contacts are too heavy to sort, so a table finds them. */
template <typename TContact>
void
ContractInPlace(std::vector<TContact> & contacts, const std::vector<uint32_t> & partOf)
{
  for (TContact & contact : contacts)
  {
    contact.a = partOf[contact.a];
    contact.b = partOf[contact.b];
  }
  KeyTable placeOfPair;
  placeOfPair.Clear(contacts.size() / 2);
  uint32_t kept = 0;
  for (size_t index = 0; index < contacts.size(); ++index)
  {
    constexpr size_t Ahead = 16;
    const TContact & later = contacts[std::min(index + Ahead, contacts.size() - 1)];
    placeOfPair.Expect(KeyTable::PairKey(later.a, later.b));
    TContact & contact = contacts[index];
    if (contact.a == contact.b)
    {
      continue;
    }
    if (const uint32_t place = placeOfPair.Insert(KeyTable::PairKey(contact.a, contact.b), kept); place < kept)
    {
      contacts[place].Absorb(contact);
    }
    else if (kept++ < index)
    {
      contacts[place] = std::move(contact);
    }
  }
  contacts.resize(kept);
}

/** Sums of a task's own choice that go with a RegionGraph: an interior for each region, and a contact for each edge.
 *
 * Both types have Absorb(), and a contact has the ends `a` and `b`. */
template <typename TInterior, typename TContact>
struct SumGraph
{
  /** The graph with each group made one part. */
  SumGraph
  Contracted(const Grouping & groups) &&
  {
    SumGraph result{ std::vector<TInterior>(groups.count), {} };
    for (size_t part = 0; part < interiors.size(); ++part)
    {
      result.interiors[groups.groupOf[part]].Absorb(interiors[part]);
    }
    result.contacts = std::move(contacts);
    ContractInPlace(result.contacts, groups.groupOf);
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
