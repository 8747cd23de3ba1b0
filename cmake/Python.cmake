# The Python package, laid out in python/linnet of the build folder, if Python's headers are there.
find_package(Python3 3.10 QUIET COMPONENTS Interpreter Development.Module)
if(NOT Python3_Development.Module_FOUND)
  return()
endif()

set(python_package ${PROJECT_BINARY_DIR}/python/linnet)
file(GLOB native_sources CONFIGURE_DEPENDS bindings/python/native/*.c)
add_library(linnet_python MODULE ${native_sources})
target_compile_definitions(linnet_python PRIVATE Py_LIMITED_API=0x030a0000)
target_link_libraries(linnet_python PRIVATE Linnet::static Python3::Module)
target_link_options(linnet_python PRIVATE LINKER:--exclude-libs,ALL)
set_target_properties(linnet_python PROPERTIES PREFIX "" OUTPUT_NAME _native SUFFIX .abi3.so
                      LIBRARY_OUTPUT_DIRECTORY ${python_package})
add_dependencies(product linnet_python)

file(GLOB python_sources CONFIGURE_DEPENDS bindings/python/linnet/*.*)
file(MAKE_DIRECTORY ${python_package})
foreach(source ${python_sources})
  get_filename_component(name ${source} NAME)
  file(CREATE_LINK ${source} ${python_package}/${name} SYMBOLIC)
endforeach()
