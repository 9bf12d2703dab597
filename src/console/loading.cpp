#include "src/console/loading.hpp"

#include <charconv>
#include <filesystem>
#include <utility>

#include "ffddm/compiler.hpp"
#include "runtime/base/decode.hpp"
#include "runtime/base/files.hpp"
#include "runtime/base/unicode.hpp"
#include "runtime/lcgr/formats/formats.hpp"

namespace ffddm::query {
namespace {

constexpr std::size_t kMaxErrors = 100;

void declare(const PrologTerm& term, std::vector<Key>& declared) {
  if (term.is_conjunction() || term.kind == Kind::list) {
    for (const PrologTerm& part : term.arguments) {
      declare(part, declared);
    }
    return;
  }
  std::size_t arity = kMaxArity;
  if (term.is("/", 2) && term.arguments[0].kind == Kind::atom) {
    const std::string& digits = term.arguments[1].text;
    std::from_chars(digits.data(), digits.data() + digits.size(), arity);
  }
  if (arity >= kMaxArity) {
    throw Misread(term.offset, "expected Name/Arity");
  }
  declared.emplace_back(term.arguments[0].text, arity);
}

void add_statement(PrologTerm term, const std::shared_ptr<const Source>& source, Loaded& loaded) {
  if (term.is(":-", 1) && term.arguments[0].is("dynamic", 1)) {
    declare(term.arguments[0].arguments[0], loaded.declared);
  } else if (!term.is(":-", 1) && !term.is("?-", 1) && !term.is("@", 1)) {
    loaded.clauses.push_back(to_clause(std::move(term), source));
  } else if (!term.arguments[0].is("discontiguous", 1)) {
    loaded.directives.push_back({source, std::move(term)});
  }
}

void load_program(const std::string& file, const std::string& encoding, Loaded& loaded) {
  const auto source =
      std::make_shared<const Source>(file, read_text(file, encoding, &loaded.warnings));
  std::vector<Diagnostic> errors;
  for (PrologReader reader(source->text()); errors.size() < kMaxErrors;) {
    try {
      std::optional<PrologTerm> term = reader.next();
      if (!term) {
        break;
      }
      add_statement(std::move(*term), source, loaded);
    } catch (const Misread& misread) {
      errors.push_back(source->at(misread.offset(), misread.what()));
      reader.skip_clause(misread.offset());
    }
  }
  if (!errors.empty()) {
    throw InputError(std::move(errors));
  }
}

}  // namespace

Loaded load_files(const std::vector<std::string>& files, const std::string& encoding) {
  Loaded loaded{.files = files};
  std::vector<std::filesystem::path> grammar_files;
  for (const std::string& file : files) {
    const std::string extension = extension_of(file);
    if (extension == ".cup") {
      load_program(file, encoding, loaded);
    } else if (extension == ".pl" && !looks_like_lcgr(read_bytes(file))) {
      throw file_error(file,
                       "a program's name ends in .cup; before renaming it, put each disjunction in "
                       "parentheses, since a bare ';' introduces a constraint");
    } else {
      grammar_files.emplace_back(file);
    }
  }
  if (!grammar_files.empty()) {
    const Compilation compilation = compile(grammar_files, {.encoding = encoding});
    loaded.grammar = compilation.grammar;
    loaded.files.insert(loaded.files.end(), compilation.sources.begin(), compilation.sources.end());
    loaded.warnings.insert(loaded.warnings.end(), compilation.warnings.begin(),
                           compilation.warnings.end());
  }
  return loaded;
}

bool is_unfinished(std::string_view text) {
  using Token = PrologToken::Kind;
  try {
    Token last = Token::full_stop;
    PrologLexer lexer(text);
    for (Token kind = lexer.next().kind; kind != Token::end_of_text; kind = lexer.next().kind) {
      last = kind;
    }
    return last != Token::full_stop;
  } catch (const Misread& misread) {
    // The rest of a faulty term is still taken, so that it is not run as a goal of its own.
    return text.substr(misread.offset()).starts_with("/*") || !trim(text).ends_with('.');
  }
}

}  // namespace ffddm::query
