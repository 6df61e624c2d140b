#include "graph/icsegFusion.h"

#include "graph/icsegContractEdges.h"
#include "support/icsegBits.h"

#include <optional>

namespace itk::icseg
{
namespace
{
/** Low enough that the first rounds join only what differs by far less than the noise. */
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

      Grouping round = JoinPartners(std::min(threshold, 1.0F));
      Contract(round);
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
    }
  }

  /** Returns the lowest ratio of all. */
  float
  ChoosePartners()
  {
    const size_t known = m_Ratios.size();
    const size_t count = m_Links.size();
    m_Ratios.resize(count);
    const Parts parts(m_Executor, count - known);
    parts.ForEach([&](size_t part) { PriceLinks(known + parts.Begin(part), known + parts.Begin(part + 1)); });
    for (size_t index = known; index < count && !m_Anchored.empty(); ++index)
    {
      m_Ratios[index] = AreAnchored(m_Links[index].a, m_Links[index].b) ? 1.0F : m_Ratios[index];
    }

    m_Choices.assign(m_Fits.size(), ChoiceOf(1.0F, 0));
    const auto offer = [links = m_Links.data(), ratios = m_Ratios.data(), choices = m_Choices.data()](size_t index) {
      const Choice choice = ChoiceOf(ratios[index], index);
      for (const uint32_t end : { links[index].a, links[index].b })
      {
        choices[end] = std::min(choices[end], choice);
      }
    };
    for (size_t index = 0; index < known; ++index)
    {
      // In late rounds, hardly any link that kept its ratio is worth an offer.
      if (m_Ratios[index] < 1)
      {
        offer(index);
      }
    }
    for (size_t index = known; index < count; ++index)
    {
      offer(index);
    }
    Choice best = ChoiceOf(1.0F, 0);
    for (const Choice choice : m_Choices)
    {
      best = std::min(best, choice);
    }
    return best < ChoiceOf(1.0F, 0) ? m_Ratios[static_cast<uint32_t>(best)] : 1.0F;
  }

  Grouping
  JoinPartners(float threshold)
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
        m_Fits[std::min(a, b)].Absorb(m_Fits[std::max(a, b)]);
        if (!m_Anchored.empty())
        {
          m_Anchored[std::min(a, b)] = m_Anchored[a] || m_Anchored[b];
        }
        sets.Unite(a, b);
      }
    }
    return sets.Groups();
  }

  void
  Contract(const Grouping & round)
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
      ContractChangedLinks(round);
      return;
    }
    m_Ratios.clear();
    ContractEdges(m_Links, round, m_Scratch, m_Executor);
  }

  /** The other links keep their ratios, and come first. */
  void
  ContractChangedLinks(const Grouping & round)
  {
    std::vector<uint8_t> members(round.count);
    for (const uint32_t group : round.groupOf)
    {
      members[group] += members[group] < 2;
    }
    std::vector<Link> changed;
    size_t            kept = 0;
    for (size_t index = 0; index < m_Links.size(); ++index)
    {
      const Link &   link = m_Links[index];
      const uint32_t a = round.groupOf[link.a];
      const uint32_t b = round.groupOf[link.b];
      if (members[a] + members[b] > 2)
      {
        changed.push_back(link);
        continue;
      }
      m_Ratios[kept] = m_Ratios[index];
      m_Links[kept++] = { a, b, link.boundary };
    }
    m_Ratios.resize(kept);
    m_Links.resize(kept);
    ContractEdges(changed, round, m_Scratch, m_Executor);
    m_Links.insert(m_Links.end(), changed.begin(), changed.end());
  }

  std::vector<Fit>    m_Fits;
  std::vector<Link>   m_Links;
  std::vector<Link>   m_Scratch;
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
    return GraphFusion(std::move(graph), known, prices, executor, std::move(anchored)).Run(threshold);
  });
}
} // namespace

FusionGraph::FusionGraph(const RegionGraph & graph)
{
  fits.reserve(graph.regions.size());
  for (const Region & region : graph.regions)
  {
    fits.push_back(region.fit);
  }
  links.reserve(graph.edges.size());
  for (const Edge & edge : graph.edges)
  {
    links.push_back({ edge.a, edge.b, static_cast<float>(edge.boundary) });
  }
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
