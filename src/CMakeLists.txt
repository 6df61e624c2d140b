set(sources
    interface/icsegExecutor.cxx
    interface/icsegGeometry.cxx
    interface/icsegParameters.cxx
    interface/itkInformationCriterionEnums.cxx
    support/icsegArchive.cxx
    support/icsegIndexList.cxx
    model/icsegBiasField.cxx
    model/icsegBiasFit.cxx
    model/icsegBiasMixture.cxx
    model/icsegBiasSample.cxx
    model/icsegCameraNoise.cxx
    model/icsegCoarseField.cxx
    model/icsegEnlargement.cxx
    model/icsegImageModel.cxx
    model/icsegLineShapes.cxx
    model/icsegNoiseEstimate.cxx
    model/icsegSurvey.cxx
    model/icsegVariogram.cxx
    model/icsegWhitening.cxx
    graph/icsegFusion.cxx
    graph/icsegRegionGraph.cxx
    tiles/icsegColumns.cxx
    tiles/icsegCurrentLabels.cxx
    tiles/icsegEncoding.cxx
    tiles/icsegLattice.cxx
    tiles/icsegOutliers.cxx
    tiles/icsegPieceFinder.cxx
    tiles/icsegScheduler.cxx
    tiles/icsegSlabWindow.cxx
    tiles/icsegSlopeWeights.cxx
    tiles/icsegTile.cxx
    arrays/icsegComponents.cxx
    arrays/icsegFilters.cxx
    arrays/icsegPooling.cxx
    network/icsegConvolution.cxx
    network/icsegUNet.cxx
    passes/icsegLabelReading.cxx
    passes/icsegPassRunner.cxx
    passes/icsegRelabelling.cxx
    passes/icsegStep.cxx
    passes/icsegSurveying.cxx
    estimation/icsegCellSurvey.cxx
    estimation/icsegCosineBasis.cxx
    estimation/icsegGainOfClasses.cxx
    estimation/icsegLocalModel.cxx
    estimation/icsegNoiseMap.cxx
    estimation/icsegShading.cxx
    method/icsegMethod.cxx
    method/icsegResult.cxx
    method/icsegSegmentation.cxx
    regions/icsegCompetition.cxx
    regions/icsegGreedyMerge.cxx
    regions/icsegMinimumCut.cxx
    regions/icsegRefinement.cxx
    regions/icsegRegions.cxx
    regions/icsegSearch.cxx
    regions/icsegSplit.cxx
    regions/icsegStarts.cxx
    regions/icsegTileFusion.cxx
    superpixels/icsegGradientFeatures.cxx
    superpixels/icsegShapeMeasurer.cxx
    superpixels/icsegSuperpixels.cxx
    superpixels/icsegWatershed.cxx
    classes/icsegClasses.cxx
    classes/icsegCounting.cxx
    classes/icsegFractions.cxx
    classes/icsegLevels.cxx
    classes/icsegPurityWeights.cxx
    classes/icsegReclassifying.cxx
    classes/icsegTissueRule.cxx
    objects/icsegBlockMerging.cxx
    objects/icsegDividing.cxx
    objects/icsegEnlargedObjects.cxx
    objects/icsegMergeFeatures.cxx
    objects/icsegMergeNetwork.cxx
    objects/icsegObjectRule.cxx
    objects/icsegObjects.cxx
    objects/icsegShrinking.cxx
    objects/icsegWallsAndFlanks.cxx
    objects/icsegWideBoundaries.cxx
    seeds/icsegLaplacianSolver.cxx
    seeds/icsegRandomWalk.cxx
    seeds/icsegSeeding.cxx
    seeds/icsegSeeds.cxx
    boxes/icsegAnswer.cxx
    boxes/icsegBoxNetwork.cxx
    boxes/icsegBoxSegmenter.cxx
    boxes/icsegBoxes.cxx
    boxes/icsegOutlining.cxx
    boxes/icsegPatch.cxx
    boxes/icsegPrompts.cxx
    boxes/icsegProposals.cxx
    boxes/icsegWindow.cxx
    particles/icsegBlobs.cxx
    particles/icsegBorders.cxx
    particles/icsegClumps.cxx
    particles/icsegDetection.cxx
    particles/icsegParticleNetwork.cxx
    particles/icsegParticles.cxx
    particles/icsegPyramid.cxx
    particles/icsegSampling.cxx
    particles/icsegSizing.cxx
    particles/icsegStains.cxx
    particles/icsegTileDetection.cxx
    measures/icsegDistribution.cxx
    measures/icsegFeret.cxx
    measures/icsegGivenLabels.cxx
    measures/icsegLabelledTile.cxx
    measures/icsegMeasuring.cxx
    measures/icsegPeaks.cxx
    measures/icsegQuartiles.cxx
    measures/icsegTallying.cxx
    run/icsegCluster.cxx
    run/icsegReport.cxx
    run/icsegResultCache.cxx
    run/icsegRun.cxx
    run/icsegTask.cxx
)

if(ICSEG_IS_ITK_MODULE)
  # The engine exports no symbols, so it is always a static library.
  set(BUILD_SHARED_LIBS OFF)
  itk_module_add_library(InformationCriterionSegmentation ${sources})
else()
  add_library(InformationCriterionSegmentation STATIC ${sources})
  target_include_directories(
    InformationCriterionSegmentation PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>
                                            $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}/${PROJECT_NAME}>)
  find_package(Threads REQUIRED)
  target_link_libraries(InformationCriterionSegmentation PUBLIC Threads::Threads)
  if(ICSEG_USE_ITK)
    include("${PROJECT_SOURCE_DIR}/cmake/FiltersTarget.cmake")
    icseg_add_filters_target(InformationCriterionSegmentation)
  endif()
endif()

# A folder at a time, the engine compiles in a third of the time. That suits builds that are made only once.
option(ICSEG_UNITY_BUILD "Compile each of the engine's folders as one file." OFF)
mark_as_advanced(ICSEG_UNITY_BUILD)
set_target_properties(InformationCriterionSegmentation PROPERTIES UNITY_BUILD ${ICSEG_UNITY_BUILD} UNITY_BUILD_MODE GROUP)
foreach(source IN LISTS sources)
  cmake_path(GET source PARENT_PATH folder)
  set_source_files_properties(${source} PROPERTIES UNITY_GROUP ${folder})
endforeach()

target_include_directories(InformationCriterionSegmentation PRIVATE . ../models)
set_target_properties(InformationCriterionSegmentation PROPERTIES POSITION_INDEPENDENT_CODE ON)
math(EXPR version_number "(${PROJECT_VERSION_MAJOR} * 1000 + ${PROJECT_VERSION_MINOR}) * 1000 + ${PROJECT_VERSION_PATCH}")
target_compile_definitions(InformationCriterionSegmentation PRIVATE ICSEG_VERSION_NUMBER=${version_number})
target_compile_features(InformationCriterionSegmentation PUBLIC cxx_std_17)

# Fused multiply-adds would make labels depend on the processor. The other options change no result: they let square
# roots and comparisons vectorise, and calls within the library be inlined.
target_compile_options(
  InformationCriterionSegmentation
  PRIVATE "$<$<CXX_COMPILER_ID:GNU,Clang,AppleClang>:-ffp-contract=off;-fno-math-errno;-fno-trapping-math>"
          "$<$<CXX_COMPILER_ID:GNU>:-fno-semantic-interposition>")
