# `make install` and `make package`. All that is installed can be moved to another prefix.
include(CMakePackageConfigHelpers)

install(TARGETS ${commands})
install(TARGETS linnet_shared linnet_static EXPORT Linnet)
include(cmake/Relink.cmake)
install(FILES include/linnet.h TYPE INCLUDE)
install(FILES man/linnet.1 man/linnet-check.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
install(FILES man/liblinnet.3 DESTINATION ${CMAKE_INSTALL_MANDIR}/man3)
foreach(command ${commands})
  install(FILES packaging/linnet.bash RENAME ${command}
          DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions)
endforeach()
install(DIRECTORY docs examples DESTINATION ${CMAKE_INSTALL_DATADIR}/doc/linnet
        USE_SOURCE_PERMISSIONS PATTERN __pycache__ EXCLUDE)
install(FILES README.md DESTINATION ${CMAKE_INSTALL_DATADIR}/doc/linnet)

set(package_folder ${CMAKE_INSTALL_LIBDIR}/cmake/Linnet)
install(EXPORT Linnet NAMESPACE Linnet:: FILE LinnetConfig.cmake DESTINATION ${package_folder})
write_basic_package_version_file(LinnetConfigVersion.cmake COMPATIBILITY SameMajorVersion)
install(FILES ${PROJECT_BINARY_DIR}/LinnetConfigVersion.cmake DESTINATION ${package_folder})

file(RELATIVE_PATH pc_to_prefix /prefix/${CMAKE_INSTALL_LIBDIR}/pkgconfig /prefix)
configure_file(packaging/linnet.pc.in linnet.pc @ONLY)
install(FILES ${PROJECT_BINARY_DIR}/linnet.pc DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_NAME linnet)
set(CPACK_PACKAGE_CONTACT "The Linnet project")
set(CPACK_PACKAGE_DESCRIPTION
    "Proves and refutes entailments of symbolic-heap separation logic with inductive
predicates and linear arithmetic. Holds the commands, the C library and its header.")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION math)
set(CPACK_DEBIAN_PACKAGE_DEPENDS "libc6, libgmp10, libz3-4")
set(CPACK_DEBIAN_PACKAGE_SUGGESTS "graphviz, libgmp-dev")
set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS ON)

# The Python package is a second .deb, and no part of `make install`: that is pip's job.
if(TARGET linnet_python)
  set(debian_python DESTINATION lib/python3/dist-packages/linnet COMPONENT python EXCLUDE_FROM_ALL)
  install(TARGETS linnet_python LIBRARY ${debian_python})
  install(FILES ${python_sources} ${debian_python})
  set(CPACK_DEB_COMPONENT_INSTALL ON)
  set(CPACK_COMPONENTS_ALL Unspecified python)
  set(CPACK_DEBIAN_UNSPECIFIED_PACKAGE_NAME linnet)
  set(CPACK_DEBIAN_PYTHON_PACKAGE_NAME python3-linnet)
  set(CPACK_DEBIAN_PYTHON_PACKAGE_SECTION python)
  set(CPACK_DEBIAN_PYTHON_PACKAGE_DEPENDS "${CPACK_DEBIAN_PACKAGE_DEPENDS}, python3 (>= 3.10)")
  set(CPACK_DEBIAN_PYTHON_PACKAGE_SUGGESTS "graphviz, python3-pycparser")
  set(CPACK_DEBIAN_PYTHON_DESCRIPTION "The Python package, which holds its own copy of the library.")
endif()
include(CPack)
