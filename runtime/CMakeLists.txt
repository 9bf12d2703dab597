find_package(nlohmann_json 3 REQUIRED)
if(FFDDM_STATIC_LIBRARIES)
  list(PREPEND CMAKE_FIND_LIBRARY_SUFFIXES .a)
endif()
find_library(FFDDM_GMP gmp REQUIRED)
find_library(FFDDM_UTF8PROC utf8proc REQUIRED)
pkg_check_modules(XXHASH REQUIRED libxxhash) # used as a header alone

file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
add_library(ffddm_runtime ${sources})
compile_by_folder(ffddm_runtime)
add_library(ffddm::runtime ALIAS ffddm_runtime)
target_include_directories(ffddm_runtime PUBLIC include)
target_compile_features(ffddm_runtime PUBLIC cxx_std_20)
target_link_libraries(ffddm_runtime PRIVATE
  ffddm_options nlohmann_json::nlohmann_json ${FFDDM_GMP} ${FFDDM_UTF8PROC})
