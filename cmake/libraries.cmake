# Links one of our libraries with a library of the system. Our own programs take its static form if
# they are to; anything else, such as a shared library or a user's program, takes the shared form.
# Once installed, the library is known by its name alone, which ffddm-config.cmake looks for.
function(link_system_library target name)
  string(MAKE_C_IDENTIFIER "FFDDM_${name}" variable)
  string(TOUPPER ${variable} variable)
  find_library(${variable}_SHARED ${name} REQUIRED)
  find_library(${variable}_STATIC NAMES lib${name}.a ${name} REQUIRED)
  set(is_static $<BOOL:$<TARGET_PROPERTY:FFDDM_LINK_STATICALLY>>)
  target_link_libraries(${target} PRIVATE
    $<BUILD_INTERFACE:$<IF:${is_static},${${variable}_STATIC},${${variable}_SHARED}>>
    $<INSTALL_INTERFACE:ffddm::system-${name}>)
endfunction()
