# Writes OUTPUT, a C++ file that defines built_in_source() as the files that INPUT includes, and
# then INPUT itself. They are named from ROOT.
function(add_file name)
  cmake_path(GET name PARENT_PATH folder)
  file(STRINGS ${ROOT}/${name} includes REGEX "^\\(include \"")
  foreach(line IN LISTS includes)
    if(line MATCHES "^\\(include \"([^\"]*)\"")
      add_file(${folder}/${CMAKE_MATCH_1})
    endif()
  endforeach()
  file(READ ${ROOT}/${name} text)
  file(APPEND ${OUTPUT} "      {\"${name}\", R\"ffddm(${text})ffddm\"sv},\n")
endfunction()

file(WRITE ${OUTPUT} "#include \"tools/cli/ffddm-parse/built_in.hpp\"

std::vector<ffddm::SourceText> ffddm::built_in_source() {
  using namespace std::literals;
  return {
")
add_file(${INPUT})
file(APPEND ${OUTPUT} "  };
}
")
