include(../cmake/antlr.cmake)

file(GLOB grammars CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/grammar/*.g4)
add_antlr_library(ffddm_generated ${grammars})

file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
add_library(ffddm_compiler ${sources})
compile_by_folder(ffddm_compiler)
add_library(ffddm::compiler ALIAS ffddm_compiler)
target_include_directories(ffddm_compiler PUBLIC include)
target_link_libraries(ffddm_compiler
  PUBLIC ffddm::runtime
  PRIVATE ffddm_options ffddm_generated)
