# Lays the whole package out in this folder of the build, ready to import or to pack as a wheel.
# Its Python files are links to those in the checkout, so a change to one needs no new build.
find_package(Python3 3.11 REQUIRED COMPONENTS Interpreter Development.Module)
find_package(pybind11 2.10 REQUIRED)
find_package(Threads REQUIRED)

set(package ${CMAKE_CURRENT_BINARY_DIR}/ffddm)

file(GLOB sources CONFIGURE_DEPENDS binding/*.cpp)
Python3_add_library(ffddm_python MODULE WITH_SOABI ${sources})
compile_by_folder(ffddm_python)
set_target_properties(ffddm_python PROPERTIES OUTPUT_NAME _core LIBRARY_OUTPUT_DIRECTORY ${package})
if(CMAKE_BUILD_TYPE STREQUAL Release)
  pybind11_strip(ffddm_python)
endif()
target_compile_definitions(ffddm_python PRIVATE FFDDM_VERSION="${PROJECT_VERSION}")
target_link_libraries(ffddm_python PRIVATE
  ffddm_options ffddm::compiler pybind11::headers Threads::Threads)

function(add_to_package base)
  file(GLOB_RECURSE files CONFIGURE_DEPENDS RELATIVE ${base} ${ARGN})
  foreach(file IN LISTS files)
    cmake_path(GET file PARENT_PATH folder)
    add_custom_command(OUTPUT ${package}/${file} DEPENDS ${base}/${file} COMMENT ""
      COMMAND ${CMAKE_COMMAND} -E make_directory ${package}/${folder}
      COMMAND ${CMAKE_COMMAND} -E create_symlink ${base}/${file} ${package}/${file} VERBATIM)
    target_sources(ffddm_python PRIVATE ${package}/${file})
  endforeach()
endfunction()

add_to_package(${CMAKE_CURRENT_SOURCE_DIR}/ffddm ffddm/*.py ffddm/*.pyi ffddm/py.typed)
