#include "icsegSegmentation.h"

#include "tiles/icsegPartition.h"

#include <atomic>
#include <string>

namespace itk::icseg
{
Segmentation::Segmentation(Summary summary, std::shared_ptr<const PieceMap> pieces, std::vector<uint32_t> labelOfPiece)
  : m_Summary(std::move(summary))
  , m_Pieces(std::move(pieces))
  , m_LabelOfPiece(std::move(labelOfPiece))
{}

void
Segmentation::ForEachRun(const Box & box, const RunVisitor & visit, const Executor & executor) const
{
  if (!m_Pieces)
  {
    box.ForEachRow([&](const Coordinates & start) { visit(start, box.Extent(0), 0); });
    return;
  }
  const std::vector<size_t> tiles = m_Pieces->lattice.TilesMeeting(box);
  std::atomic<size_t>       next{ 0 };
  const auto                takeTiles = [&](unsigned int /*worker*/) {
    for (size_t index = next++; index < tiles.size(); index = next++)
    {
      m_Pieces->ForEachRun(tiles[index], box, [&](const Coordinates & start, int64_t length, uint32_t piece) {
        visit(start, length, piece == PieceMap::Outside ? 0 : m_LabelOfPiece[piece]);
      });
    }
  };
  executor.parallelFor(
    static_cast<unsigned int>(std::min<size_t>(std::max(executor.numberOfWorkers, 1U), tiles.size())), takeTiles);
}

void
Segmentation::VerifyLabelsFit(int bits, bool isInteger) const
{
  if (bits >= std::numeric_limits<uint32_t>::digits)
  {
    return;
  }
  const uint64_t largest = (uint64_t{ 1 } << bits) - (isInteger ? 1 : 0);
  if (m_Summary.regions.size() > largest)
  {
    throw Error("There are " + std::to_string(m_Summary.regions.size()) +
                " labels, but the output pixel type holds at most " + std::to_string(largest) +
                ". Use a wider type, or ask for fewer regions.");
  }
}
} // namespace itk::icseg
