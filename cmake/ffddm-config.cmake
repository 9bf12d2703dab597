# find_package(ffddm) gives ffddm::runtime and ffddm::compiler, and the programs ffddm::ffddmc and
# ffddm::ffddm-parse. With `COMPONENTS runtime`, ANTLR's library is not looked for.

# Returns from this file if the library is not there.
macro(_ffddm_find_library name package)
  find_library(FFDDM_LIBRARY_${name} ${name})
  mark_as_advanced(FFDDM_LIBRARY_${name})
  if(NOT FFDDM_LIBRARY_${name})
    set(ffddm_FOUND FALSE)
    set(ffddm_NOT_FOUND_MESSAGE "The library ${name} is missing; Debian has it in ${package}.")
    return()
  endif()
  if(NOT TARGET ffddm::system-${name})
    add_library(ffddm::system-${name} UNKNOWN IMPORTED)
    set_target_properties(ffddm::system-${name} PROPERTIES IMPORTED_LOCATION ${FFDDM_LIBRARY_${name}})
  endif()
endmacro()

_ffddm_find_library(fmt libfmt-dev)
_ffddm_find_library(gmp libgmp-dev)
_ffddm_find_library(utf8proc libutf8proc-dev)
include(${CMAKE_CURRENT_LIST_DIR}/ffddm-runtime.cmake)
include(${CMAKE_CURRENT_LIST_DIR}/ffddm-programs.cmake OPTIONAL)

if(EXISTS ${CMAKE_CURRENT_LIST_DIR}/ffddm-compiler.cmake
   AND (NOT ffddm_FIND_COMPONENTS OR "compiler" IN_LIST ffddm_FIND_COMPONENTS))
  _ffddm_find_library(antlr4-runtime libantlr4-runtime-dev)
  include(${CMAKE_CURRENT_LIST_DIR}/ffddm-compiler.cmake)
endif()

foreach(_ffddm_component IN LISTS ffddm_FIND_COMPONENTS)
  if(TARGET ffddm::${_ffddm_component})
    set(ffddm_${_ffddm_component}_FOUND TRUE)
  elseif(ffddm_FIND_REQUIRED_${_ffddm_component})
    set(ffddm_FOUND FALSE)
    set(ffddm_NOT_FOUND_MESSAGE "This ffddm has no component '${_ffddm_component}'.")
  endif()
endforeach()
