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
#ifndef itkInformationCriterionPipelineSource_h
#define itkInformationCriterionPipelineSource_h

#include "icsegGeometry.h"
#include "icsegSegmentation.h"
#include "itkImage.h"
#include "itkProcessObject.h"
#include "itkVectorImage.h"

#include <set>

// How the engine reads ITK's images.
namespace itk::icseg
{
template <unsigned int VDimension>
Geometry
GeometryOf(const ImageBase<VDimension> & image)
{
  static_assert(VDimension <= NumberOfAxes, "Images may have at most three dimensions.");
  Geometry geometry;
  geometry.dimension = VDimension;
  for (unsigned int axis = 0; axis < VDimension; ++axis)
  {
    geometry.grid.size[axis] = static_cast<int64_t>(image.GetLargestPossibleRegion().GetSize(axis));
    geometry.grid.spacing[axis] = image.GetSpacing()[axis];
    geometry.start[axis] = image.GetLargestPossibleRegion().GetIndex(axis);
    geometry.origin[axis] = image.GetOrigin()[axis];
    for (unsigned int coordinate = 0; coordinate < VDimension; ++coordinate)
    {
      geometry.axes[axis][coordinate] = image.GetDirection()[coordinate][axis];
    }
  }
  return geometry;
}

template <unsigned int VDimension>
Box
BoxOf(const ImageRegion<VDimension> & region, const Geometry & geometry)
{
  Box box = geometry.grid.Whole();
  for (unsigned int axis = 0; axis < VDimension; ++axis)
  {
    box.begin[axis] = region.GetIndex(axis) - geometry.start[axis];
    box.end[axis] = box.begin[axis] + static_cast<int64_t>(region.GetSize(axis));
  }
  return box;
}

template <unsigned int VDimension>
ImageRegion<VDimension>
RegionOf(const Box & box, const Geometry & geometry)
{
  ImageRegion<VDimension> region;
  for (unsigned int axis = 0; axis < VDimension; ++axis)
  {
    region.SetIndex(axis, static_cast<IndexValueType>(geometry.start[axis] + box.begin[axis]));
    region.SetSize(axis, static_cast<SizeValueType>(box.Extent(static_cast<int>(axis))));
  }
  return region;
}

/** An image's buffer, and what keeps it alive if another consumer releases the image's data. */
struct HeldBuffer
{
  Slab                      slab;
  LightObject::ConstPointer container;
};

/** The type of one channel of an image's pixels. */
template <typename TImage>
using ComponentOf = typename NumericTraits<typename TImage::InternalPixelType>::ValueType;

/** The buffer of an image that is a `TImage`, or else an empty one. */
template <typename TImage>
HeldBuffer
BufferOf(const ImageBase<TImage::ImageDimension> & image)
{
  using Pixel = typename TImage::InternalPixelType;
  constexpr bool IsContiguous =
    std::is_trivially_destructible_v<Pixel> && (std::is_base_of_v<Image<Pixel, TImage::ImageDimension>, TImage> ||
                                                std::is_base_of_v<VectorImage<Pixel, TImage::ImageDimension>, TImage>);
  if constexpr (IsContiguous)
  {
    if (const auto * typed = dynamic_cast<const TImage *>(&image))
    {
      const auto components = static_cast<int>(typed->GetNumberOfComponentsPerPixel());
      return { { typed->GetBufferPointer(), ScalarTypeOf<ComponentOf<TImage>>(), 0, 0, components },
               typed->GetPixelContainer() };
    }
  }
  return {};
}

template <unsigned int VDimension, typename... TPixels>
HeldBuffer
BufferOfAny(const ImageBase<VDimension> & image)
{
  HeldBuffer buffer;
  ((buffer = buffer.container ? buffer : BufferOf<Image<TPixels, VDimension>>(image)), ...);
  return buffer;
}

template <unsigned int VDimension>
HeldBuffer
BufferOfScalars(const ImageBase<VDimension> & image)
{
  return BufferOfAny<VDimension,
                     float,
                     double,
                     long double,
                     unsigned char,
                     signed char,
                     char,
                     bool,
                     unsigned short,
                     short,
                     unsigned int,
                     int,
                     unsigned long,
                     long,
                     unsigned long long,
                     long long>(image);
}

/** Pulls slices of an image through the pipeline upstream of it. */
template <unsigned int VDimension>
class PipelineSource : public Source
{
public:
  using BufferFinder = HeldBuffer (*)(const ImageBase<VDimension> &);

  PipelineSource(const ImageBase<VDimension> * image,
                 std::string                   name,
                 BufferFinder                  findBuffer = BufferOfScalars<VDimension>)
    : m_Image(const_cast<ImageBase<VDimension> *>(image))
    , m_Name(std::move(name))
    , m_FindBuffer(findBuffer)
  {}

  Source *
  IfGiven()
  {
    return m_Image == nullptr ? nullptr : this;
  }

  Slab
  Read(int64_t begin, int64_t end) override
  {
    const Grid grid = GeometryOf(*m_Image).grid;
    Box        box = grid.Slices(begin, end);
    return this->ReadBox(grid, box);
  }

  Slab
  ReadBox(const Grid & /*grid*/, Box & box) override
  {
    const Geometry geometry = GeometryOf(*m_Image);
    const auto     region = RegionOf<VDimension>(box, geometry);
    m_Buffer = {};
    m_Image->SetRequestedRegion(region);
    m_Image->PropagateRequestedRegion();
    m_Image->UpdateOutputData();

    m_Buffer = m_FindBuffer(*m_Image);
    if (!m_Buffer.container)
    {
      throw Error(m_Name + " must be an itk::Image of scalars.");
    }
    Slab slab = m_Buffer.slab;
    if (slab.data == nullptr || !m_Image->GetBufferedRegion().IsInside(region))
    {
      throw Error(m_Name + " does not hold the pixels that were requested.");
    }
    box = BoxOf(m_Image->GetBufferedRegion(), geometry);
    slab.begin = box.begin[geometry.grid.SliceAxis()];
    slab.end = box.end[geometry.grid.SliceAxis()];
    return slab;
  }

private:
  ImageBase<VDimension> * m_Image;
  std::string             m_Name;
  BufferFinder            m_FindBuffer;
  HeldBuffer              m_Buffer;
};

/** Streaming leaves one slab as the requested region of every image upstream, and ITK's calculators look at no more
 * than that. When this goes out of scope, the images that are wholly in memory are requested whole again. */
template <unsigned int VDimension>
class WholeRequestGuard
{
public:
  ITK_DISALLOW_COPY_AND_MOVE(WholeRequestGuard);

  explicit WholeRequestGuard(ProcessObject & process)
  {
    this->CollectInputsOf(process);
  }

  ~WholeRequestGuard()
  {
    for (const DataObject::Pointer & data : m_Upstream)
    {
      auto * image = dynamic_cast<ImageBase<VDimension> *>(data.GetPointer());
      if (image != nullptr && image->GetBufferedRegion() == image->GetLargestPossibleRegion())
      {
        image->SetRequestedRegionToLargestPossibleRegion();
      }
    }
  }

private:
  void
  CollectInputsOf(ProcessObject & process)
  {
    for (const DataObject::Pointer & input : process.GetInputs())
    {
      if (input && m_Upstream.insert(input).second && input->GetSource())
      {
        this->CollectInputsOf(*input->GetSource());
      }
    }
  }

  std::set<DataObject::Pointer> m_Upstream;
};
} // namespace itk::icseg

#endif
