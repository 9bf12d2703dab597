# Has a target compile each of its folders as one unit. The library headers are then read once for
# each folder instead of once for each file, which is most of the time that a build takes. So the
# names in a folder's unnamed namespaces must differ.
function(compile_by_folder target)
  set_target_properties(${target} PROPERTIES UNITY_BUILD ${FFDDM_UNITY} UNITY_BUILD_MODE GROUP)
  # GCC takes an included file for a header.
  target_compile_options(${target} PRIVATE $<$<CXX_COMPILER_ID:GNU>:-Wno-subobject-linkage>)
  get_target_property(sources ${target} SOURCES)
  list(LENGTH sources count)
  if(FFDDM_PRECOMPILE AND count GREATER 10)
    target_precompile_headers(${target} PRIVATE <algorithm> <deque> <filesystem> <functional> <map>
      <memory> <optional> <set> <span> <string> <vector> <fmt/format.h> <tsl/robin_map.h>
      <tsl/robin_set.h> <absl/container/inlined_vector.h>)
  endif()
  foreach(source IN LISTS sources)
    get_source_file_property(is_generated ${source} GENERATED)
    if(NOT is_generated)
      cmake_path(GET source PARENT_PATH folder)
      cmake_path(RELATIVE_PATH folder BASE_DIRECTORY ${PROJECT_SOURCE_DIR})
      string(MAKE_C_IDENTIFIER "${folder}" group)
      set_source_files_properties(${source} PROPERTIES UNITY_GROUP "${group}")
    endif()
  endforeach()
endfunction()
