# Writes OUTPUT, a C++ file that defines example_files() as the FF-DDM files under ROOT/examples.
file(GLOB_RECURSE names RELATIVE ${ROOT} ${ROOT}/examples/*.ffddm)
file(WRITE ${OUTPUT} "#include \"src/readers/examples.hpp\"

std::span<const ffddm::SourceText> ffddm::syntax::example_files() {
  using namespace std::literals;
  static constexpr SourceText files[] = {
")
foreach(name IN LISTS names)
  file(READ ${ROOT}/${name} text)
  file(APPEND ${OUTPUT} "      {\"${name}\"sv, R\"ffddm(${text})ffddm\"sv},\n")
endforeach()
file(APPEND ${OUTPUT} "  };\n  return files;\n}\n")
