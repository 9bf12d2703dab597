include(../cmake/antlr.cmake)

file(GLOB grammars CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/grammar/*.g4)
add_antlr_objects(ffddm_generated ${grammars})

file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
add_library(ffddm_compiler STATIC ${sources})
add_library(ffddm::compiler ALIAS ffddm_compiler)
compile_by_folder(ffddm_compiler)
target_sources(ffddm_compiler PRIVATE $<TARGET_OBJECTS:ffddm_generated>)
target_include_directories(ffddm_compiler PUBLIC $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>)
target_link_libraries(ffddm_compiler
  PUBLIC ffddm::runtime
  PRIVATE $<BUILD_INTERFACE:ffddm_options> $<BUILD_INTERFACE:ffddm_generated>)
link_system_library(ffddm_compiler antlr4-runtime)
