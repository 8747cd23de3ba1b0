# Compiler and linker settings for everything in this directory.
set(CMAKE_C_STANDARD 17)
set(CMAKE_C_STANDARD_REQUIRED ON)
set(CMAKE_C_EXTENSIONS OFF)
set(CMAKE_C_VISIBILITY_PRESET hidden)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_C_FLAGS_RELEASE "-O2 -DNDEBUG")

add_compile_definitions(_DEFAULT_SOURCE LINNET_VERSION="${PROJECT_VERSION}")
add_compile_options(-Wall -Wextra -Wpedantic -Wshadow -Wconversion -Wstrict-prototypes
                    -Wmissing-prototypes -Wvla -ffile-prefix-map=${PROJECT_SOURCE_DIR}/=)
if(LINNET_WERROR)
  add_compile_options(-Werror)
endif()

if(LINNET_SANITIZE)
  add_compile_options(-fsanitize=${LINNET_SANITIZE} -fno-sanitize-recover=all
                      -fno-omit-frame-pointer -g1)
  # The thread tests are short, so optimising would cost them more time than it saves.
  if(NOT LINNET_SANITIZE STREQUAL thread)
    add_compile_options(-O1)
  endif()
  add_link_options(-fsanitize=${LINNET_SANITIZE})
endif()

# Link-time optimisation takes about 4% off a typical run of the command. The objects also hold
# ordinary code, so that nothing else has to wait for it when it is linked.
if(CMAKE_BUILD_TYPE STREQUAL Release AND CMAKE_C_COMPILER_ID STREQUAL GNU AND NOT LINNET_SANITIZE)
  add_compile_options(-flto -ffat-lto-objects)
  add_link_options($<IF:$<STREQUAL:$<TARGET_PROPERTY:NAME>,linnet>,-flto=auto,-fno-lto>)
endif()
add_link_options(LINKER:--as-needed)
