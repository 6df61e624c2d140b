#include "graph/icsegMerge.h"

#include "support/icsegKeyTable.h"

#include <utility>

namespace itk::icseg
{
namespace
{
/** The queue holds a lower bound on each edge's cost.
 *
 * With an unknown sigma, every merge raises the deviance and so cheapens every other merge. The bounds are therefore
 * priced at a deviance a little ahead of the real one, and all renewed when the real one passes it. */
class GreedyMerger
{
public:
  GreedyMerger(const RegionGraph & graph, const NoiseLaw & law, const Criterion & criterion, size_t exactNeighbours)
    : m_Law(law)
    , m_Criterion(criterion)
    , m_PerFace(criterion.PerFace())
    , m_PerLogSize(criterion.PerLogSize())
    , m_ExactNeighbours(exactNeighbours)
    , m_Totals(graph.Sum())
    , m_DevianceAhead(m_Totals.deviance)
  {
    for (const Region & region : graph.regions)
    {
      m_Nodes.push_back({ region.fit, static_cast<double>(region.pixels), 0, {} });
    }
    for (const Edge & edge : graph.edges)
    {
      const auto index = static_cast<uint32_t>(m_Links.size());
      m_Links.push_back({ edge.a, edge.b, edge.boundary, 0, true });
      m_LinkOfPair.Insert(KeyTable::PairKey(edge.a, edge.b), index);
      m_Nodes[edge.a].links.push_back(index);
      m_Nodes[edge.b].links.push_back(index);
    }
    m_LiveLinks = m_Links.size();
  }

  MergePath
  Run(const std::function<void()> & poll)
  {
    constexpr size_t MergesPerPoll = 4096;
    MergePath        path;
    const auto       record = [&] {
      path.steps.push_back(
        { m_Nodes.size() - path.merges.size(), m_Criterion.Evaluate(m_Totals).Sum(), m_Totals.deviance == 0 });
    };
    record();
    RenewQueue();
    while (m_LiveLinks > 0)
    {
      const uint32_t best = TakeBest();
      path.merges.emplace_back(m_Links[best].a, m_Links[best].b);
      Merge(best);
      record();
      if (path.merges.size() % MergesPerPoll == 0)
      {
        poll();
      }
    }
    return path;
  }

private:
  struct Node
  {
    Fit                   fit;
    double                pixels;
    size_t                mergesSincePricing;
    std::vector<uint32_t> links; ///< May hold dead ones.
  };

  struct Link
  {
    uint32_t a;
    uint32_t b;
    double   boundary;
    uint32_t version;
    bool     isLive;
  };

  struct Entry
  {
    double   bound;
    uint32_t link;
    uint32_t version;

    /** Puts the cheapest on top, and breaks ties the same way in every standard library. */
    bool
    operator<(const Entry & other) const
    {
      return bound != other.bound ? bound > other.bound : link > other.link;
    }
  };

  double
  AddedDeviance(const Link & link) const
  {
    return m_Nodes[link.a].fit.MergeDeviance(m_Nodes[link.b].fit, m_Law);
  }

  double
  SavedLogSize(const Link & link) const
  {
    const double a = m_Nodes[link.a].pixels;
    const double b = m_Nodes[link.b].pixels;
    return std::log(a * b / (a + b));
  }

  /** The change in the criterion, less the saved region, which is the same for every merge. */
  double
  Cost(const Link & link, double deviance) const
  {
    return m_Criterion.DataTermIncrease(deviance, AddedDeviance(link)) - m_PerFace * link.boundary -
           m_PerLogSize * SavedLogSize(link);
  }

  Entry
  Priced(uint32_t index)
  {
    return { Cost(m_Links[index], m_DevianceAhead), index, ++m_Links[index].version };
  }

  void
  Enqueue(uint32_t index)
  {
    m_Queue.push_back(Priced(index));
    std::push_heap(m_Queue.begin(), m_Queue.end());
  }

  void
  RenewQueue()
  {
    m_Queue.clear();
    for (uint32_t index = 0; index < m_Links.size(); ++index)
    {
      if (m_Links[index].isLive)
      {
        m_Queue.push_back(Priced(index));
      }
    }
    std::make_heap(m_Queue.begin(), m_Queue.end());
    m_MergesSinceRenewal = 0;
    m_DevianceAtRenewal = m_Totals.deviance;
  }

  uint32_t
  TakeBest()
  {
    m_Tried.clear();
    size_t best = 0;
    double bestCost = 0.0;
    // A regular pattern ties every link, and trying them all at each step would be quadratic.
    constexpr size_t EnoughTies = 8;
    size_t           ties = 0;
    while (!m_Queue.empty() && (m_Tried.empty() || m_Queue.front().bound < bestCost) && ties < EnoughTies &&
           m_Tried.size() < m_ExactNeighbours)
    {
      std::pop_heap(m_Queue.begin(), m_Queue.end());
      const Entry entry = m_Queue.back();
      m_Queue.pop_back();
      const Link & link = m_Links[entry.link];
      if (link.isLive && link.version == entry.version)
      {
        const double cost = Cost(link, m_Totals.deviance);
        ties += !m_Tried.empty() && cost == bestCost;
        if (m_Tried.empty() || cost < bestCost)
        {
          best = m_Tried.size();
          bestCost = cost;
        }
        m_Tried.push_back(entry.link);
      }
    }
    for (size_t index = 0; index < m_Tried.size(); ++index)
    {
      if (index != best)
      {
        Enqueue(m_Tried[index]);
      }
    }
    return m_Tried[best];
  }

  void
  Merge(uint32_t index)
  {
    const Link link = m_Links[index];
    m_Totals.regions -= 1;
    m_Totals.boundary -= link.boundary;
    m_Totals.logSizes -= SavedLogSize(link);
    m_Totals.deviance += AddedDeviance(link);
    Kill(index);

    const bool     aSurvives = m_Nodes[link.a].links.size() >= m_Nodes[link.b].links.size();
    const uint32_t survivor = aSurvives ? link.a : link.b;
    const uint32_t absorbed = aSurvives ? link.b : link.a;
    Node &         node = m_Nodes[survivor];
    node.fit.Absorb(m_Nodes[absorbed].fit);
    node.pixels += m_Nodes[absorbed].pixels;
    const std::vector<uint32_t> touched = MoveLinks(absorbed, survivor);

    const bool pricesAll = ++node.mergesSincePricing * m_ExactNeighbours >= node.links.size();
    if (pricesAll)
    {
      node.mergesSincePricing = 0;
      node.links.erase(
        std::remove_if(node.links.begin(), node.links.end(), [this](uint32_t other) { return !m_Links[other].isLive; }),
        node.links.end());
    }
    for (const uint32_t other : pricesAll ? node.links : touched)
    {
      Enqueue(other);
    }
    KeepBoundsValid();
  }

  /** Returns the survivor's links whose boundary changed. */
  std::vector<uint32_t>
  MoveLinks(uint32_t absorbed, uint32_t survivor)
  {
    std::vector<uint32_t> touched;
    for (const uint32_t index : std::exchange(m_Nodes[absorbed].links, {}))
    {
      Link & link = m_Links[index];
      if (!link.isLive)
      {
        continue;
      }
      (link.a == absorbed ? link.a : link.b) = survivor;
      const uint32_t kept = m_LinkOfPair.Insert(KeyTable::PairKey(link.a, link.b), index);
      if (kept == index)
      {
        m_Nodes[survivor].links.push_back(index);
      }
      else
      {
        m_Links[kept].boundary += link.boundary;
        Kill(index);
      }
      touched.push_back(kept);
    }
    return touched;
  }

  void
  KeepBoundsValid()
  {
    ++m_MergesSinceRenewal;
    if (m_Criterion.sigma == 0 && m_Totals.deviance > m_DevianceAhead)
    {
      // Looking further ahead means fewer renewals but looser bounds. About sqrt(links) merges balances the two.
      constexpr double Stride = 4.0;
      const double     perMerge = (m_Totals.deviance - m_DevianceAtRenewal) / static_cast<double>(m_MergesSinceRenewal);
      m_DevianceAhead = m_Totals.deviance + perMerge * Stride * std::sqrt(static_cast<double>(m_LiveLinks));
      RenewQueue();
    }
    else if (m_Queue.size() > 2 * m_Links.size())
    {
      RenewQueue();
    }
  }

  void
  Kill(uint32_t index)
  {
    m_Links[index].isLive = false;
    --m_LiveLinks;
  }

  NoiseLaw              m_Law;
  Criterion             m_Criterion;
  double                m_PerFace;
  double                m_PerLogSize;
  size_t                m_ExactNeighbours;
  Totals                m_Totals;
  double                m_DevianceAhead;
  double                m_DevianceAtRenewal{};
  size_t                m_MergesSinceRenewal{};
  size_t                m_LiveLinks{};
  std::vector<Node>     m_Nodes;
  std::vector<Link>     m_Links;
  KeyTable              m_LinkOfPair;
  std::vector<Entry>    m_Queue;
  std::vector<uint32_t> m_Tried;
};
} // namespace

Grouping
MergePath::After(size_t count) const
{
  DisjointSets sets(steps.front().regions);
  for (size_t index = 0; index < count; ++index)
  {
    sets.Unite(merges[index].first, merges[index].second);
  }
  return sets.Groups();
}

MergePath
MergeGreedily(const RegionGraph &           graph,
              const NoiseLaw &              law,
              const Criterion &             criterion,
              size_t                        exactNeighbours,
              const std::function<void()> & poll)
{
  return GreedyMerger(graph, law, criterion, exactNeighbours).Run(poll);
}
} // namespace itk::icseg
