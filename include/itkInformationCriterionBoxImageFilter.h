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
#ifndef itkInformationCriterionBoxImageFilter_h
#define itkInformationCriterionBoxImageFilter_h

#include "itkRegionImageFilterBase.h"

namespace itk
{
/** \class InformationCriterionBoxImageFilter
 * \brief Finds the thing in each box or at a point, such as an organ or a tumour, and lets points correct it.
 *
 * The thing in the k-th box gets the label k, and all else is 0. A pixel that two boxes claim goes to the smaller box.
 * Without a box, the thing at the inside points gets the label 1.
 * Only the things' surroundings are requested from upstream, and a further point reuses what was found without it.
 *
 * \sa InformationCriterionSeededImageFilter, LabelMeasuresCalculator
 *
 * \ingroup RegionBasedSegmentation
 * \ingroup MultiThreaded Streamed
 * \ingroup InformationCriterionSegmentation
 */
template <typename TInputImage, typename TOutputImage = Image<unsigned short, TInputImage::ImageDimension>>
class ITK_TEMPLATE_EXPORT InformationCriterionBoxImageFilter : public RegionImageFilterBase<TInputImage, TOutputImage>
{
public:
  ITK_DISALLOW_COPY_AND_MOVE(InformationCriterionBoxImageFilter);

  using Self = InformationCriterionBoxImageFilter;
  using Superclass = RegionImageFilterBase<TInputImage, TOutputImage>;
  using Pointer = SmartPointer<Self>;
  using ConstPointer = SmartPointer<const Self>;

  itkNewMacro(Self);

  const char *
  GetNameOfClass() const override
  {
    return "InformationCriterionBoxImageFilter";
  }

  using RegionType = ImageRegion<TInputImage::ImageDimension>;
  using IndexType = Index<TInputImage::ImageDimension>;

  using PointType = typename TInputImage::PointType;

  /** It bounds the thing, and may be loose. What sticks out of the image is clipped. */
  void
  AddBox(const RegionType & region)
  {
    this->ChangePrompts(
      [&](icseg::Prompts & prompts) { prompts.boxes.push_back(icseg::BoxOf(region, icseg::Geometry())); });
  }

  /** The same between two corners in physical space. As for all physical points, the input must be set first. */
  void
  AddBox(const PointType & corner, const PointType & oppositeCorner)
  {
    const icseg::Box box = icseg::Box::OfRun(CoordinatesOf(this->IndexOf(corner)), 1)
                             .Hull(icseg::Box::OfRun(CoordinatesOf(this->IndexOf(oppositeCorner)), 1));
    this->ChangePrompts([&](icseg::Prompts & prompts) { prompts.boxes.push_back(box); });
  }

  /** This pixel belongs to the thing. Among boxes, that is the thing in the smallest that holds it. */
  void
  AddInsidePoint(const IndexType & index)
  {
    this->ChangePrompts([&](icseg::Prompts & prompts) { prompts.inside.push_back(CoordinatesOf(index)); });
  }

  void
  AddInsidePoint(const PointType & point)
  {
    this->AddInsidePoint(this->IndexOf(point));
  }

  /** This pixel belongs to no thing. */
  void
  AddOutsidePoint(const IndexType & index)
  {
    this->ChangePrompts([&](icseg::Prompts & prompts) { prompts.outside.push_back(CoordinatesOf(index)); });
  }

  void
  AddOutsidePoint(const PointType & point)
  {
    this->AddOutsidePoint(this->IndexOf(point));
  }

  /** All the boxes at once. */
  void
  SetBoxes(const std::vector<RegionType> & regions)
  {
    if (regions != this->GetBoxes())
    {
      this->ClearBoxes();
      std::for_each(regions.begin(), regions.end(), [this](const RegionType & region) { this->AddBox(region); });
    }
  }

  std::vector<RegionType>
  GetBoxes() const
  {
    std::vector<RegionType> regions;
    for (const icseg::Box & box : this->m_Parameters.prompts.boxes)
    {
      regions.push_back(icseg::RegionOf<TInputImage::ImageDimension>(box, icseg::Geometry()));
    }
    return regions;
  }

  /** All the inside points at once. */
  void
  SetInsidePoints(const std::vector<IndexType> & indices)
  {
    this->SetPoints(&icseg::Prompts::inside, indices);
  }

  std::vector<IndexType>
  GetInsidePoints() const
  {
    return IndicesOf(this->m_Parameters.prompts.inside);
  }

  /** All the outside points at once. */
  void
  SetOutsidePoints(const std::vector<IndexType> & indices)
  {
    this->SetPoints(&icseg::Prompts::outside, indices);
  }

  std::vector<IndexType>
  GetOutsidePoints() const
  {
    return IndicesOf(this->m_Parameters.prompts.outside);
  }

  /** Lets a thing go on beyond its box's first and last slice, so that a box on one slice gives a volume. Off by
   * default. */
  itkInformationCriterionParameterMacro(FollowThroughSlices, bool, followThroughSlices);
  itkBooleanMacro(FollowThroughSlices);

  /** The points stay. */
  void
  ClearBoxes()
  {
    this->ChangePrompts([](icseg::Prompts & prompts) { prompts.boxes.clear(); });
  }

  /** The boxes stay. */
  void
  ClearPoints()
  {
    this->SetInsidePoints({});
    this->SetOutsidePoints({});
  }

protected:
  InformationCriterionBoxImageFilter()
    : Superclass(icseg::Task::Boxes)
  {}
  ~InformationCriterionBoxImageFilter() override = default;

  void
  PrintSelf(std::ostream & os, Indent indent) const override
  {
    Superclass::PrintSelf(os, indent);
    for (const RegionType & box : this->GetBoxes())
    {
      os << indent << "Box: " << box.GetIndex() << ' ' << box.GetSize() << '\n';
    }
    for (const IndexType & index : this->GetInsidePoints())
    {
      os << indent << "InsidePoint: " << index << '\n';
    }
    for (const IndexType & index : this->GetOutsidePoints())
    {
      os << indent << "OutsidePoint: " << index << '\n';
    }
  }

  void
  GenerateOutputInformation() override
  {
    Superclass::GenerateOutputInformation();
    this->m_Parameters.prompts.start = icseg::GeometryOf(*this->GetInput()).start;
  }

  icseg::Box
  GetFirstPiece(const icseg::Grid & grid) const override
  {
    return icseg::WithExceptionObjects(
      *this, [&] { return icseg::SurroundingsOf(this->m_Parameters.prompts, grid, this->GetFollowThroughSlices()); });
  }

private:
  template <typename TChange>
  void
  ChangePrompts(TChange && change)
  {
    change(this->m_Parameters.prompts);
    this->KeepingSearch([this] { this->Modified(); });
  }

  void
  SetPoints(std::vector<icseg::Coordinates> icseg::Prompts::*points, const std::vector<IndexType> & indices)
  {
    if (indices != IndicesOf(this->m_Parameters.prompts.*points))
    {
      this->ChangePrompts([&](icseg::Prompts & prompts) {
        (prompts.*points).resize(indices.size());
        std::transform(indices.begin(), indices.end(), (prompts.*points).begin(), CoordinatesOf);
      });
    }
  }

  /** That of the nearest pixel. */
  IndexType
  IndexOf(const PointType & point) const
  {
    auto * input = const_cast<TInputImage *>(this->GetInput());
    if (input == nullptr)
    {
      itkExceptionMacro("Set the input before a physical point.");
    }
    input->UpdateOutputInformation();
    return input->TransformPhysicalPointToIndex(point);
  }

  static std::vector<IndexType>
  IndicesOf(const std::vector<icseg::Coordinates> & points)
  {
    std::vector<IndexType> indices(points.size());
    for (size_t point = 0; point < points.size(); ++point)
    {
      std::copy_n(points[point].begin(), IndexType::Dimension, indices[point].begin());
    }
    return indices;
  }

  static icseg::Coordinates
  CoordinatesOf(const IndexType & index)
  {
    icseg::Coordinates coordinates{};
    std::copy(index.begin(), index.end(), coordinates.begin());
    return coordinates;
  }
};
} // namespace itk

#endif
