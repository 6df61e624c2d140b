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
// Code that trades branches for spare writes is easily off by one. Here it is held to the plain way of doing the same.
#include "graph/icsegMergeEdges.h"
#include "icsegOracle.h"
#include "support/icsegIndexList.h"
#include "tiles/icsegPartition.h"

#include <map>

using namespace itk::icseg;
using namespace itk::icseg::oracle;

TEST(IndexList, AddsJustTheIndicesThatPass)
{
  Random random(1);
  for (const int count : { 0, 1, 7, 8, 9, 511, 512, 513, 2000 })
  {
    for (const double share : { 0.0, 0.3, 1.0 })
    {
      constexpr int     First = 3;
      std::vector<bool> passes(First + count);
      std::vector<int>  expected{ -1 };
      for (int index = First; index < First + count; ++index)
      {
        passes[index] = random.Uniform() < share;
        expected.insert(expected.end(), passes[index] ? 1 : 0, index);
      }
      IndexList list;
      list.Reset(expected.size());
      list.AddIf(true, -1);
      list.AddWhere(First, First + count, [&](int index) -> bool { return passes[index]; });
      EXPECT_EQ(std::vector<int>(list.begin(), list.end()), expected);
    }
  }
}

TEST(IndexList, SelectsFromAnotherListAndFromItself)
{
  for (const int count : { 0, 1, 511, 512, 513, 2000 })
  {
    IndexList all;
    all.Reset(count);
    all.AddWhere(0, count, [](int) { return true; });
    IndexList some;
    some.Select(all, [](int index) { return index % 2 == 0; });
    some.KeepIf([](int index) { return index % 3 == 0; });

    std::vector<int> sixths;
    for (int index = 0; index < count; index += 6)
    {
      sixths.push_back(index);
    }
    EXPECT_EQ(std::vector<int>(some.begin(), some.end()), sixths);
  }
}

TEST(DecodeRows, GivesEachPixelOfAnyBoxItsPiece)
{
  Random random(2);
  for (const Box & tile : { Box{ { 5, 6, 7 }, { 37, 38, 39 } }, Box{ {}, { 128, 128, 1 } }, Box{ {}, { 1, 9, 3 } } })
  {
    for (const int longest : { 1, 6, 200, 40000 })
    {
      const auto            pixels = static_cast<size_t>(tile.NumberOfPixels());
      std::vector<uint16_t> truth;
      std::vector<PieceRun> runs;
      while (truth.size() < pixels)
      {
        const auto piece = static_cast<uint16_t>(runs.size());
        truth.resize(std::min(truth.size() + 1 + random.Below(longest), pixels), piece);
        runs.push_back({ static_cast<uint16_t>(truth.size()), piece });
      }
      for (int trial = 0; trial < 15; ++trial)
      {
        Box box = tile;
        for (int axis = 0; trial > 0 && axis < NumberOfAxes; ++axis)
        {
          box.begin[axis] += random.Below(static_cast<int>(box.Extent(axis)));
          box.end[axis] -= random.Below(static_cast<int>(box.Extent(axis)));
        }
        if (trial % 3 == 2) // A column is decoded in another way.
        {
          box.end[0] = box.begin[0] + 1;
        }
        const Box        layout = box.Padded({ 1, 2, 3 });
        std::vector<int> expected(layout.NumberOfPixels(), -1);
        std::vector<int> decoded = expected;
        box.ForEachPixel([&](const Coordinates & at) { expected[layout.Offset(at)] = truth[tile.Offset(at)]; });
        DecodeRows(runs, tile, box, layout, [&](const uint16_t * pieces, int64_t place) {
          std::copy_n(pieces, box.Extent(0), &decoded[place]);
        });
        ASSERT_EQ(decoded, expected);
      }
    }
  }
}

TEST(MergeEdges, AddsUpTheFacesBetweenEachPairOfGroups)
{
  constexpr int Nodes = 40;
  Random        random(3);
  for (int trial = 0; trial < 200; ++trial)
  {
    Grouping groups{ std::vector<uint32_t>(Nodes), static_cast<uint32_t>(1 + random.Below(Nodes)) };
    std::generate(
      groups.groupOf.begin(), groups.groupOf.end(), [&] { return random.Below(static_cast<int>(groups.count)); });
    std::vector<Edge>                                 edges(trial);
    std::map<std::pair<uint32_t, uint32_t>, uint64_t> expected;
    for (Edge & edge : edges)
    {
      edge.a = random.Below(Nodes);
      edge.b = random.Below(Nodes);
      edge.faces = 1 + random.Below(100);
      if (groups.groupOf[edge.a] != groups.groupOf[edge.b])
      {
        expected[std::minmax(groups.groupOf[edge.a], groups.groupOf[edge.b])] += edge.faces;
      }
    }
    Scratch<Edge> scratch;
    MergeEdges(edges, groups, scratch);
    std::map<std::pair<uint32_t, uint32_t>, uint64_t> found;
    for (const Edge & edge : edges)
    {
      found[{ edge.a, edge.b }] = edge.faces;
    }
    ASSERT_EQ(edges.size(), expected.size());
    ASSERT_EQ(found, expected);
  }
}
