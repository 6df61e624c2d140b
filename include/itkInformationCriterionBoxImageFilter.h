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
 * \brief Finds the thing in each box, such as an organ or a tumour, and lets points correct it.
 *
 * The thing in the k-th box gets the label k, and all else is 0. A pixel that two boxes claim goes to the smaller box.
 * Only the boxes' surroundings are requested from upstream, and a further point reuses what was found without it.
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

  /** It should fit the thing closely. What sticks out of the image is clipped. */
  void
  AddBox(const RegionType & region)
  {
    this->m_Parameters.prompts.boxes.push_back(icseg::BoxOf(region, icseg::Geometry()));
    this->KeepingSearch([this] { this->Modified(); });
  }

  /** This pixel belongs to the thing in the smallest box that holds it. */
  void
  AddInsidePoint(const IndexType & index)
  {
    this->m_Parameters.prompts.inside.push_back(CoordinatesOf(index));
    this->KeepingSearch([this] { this->Modified(); });
  }

  /** This pixel belongs to no thing. */
  void
  AddOutsidePoint(const IndexType & index)
  {
    this->m_Parameters.prompts.outside.push_back(CoordinatesOf(index));
    this->KeepingSearch([this] { this->Modified(); });
  }

  /** The points stay. */
  void
  ClearBoxes()
  {
    this->m_Parameters.prompts.boxes.clear();
    this->KeepingSearch([this] { this->Modified(); });
  }

  /** The boxes stay. */
  void
  ClearPoints()
  {
    this->m_Parameters.prompts.inside.clear();
    this->m_Parameters.prompts.outside.clear();
    this->KeepingSearch([this] { this->Modified(); });
  }

protected:
  InformationCriterionBoxImageFilter()
    : Superclass(icseg::Task::Boxes)
  {}
  ~InformationCriterionBoxImageFilter() override = default;

  void
  GenerateOutputInformation() override
  {
    Superclass::GenerateOutputInformation();
    this->m_Parameters.prompts.start = icseg::GeometryOf(*this->GetInput()).start;
  }

  icseg::Box
  GetFirstPiece(const icseg::Grid & grid) const override
  {
    return icseg::WithExceptionObjects(*this, [&] { return icseg::SurroundingsOf(this->m_Parameters.prompts, grid); });
  }

private:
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
