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
#include "steps/icsegJoining.h"

#include "graph/icsegObjectRule.h"

namespace itk::icseg
{
namespace
{
/** A parcel has a block's atoms, and their contacts. The number of atoms stands for all that lie beyond. */
struct Joining : StepOf<Joining, Step, PerTile<std::vector<uint32_t>>>
{
  static constexpr std::string_view Name = "join atoms";

  Scheduler::Reading
  Reads() const override
  {
    return { false, false, 0 };
  }

  void
  Visit(const Turn & turn) override
  {
    if (turn.order.parcels[turn.index].empty())
    {
      return;
    }
    ShapeGraph block;
    Unpack(turn.order.parcels[turn.index], block);

    // Contacts with other blocks count towards outlines, but must wait.
    const auto beyond = static_cast<uint32_t>(block.interiors.size());
    block.interiors.push_back(block.interiors.front());
    std::vector<Contact> & contacts = block.contacts;
    ObjectRule             rule(std::move(block.interiors), contacts, turn.order.lattice.GetGrid());
    const auto leaves = [beyond](const Contact & contact) { return std::max(contact.a, contact.b) == beyond; };
    contacts.erase(std::remove_if(contacts.begin(), contacts.end(), leaves), contacts.end());

    // Larger parts would often find their best partner in another block.
    constexpr double Largest = 1 << 15;
    ResultsIn(turn.outcome).tiles[turn.index] =
      JoinInRounds(rule, contacts, ObjectRule::CertainStrength, {}, [] {}, { Pace().factor, Largest }).groupOf;
  }
};

/** The first tile of the block that holds a point. */
size_t
BlockAt(const Lattice & lattice, const Point & point)
{
  const int64_t side = Lattice::TileSide(lattice.GetGrid());
  const int64_t tiles = lattice.GetGrid().Dimension() == NumberOfAxes ? 4 : 16;
  const auto    along = [&](int axis) { return static_cast<int64_t>(point[axis]) / (side * tiles) * tiles; };
  return static_cast<size_t>(lattice.Positions().Offset({ along(0), along(1), along(2) }));
}
} // namespace

std::vector<uint32_t>
ChooseHostsInBlocks(Sweeper & sweeper, const ShapeGraph & atoms)
{
  Order order;
  order.lattice = Lattice(sweeper.GetGrid(), 0);
  const size_t                       tiles = order.lattice.NumberOfTiles();
  std::vector<std::vector<uint32_t>> atomsIn(tiles);
  std::vector<size_t>                blockOf;
  std::vector<uint32_t>              placeOf;
  for (uint32_t atom = 0; atom < atoms.interiors.size(); ++atom)
  {
    blockOf.push_back(BlockAt(order.lattice, atoms.interiors[atom].moments.mean));
    placeOf.push_back(static_cast<uint32_t>(atomsIn[blockOf.back()].size()));
    atomsIn[blockOf.back()].push_back(atom);
  }
  std::vector<std::vector<uint32_t>> contactsIn(tiles);
  for (uint32_t index = 0; index < atoms.contacts.size(); ++index)
  {
    const size_t a = blockOf[atoms.contacts[index].a];
    const size_t b = blockOf[atoms.contacts[index].b];
    contactsIn[a].push_back(index);
    contactsIn[b].insert(contactsIn[b].end(), a != b, index);
  }
  ShapeGraph parcel;
  for (size_t block = 0; block < tiles; ++block)
  {
    parcel.interiors.clear();
    parcel.contacts.clear();
    for (const uint32_t atom : atomsIn[block])
    {
      parcel.interiors.push_back(atoms.interiors[atom]);
    }
    for (const uint32_t index : contactsIn[block])
    {
      Contact & contact = parcel.contacts.emplace_back(atoms.contacts[index]);
      for (uint32_t * end : { &contact.a, &contact.b })
      {
        *end = blockOf[*end] == block ? placeOf[*end] : static_cast<uint32_t>(atomsIn[block].size());
      }
    }
    order.parcels.push_back(atomsIn[block].empty() ? std::string() : Pack(parcel));
    order.parcels.back().shrink_to_fit();
  }

  const Outcome         outcome = sweeper.Pass(Joining(), order);
  std::vector<uint32_t> hosts(atoms.interiors.size());
  for (size_t block = 0; block < tiles; ++block)
  {
    const std::vector<uint32_t> & groupOf = Joining::ResultsIn(outcome).tiles[block];
    std::vector<uint32_t>         firstOf(groupOf.size(), UINT32_MAX);
    for (const uint32_t atom : atomsIn[block])
    {
      uint32_t & first = firstOf[groupOf[placeOf[atom]]];
      hosts[atom] = first = std::min(first, atom);
    }
  }
  return hosts;
}

} // namespace itk::icseg
