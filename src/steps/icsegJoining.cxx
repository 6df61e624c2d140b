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
#include "passes/icsegGathering.h"

namespace itk::icseg
{
namespace
{
int64_t
TilesPerSide(const Lattice & lattice)
{
  return lattice.GetGrid().Dimension() == NumberOfAxes ? 4 : 16;
}

/** The first tile of a tile's block. */
size_t
BlockOf(const Lattice & lattice, size_t tile)
{
  Coordinates position = lattice.Position(tile);
  std::for_each(position.begin(), position.end(), [&](int64_t & index) { index -= index % TilesPerSide(lattice); });
  return static_cast<size_t>(lattice.Positions().Offset(position));
}

struct Block
{
  template <typename TArchive>
  void
  Transfer(TArchive & archive)
  {
    archive(atoms, partOf, shapes);
  }

  std::vector<uint32_t> atoms;  ///< Those in it, and those beyond that it has contacts with.
  std::vector<uint32_t> partOf; ///< For each of those.
  ShapeGraph            shapes; ///< By part.
};

/** With each atom as a part. */
Block
ReadBlock(const Labelling & atoms, size_t first)
{
  const PieceMap & map = *atoms.pieces;
  Block            block;
  KeyTable         placeOfAtom;
  placeOfAtom.Clear();
  const auto placeOf = [&](uint32_t piece) {
    return placeOfAtom.InsertLazily(atoms.regionOfPiece[piece], [&] {
      block.atoms.push_back(atoms.regionOfPiece[piece]);
      block.shapes.interiors.emplace_back();
      return static_cast<uint32_t>(block.atoms.size() - 1);
    });
  };
  Box tiles = Box::OfRun(map.lattice.Position(first), 1);
  std::for_each(tiles.end.begin(), tiles.end.end(), [&](int64_t & end) { end += TilesPerSide(map.lattice) - 1; });
  tiles.Intersection(map.lattice.Positions()).ForEachPixel([&](const Coordinates & position) {
    const auto tile = static_cast<size_t>(map.lattice.Positions().Offset(position));
    ShapeGraph own;
    Unpack(std::exchange((*map.notes)[tile], {}), own);
    for (uint32_t piece = 0; piece < own.interiors.size(); ++piece)
    {
      const uint32_t place = placeOf(map.firstPiece[tile] + piece);
      block.shapes.interiors[place].Absorb(own.interiors[piece]);
    }
    Renumber(own.contacts, tile, map);
    for (Contact & contact : own.contacts)
    {
      contact.a = placeOf(contact.a);
      contact.b = placeOf(contact.b);
      block.shapes.contacts.push_back(std::move(contact));
    }
  });
  block.partOf = Grouping::Apart(block.atoms.size()).groupOf;
  ContractInPlace(block.shapes.contacts, block.partOf);
  return block;
}

struct Joining : StepOf<Joining, Step, PerTile<Block>>
{
  static constexpr std::string_view Name = "join atoms";

  template <typename TArchive>
  void
  Transfer(TArchive & archive)
  {
    archive(isShared, halo);
  }

  Scheduler::Reading
  Reads() const override
  {
    return { false, false, halo };
  }

  bool
  ReadsNotes() const override
  {
    return true;
  }

  void
  Visit(const Turn & turn) override
  {
    if (BlockOf(turn.order.lattice, turn.index) != turn.index)
    {
      return;
    }
    Block &        block = ResultsIn(turn.outcome).tiles[turn.index] = ReadBlock(turn.order.previous, turn.index);
    ShapeGraph &   shapes = block.shapes;
    const Grouping parts =
      shapes.contacts.empty() ? Grouping::Apart(block.atoms.size()) : PartsOf(block, turn.order.lattice.GetGrid());
    for (const Contact & contact : shapes.contacts)
    {
      if (parts.groupOf[contact.a] == parts.groupOf[contact.b])
      {
        shapes.interiors[contact.a].Dissolve(contact.area, contact.logSlopes);
      }
    }
    shapes = std::move(shapes).Contracted(parts);
    shapes.contacts.shrink_to_fit();
    block.partOf = parts.groupOf;
  }

  Grouping
  PartsOf(const Block & block, const Grid & grid) const
  {
    // Contacts with atoms that must wait still count towards outlines. Any interior can stand in for one beyond.
    const std::vector<Interior> & own = block.shapes.interiors;
    std::vector<Interior>         interiors(own.size());
    const auto                    isBeyond = [](const Interior & interior) { return interior.fit.weight == 0; };
    std::replace_copy_if(own.begin(), own.end(), interiors.begin(), isBeyond, own.front());
    ObjectRule rule(std::move(interiors), block.shapes.contacts, grid);

    const auto waits = [&](uint32_t place) { return isShared[block.atoms[place]] != 0 || isBeyond(own[place]); };
    std::vector<Contact> contacts;
    std::copy_if(block.shapes.contacts.begin(),
                 block.shapes.contacts.end(),
                 std::back_inserter(contacts),
                 [&](const Contact & contact) { return !waits(contact.a) && !waits(contact.b); });

    // Larger parts would often find their best partner in another block.
    constexpr double Largest = 1 << 15;
    return JoinInRounds(rule, contacts, ObjectRule::CertainStrength, {}, [] {}, { Pace().factor, Largest });
  }

  std::vector<uint8_t> isShared; ///< By atom: whether it lies in several blocks.
  int                  halo{};
};

std::vector<uint8_t>
SharedAmongBlocks(const Labelling & atoms, size_t numberOfAtoms)
{
  const PieceMap &     map = *atoms.pieces;
  std::vector<uint8_t> isShared(numberOfAtoms);
  std::vector<size_t>  blockOf(numberOfAtoms, SIZE_MAX);
  for (size_t tile = map.firstPiece.size(), end = atoms.regionOfPiece.size(); tile-- > 0; end = map.firstPiece[tile])
  {
    const size_t block = BlockOf(map.lattice, tile);
    for (size_t piece = map.firstPiece[tile]; piece < end; ++piece)
    {
      const uint32_t atom = atoms.regionOfPiece[piece];
      const size_t   earlier = std::exchange(blockOf[atom], block);
      isShared[atom] |= uint8_t{ earlier != SIZE_MAX && earlier != block };
    }
  }
  return isShared;
}
} // namespace

std::pair<Grouping, ShapeGraph>
JoinInBlocks(Sweeper & sweeper, const Labelling & atoms, size_t numberOfAtoms)
{
  const Order order = sweeper.OrderOn(atoms);
  Joining     step;
  step.isShared = SharedAmongBlocks(atoms, numberOfAtoms);
  step.halo = static_cast<int>(TilesPerSide(order.lattice) * Lattice::TileSide(sweeper.GetGrid()));
  const Outcome outcome = sweeper.Pass(step, order);

  // The blocks' parts are laid end to end. Those that have an atom in common are one.
  ShapeGraph            all;
  std::vector<uint32_t> partOf(numberOfAtoms, UINT32_MAX);
  std::vector<Block> &  blocks = Joining::ResultsIn(outcome).tiles;
  DisjointSets same(std::accumulate(blocks.begin(), blocks.end(), size_t{}, [](size_t sum, const Block & block) {
    return sum + block.shapes.interiors.size();
  }));
  for (Block & held : blocks)
  {
    Block      block = std::move(held);
    const auto first = static_cast<uint32_t>(all.interiors.size());
    for (size_t place = 0; place < block.atoms.size(); ++place)
    {
      uint32_t & part = partOf[block.atoms[place]];
      part = std::min(part, first + block.partOf[place]);
      same.Unite(part, first + block.partOf[place]);
    }
    std::move(block.shapes.interiors.begin(), block.shapes.interiors.end(), std::back_inserter(all.interiors));
    for (Contact & contact : block.shapes.contacts)
    {
      contact.a += first;
      contact.b += first;
      all.contacts.push_back(std::move(contact));
    }
  }
  const Grouping groups = same.Groups();
  Grouping       parts{ std::move(partOf), 0 };
  parts.Regroup(groups);
  return { std::move(parts), std::move(all).Contracted(groups) };
}

} // namespace itk::icseg
