set(sources
    interface/icsegExecutor.cxx
    interface/icsegGeometry.cxx
    interface/icsegParameters.cxx
    interface/itkInformationCriterionEnums.cxx
    support/icsegArchive.cxx
    support/icsegDistribution.cxx
    support/icsegIndexList.cxx
    model/icsegBiasField.cxx
    model/icsegBiasFit.cxx
    model/icsegBiasMixture.cxx
    model/icsegBiasSample.cxx
    model/icsegCameraNoise.cxx
    model/icsegEnlargement.cxx
    model/icsegImageModel.cxx
    model/icsegNoiseEstimate.cxx
    model/icsegSurvey.cxx
    model/icsegVariogram.cxx
    model/icsegWhitening.cxx
    graph/icsegFusion.cxx
    graph/icsegJoinFeatures.cxx
    graph/icsegJoinNetwork.cxx
    graph/icsegJoinWeights.cxx
    graph/icsegLevels.cxx
    graph/icsegMerge.cxx
    graph/icsegNetwork.cxx
    graph/icsegObjectRule.cxx
    graph/icsegRandomWalk.cxx
    graph/icsegRegionGraph.cxx
    graph/icsegTissueRule.cxx
    graph/icsegWideBoundaries.cxx
    tiles/icsegCurrentLabels.cxx
    tiles/icsegEncoding.cxx
    tiles/icsegLattice.cxx
    tiles/icsegPieceFinder.cxx
    tiles/icsegPillars.cxx
    tiles/icsegScheduler.cxx
    tiles/icsegSlabWindow.cxx
    tiles/icsegTile.cxx
    pixels/icsegFractions.cxx
    pixels/icsegMinimumCut.cxx
    pixels/icsegPurityWeights.cxx
    pixels/icsegRefinement.cxx
    pixels/icsegSlopeWeights.cxx
    pixels/icsegSplit.cxx
    pixels/icsegTileFusion.cxx
    shapes/icsegRelief.cxx
    shapes/icsegShapeMeasurer.cxx
    shapes/icsegWatershed.cxx
    fields/icsegComponents.cxx
    fields/icsegFilters.cxx
    fields/icsegPooling.cxx
    boxes/icsegDescription.cxx
    boxes/icsegPatch.cxx
    boxes/icsegPrompts.cxx
    boxes/icsegRelaxedCut.cxx
    boxes/icsegThing.cxx
    particles/icsegClumps.cxx
    particles/icsegConvolution.cxx
    particles/icsegDetection.cxx
    particles/icsegOctaves.cxx
    particles/icsegParticleNetwork.cxx
    particles/icsegShapeCosts.cxx
    particles/icsegSizing.cxx
    particles/icsegWeightsForPlanes.cxx
    particles/icsegWeightsForVolumes.cxx
    passes/icsegRelabelling.cxx
    passes/icsegStep.cxx
    passes/icsegSweeper.cxx
    steps/icsegAtoms.cxx
    steps/icsegCompetition.cxx
    steps/icsegDividing.cxx
    steps/icsegJoining.cxx
    steps/icsegSampling.cxx
    steps/icsegSeeding.cxx
    steps/icsegShrinking.cxx
    steps/icsegSpotting.cxx
    steps/icsegStarts.cxx
    steps/icsegSurveying.cxx
    steps/icsegTallying.cxx
    tasks/icsegClasses.cxx
    tasks/icsegCluster.cxx
    tasks/icsegEnlargedObjects.cxx
    tasks/icsegFindings.cxx
    tasks/icsegMeasuring.cxx
    tasks/icsegObjects.cxx
    tasks/icsegParticles.cxx
    tasks/icsegPick.cxx
    tasks/icsegReport.cxx
    tasks/icsegResultCache.cxx
    tasks/icsegRun.cxx
    tasks/icsegSearch.cxx
    tasks/icsegSeeds.cxx
    tasks/icsegSegmentation.cxx
    tasks/icsegWallsAndFlanks.cxx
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

target_include_directories(InformationCriterionSegmentation PRIVATE "${CMAKE_CURRENT_SOURCE_DIR}")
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
