# libFuzzer targets, in a build of their own:
#
#   CC=clang cmake -S . -B build/fuzz -DLINNET_SANITIZE=address,undefined,fuzzer-no-link
#   cmake --build build/fuzz --target fuzz_songbird
#   mkdir -p build/fuzz/found
#   build/fuzz/tests/fuzz/fuzz_songbird -max_total_time=600 -dict=tests/fuzz/songbird.dict \
#     build/fuzz/found tests/fuzz/seeds/songbird
#
# In any other build the sources are only compiled, so that they keep compiling.
function(add_fuzzer name)
  if(LINNET_SANITIZE MATCHES "fuzzer")
    add_executable(${name} ${ARGN})
    target_link_options(${name} PRIVATE -fsanitize=fuzzer)
  else()
    add_library(${name} OBJECT ${ARGN})
  endif()
  target_include_directories(${name} PRIVATE ..)
endfunction()

foreach(format songbird smtlib)
  string(TOUPPER ${format} constant)
  add_fuzzer(fuzz_${format} fuzz_reader.c ../support/transcript.c)
  target_compile_definitions(fuzz_${format} PRIVATE FUZZED_FORMAT=FORMAT_${constant})
  target_link_libraries(fuzz_${format} PRIVATE linnet_kernel)
endforeach()

add_fuzzer(fuzz_certificate fuzz_certificate.c)
target_link_libraries(fuzz_certificate PRIVATE linnet_check linnet_finder)
