find_package(nlohmann_json 3 REQUIRED)
find_package(Iconv REQUIRED)

function(add_runtime_library name)
  add_library(ffddm_${name} STATIC ${ARGN})
  add_library(ffddm::${name} ALIAS ffddm_${name})
  compile_by_folder(ffddm_${name})
  target_include_directories(ffddm_${name} PUBLIC $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>)
  target_compile_features(ffddm_${name} PUBLIC cxx_std_20)
  target_link_libraries(ffddm_${name} PRIVATE
    $<BUILD_INTERFACE:ffddm_options> $<INSTALL_INTERFACE:ffddm::system-fmt>)
  link_system_library(ffddm_${name} gmp)
endfunction()

file(GLOB network CONFIGURE_DEPENDS network/*.cpp)
add_runtime_library(network ${network})

file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
list(REMOVE_ITEM sources ${network})
add_runtime_library(runtime ${sources})
target_compile_definitions(ffddm_runtime PRIVATE FFDDM_USES_LINUX=$<BOOL:${ffddm_uses_linux}>)
# A square root is then one instruction, and the programs need not load libm.
target_compile_options(ffddm_runtime PRIVATE -fno-math-errno)
target_link_libraries(ffddm_runtime
  PUBLIC ffddm::network PRIVATE $<BUILD_INTERFACE:nlohmann_json::nlohmann_json>)
link_system_library(ffddm_runtime pcre2-8)
link_system_library(ffddm_runtime utf8proc)
# A libiconv beside the other libraries has its header found before the C library's own.
if(NOT Iconv_IS_BUILT_IN OR EXISTS ${FFDDM_utf8proc_h}/../lib/libiconv${CMAKE_SHARED_LIBRARY_SUFFIX})
  link_system_library(ffddm_runtime iconv)
endif()
