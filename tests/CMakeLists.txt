find_package(Catch2 REQUIRED)
set(FFDDM_TEST_PYTHON ${ffddm_default_python} CACHE FILEPATH "The Python that runs the programs' tests")

# What every test program links: Catch2's main, and ways to look at a compiled grammar.
add_library(ffddm_testing OBJECT drivers/main.cpp drivers/compiling.cpp)
target_link_libraries(ffddm_testing PUBLIC Catch2::Catch2 ffddm_options ffddm::compiler)
target_compile_options(ffddm_testing PRIVATE -O0)
target_compile_definitions(ffddm_testing PUBLIC
  FFDDM_CATCH=${Catch2_VERSION_MAJOR} FFDDM_TEST_PYTHON="${FFDDM_TEST_PYTHON}")

# One test program for each folder: runtime/chart/*.cpp becomes test-runtime-chart.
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
  target_link_libraries(${name} PRIVATE ffddm_testing)
  add_test(NAME ${name} COMMAND ${name} WORKING_DIRECTORY ${PROJECT_SOURCE_DIR})
  set_property(TEST ${name} PROPERTY LABELS cpp)
endforeach()

add_subdirectory(fuzz)

# Python's unittest runs the rest: src/readers/test_nltk.py becomes src-readers-nltk.
function(add_python_tests python)
  file(GLOB_RECURSE scripts CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} ${ARGN})
  foreach(script IN LISTS scripts)
    cmake_path(GET script STEM module)
    cmake_path(GET script PARENT_PATH folder)
    string(REGEX REPLACE "/(test_)?" "-" name ${folder}/${module})
    add_test(NAME ${name} COMMAND ${python} -B -m unittest -v ${module}
      WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR}/${folder})
    set_property(TEST ${name} PROPERTY ENVIRONMENT
      FFDDM_BIN=$<TARGET_FILE_DIR:ffddmc> FFDDM_SANITIZE=${FFDDM_SANITIZE}
      PYTHONPATH=${CMAKE_CURRENT_SOURCE_DIR}/drivers:${PROJECT_BINARY_DIR}/python)
  endforeach()
endfunction()

add_python_tests(${FFDDM_TEST_PYTHON} runtime/test_*.py src/test_*.py tools/test_*.py)
if(FFDDM_PYTHON)
  find_package(Python3 REQUIRED COMPONENTS Interpreter)
  add_python_tests(${Python3_EXECUTABLE} python/test_*.py)
endif()
set_property(TEST test-src tools-cli-parse tools-cli-lsp_diagnostics APPEND PROPERTY LABELS threads)
# The longest goes first.
set_tests_properties(test-random PROPERTIES COST 100)
set_tests_properties(tools-cli-alvey src-readers-nltk_corpora src-readers-patr_corpora
  src-readers-tdl_corpora tools-cli-lsp_neovim
  tools-page-page tools-page-page_choices tools-page-page_features tools-page-page_firefox
  tools-page-page_handling tools-page-page_meaning tools-page-page_saving
  PROPERTIES SKIP_REGULAR_EXPRESSION "OK \\(skipped")

# Each example grammar against the suite of the same name.
file(GLOB suites CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/examples/*/*.suite)
foreach(suite IN LISTS suites)
  cmake_path(REPLACE_EXTENSION suite LAST_ONLY ffddm OUTPUT_VARIABLE grammar)
  cmake_path(GET suite STEM LAST_ONLY name)
  if(EXISTS ${grammar})
    add_test(NAME example-${name} COMMAND ffddmc test ${grammar} ${suite})
  endif()
endforeach()
