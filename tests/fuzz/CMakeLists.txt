# libFuzzer comes with Clang. Without coverage in the flags, this can only replay inputs.
file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_executable(ffddm-fuzz ${sources})
compile_by_folder(ffddm-fuzz)
target_link_libraries(ffddm-fuzz PRIVATE ffddm_options ffddm::compiler ffddm_dialogue)
target_link_options(ffddm-fuzz PRIVATE -fsanitize=fuzzer)
target_compile_definitions(ffddm-fuzz PRIVATE FFDDM_ROOT="${PROJECT_SOURCE_DIR}")

# Each folder of inputs is named after its reader.
file(GLOB readers RELATIVE ${CMAKE_CURRENT_SOURCE_DIR}/inputs CONFIGURE_DEPENDS inputs/*)
foreach(reader IN LISTS readers)
  file(GLOB inputs CONFIGURE_DEPENDS inputs/${reader}/*)
  add_test(NAME fuzz-${reader} COMMAND ffddm-fuzz ${inputs})
  set_tests_properties(fuzz-${reader} PROPERTIES ENVIRONMENT FFDDM_FUZZ_READER=${reader})
endforeach()
