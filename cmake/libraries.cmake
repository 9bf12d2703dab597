# Links one of our libraries with a library of the system. Our own programs take its static form if
# they are to and it is there; anything else, such as a user's program, takes the shared form.
# Once installed, the library is known by its name alone, which ffddm-config.cmake looks for.
function(link_system_library target name)
  string(MAKE_C_IDENTIFIER "FFDDM_${name}" variable)
  string(TOUPPER ${variable} variable)
  find_library(${variable}_SHARED ${name} REQUIRED)
  cmake_path(REPLACE_EXTENSION ${variable}_SHARED a OUTPUT_VARIABLE static)
  if(NOT EXISTS ${static})
    set(static ${${variable}_SHARED})
  endif()
  set(is_static $<BOOL:$<TARGET_PROPERTY:FFDDM_LINK_STATICALLY>>)
  target_link_libraries(${target} PRIVATE
    $<BUILD_INTERFACE:$<IF:${is_static},${static},${${variable}_SHARED}>>
    $<INSTALL_INTERFACE:ffddm::system-${name}>)
  set_property(GLOBAL PROPERTY FFDDM_LINKS_${name} ON)
endfunction()

function(use_system_headers target)
  foreach(header IN LISTS ARGN)
    string(MAKE_C_IDENTIFIER "FFDDM_${header}" variable)
    find_path(${variable} ${header} REQUIRED)
    target_include_directories(${target} SYSTEM INTERFACE ${${variable}})
  endforeach()
endfunction()
