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
#include "graph/icsegFusion.h"

#include "graph/icsegMergeEdges.h"
#include "support/icsegBits.h"

#include <optional>
#include <type_traits>

namespace itk::icseg
{
namespace
{
/** Low enough that the first rounds merge only what differs by far less than the noise. */
constexpr float FirstThreshold = 0.03F;
constexpr float ThresholdGrowth = 2.2F;

/** A round that leaves more than this share of the regions touches few links, so it pays to pick those out. */
constexpr double MostlyUnchanged = 0.9;

template <typename TLaw>
class GraphFusion
{
public:
  GraphFusion(FusionGraph       graph,
              const TLaw &      law,
              const Prices &    prices,
              const Executor &  executor,
              std::vector<bool> anchored)
    : m_Fits(std::move(graph.fits))
    , m_Links(std::move(graph.links))
    , m_Anchored(std::move(anchored))
    , m_Law(law)
    , m_Prices(prices)
    , m_Executor(executor)
  {}

  Grouping
  Run(float threshold)
  {
    // The first round leaves far fewer groups than nodes, so later ones regroup those.
    Grouping                first = Grouping::Apart(m_Fits.size());
    std::optional<Grouping> later;
    for (float lowest = ChoosePartners(); lowest < 1; lowest = ChoosePartners())
    {
      while (threshold <= lowest)
      {
        threshold *= ThresholdGrowth;
      }

      Grouping round = MergePartners(std::min(threshold, 1.0F));
      MergeParallel(round);
      if (later)
      {
        later->Regroup(round);
      }
      else
      {
        first = std::move(round);
        later = Grouping::Apart(first.count);
      }
      threshold = std::min(threshold * ThresholdGrowth, 1.0F);
    }
    if (later)
    {
      first.Regroup(*later);
    }
    return first;
  }

private:
  using Link = FusionGraph::Link;

  /** A ratio's bits above a link's index, so that the best choice is a minimum. */
  using Choice = uint64_t;

  static Choice
  ChoiceOf(float ratio, size_t link)
  {
    return Choice{ BitsOf(ratio) } << 32 | link;
  }

  float
  Ratio(double addedDeviance, const Link & link) const
  {
    return static_cast<float>(addedDeviance / (m_Prices.face * link.boundary + m_Prices.region));
  }

  double
  AddedDeviance(uint32_t a, uint32_t b) const
  {
    return m_Fits[a].MergeDeviance(m_Fits[b], m_Law);
  }

  bool
  AreAnchored(uint32_t a, uint32_t b) const
  {
    return !m_Anchored.empty() && m_Anchored[a] && m_Anchored[b];
  }

  void
  PriceLinks(size_t begin, size_t end)
  {
    // Two short loops keep more divisions in flight than one long one.
    std::array<double, 128> added;
    for (; begin < end; begin += added.size())
    {
      const Link * const first = &m_Links[begin];
      const Link * const last = first + std::min(added.size(), end - begin);
      std::transform(first, last, added.begin(), [this](const Link & link) { return AddedDeviance(link.a, link.b); });
      std::transform(first, last, added.begin(), &m_Ratios[begin], [this](const Link & link, double deviance) {
        return Ratio(deviance, link);
      });
      for (const Link * link = first; link < last && !m_Anchored.empty(); ++link)
      {
        float & ratio = m_Ratios[link - m_Links.data()];
        ratio = AreAnchored(link->a, link->b) ? 1.0F : ratio;
      }
    }
  }

  /** Offers the links to their ends. */
  void
  Offer(size_t begin, size_t end, bool areMostlyDear, Choice * choices) const
  {
    const Link * const  links = m_Links.data();
    const float * const ratios = m_Ratios.data();
    for (size_t index = begin; index < end; ++index)
    {
      if (areMostlyDear && !(ratios[index] < 1))
      {
        continue;
      }
      const Choice choice = ChoiceOf(ratios[index], index);
      for (const uint32_t node : { links[index].a, links[index].b })
      {
        choices[node] = std::min(choices[node], choice);
      }
    }
  }

  /** Returns the lowest ratio of all. */
  float
  ChoosePartners()
  {
    // Each part has a choice for every node, and one thread compares them all.
    constexpr size_t MostParts = 8;
    const size_t     nodes = m_Fits.size();
    const size_t     known = m_Ratios.size();
    const Parts      parts(m_Executor, m_Links.size() - known, MostParts);
    m_Ratios.resize(m_Links.size());
    m_Choices.assign(parts.size() * nodes, ChoiceOf(1.0F, 0));
    parts.ForEach([&](size_t part) {
      // In late rounds, hardly any link that kept its ratio is worth an offer.
      Choice * const choices = m_Choices.data() + part * nodes;
      Offer(known * part / parts.size(), known * (part + 1) / parts.size(), true, choices);
      PriceLinks(known + parts.Begin(part), known + parts.Begin(part + 1));
      Offer(known + parts.Begin(part), known + parts.Begin(part + 1), false, choices);
    });
    for (size_t part = 1; part < parts.size(); ++part)
    {
      std::transform(m_Choices.data(),
                     m_Choices.data() + nodes,
                     m_Choices.data() + part * nodes,
                     m_Choices.data(),
                     [](Choice a, Choice b) { return std::min(a, b); });
    }
    m_Choices.resize(nodes);

    Choice best = ChoiceOf(1.0F, 0);
    for (const Choice choice : m_Choices)
    {
      best = std::min(best, choice);
    }
    return best < ChoiceOf(1.0F, 0) ? m_Ratios[static_cast<uint32_t>(best)] : 1.0F;
  }

  Grouping
  MergePartners(float threshold)
  {
    size_t chosen = 0;
    for (const Choice choice : m_Choices)
    {
      m_Choices[chosen] = choice;
      chosen += choice < ChoiceOf(threshold, 0);
    }
    m_Choices.resize(chosen);

    DisjointSets sets(m_Fits.size());
    for (const Choice choice : m_Choices)
    {
      // Either end may have grown in this round. The old boundary is then too short, which errs towards waiting.
      const Link &   link = m_Links[static_cast<uint32_t>(choice)];
      const uint32_t a = sets.Find(link.a);
      const uint32_t b = sets.Find(link.b);
      if (a != b && !AreAnchored(a, b) && Ratio(AddedDeviance(a, b), link) < threshold)
      {
        m_Fits[std::min(a, b)].Merge(m_Fits[std::max(a, b)]);
        if (!m_Anchored.empty())
        {
          m_Anchored[std::min(a, b)] = m_Anchored[a] || m_Anchored[b];
        }
        sets.Merge(a, b);
      }
    }
    return sets.Groups();
  }

  void
  MergeParallel(const Grouping & round)
  {
    // A group's sums are with its lowest member, and groups are numbered in that order.
    std::vector<uint32_t> lowest(round.count);
    for (auto node = static_cast<uint32_t>(m_Fits.size()); node-- > 0;)
    {
      lowest[round.groupOf[node]] = node;
    }
    for (uint32_t group = 0; group < round.count; ++group)
    {
      std::swap(m_Fits[group], m_Fits[lowest[group]]);
      if (!m_Anchored.empty())
      {
        m_Anchored[group] = m_Anchored[lowest[group]];
      }
    }
    m_Fits.resize(round.count);
    if (static_cast<double>(round.count) > MostlyUnchanged * static_cast<double>(round.groupOf.size()))
    {
      MergeChangedLinks(round);
      return;
    }
    m_Ratios.clear();
    MergeEdges(m_Links, round, m_Scratch, m_Executor);
  }

  /** The other links keep their ratios, and come first. */
  void
  MergeChangedLinks(const Grouping & round)
  {
    std::vector<uint8_t> members(round.count);
    for (const uint32_t group : round.groupOf)
    {
      members[group] += members[group] < 2;
    }
    constexpr uint32_t    Changed = UINT32_MAX;
    std::vector<uint32_t> nameOf(round.groupOf.size());
    std::transform(round.groupOf.begin(), round.groupOf.end(), nameOf.begin(), [&](uint32_t group) {
      return members[group] > 1 ? Changed : group;
    });

    m_Changed.clear();
    Link * const  links = m_Links.data();
    float * const ratios = m_Ratios.data();
    size_t        kept = 0;
    for (size_t index = 0, count = m_Links.size(); index < count; ++index)
    {
      const uint32_t a = nameOf[links[index].a];
      const uint32_t b = nameOf[links[index].b];
      if (std::max(a, b) == Changed)
      {
        m_Changed.push_back(links[index]);
        continue;
      }
      ratios[kept] = ratios[index];
      links[kept++] = { a, b, links[index].boundary };
    }
    m_Ratios.resize(kept);
    m_Links.resize(kept);
    MergeEdges(m_Changed, round, m_Scratch, m_Executor);
    m_Links.insert(m_Links.end(), m_Changed.begin(), m_Changed.end());
  }

  std::vector<Fit>    m_Fits;
  std::vector<Link>   m_Links;
  std::vector<Link>   m_Changed;
  Scratch<Link>       m_Scratch;
  std::vector<float>  m_Ratios; ///< Of the first links.
  std::vector<Choice> m_Choices;
  std::vector<bool>   m_Anchored;
  TLaw                m_Law;
  Prices              m_Prices;
  const Executor &    m_Executor;
};

Grouping
FuseFrom(float             threshold,
         FusionGraph       graph,
         const NoiseLaw &  law,
         const Prices &    prices,
         const Executor &  executor,
         std::vector<bool> anchored)
{
  return law.Specialise(graph.fits.empty() ? 1 : graph.fits.front().level.size(), [&](const auto & known) {
    using LawType = std::decay_t<decltype(known)>;
    return GraphFusion<LawType>(std::move(graph), known, prices, executor, std::move(anchored)).Run(threshold);
  });
}
} // namespace

FusionGraph::FusionGraph(const RegionGraph & graph, const Executor & executor)
{
  const auto copyLinks = [&] {
    links.reserve(graph.edges.size());
    for (const Edge & edge : graph.edges)
    {
      links.emplace_back() = { edge.a, edge.b, static_cast<float>(edge.boundary) };
    }
  };
  const auto copyFits = [&] {
    fits.reserve(graph.regions.size());
    for (const Region & region : graph.regions)
    {
      fits.push_back(region.fit);
    }
  };
  SideBySide(executor, graph.edges.size(), copyLinks, copyFits);
}

Grouping
Fuse(FusionGraph       graph,
     const NoiseLaw &  law,
     const Prices &    prices,
     const Executor &  executor,
     std::vector<bool> anchored)
{
  return FuseFrom(FirstThreshold, std::move(graph), law, prices, executor, std::move(anchored));
}

Grouping
FuseUpTo(double share, FusionGraph graph, const NoiseLaw & law, const Prices & prices)
{
  const float threshold = std::min(FirstThreshold / static_cast<float>(share), 1.0F);
  return FuseFrom(threshold, std::move(graph), law, prices.Scaled(share), {}, {});
}
} // namespace itk::icseg
