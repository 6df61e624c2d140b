find_package(ITK REQUIRED COMPONENTS ITKCommon ITKIOMeta)
foreach(program icsegBeyond32Bits icsegReplaySchedule icsegTimeFilter)
  add_executable(${program} ${program}.cxx)
  target_link_libraries(${program} PRIVATE InformationCriterionSegmentation::InformationCriterionSegmentation
                                           ${ITK_LIBRARIES})
endforeach()
target_include_directories(icsegReplaySchedule PRIVATE ../src)
