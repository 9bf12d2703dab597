include(../cmake/antlr.cmake)

file(GLOB grammars CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/grammar/*.g4)
add_antlr_objects(ffddm_generated ${grammars})

set(embed ${PROJECT_SOURCE_DIR}/cmake/embed_examples.cmake)
set(examples ${CMAKE_CURRENT_BINARY_DIR}/example_files.cpp)
file(GLOB_RECURSE example_sources CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/examples/*.ffddm)
add_custom_command(
  OUTPUT ${examples}
  COMMAND ${CMAKE_COMMAND} -DROOT=${PROJECT_SOURCE_DIR} -DOUTPUT=${examples} -P ${embed}
  DEPENDS ${example_sources} ${embed}
  VERBATIM)
set_source_files_properties(${examples} PROPERTIES COMPILE_OPTIONS -Wno-overlength-strings)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
add_library(ffddm_compiler STATIC ${sources} ${examples})
add_library(ffddm::compiler ALIAS ffddm_compiler)
compile_by_folder(ffddm_compiler)
target_sources(ffddm_compiler PRIVATE $<TARGET_OBJECTS:ffddm_generated>)
target_include_directories(ffddm_compiler PUBLIC $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>)
target_link_libraries(ffddm_compiler
  PUBLIC ffddm::runtime
  PRIVATE $<BUILD_INTERFACE:ffddm_options> $<BUILD_INTERFACE:ffddm_generated>)
link_system_library(ffddm_compiler antlr4-runtime)
link_system_library(ffddm_compiler lbfgs)
