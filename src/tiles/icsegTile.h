#ifndef icsegTile_h
#define icsegTile_h

#include "model/icsegImageModel.h"
#include "support/icsegKeyTable.h"
#include "tiles/icsegLattice.h"
#include "tiles/icsegSlabWindow.h"

namespace itk::icseg
{
/** One tile with its halo, unpacked for work. All the arrays share one layout, so a pixel is one index into each. */
class Tile
{
public:
  /** The faces at a tile's edge need the weights one pixel out, and a weight looks two pixels further. */
  static constexpr int     Halo = 3;
  static constexpr int32_t NoLabel = -1;

  struct Axis
  {
    int   index{};
    int   stride{};
    float faceWeight{};
  };

  /** Sets the boxes and axes. The arrays are out of date until Unpack(). */
  void
  MoveTo(const Box & tileBox, const Grid & grid, const ImageModel & model);

  /** A blank tile, such as one of padding, has one value throughout and in its halo, and seldom needs unpacking.
   * The value is NaN if all of it is outside the mask. Other tiles have none. */
  std::optional<double>
  BlankValue(const SlabWindow & image, const SlabWindow & mask, double scale) const;

  /** Reads the pixels, and clears the labels. The weights are left to the caller. */
  void
  Unpack(const SlabWindow & image, const SlabWindow & mask, const ImageModel & model);

  int
  Index(const Coordinates & pixel) const
  {
    return static_cast<int>(padded.Offset(pixel));
  }

  int
  Size() const
  {
    return static_cast<int>(values.size());
  }

  /** The layer of halo pixels that touches a side. */
  Box
  Beyond(int side) const;

  /** Calls `visit(begin, end)` with the indices of each row of the tile itself. */
  template <typename TVisitor>
  void
  ForEachRow(TVisitor && visit) const
  {
    box.ForEachRow(
      [&](const Coordinates & start) { visit(Index(start), Index(start) + static_cast<int>(box.Extent(0))); });
  }

  /** Calls `visit` with each pixel of the tile itself that lies inside the mask. */
  template <typename TVisitor>
  void
  ForEachPixel(TVisitor && visit) const
  {
    ForEachRow([&](int begin, int end) {
      for (int pixel = begin; pixel < end; ++pixel)
      {
        if (movable[pixel])
        {
          visit(pixel);
        }
      }
    });
  }

  float
  FaceWeight(int pixel, int neighbour, const Axis & axis) const
  {
    return axis.faceWeight * std::min(faceWeights[pixel], faceWeights[neighbour]);
  }

  /** The tile's label for `origin`, which is added if it is new. */
  int32_t
  LabelFor(uint64_t origin);

  /** A further label, which LabelFor() never returns. */
  int32_t
  AddLabel(uint64_t origin);

  /** Replaces each entry with the sum over 3 pixels a side. This spoils one more layer at the halo's rim. */
  void
  BoxSum(std::vector<float> & entries, std::vector<float> & scratch) const;

  Box               box;
  Box               padded;
  std::vector<Axis> axes;     ///< Those with more than one pixel.
  bool              isFlat{}; ///< No two pixels differ, in the halo either.

  std::vector<double>   values; ///< NaN outside the mask or the image.
  const double *        statistics{};
  std::vector<float>    weights;
  std::vector<float>    faceWeights; ///< A face takes the smaller of its two pixels' entries.
  std::vector<uint8_t>  movable;     ///< In the tile itself and inside the mask.
  std::vector<int32_t>  labels;
  std::vector<uint64_t> origins; ///< What each label stands for beyond this tile.

private:
  Box                 m_Available; ///< The part of `padded` within the image.
  std::vector<double> m_Statistics;
  KeyTable            m_LabelOfOrigin;
};
} // namespace itk::icseg

#endif
