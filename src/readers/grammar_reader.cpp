#include "src/readers/grammar_reader.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <system_error>
#include <utility>

#include "runtime/base/decode.hpp"
#include "runtime/base/files.hpp"
#include "runtime/base/unicode.hpp"
#include "runtime/lcgr/binary/binary.hpp"
#include "runtime/lcgr/formats/formats.hpp"
#include "runtime/program/reserved.hpp"
#include "src/readers/antlr/turns.hpp"
#include "src/readers/examples.hpp"
#include "src/readers/ffddm/ffddm_reader.hpp"
#include "src/readers/nltk/objects.hpp"
#include "src/readers/tdl/reader.hpp"

namespace ffddm::syntax {
namespace {

namespace fs = std::filesystem;

/// NLTK and PC-PATR take a sentence's first word as it is spelt. A grammar of theirs must say so if
/// it has a word both with and without a capital.
void keep_capital(Tree& tree) {
  tsl::robin_map<std::string_view, Location> first_tokens;
  for (const Node& node : tree.nodes()) {
    if (node.kind == Kind::word || node.kind == Kind::terminal) {
      const std::string_view word = tree.text(node.name);
      first_tokens.emplace(word.substr(0, word.find(' ')), node.at);
    }
  }
  for (const auto& [token, at] : first_tokens) {
    for (const std::string& lower : without_capital(token)) {
      if (first_tokens.contains(lower)) {
        tree.remark("A sentence's first word is taken as it is spelt.");
        tree.leaf(Kind::macro, at, tree.intern(reserved::kKeepCapital));
        return;
      }
    }
  }
}

}  // namespace

GrammarReader::GrammarReader(Tree& tree, Report& report, std::string encoding)
    : tree_(tree), report_(report), encoding_(std::move(encoding)) {}

// Every notation has its reader chosen here. FF-DDM takes what the others do not.
void GrammarReader::parse(const fs::path& file, const Source& source) {
  if (nltk::Files::takes(source)) {
    tree_.set_notation(Notation::nltk);
    nltk_.add(source);
    return;
  }
  if (patr::Files::takes(file)) {
    tree_.set_notation(Notation::patr);
    patr_.add(file, source);
    return;
  }
  if (extension_of(file) == ".tdl") {
    tree_.set_notation(Notation::tdl);
    tdl::read(source, tree_, report_,
              [&](const fs::path& name) { return decode(name, load_(name)); });
    return;
  }
  read_ffddm(source, tree_, report_,
             [&](const std::string& name, Location at) { include(file.parent_path(), name, at); });
}

void GrammarReader::read(std::string name, const nltk::Objects& objects) {
  tree_.set_notation(Notation::nltk);
  nltk_.add(objects,
            report_.add_source(std::move(name), std::string(objects.productions.size() + 1, '\n')));
}

void GrammarReader::finish() {
  read_files(patr_.find_companions());
  in_turn([&] {
    patr_.read(tree_, report_);
    nltk_.read(tree_, report_);
  });
  if (tree_.notation() == Notation::nltk || tree_.notation() == Notation::patr) {
    keep_capital(tree_);
  }
}

void GrammarReader::read_files(const std::vector<fs::path>& files) {
  for (const fs::path& file : files) {
    try {
      names_example(file) ? read_example(find_example(file)) : read(file, load_(file));
    } catch (const InputError& error) {
      give_up(error);
    }
  }
}

void GrammarReader::read(const fs::path& file, std::string_view bytes) {
  const fs::path identity = is_in_example_ ? "@" / file : identity_of(file);
  if (!seen_.insert(identity).second) {
    return;
  }
  if (const Source* source = decode(file, bytes)) {
    open_.push_back({file, identity});
    parse(file, *source);
    open_.pop_back();
  }
}

// Null if the file cannot be used.
const Source* GrammarReader::decode(const fs::path& file, std::string_view bytes) {
  if (looks_like_binary(bytes) || looks_like_lcgr(bytes)) {
    give_up(InputError(
        {{.file = file.string(),
          .line = 1,
          .column = 1,
          .message =
              "this begins like a compiled grammar (LCGR), which can only be loaded on its own"}}));
    return nullptr;
  }
  try {
    patr::refuse_other_files(file);
    std::vector<Diagnostic> warnings;
    std::string encoding(is_in_example_ ? "UTF-8" : encoding_);
    if (encoding.empty() && extension_of(file) == ".tdl") {
      encoding = tdl::declared_encoding(bytes);
    }
    std::string text = encoding.empty() && patr::Files::takes(file)
                           ? patr::decode(bytes, file.string(), warnings)
                           : decode_text(bytes, file.string(), encoding, &warnings);
    for (Diagnostic& warning : warnings) {
      report_.add(std::move(warning));
    }
    return &report_.add_source(file.string(), std::move(text));
  } catch (const InputError& error) {
    give_up(error);
    return nullptr;
  }
}

void GrammarReader::read_example(SourceText file) {
  const bool was_in_example = std::exchange(is_in_example_, true);
  read(file.name, file.bytes);
  is_in_example_ = was_in_example;
}

void GrammarReader::include(const fs::path& folder, const std::string& name, Location at) {
  const fs::path file = folder / name;
  if (const auto example = is_in_example_ ? find_example_file(file) : std::nullopt) {
    read_example(*example);
    return;
  }
  const fs::path identity = identity_of(file);
  if (seen_.contains(identity)) {
    report_cycle(identity, at);
    return;
  }
  try {
    if (open_.size() > kMaxIncludeDepth) {
      throw file_error({}, fmt::format("includes are nested more than {} deep", kMaxIncludeDepth));
    }
    std::error_code ignored;
    if (names_example(name) && !fs::exists(file, ignored)) {
      read_example(find_example(name));
    } else {
      read(file, load_(file));
    }
  } catch (const InputError& error) {
    report_.error(at, fmt::format("cannot include {}: {}", quote(file.string()),
                                  error.diagnostics().front().message));
    tree_.excuse_all();
  }
}

// A file that was read before is part of a cycle only if it is still open.
void GrammarReader::report_cycle(const fs::path& identity, Location at) {
  const auto first = std::ranges::find(open_, identity, &OpenFile::identity);
  if (first == open_.end()) {
    return;
  }
  std::string message = fmt::format("a cycle of includes: {}", quote(first->name.string()));
  for (auto next = first + 1; next != open_.end(); ++next) {
    message += fmt::format(" includes {}, which", quote(next->name.string()));
  }
  report_.error(at, fmt::format("{} includes {}", message, quote(first->name.string())));
}

void GrammarReader::give_up(const InputError& error) {
  for (const Diagnostic& diagnostic : error.diagnostics()) {
    report_.add(diagnostic);
  }
  tree_.excuse_all();
}

}  // namespace ffddm::syntax
