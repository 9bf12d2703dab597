cmake_minimum_required(VERSION 3.25)
project(ffddm VERSION 0.1.0 LANGUAGES CXX
  DESCRIPTION "Compiler and exact parser for unification grammars")

include(CMakeDependentOption)
option(FFDDM_COMPILER "Build the compiler, which needs ANTLR" ON)
cmake_dependent_option(FFDDM_PROGRAMS "Build ffddmc and ffddm-parse" ON FFDDM_COMPILER OFF)
cmake_dependent_option(FFDDM_PYTHON "Build the Python package" OFF FFDDM_COMPILER OFF)
cmake_dependent_option(FFDDM_TESTS "Build the tests" ${PROJECT_IS_TOP_LEVEL} FFDDM_PROGRAMS OFF)
option(FFDDM_INSTALL "Have rules for installing" ${PROJECT_IS_TOP_LEVEL})
option(FFDDM_STATIC_LIBRARIES "Link libraries into the programs, which then start twice as fast"
  ${PROJECT_IS_TOP_LEVEL})
option(FFDDM_PORTABLE "Use no call or linker flag that only Linux has" OFF)
option(FFDDM_UNITY "Compile each folder as one unit, which is several times as fast" ON)
option(FFDDM_PRECOMPILE "Precompile the common library headers" OFF)
option(FFDDM_WERROR "Treat compiler warnings as errors" OFF)
set(FFDDM_SANITIZE "" CACHE STRING "What to give to -fsanitize=, such as address,undefined")

if(PROJECT_IS_TOP_LEVEL)
  if(NOT CMAKE_BUILD_TYPE)
    set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
  endif()
  set(CMAKE_CXX_FLAGS_RELEASE "-O2 -DNDEBUG")
  set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
else()
  # Another project gets just those targets built that it uses.
  if(NOT FFDDM_INSTALL)
    set(unless_used EXCLUDE_FROM_ALL)
  endif()
endif()

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_CXX_SCAN_FOR_MODULES OFF)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)
# The libraries are static, and may end up in a shared one, as they do in the Python package.
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_CXX_VISIBILITY_PRESET hidden)
set(CMAKE_VISIBILITY_INLINES_HIDDEN ON)

if(FFDDM_SANITIZE)
  add_compile_options(-fsanitize=${FFDDM_SANITIZE} -fno-sanitize-recover=all -D_GLIBCXX_ASSERTIONS)
  add_link_options(-fsanitize=${FFDDM_SANITIZE})
  if(FFDDM_SANITIZE MATCHES fuzzer)
    add_compile_options(-fno-sanitize-coverage=trace-cmp) # which costs more than it finds
  endif()
endif()

# A CMake that belongs to a conda environment takes that environment's libraries and Python.
set(ffddm_default_python /usr/bin/python3)
cmake_path(GET CMAKE_COMMAND PARENT_PATH cmake_folder)
cmake_path(GET cmake_folder PARENT_PATH cmake_prefix)
if(EXISTS ${cmake_prefix}/conda-meta)
  list(APPEND CMAKE_PREFIX_PATH ${cmake_prefix})
  set(ffddm_default_python ${cmake_folder}/python3)
endif()

include(GNUInstallDirs)
include(cmake/libraries.cmake)
include(cmake/platform.cmake)
include(cmake/units.cmake)
find_package(fmt REQUIRED)
find_package(tsl-robin-map REQUIRED)

# What all of our own code is built with: warnings, the libraries in its headers, and includes from the root.
add_library(ffddm_options INTERFACE)
target_include_directories(ffddm_options INTERFACE ${PROJECT_SOURCE_DIR})
# Abseil and xxHash are used as headers alone.
use_system_headers(ffddm_options absl/container/inlined_vector.h xxhash.h gmpxx.h pcre2.h utf8proc.h)
target_compile_options(ffddm_options INTERFACE
  -Wall -Wextra -Wpedantic -Wshadow -Wno-missing-field-initializers
  # GCC 12 reports overlaps in std::string concatenation that cannot happen.
  $<$<CXX_COMPILER_ID:GNU>:-Wno-restrict>
  $<$<BOOL:${FFDDM_WERROR}>:-Werror>)
target_link_libraries(ffddm_options INTERFACE fmt::fmt tsl::robin_map)

add_subdirectory(runtime ${unless_used})
if(FFDDM_COMPILER)
  add_subdirectory(src ${unless_used})
endif()
if(FFDDM_PROGRAMS)
  add_subdirectory(tools/cli ${unless_used})
endif()
if(FFDDM_PYTHON)
  add_subdirectory(python)
endif()
if(FFDDM_TESTS)
  enable_testing()
  add_subdirectory(examples/cpp)
  add_subdirectory(tests)
endif()
if(FFDDM_INSTALL)
  include(cmake/install.cmake)
endif()
