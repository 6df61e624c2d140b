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
#ifndef itkRegionImageFilterBase_h
#define itkRegionImageFilterBase_h

#include "icsegResultCache.h"
#include "itkImageToImageFilter.h"
#include "itkInformationCriterionPipeline.h"

namespace itk
{
/** \class RegionImageFilterBase
 * \brief Finds regions once, from streamed inputs, and paints each requested part of the output from them.
 *
 * The inputs are pulled piece by piece, a few times over. The regions are kept in compressed form until a parameter or
 * an input changes.
 *
 * Each component of the input's pixels is a channel, as in a VectorImage or with RGB or Vector pixels. So are those of
 * the inputs with an index from 1. There may be 64 in all.
 *
 * \ingroup InformationCriterionSegmentation
 */
template <typename TInputImage, typename TOutputImage>
class ITK_TEMPLATE_EXPORT RegionImageFilterBase : public ImageToImageFilter<TInputImage, TOutputImage>
{
public:
  ITK_DISALLOW_COPY_AND_MOVE(RegionImageFilterBase);

  using Self = RegionImageFilterBase;
  using Superclass = ImageToImageFilter<TInputImage, TOutputImage>;
  using Pointer = SmartPointer<Self>;
  using ConstPointer = SmartPointer<const Self>;

  const char *
  GetNameOfClass() const override
  {
    return "RegionImageFilterBase";
  }

  static constexpr unsigned int ImageDimension = TInputImage::ImageDimension;
  using ImageBaseType = ImageBase<ImageDimension>;

  static_assert(TOutputImage::ImageDimension == ImageDimension, "The input and output must have the same dimension.");

#ifdef ITK_USE_CONCEPT_CHECKING
  itkConceptMacro(InputHasNumericTraitsCheck, (Concept::HasNumericTraits<icseg::ComponentOf<TInputImage>>));
  itkConceptMacro(OutputHasNumericTraitsCheck, (Concept::HasNumericTraits<icseg::ComponentOf<TOutputImage>>));
#endif

  /** Pixels where the mask is 0 are left out, as are pixels that are not finite. Any scalar pixel type will do. */
  itkSetInputMacro(MaskImage, ImageBaseType);
  itkGetInputMacro(MaskImage, ImageBaseType);

  /** Adds a channel on the same grid. It may be of the input's type, or have any scalar pixel type. */
  void
  AddChannelImage(const ImageBaseType * image)
  {
    this->SetNthInput(std::max<size_t>(this->GetNumberOfIndexedInputs(), 1), const_cast<ImageBaseType *>(image));
  }

  void
  ClearChannelImages()
  {
    this->SetNumberOfIndexedInputs(1);
  }

  /** The number of pieces that the inputs are read in. The default, 0, chooses from the size. The result is the same.
   */
  itkInformationCriterionParameterMacro(NumberOfStreamDivisions, unsigned int, numberOfStreamDivisions);

  /** Pixels of this value are left out, as with a mask. The default is not a number, which leaves none out. */
  itkInformationCriterionParameterMacro(IgnoredValue, double, ignoredValue);

  /** The number of labels found by the last update. */
  SizeValueType
  GetNumberOfRegions() const
  {
    return this->GetSummary().regions.size();
  }

  /** The mean of each region, starting with label 1. */
  std::vector<double>
  GetRegionMeans() const
  {
    return this->GetRegionMeansOfChannel(0);
  }

  /** The same in any channel, counted from 0. */
  std::vector<double>
  GetRegionMeansOfChannel(unsigned int channel) const;

protected:
  explicit RegionImageFilterBase(icseg::Task task);
  ~RegionImageFilterBase() override = default;

  void
  PrintSelf(std::ostream & os, Indent indent) const override;
  void
  VerifyPreconditions() const override;
  void
  VerifyInputInformation() const override;
  void
  GenerateOutputInformation() override;
  void
  GenerateInputRequestedRegion() override;
  void
  GenerateData() override;

  /** What the task reads first. */
  virtual icseg::Box
  GetFirstPiece(const icseg::Grid & grid) const
  {
    return grid.Slices(0, grid.SlicesPerDivision(m_Parameters.numberOfStreamDivisions));
  }

  /** The labels that the task starts from, if any. */
  virtual const ImageBaseType *
  GetGivenLabels() const
  {
    return nullptr;
  }

  /** Brings a result up to date with the changes that were made in KeepingSearch(), or to the seeds. */
  virtual icseg::Segmentation
  Revise(const icseg::Segmentation & earlier, const icseg::Executor & executor) const;

  /** Paints the requested regions of the outputs that a subclass adds. */
  virtual void
  PaintFurtherOutputs(const icseg::Executor & /*executor*/)
  {}

  /** Makes a change that Revise() can follow, so that the next update need not search again. */
  void
  KeepingSearch(const std::function<void()> & change);

  /** Searches or revises, if anything has changed. */
  void
  UpdateSegmentation();

  /** The output of that name. The first call adds it, and paints it to match the labels if they are up to date. */
  ImageBaseType *
  GetFurtherOutput(const std::string & name);

  /** Allocates an output's requested region, and returns it. */
  static icseg::Box
  AllocateRequestedBox(ImageBaseType & output);

  icseg::PipelineInputs<ImageDimension>
  GetPipelineInputs() const;

  const icseg::Segmentation &
  GetSegmentation() const
  {
    return m_Cache.GetResult();
  }

  const icseg::Summary &
  GetSummary() const
  {
    return m_Cache.GetResult().GetSummary();
  }

  icseg::Parameters m_Parameters;

private:
  icseg::ChangeTimes
  GetChangeTimes() const;

  void
  PaintOutput(const icseg::Executor & executor);

  icseg::Task        m_Task;
  icseg::ResultCache m_Cache{ m_Task };
};
} // namespace itk

#ifndef ITK_MANUAL_INSTANTIATION
#  include "itkRegionImageFilterBase.hxx"
#endif

#endif
