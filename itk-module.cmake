set(DOCUMENTATION
    "This module splits a 2D image or 3D scan into regions, and finds their number
by minimising MDL, BIC or AIC (Aue and Lee, 2011). Its filters stream.")

itk_module(
  InformationCriterionSegmentation
  DEPENDS
    ITKCommon
  TEST_DEPENDS
    ITKGoogleTest
    ITKImageFilterBase
    ITKImageStatistics
    ITKIOMeta
    ITKLabelMap
    ITKTestKernel
  DESCRIPTION "${DOCUMENTATION}"
  EXCLUDE_FROM_DEFAULT)
