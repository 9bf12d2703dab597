find_package(CLI11 2.1 REQUIRED)
find_package(nlohmann_json 3 REQUIRED)
find_package(PkgConfig REQUIRED)
find_package(Threads REQUIRED)

# What the two programs share.
file(GLOB sources CONFIGURE_DEPENDS program/*.cpp)
add_library(ffddm_program OBJECT ${sources})
target_compile_definitions(ffddm_program INTERFACE FFDDM_VERSION="${PROJECT_VERSION}")
compile_by_folder(ffddm_program)
target_link_libraries(ffddm_program PUBLIC ffddm_options ffddm_compiler ffddm::runtime CLI11::CLI11)
# This one reads fmt's headers in another way, and only a static program needs it.
set_source_files_properties(program/static_fmt.cpp PROPERTIES
  SKIP_UNITY_BUILD_INCLUSION ON HEADER_FILE_ONLY ON)
if(FFDDM_STATIC_LIBRARIES)
  set_source_files_properties(program/static_fmt.cpp PROPERTIES HEADER_FILE_ONLY OFF)
  link_statically(ffddm_program)
endif()

# Line editing at the prompts. Linked statically, it costs nothing until the prompt is used.
pkg_check_modules(EDIT REQUIRED libedit)
link_package(ffddm_program EDIT)
# For the compressed tables of a profile.
pkg_check_modules(ZLIB REQUIRED zlib)
link_package(ffddm_program ZLIB)

file(GLOB sources CONFIGURE_DEPENDS dialogue/*.cpp)
add_library(ffddm_dialogue STATIC ${sources})
compile_by_folder(ffddm_dialogue)
target_link_libraries(ffddm_dialogue PRIVATE ffddm_options ffddm::compiler nlohmann_json::nlohmann_json)

file(GLOB sources CONFIGURE_DEPENDS editing/*.cpp lsp/*.cpp)
add_library(ffddm_lsp STATIC ${sources})
compile_by_folder(ffddm_lsp)
target_link_libraries(ffddm_lsp PRIVATE ffddm_options ffddm::compiler nlohmann_json::nlohmann_json
  Threads::Threads)
# Its time goes in the compiler and the parser, so optimising it further would only slow the build.
target_compile_options(ffddm_lsp PRIVATE $<$<CONFIG:Release,RelWithDebInfo>:-O1>)

file(GLOB sources CONFIGURE_DEPENDS ffddmc/*.cpp)
add_executable(ffddmc ${sources})
compile_by_folder(ffddmc)
target_link_libraries(ffddmc PRIVATE ffddm_program ffddm_lsp)

# ffddm-parse carries the English example, compiled by the ffddmc just built. It also carries the
# page of --format html.
set(embed ${CMAKE_CURRENT_SOURCE_DIR}/ffddm-parse/embed.cmake)
add_custom_command(
  OUTPUT built_in.cpp
  BYPRODUCTS english.lcgrb
  COMMAND ffddmc compile @english -o english.lcgrb
  COMMAND ${CMAKE_COMMAND} -DCOMPILED=english.lcgrb -DOUTPUT=built_in.cpp -P ${embed}
  DEPENDS ffddmc ${embed}
  VERBATIM)
set(page ${PROJECT_SOURCE_DIR}/tools/page)
set(embed_page ${CMAKE_CURRENT_SOURCE_DIR}/ffddm-parse/embed_page.cmake)
file(GLOB page_files CONFIGURE_DEPENDS ${page}/*)
add_custom_command(
  OUTPUT page.cpp
  COMMAND ${CMAKE_COMMAND} -DFOLDER=${page} -DOUTPUT=page.cpp -P ${embed_page}
  DEPENDS ${page_files} ${embed_page}
  VERBATIM)
set(embedded ${CMAKE_CURRENT_BINARY_DIR}/built_in.cpp ${CMAKE_CURRENT_BINARY_DIR}/page.cpp)
set_source_files_properties(${embedded} PROPERTIES COMPILE_OPTIONS -Wno-overlength-strings)

file(GLOB sources CONFIGURE_DEPENDS ffddm-parse/*.cpp)
add_executable(ffddm-parse ${sources} ${embedded})
compile_by_folder(ffddm-parse)
target_link_libraries(ffddm-parse PRIVATE ffddm_program ffddm_dialogue Threads::Threads)

set_target_properties(ffddmc ffddm-parse PROPERTIES FFDDM_LINK_STATICALLY ${FFDDM_STATIC_LIBRARIES})
add_executable(ffddm::ffddmc ALIAS ffddmc)
add_executable(ffddm::ffddm-parse ALIAS ffddm-parse)

add_custom_target(ffddm_programs ALL)
add_dependencies(ffddm_programs ffddmc ffddm-parse)
if(FFDDM_INSTALL)
  include(../../cmake/manuals.cmake)
endif()
