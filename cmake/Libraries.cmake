# liblinnet, shared and static. Each exports the functions of linnet.h and nothing else.
add_library(linnet_shared SHARED ${library_objects})
target_link_libraries(linnet_shared PRIVATE ${GMP_LIBRARY} ${CMAKE_DL_LIBS} Threads::Threads)
set_target_properties(linnet_shared PROPERTIES VERSION ${PROJECT_VERSION}
                      SOVERSION ${PROJECT_VERSION_MAJOR} EXPORT_NAME linnet)

# An archive cannot hide what its members share, so they are linked into one member first.
set(merged ${PROJECT_BINARY_DIR}/liblinnet.o)
add_custom_command(OUTPUT ${merged} DEPENDS ${library_objects} COMMAND_EXPAND_LISTS VERBATIM
                   COMMAND ${CMAKE_LINKER} -r -o ${merged} ${library_objects}
                   COMMAND ${CMAKE_OBJCOPY} --localize-hidden --remove-section=.gnu.*lto_*
                           ${merged})
add_library(linnet_static STATIC ${merged})
add_dependencies(linnet_static linnet_shared) # so that make does not compile the objects twice
target_link_libraries(linnet_static INTERFACE gmp ${CMAKE_DL_LIBS} pthread)
set_target_properties(linnet_static PROPERTIES EXPORT_NAME static)

foreach(library linnet_shared linnet_static)
  set_target_properties(${library} PROPERTIES OUTPUT_NAME linnet LINKER_LANGUAGE C)
  target_include_directories(${library} INTERFACE $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>
                                                  $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
endforeach()
add_library(Linnet::linnet ALIAS linnet_shared)
add_library(Linnet::static ALIAS linnet_static)
