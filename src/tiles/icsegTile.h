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
#ifndef icsegTile_h
#define icsegTile_h

#include "model/icsegImageModel.h"
#include "support/icsegBits.h"
#include "support/icsegIndexList.h"
#include "support/icsegKeyTable.h"
#include "tiles/icsegLattice.h"
#include "tiles/icsegSlabWindow.h"

namespace itk::icseg
{
/** One number for a pixel's values. Different ones share it with a chance of 2^-53, and NaN stays NaN. */
template <typename TValueOf>
double
SignatureOf(int channels, TValueOf && valueOf)
{
  if (channels == 1 || std::isnan(valueOf(0)))
  {
    return valueOf(0);
  }
  uint64_t hash = 0;
  for (int channel = 0; channel < channels; ++channel)
  {
    hash = Scramble(hash + KeyOf(valueOf(channel)) + 1);
  }
  return static_cast<double>(static_cast<int64_t>(hash >> 11));
}

/** One tile with its halo, unpacked for work. All the arrays share one layout, so a pixel is one index into each. */
class Tile
{
public:
  static constexpr int32_t NoLabel = -1;

  using Steps = std::array<int, NumberOfSides>;

  struct Axis
  {
    int   index{};
    int   stride{};
    float faceWeight{};
  };

  /** Sets the boxes and axes. The arrays are out of date until Unpack(). */
  void
  MoveTo(const Box & tileBox, const Grid & grid, const ImageModel & model, int halo = UsualHalo);

  /** A blank tile, such as one of padding, has one value throughout and in its halo, and seldom needs unpacking.
   * The value is NaN if all of it is outside the mask. Other tiles have none. */
  std::optional<PerChannel>
  BlankValue(const Windows & windows, const ImageModel & model) const;

  /** Fills Values() alone. */
  void
  Read(const Windows & windows, const ImageModel & model);

  /** Reads the pixels, and clears the labels. The weights are left to the caller. */
  void
  Unpack(const Windows & windows, const ImageModel & model);

  /** A statistic in sigmas, on the stabilised scale and in single precision, for `count` pixels from `begin`. */
  void
  Standardise(const ImageModel & model, int channel, int begin, int count, float * standardised) const;

  /** A number for each pixel, which is equal where all channels are, and NaN outside the mask. */
  const double *
  Signatures();

  const double *
  Values(int channel) const
  {
    return m_Values.data() + static_cast<ptrdiff_t>(channel) * m_Size;
  }

  const double *
  Statistics(int channel) const
  {
    return m_Statistics + static_cast<ptrdiff_t>(channel) * m_Size;
  }

  int
  Index(const Coordinates & pixel) const
  {
    return static_cast<int>(padded.Offset(pixel));
  }

  int
  Size() const
  {
    return m_Size;
  }

  /** With fewer axes than three, the last is repeated. */
  std::array<int, NumberOfAxes>
  Strides() const;

  bool
  HaloLeavesImage() const
  {
    return m_Available.NumberOfPixels() < m_Size;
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

  /** Calls `visit(begin, end)` with the indices from the first pixel of `part` to the last in each slice. Passing
   * through the halo between rows makes for long loops. */
  template <typename TVisitor>
  void
  ForEachSlice(const Box & part, TVisitor && visit) const
  {
    for (int64_t z = part.begin[2]; z < part.end[2]; ++z)
    {
      visit(Index({ part.begin[0], part.begin[1], z }), Index({ part.end[0], part.end[1] - 1, z }));
    }
  }

  /** Lists the pixels of `part` that pass a test, which must fail between its rows. */
  template <typename TPredicate>
  void
  ListPixels(IndexList & pixels, const Box & part, TPredicate predicate) const
  {
    pixels.Reset(part.NumberOfPixels());
    ForEachSlice(part, [&](int begin, int end) { pixels.AddWhere(begin, end, predicate); });
  }

  /** Labels the pixels of the tile itself that lie inside the mask with `originAt(position, index)`. */
  template <typename TOriginAt>
  void
  Label(TOriginAt && originAt)
  {
    int32_t label = NoLabel;
    box.ForEachRow([&](Coordinates position) {
      for (int pixel = Index(position); position[0] < box.end[0]; ++position[0], ++pixel)
      {
        if (movable[pixel])
        {
          const uint64_t origin = originAt(position, pixel);
          label = label != NoLabel && origins[label] == origin ? label : LabelFor(origin);
          labels[pixel] = label;
        }
      }
    });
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
  LabelFor(uint64_t origin)
  {
    return static_cast<int32_t>(m_LabelOfOrigin.InsertLazily(origin, [&] { return AddLabel(origin); }));
  }

  /** A further label, which LabelFor() never returns. */
  int32_t
  AddLabel(uint64_t origin);

  /** Replaces each entry with the sum over 3 pixels a side. This spoils one more layer at the halo's rim. */
  void
  BoxSum(std::vector<float> & entries, std::vector<float> & scratch) const;

  Box               box;
  Box               padded;
  std::vector<Axis> axes;     ///< Those with more than one pixel.
  Steps             steps{};  ///< To the neighbours along those axes, and then zeros.
  bool              isFlat{}; ///< No two pixels differ, in the halo either.

  int numberOfChannels{};
  int numberOfStatistics{};

  std::vector<float>    precisions; ///< As in the model, or else 1.
  std::vector<float>    weights;
  std::vector<float>    faceWeights; ///< A face takes the smaller of its two pixels' entries.
  std::vector<uint8_t>  movable;     ///< In the tile itself and inside the mask.
  std::vector<int32_t>  labels;
  std::vector<uint64_t> origins; ///< What each label stands for beyond this tile.

private:
  void
  ReadValues(const Windows & windows, const ImageModel & model);

  void
  Correct(const ImageModel & model, int statistic);

  /** Leaves out, in every channel, the pixels that the mask or any channel leaves out. */
  void
  ApplyMask(const SlabWindow & mask);

  Box                 m_Available; ///< The part of `padded` within the image.
  int                 m_Size{};
  std::vector<double> m_Values; ///< One channel after another. NaN outside the mask or the image.
  const double *      m_Statistics{};
  std::vector<double> m_OwnStatistics;
  std::vector<double> m_Signatures;
  std::vector<double> m_Gains;
  std::vector<float>  m_Shading;
  KeyTable            m_LabelOfOrigin;
};
} // namespace itk::icseg

#endif
