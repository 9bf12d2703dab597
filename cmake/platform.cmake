# The linker flags that only Linux has. Its own calls are all in runtime/base/platform.cpp. On any
# other system, and with FFDDM_PORTABLE, the build does without both.
if(CMAKE_SYSTEM_NAME STREQUAL Linux AND NOT FFDDM_PORTABLE)
  set(ffddm_uses_linux ON)
else()
  set(ffddm_uses_linux OFF)
  set(FFDDM_STATIC_LIBRARIES OFF)
endif()

# Has the programs that link `target` load few shared libraries, so that they start sooner.
function(link_statically target)
  target_link_options(${target} INTERFACE
    -static-libstdc++ -static-libgcc -no-pie LINKER:--as-needed LINKER:--gc-sections)
endfunction()

# The same for a library that pkg-config has found, if the system has its static form.
function(link_package target package)
  list(GET ${package}_LINK_LIBRARIES 0 shared)
  cmake_path(REPLACE_EXTENSION shared a OUTPUT_VARIABLE static)
  target_include_directories(${target} SYSTEM PRIVATE ${${package}_INCLUDE_DIRS})
  if(FFDDM_STATIC_LIBRARIES AND EXISTS ${static})
    target_link_directories(${target} INTERFACE ${${package}_STATIC_LIBRARY_DIRS})
    # As one item, since CMake drops a flag that another package has given already.
    list(JOIN ${package}_STATIC_LIBRARIES ",-l" names)
    target_link_libraries(${target} INTERFACE -Wl,--push-state,-Bstatic,-l${names},--pop-state)
  else()
    target_link_libraries(${target} INTERFACE ${${package}_LINK_LIBRARIES})
  endif()
endfunction()
