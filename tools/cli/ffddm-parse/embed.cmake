# Writes OUTPUT, a C++ file that defines built_in_grammar() as the bytes of COMPILED.
file(READ ${COMPILED} bytes HEX)
string(REGEX REPLACE "(..)" "\\\\x\\1" bytes "${bytes}")
file(WRITE ${OUTPUT} "#include \"tools/cli/ffddm-parse/built_in.hpp\"

std::string_view ffddm::built_in_grammar() {
  alignas(64) static const char bytes[] = \"${bytes}\";
  return {bytes, sizeof bytes - 1};
}
")
