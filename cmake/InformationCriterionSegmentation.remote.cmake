# This goes in ITK's Modules/Remote. To submit it, replace the variable with the repository's public URL, and the
# branch with the hash of a release.
itk_fetch_module(
  InformationCriterionSegmentation
  "Segments 2D images and 3D scans into regions, objects, particles or tissues, with nothing to tune.
Regions and their number are chosen by MDL, BIC or AIC (Aue and Lee, 2011, https://doi.org/10.1214/11-AOS925)."
  MODULE_COMPLIANCE_LEVEL 2
  GIT_REPOSITORY ${InformationCriterionSegmentation_REPOSITORY}
  GIT_TAG main)
