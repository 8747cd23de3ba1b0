# The commands hold a copy of GMP, whose licence asks that they can be linked with another. So each
# is also installed as one object file that lacks GMP; packaging/NOTICE tells how to link it.
add_library(linnet_layers STATIC EXCLUDE_FROM_ALL ${library_objects})
set_target_properties(linnet_layers PROPERTIES LINKER_LANGUAGE C)
add_dependencies(linnet_layers linnet_shared) # so that make does not compile the objects twice

foreach(command ${commands})
  set(object ${PROJECT_BINARY_DIR}/${command}.o)
  add_custom_command(OUTPUT ${object} DEPENDS ${command} linnet_layers COMMAND_EXPAND_LISTS VERBATIM
                     COMMAND ${CMAKE_LINKER} -r -o ${object} $<TARGET_OBJECTS:${command}>
                             $<TARGET_FILE:linnet_layers>
                     COMMAND ${CMAKE_OBJCOPY} --strip-debug --remove-section=.gnu.*lto_* ${object})
  list(APPEND relinkable ${object})
endforeach()
add_custom_target(relinkable_commands ALL DEPENDS ${relinkable})
add_dependencies(product relinkable_commands)

install(FILES ${relinkable} DESTINATION ${CMAKE_INSTALL_LIBDIR}/linnet)
install(FILES packaging/NOTICE DESTINATION ${CMAKE_INSTALL_DATADIR}/doc/linnet)
install(FILES /usr/share/common-licenses/LGPL-3 /usr/share/common-licenses/GPL-3
        DESTINATION ${CMAKE_INSTALL_DATADIR}/doc/linnet OPTIONAL)
