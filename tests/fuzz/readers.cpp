// libFuzzer's way into each reader; FFDDM_FUZZ_READER says which. A reader may refuse its input or
// reach a limit. Any other exception is a fault.
#include <fmt/format.h>
#include <unistd.h>

#include <cstdint>
#include <cstdlib>
#include <cstring>
#include <fstream>
#include <map>

#include "ffddm/generate.hpp"
#include "ffddm/training.hpp"
#include "runtime/base/strings.hpp"
#include "runtime/lcgr/binary/layout.hpp"
#include "src/console/interpreter.hpp"
#include "tests/fuzz/exercise.hpp"
#include "tools/cli/dialogue/dialogue.hpp"

namespace ffddm::fuzz {
namespace {

namespace fs = std::filesystem;

/// For the readers that take only files.
class ScratchFile {
 public:
  ScratchFile(std::string_view extension, std::string_view bytes)
      : path_(fs::temp_directory_path() / fmt::format("ffddm-fuzz-{}{}", getpid(), extension)) {
    std::ofstream(path_, std::ios::binary) << bytes;
  }
  ScratchFile(const ScratchFile&) = delete;
  ScratchFile& operator=(const ScratchFile&) = delete;
  ~ScratchFile() { unlink(path_.c_str()); }

  [[nodiscard]] const fs::path& path() const { return path_; }

 private:
  fs::path path_;
};

/// What we wrote ourselves must be read again.
template <typename Read>
auto read_back(const Read& read) {
  try {
    return read();
  } catch (const InputError& error) {
    throw std::logic_error(error.what());
  }
}

void check_saved(const Grammar& grammar, std::size_t dice) {
  const std::string saved = grammar.to_lcgr(static_cast<Form>(dice % 3));
  expect_same_counts(grammar, read_back([&] { return Grammar::from_lcgr(saved); }));
}

void read_source(const std::vector<SourceText>& texts, std::size_t dice) {
  const Limits limits = {.timeout_seconds = 2};
  const Grammar grammar =
      compile_texts(texts, {.keep_source = true, .lint = dice % 8 == 0, .limits = limits}).grammar;
  exercise(grammar);
  if (dice % 4 == 1) {
    check_saved(grammar, dice);
  } else if (dice % 4 == 2) {
    expect_same_counts(grammar, compile_texts(texts, {.reduce = false, .limits = limits}).grammar);
  } else if (dice % 4 == 3 && texts.size() == 1) {
    const ScratchFile file(fs::path(texts.front().name).extension().string(), texts.front().bytes);
    const std::string text = import_grammar({file.path()}).text;
    expect_same_counts(grammar,
                       read_back([&] { return compile_text(text, {}, "i.ffddm").grammar; }));
  }
}

/// A form feed parts the grammar from its lexicon.
void read_patr(std::string_view bytes) {
  const std::size_t end = bytes.find('\f');
  std::vector<SourceText> texts = {{"<fuzz>.grm", bytes.substr(0, end)}};
  if (end != std::string_view::npos) {
    texts.push_back({"<fuzz>.lex", bytes.substr(end + 1)});
  }
  read_source(texts, texts.front().bytes.size());
}

/// Form feeds part the TDL, further settings, the REPP, the VPM and the irregular forms.
void read_tdl(std::string_view bytes) {
  std::vector<std::string_view> parts = split_at('\f', bytes);
  parts.resize(5);
  const ScratchFile top(".top.tdl", parts[0]);
  const ScratchFile repp(".rpp", parts[2]);
  const ScratchFile vpm(".vpm", parts[3]);
  const ScratchFile irregular(".tab", parts[4]);
  const std::string settings = fmt::format(
      R"(grammar-top := "{}". preprocessor := "{}". variable-property-mapping := "{}".
         irregular-forms := "{}". orth-path := STEM. parsing-roots := root. {})",
      top.path().string(), repp.path().string(), vpm.path().string(), irregular.path().string(),
      parts[1]);
  read_source({{"<fuzz>.tdl", settings}}, bytes.size());
}

void read_lcgr(std::string_view bytes) {
  const Grammar grammar = Grammar::from_lcgr(bytes);
  exercise(grammar);
  check_saved(grammar, bytes.size());
}

/// With its size and checksum put right, or no change would get past them.
void read_forged_binary(std::string_view bytes) {
  std::string file(bytes);
  if (binary::Header header{}; file.size() >= sizeof header) {
    std::memcpy(&header, file.data(), sizeof header);
    header.file_bytes = file.size();
    header.checksum = binary::checksum_of(file);
    std::memcpy(file.data(), &header, sizeof header);
  }
  const Grammar grammar = Grammar::from_lcgr(file);
  exercise(grammar);
  std::ignore = grammar.to_lcgr(static_cast<Form>(file.size() % 3));
}

class QuietHost : public query::Host {
  void print(std::string_view /*text*/) override {}
  void show(std::string_view /*line*/) override {}
  void trace(std::string_view /*line*/) override {}
  void report(const std::vector<Diagnostic>& /*diagnostics*/) override {}
  void remark(std::string_view /*message*/) override {}
  bool is_interrupted() override { return false; }
  bool wants_more(std::uint64_t solutions) override { return solutions < 4; }
};

const char* const kSample = FFDDM_ROOT "/tests/formats/version-1/sample.lcgrb";

/// A form feed parts the program from the goals that are put to it.
void read_program(std::string_view bytes) {
  const std::size_t end = std::min(bytes.find('\f'), bytes.size());
  const ScratchFile file(".cup", bytes.substr(0, end));
  QuietHost host;
  query::Interpreter interpreter({.max_steps = 5000, .trace = bytes.size() % 4 == 0}, host);
  std::vector<std::string> files = {file.path()};
  if (bytes.size() % 2 == 0) {
    files.emplace_back(kSample);
  }
  interpreter.load(files);
  interpreter.run(std::make_shared<const query::Source>(
      "<goal>", decode_text(bytes.substr(std::min(end + 1, bytes.size())), "<goal>")));
}

void read_constraints_text(std::string_view bytes) {
  static const Parse parse =
      Parser(Grammar::load(kSample)).parse("they see sheep near sheep in new york");
  show(narrow(parse, constraints_from_text(bytes, parse.grammar()), small_limits()).parse);
}

void read_requests(std::string_view bytes) {
  static const Grammar grammar = Grammar::load(kSample);
  const ScratchFile file(".jsonl", bytes);
  LineReader input(file.path(), "UTF-8");
  hold_dialogue(grammar, {.limits = small_limits()}, {}, input, true,
                [](std::string_view) { return true; });
}

/// The first byte chooses the format.
void read_tokens(std::string_view bytes) {
  static const Grammar grammar = Grammar::load(FFDDM_ROOT "/tests/formats/version-3/sample.lcgrb");
  static const Grammar templates =
      Grammar::load(FFDDM_ROOT "/tests/formats/version-4/templates.lcgrb");
  const InputFormat format = bytes.starts_with('^')    ? InputFormat::apertium
                             : bytes.starts_with('\\') ? InputFormat::ana
                             : bytes.starts_with('(')  ? InputFormat::yy
                                                       : InputFormat::conllu;
  Parser parser(format == InputFormat::ana ? templates : grammar, {.limits = small_limits()});
  for (std::vector<Token>& tokens : read_analysed(bytes, format)) {
    const Parse parse = parser.parse_analysed(std::move(tokens));
    show(parse);
    std::ignore = parse.disambiguated();
  }
}

void read_model(std::string_view bytes) {
  static const Grammar grammar = Grammar::load(kSample);
  const Model model = Model::from_text(bytes, grammar);
  std::ignore = model.to_text();
  show(Parser(grammar, {.model = model}).parse("they see sheep near sheep in new york"));
}

void read_treebank(std::string_view bytes) {
  static const Grammar grammar = Grammar::load(kSample);
  const ScratchFile file(".txt", bytes);
  const Training training = train(
      grammar, {file.path()}, {.depth = bytes.size() % 3, .parser = {.limits = small_limits()}});
  read_back([&] { return Model::from_text(training.model.to_text(), grammar); });
}

constexpr std::string_view kLogic = R"(
%start S
S[SEM=<?v(?n)>] -> N[SEM=?n] V[SEM=?v]
N[SEM=<kim>] -> 'Kim'
V[SEM=<\x.bark(x)>] -> 'barks'
V[SEM=<\x.all y.(dog(y) -> see(x,y))>] -> 'watches'
)";

enum class Notation : std::uint8_t { mrs, value };

void generate_first(const Grammar& grammar, Notation notation, std::string_view meaning) {
  try {
    Generator generator(grammar, {.limits = small_limits()});
    (notation == Notation::mrs ? generator.from_mrs(meaning) : generator.from_value(meaning))
        .next();
  } catch (const InputError&) {
  }
}

/// Each text is tried as an MRS, as a value and as a logic expression.
void read_meaning(std::string_view bytes) {
  static const Grammar typed = compile({FFDDM_ROOT "/examples/tdl/ace/config.tdl"}).grammar;
  static const Grammar table = compile({FFDDM_ROOT "/examples/table/table.ffddm"}).grammar;
  static const Grammar logic = compile_text(kLogic, {}, "logic.fcfg").grammar;
  generate_first(typed, Notation::mrs, bytes);
  generate_first(table, Notation::value, bytes);
  generate_first(logic, Notation::value, bytes);
}

using Reader = void (*)(std::string_view);

Reader chosen_reader() {
  const std::map<std::string_view, Reader> readers = {
      {"ffddm",
       [](std::string_view bytes) {
         read_source({{"<fuzz>.ffddm", bytes}}, bytes.size());
       }},
      {"nltk",
       [](std::string_view bytes) {
         read_source({{"<fuzz>.cfg", bytes}}, bytes.size());
       }},
      {"patr", read_patr},
      {"tdl", read_tdl},
      {"lcgr-text", read_lcgr},
      {"lcgr-json", read_lcgr},
      {"lcgr-binary", read_forged_binary},
      {"cup", read_program},
      {"constraints", read_constraints_text},
      {"dialogue", read_requests},
      {"analysed", read_tokens},
      {"meaning", read_meaning},
      {"model", read_model},
      {"treebank", read_treebank}};
  const char* name = std::getenv("FFDDM_FUZZ_READER");
  if (name == nullptr || !readers.contains(name)) {
    fmt::print(stderr, "Set FFDDM_FUZZ_READER to the name of a folder in tests/fuzz/inputs.\n");
    std::_Exit(2);
  }
  return readers.at(name);
}

}  // namespace
}  // namespace ffddm::fuzz

// NOLINTNEXTLINE(readability-identifier-naming)
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  static const auto read = ffddm::fuzz::chosen_reader();
  try {
    read({reinterpret_cast<const char*>(data), size});
  } catch (const ffddm::InputError&) {
  } catch (const ffddm::LimitError&) {
  }
  return 0;
}
