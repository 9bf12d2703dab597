find_package(Catch2 2 REQUIRED)

add_library(catch_main OBJECT main.cpp)
target_link_libraries(catch_main PUBLIC Catch2::Catch2)
target_compile_options(catch_main PRIVATE -O0)

# One test program for each folder: tests/runtime/terms/*.cpp becomes test-runtime-terms.
file(GLOB_RECURSE sources CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} */*_test.cpp)
list(TRANSFORM sources REPLACE "/[^/]*$" "" OUTPUT_VARIABLE folders)
list(REMOVE_DUPLICATES folders)

foreach(folder IN LISTS folders)
  string(REPLACE "/" "-" name "test-${folder}")
  file(GLOB files CONFIGURE_DEPENDS ${folder}/*.cpp)
  add_executable(${name} ${files})
  compile_by_folder(${name})
  set_target_properties(${name} PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/tests)
  # Catch2's macros are slow to optimise; only the brute-force solver gains from it.
  target_compile_options(${name} PRIVATE $<IF:$<STREQUAL:${folder},random>,-O1,-O0>)
  target_link_libraries(${name} PRIVATE
    catch_main ffddm_options ffddm::runtime $<TARGET_NAME_IF_EXISTS:ffddm_compiler>)
  add_test(NAME ${name} COMMAND ${name} WORKING_DIRECTORY ${PROJECT_SOURCE_DIR})
endforeach()

add_subdirectory(fuzz)

# Python's unittest runs the rest: programs/test_parse.py becomes programs-parse.
set(FFDDM_TEST_PYTHON /usr/bin/python3 CACHE FILEPATH "The Python that runs the programs' tests")
function(add_python_tests folder python)
  file(GLOB scripts CONFIGURE_DEPENDS ${folder}/test_*.py)
  foreach(script IN LISTS scripts)
    cmake_path(GET script STEM module)
    string(REGEX REPLACE "^test_" "${folder}-" name ${module})
    add_test(NAME ${name} COMMAND ${python} -B -m unittest -v ${module}
      WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR}/${folder})
    set_property(TEST ${name} PROPERTY ENVIRONMENT
      FFDDM_BIN=$<TARGET_FILE_DIR:ffddmc> FFDDM_SANITIZE=${FFDDM_SANITIZE}
      PYTHONPATH=${CMAKE_CURRENT_SOURCE_DIR}/programs:${PROJECT_BINARY_DIR}/python)
  endforeach()
endfunction()

add_python_tests(programs ${FFDDM_TEST_PYTHON})
if(FFDDM_PYTHON)
  find_package(Python3 REQUIRED COMPONENTS Interpreter)
  add_python_tests(python ${Python3_EXECUTABLE})
endif()
set_tests_properties(test-src programs-parse PROPERTIES LABELS threads)
# The longest goes first.
set_tests_properties(test-random PROPERTIES COST 100)
set_tests_properties(programs-alvey programs-nltk_corpora programs-patr_corpora programs-page
  programs-page_choices PROPERTIES SKIP_REGULAR_EXPRESSION "OK \\(skipped")

# Each example grammar against the suite of the same name.
file(GLOB suites CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/examples/*/*.suite)
foreach(suite IN LISTS suites)
  cmake_path(REPLACE_EXTENSION suite LAST_ONLY ffddm OUTPUT_VARIABLE grammar)
  cmake_path(GET suite STEM LAST_ONLY name)
  if(EXISTS ${grammar})
    add_test(NAME example-${name} COMMAND ffddmc test ${grammar} ${suite})
  endif()
endforeach()
