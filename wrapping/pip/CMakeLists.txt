find_package(Python 3.10 REQUIRED COMPONENTS Interpreter Development.Module)
find_package(nanobind CONFIG REQUIRED)

# The binding holds the loops that paint labels, so it is optimised for speed and not for size.
nanobind_add_module(_engine NOMINSIZE icsegBinding.cxx)
target_link_libraries(_engine PRIVATE InformationCriterionSegmentation)
nanobind_add_stub(_engine_stub MODULE _engine OUTPUT _engine.pyi PYTHON_PATH $<TARGET_FILE_DIR:_engine> DEPENDS _engine)

install(TARGETS _engine LIBRARY DESTINATION itk_icseg)
install(FILES "${CMAKE_CURRENT_BINARY_DIR}/_engine.pyi" DESTINATION itk_icseg)
install(DIRECTORY itk itk_icseg DESTINATION . PATTERN __pycache__ EXCLUDE)
