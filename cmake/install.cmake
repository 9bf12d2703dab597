# What `cmake --install` puts under a prefix, and the Debian package that CPack makes of the same.
include(CMakePackageConfigHelpers)

set(config_dir ${CMAKE_INSTALL_LIBDIR}/cmake/ffddm)

function(install_part part)
  set_target_properties(ffddm_${part} PROPERTIES EXPORT_NAME ${part})
  install(TARGETS ffddm_${part} EXPORT ffddm-${part} INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
  install(EXPORT ffddm-${part} NAMESPACE ffddm:: DESTINATION ${config_dir})
endfunction()

install_part(network)
install_part(runtime)
install(DIRECTORY runtime/include/ffddm TYPE INCLUDE)
if(FFDDM_COMPILER)
  install_part(compiler)
  install(DIRECTORY src/include/ffddm TYPE INCLUDE)
endif()
if(FFDDM_PROGRAMS)
  install(TARGETS ffddmc ffddm-parse EXPORT ffddm-programs)
  install(EXPORT ffddm-programs NAMESPACE ffddm:: DESTINATION ${config_dir})
  install(DIRECTORY editors/vim DESTINATION ${CMAKE_INSTALL_DATAROOTDIR}/ffddm)
endif()

write_basic_package_version_file(ffddm-config-version.cmake COMPATIBILITY AnyNewerVersion)
get_property(links_iconv GLOBAL PROPERTY FFDDM_LINKS_iconv)
configure_file(cmake/ffddm-config.cmake.in ffddm-config.cmake @ONLY)
install(FILES ${PROJECT_BINARY_DIR}/ffddm-config.cmake ${PROJECT_BINARY_DIR}/ffddm-config-version.cmake
  DESTINATION ${config_dir})

# The layout of the source tree is kept, so that the manual's links hold.
set(doc_dir ${CMAKE_INSTALL_DATAROOTDIR}/doc/ffddm)
install(FILES README.md LICENSE DESTINATION ${doc_dir})
install(FILES LICENSE DESTINATION ${doc_dir} RENAME copyright)
install(DIRECTORY docs examples DESTINATION ${doc_dir} PATTERN __pycache__ EXCLUDE)

if(PROJECT_IS_TOP_LEVEL)
  set(CPACK_GENERATOR DEB)
  set(CPACK_PACKAGE_CONTACT "The ffddm developers")
  set(CPACK_STRIP_FILES ON)
  set(CPACK_PRE_BUILD_SCRIPTS ${CMAKE_CURRENT_LIST_DIR}/compress_manuals.cmake)
  set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
  set(CPACK_DEBIAN_PACKAGE_SECTION science)
  set(CPACK_DEBIAN_PACKAGE_DESCRIPTION
    "The programs ffddmc and ffddm-parse, their C++ libraries, and example grammars.")
  # The programs' needs are read off them. These are for linking with the static libraries.
  set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
  set(CPACK_DEBIAN_PACKAGE_DEPENDS
    "libantlr4-runtime-dev, libfmt-dev, libgmp-dev, liblbfgs-dev, libpcre2-dev, libutf8proc-dev")
  set(CPACK_DEBIAN_PACKAGE_SUGGESTS graphviz)
  include(CPack)
endif()
