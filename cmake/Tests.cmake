# Every test_*.c under tests/ is a cmocka program, run from the project's root.
find_library(CMOCKA_LIBRARY cmocka)
if(NOT CMOCKA_LIBRARY)
  message(FATAL_ERROR "cmocka is missing (Debian package libcmocka-dev); or set LINNET_TESTS=OFF")
endif()

file(GLOB support_sources CONFIGURE_DEPENDS tests/support/*.c)
add_library(test_support STATIC ${support_sources})
target_include_directories(test_support PUBLIC tests)
target_link_libraries(test_support PUBLIC linnet_check linnet_api ${CMOCKA_LIBRARY})

file(GLOB_RECURSE test_sources CONFIGURE_DEPENDS tests/test_*.c)
foreach(source ${test_sources})
  get_filename_component(name ${source} NAME_WE)
  add_executable(${name} ${source})
  target_link_libraries(${name} PRIVATE test_support)
  target_compile_definitions(${name} PRIVATE LINNET_COMMAND="${PROJECT_BINARY_DIR}/linnet"
                             LINNET_CHECK_COMMAND="${PROJECT_BINARY_DIR}/linnet-check")
  add_test(NAME ${name} COMMAND ${name} WORKING_DIRECTORY ${PROJECT_SOURCE_DIR})
endforeach()

add_subdirectory(tests/fuzz)

add_executable(embed examples/embed.c)
add_executable(executor examples/executor/executor.c examples/executor/programs.c)
target_link_libraries(embed PRIVATE Linnet::static)
target_link_libraries(executor PRIVATE Linnet::static)
add_test(NAME executor COMMAND executor)

# Every test_*.py there drives the commands. A build with sanitizers leaves out what is about
# shipping, and what loads the library into Python.
find_package(Python3 3.10 REQUIRED)
file(GLOB_RECURSE scripts CONFIGURE_DEPENDS tests/test_*.py)
if(LINNET_SANITIZE)
  list(FILTER scripts EXCLUDE REGEX "/tests/(package|bindings|examples)/[^/]*$")
endif()
set(python_path ${PROJECT_SOURCE_DIR}/tests/support:${PROJECT_BINARY_DIR}/python)
foreach(script ${scripts})
  get_filename_component(name ${script} NAME_WE)
  get_filename_component(folder ${script} DIRECTORY)
  add_test(NAME ${name}.py COMMAND Python3::Interpreter -B -m unittest ${name}
           WORKING_DIRECTORY ${folder})
  set_tests_properties(${name}.py PROPERTIES ENVIRONMENT
      "LINNET_BUILD=${PROJECT_BINARY_DIR};PYTHONPATH=${python_path}")
endforeach()

set_tests_properties(test_threads test_batch.py PROPERTIES LABELS threads)
