# Writes OUTPUT, a C++ file that defines built_in_grammar() as the bytes of COMPILED, and
# built_in_source() as the files that SOURCE includes and then SOURCE itself, named from ROOT.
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

file(READ ${COMPILED} bytes HEX)
string(REGEX REPLACE "(..)" "\\\\x\\1" bytes "${bytes}")
file(WRITE ${OUTPUT} "#include \"tools/cli/ffddm-parse/built_in.hpp\"

std::string_view ffddm::built_in_grammar() {
  alignas(64) static const char bytes[] = \"${bytes}\";
  return {bytes, sizeof bytes - 1};
}

std::vector<ffddm::SourceText> ffddm::built_in_source() {
  using namespace std::literals;
  return {
")
add_file(${SOURCE})
file(APPEND ${OUTPUT} "  };\n}\n")
