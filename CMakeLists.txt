cmake_minimum_required(VERSION 3.20)

file(STRINGS include/linnet.h version REGEX "^#define LINNET_VERSION ")
string(REGEX MATCH "[0-9.]+" version "${version}")
project(Linnet VERSION ${version} LANGUAGES C
        DESCRIPTION "Separation-logic prover with lemma synthesis")

string(COMPARE EQUAL "${CMAKE_SOURCE_DIR}" "${PROJECT_SOURCE_DIR}" top_level)
option(LINNET_TESTS "Build the tests and the examples" ${top_level})
option(LINNET_WERROR "Treat warnings as errors" ${top_level})
option(LINNET_INSTALL "Add install and package rules" ${top_level})
set(LINNET_SANITIZE "" CACHE STRING "Sanitizers, such as address,undefined or thread")
if(top_level AND NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "" FORCE)
endif()

include(GNUInstallDirs)
include(cmake/Flags.cmake)
include(cmake/Dependencies.cmake)

# One target for each folder of src/, lowest first. `linnet_LAYER` is an archive that links only
# the layers that it may use, so a call that goes up the layers fails to link.
function(add_layer layer)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS src/${layer}/*.c)
  list(FILTER sources EXCLUDE REGEX "/main\\.c$")
  list(TRANSFORM ARGN PREPEND linnet_)
  add_library(${layer}_objects OBJECT ${sources})
  target_include_directories(${layer}_objects PRIVATE src include ${GMP_INCLUDE_DIR}
                                                      ${Z3_INCLUDE_DIR})
  add_library(linnet_${layer} STATIC EXCLUDE_FROM_ALL $<TARGET_OBJECTS:${layer}_objects>)
  target_include_directories(linnet_${layer} INTERFACE src include)
  target_link_libraries(linnet_${layer} INTERFACE ${ARGN} ${system_libraries})
  set(library_objects ${library_objects} $<TARGET_OBJECTS:${layer}_objects> PARENT_SCOPE)
endfunction()

add_layer(base)
add_layer(logic base)
add_layer(syntax logic)
add_layer(pure logic)
add_layer(kernel pure syntax)
add_layer(certificate kernel)
add_layer(check certificate)
add_layer(model kernel)
add_layer(finder model)
add_layer(analysis finder)
add_layer(search analysis)
add_layer(synthesis search)
add_layer(prover synthesis)
add_layer(api prover check)

include(cmake/Libraries.cmake)

# The command includes linnet.h and its own headers, and nothing else of src/.
file(GLOB cli_sources CONFIGURE_DEPENDS src/cli/*.c)
add_executable(linnet ${cli_sources})
target_include_directories(linnet PRIVATE include)
target_link_libraries(linnet PRIVATE linnet_api)

add_executable(linnet-check src/check/main.c)
target_link_libraries(linnet-check PRIVATE linnet_check)

set(commands linnet linnet-check)
add_custom_target(product)
add_dependencies(product ${commands} linnet_shared linnet_static)

if(top_level AND NOT LINNET_SANITIZE)
  include(cmake/Python.cmake)
endif()

add_executable(bench-empty EXCLUDE_FROM_ALL bench/empty.c)
add_executable(bench-measure EXCLUDE_FROM_ALL bench/measure.c)
add_executable(bench-warm EXCLUDE_FROM_ALL bench/warm.c)
target_link_libraries(bench-warm PRIVATE Linnet::linnet)
add_custom_target(bench_tools)
add_dependencies(bench_tools bench-empty bench-measure bench-warm)

if(LINNET_INSTALL)
  include(cmake/Install.cmake)
endif()
if(LINNET_TESTS)
  enable_testing()
  include(cmake/Tests.cmake)
endif()
