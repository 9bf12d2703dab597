find_package(nlohmann_json 3 REQUIRED)
pkg_check_modules(XXHASH REQUIRED libxxhash) # used as a header alone

file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
add_library(ffddm_runtime STATIC ${sources})
add_library(ffddm::runtime ALIAS ffddm_runtime)
compile_by_folder(ffddm_runtime)
target_include_directories(ffddm_runtime PUBLIC $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>)
target_compile_features(ffddm_runtime PUBLIC cxx_std_20)
target_link_libraries(ffddm_runtime PRIVATE
  $<BUILD_INTERFACE:ffddm_options> $<BUILD_INTERFACE:nlohmann_json::nlohmann_json>
  $<INSTALL_INTERFACE:ffddm::system-fmt>)
link_system_library(ffddm_runtime gmp)
link_system_library(ffddm_runtime utf8proc)
