# Z3 is loaded at run time, on first need, so the build wants only its header.
find_path(GMP_INCLUDE_DIR gmp.h)
find_library(GMP_LIBRARY gmp)
find_library(GMP_ARCHIVE NAMES libgmp.a gmp)
find_path(Z3_INCLUDE_DIR z3.h PATH_SUFFIXES z3)
if(NOT GMP_INCLUDE_DIR OR NOT GMP_LIBRARY)
  message(FATAL_ERROR "GMP is missing (Debian package libgmp-dev)")
endif()
if(NOT Z3_INCLUDE_DIR)
  message(FATAL_ERROR "Z3's header is missing (Debian package libz3-dev)")
endif()
find_package(Threads REQUIRED)

# The commands hold their own copy of GMP: loading it takes longer than most proofs.
set(system_libraries ${GMP_ARCHIVE} ${CMAKE_DL_LIBS} Threads::Threads)
