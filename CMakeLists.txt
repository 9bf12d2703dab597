cmake_minimum_required(VERSION 3.25)
project(ffddm VERSION 0.1.0 LANGUAGES CXX)

option(FFDDM_WERROR "Treat compiler warnings as errors" OFF)
option(FFDDM_TESTS "Build the tests" ${PROJECT_IS_TOP_LEVEL})
option(FFDDM_STATIC_LIBRARIES "Link libraries into the programs, which then start twice as fast"
  ${PROJECT_IS_TOP_LEVEL})

option(FFDDM_UNITY "Compile each folder as one unit, which is several times as fast" ON)

if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_CXX_FLAGS_RELEASE "-O2 -DNDEBUG")
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)

find_package(PkgConfig REQUIRED)
find_package(fmt REQUIRED)
find_package(tsl-robin-map REQUIRED)
find_path(FFDDM_ABSEIL absl/container/inlined_vector.h REQUIRED) # used as a header alone

# What all of our own code is built with: warnings, the libraries in its headers, and includes from the root.
add_library(ffddm_options INTERFACE)
target_include_directories(ffddm_options INTERFACE ${PROJECT_SOURCE_DIR})
target_include_directories(ffddm_options SYSTEM INTERFACE ${FFDDM_ABSEIL})
target_compile_options(ffddm_options INTERFACE
  -Wall -Wextra -Wpedantic -Wshadow -Wno-missing-field-initializers
  # GCC 12 reports overlaps in std::string concatenation that cannot happen.
  $<$<CXX_COMPILER_ID:GNU>:-Wno-restrict>
  $<$<BOOL:${FFDDM_WERROR}>:-Werror>)
target_link_libraries(ffddm_options INTERFACE fmt::fmt tsl::robin_map)

include(cmake/units.cmake)
add_subdirectory(runtime)
add_subdirectory(src)
add_subdirectory(tools)

if(FFDDM_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
