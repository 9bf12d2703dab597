file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_executable(ffddm-fuzz ${sources})
compile_by_folder(ffddm-fuzz)
target_link_libraries(ffddm-fuzz PRIVATE ffddm_options ffddm::compiler ffddm_dialogue)
target_link_options(ffddm-fuzz PRIVATE -fsanitize=fuzzer)
target_compile_definitions(ffddm-fuzz PRIVATE FFDDM_ROOT="${PROJECT_SOURCE_DIR}")

# libFuzzer comes with Clang. In other builds the target is there only for clang-tidy.
if(NOT FFDDM_SANITIZE MATCHES address OR NOT CMAKE_CXX_COMPILER_ID STREQUAL Clang)
  set_target_properties(ffddm-fuzz PROPERTIES EXCLUDE_FROM_ALL ON)
  return()
endif()

# The tests replay the inputs. Each folder of them is named after its reader.
file(GLOB readers RELATIVE ${CMAKE_CURRENT_SOURCE_DIR}/inputs CONFIGURE_DEPENDS inputs/*)
foreach(reader IN LISTS readers)
  file(GLOB inputs CONFIGURE_DEPENDS inputs/${reader}/*)
  add_test(NAME fuzz-${reader} COMMAND ffddm-fuzz ${inputs})
  set_tests_properties(fuzz-${reader} PROPERTIES ENVIRONMENT FFDDM_FUZZ_READER=${reader})
endforeach()
