# Finds the ANTLR tool and its C++ runtime, and turns grammars into object files at build time.

find_program(ANTLR_TOOL antlr4 REQUIRED)
# Not every distribution has the runtime's own CMake package.
find_path(ANTLR4_INCLUDE_DIR antlr4-runtime.h PATH_SUFFIXES antlr4-runtime REQUIRED)

# The headers give their version from 4.10 on.
set(antlr_runtime 4.9)
if(EXISTS ${ANTLR4_INCLUDE_DIR}/Version.h)
  file(READ ${ANTLR4_INCLUDE_DIR}/Version.h header)
  string(REGEX REPLACE ".*define ANTLRCPP_VERSION_MINOR ([0-9]+).*" "4.\\1" antlr_runtime "${header}")
endif()

# The layout of the generated tables changed in 4.10. From then on, the two must be of one release.
function(check_antlr_versions)
  execute_process(COMMAND ${ANTLR_TOOL} OUTPUT_VARIABLE banner ERROR_VARIABLE banner)
  if(NOT banner MATCHES "Version ([0-9]+\\.[0-9]+)")
    message(FATAL_ERROR "The ANTLR tool ${ANTLR_TOOL} does not run (it needs Java):\n${banner}")
  endif()
  set(tool ${CMAKE_MATCH_1})
  set(runtime ${antlr_runtime})
  if(tool VERSION_LESS 4.7 OR runtime VERSION_LESS tool
     OR (runtime VERSION_GREATER_EQUAL 4.10 AND NOT runtime VERSION_EQUAL tool))
    message(FATAL_ERROR
      "The ANTLR ${tool} tool (${ANTLR_TOOL}) cannot work with the ANTLR ${runtime} C++ runtime. "
      "Install the two from one release, or name another tool with -DANTLR_TOOL=PROGRAM.")
  endif()
  set(antlr_tool ${tool} PARENT_SCOPE)
endfunction()

# Clang, and so clang-tidy, rejects one of ANTLR 4.9's headers that nothing here needs. This copy
# of the main header, which is found first, leaves it out.
function(copy_antlr_header folder)
  file(READ ${ANTLR4_INCLUDE_DIR}/antlr4-runtime.h header)
  string(REPLACE "#include \"misc/InterpreterDataReader.h\"" "" patched "${header}")
  if(patched STREQUAL header)
    message(FATAL_ERROR "${ANTLR4_INCLUDE_DIR}/antlr4-runtime.h is not that of ANTLR 4.9.")
  endif()
  file(GENERATE OUTPUT ${folder}/antlr4-runtime.h CONTENT "${patched}")
endfunction()

# Each of XLexer.g4 and XParser.g4 gives the class of that name, and a combined X.g4 gives both.
# They are in the namespace ffddm::generated, and their headers are included as "XLexer.h".
function(add_antlr_objects target)
  check_antlr_versions()
  set(folder ${CMAKE_CURRENT_BINARY_DIR}/generated)
  set(outputs)
  foreach(grammar IN LISTS ARGN)
    cmake_path(GET grammar STEM classes)
    if(NOT classes MATCHES "(Lexer|Parser)$")
      set(classes ${classes}Lexer ${classes}Parser)
    endif()
    foreach(class IN LISTS classes)
      list(APPEND outputs ${folder}/${class}.cpp ${folder}/${class}.h)
    endforeach()
  endforeach()

  set(defer ${CMAKE_CURRENT_FUNCTION_LIST_DIR}/defer_antlr_tables.cmake)
  if(antlr_tool VERSION_LESS 4.10)
    set(patch COMMAND ${CMAKE_COMMAND} -DFOLDER=${folder} -P ${defer})
    copy_antlr_header(${folder})
  endif()
  add_custom_command(OUTPUT ${outputs} DEPENDS ${ARGN} ${defer}
    COMMAND ${ANTLR_TOOL} -Dlanguage=Cpp -encoding UTF-8 -Werror -no-listener -no-visitor
            -package ffddm::generated -Xexact-output-dir -o ${folder} -lib ${folder} ${ARGN}
    ${patch} COMMENT "Generating lexers and parsers" VERBATIM)

  add_library(${target} OBJECT ${outputs})
  target_include_directories(${target} SYSTEM PUBLIC ${folder} ${ANTLR4_INCLUDE_DIR})
  target_compile_options(${target} PRIVATE -w)
  # Code from before 4.10 assigns u8"" literals to strings. Later code cannot be one unit.
  if(antlr_tool VERSION_LESS 4.10)
    target_compile_options(${target} PRIVATE -fno-char8_t)
    set_target_properties(${target} PROPERTIES UNITY_BUILD ${FFDDM_UNITY} UNITY_BUILD_BATCH_SIZE 0)
  endif()
endfunction()
