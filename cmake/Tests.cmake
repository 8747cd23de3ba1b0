# Every tests/*/test_*.c is a cmocka program, run from the project's root.
find_library(CMOCKA_LIBRARY cmocka)
if(NOT CMOCKA_LIBRARY)
  message(FATAL_ERROR "cmocka is missing (Debian package libcmocka-dev); or set LINNET_TESTS=OFF")
endif()

add_library(linnet_core INTERFACE)
target_link_libraries(linnet_core INTERFACE linnet_check linnet_api)

file(GLOB support_sources CONFIGURE_DEPENDS tests/support/*.c)
set(test_libraries linnet_core ${CMOCKA_LIBRARY})
if(support_sources)
  add_library(test_support STATIC ${support_sources})
  target_include_directories(test_support PUBLIC tests)
  target_link_libraries(test_support PUBLIC linnet_core)
  list(PREPEND test_libraries test_support)
endif()

file(GLOB test_sources CONFIGURE_DEPENDS tests/*/test_*.c)
foreach(source ${test_sources})
  get_filename_component(name ${source} NAME_WE)
  add_executable(${name} ${source})
  target_link_libraries(${name} PRIVATE ${test_libraries})
  target_compile_definitions(${name} PRIVATE LINNET_COMMAND="${PROJECT_BINARY_DIR}/linnet"
                             LINNET_CHECK_COMMAND="${PROJECT_BINARY_DIR}/linnet-check")
  add_test(NAME ${name} COMMAND ${name} WORKING_DIRECTORY ${PROJECT_SOURCE_DIR})
endforeach()

add_subdirectory(tests/fuzz)
