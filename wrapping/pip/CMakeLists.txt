find_package(Python 3.10 REQUIRED COMPONENTS Interpreter Development.Module ${SKBUILD_SABI_COMPONENT})
find_package(nanobind CONFIG REQUIRED)

# The binding holds the loops that paint labels, so it is optimised for speed and not for size.
nanobind_add_module(_engine NOMINSIZE STABLE_ABI binding/icsegBindCluster.cxx binding/icsegBindInputs.cxx
                    binding/icsegBindParameters.cxx binding/icsegBindResults.cxx binding/icsegModule.cxx)
target_link_libraries(_engine PRIVATE InformationCriterionSegmentation)
nanobind_add_stub(_engine_stub MODULE _engine OUTPUT _engine.pyi PYTHON_PATH $<TARGET_FILE_DIR:_engine> DEPENDS _engine)

add_custom_command(
  OUTPUT _generated.py InformationCriterionSegmentationPython.pyi
  COMMAND Python::Interpreter "${CMAKE_CURRENT_SOURCE_DIR}/generate.py" $<TARGET_FILE_DIR:_engine>
          "${CMAKE_CURRENT_BINARY_DIR}"
  DEPENDS _engine generate.py itk_icseg/catalog.py
  VERBATIM)
add_custom_target(generated_python ALL DEPENDS _generated.py InformationCriterionSegmentationPython.pyi)

install(TARGETS _engine LIBRARY DESTINATION itk_icseg)
install(FILES "${CMAKE_CURRENT_BINARY_DIR}/_engine.pyi" "${CMAKE_CURRENT_BINARY_DIR}/_generated.py" DESTINATION itk_icseg)
install(FILES "${CMAKE_CURRENT_BINARY_DIR}/InformationCriterionSegmentationPython.pyi" DESTINATION itk)
install(DIRECTORY itk itk_icseg itk_icseg_command DESTINATION . PATTERN __pycache__ EXCLUDE)
