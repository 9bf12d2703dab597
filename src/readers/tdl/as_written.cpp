#include "src/readers/tdl/as_written.hpp"

#include <algorithm>
#include <string>
#include <vector>

#include "runtime/base/strings.hpp"
#include "runtime/base/unicode.hpp"
#include "src/readers/tdl/blanks.hpp"
#include "src/readers/tdl/configuration.hpp"
#include "src/readers/tdl/scanner.hpp"
#include "src/readers/tdl/statements.hpp"

namespace ffddm::tdl {
namespace {

class WrittenDefinitions {
  using Kind = syntax::Kind;

 public:
  WrittenDefinitions(const Source& source, Content content, syntax::Tree& tree, Report& report)
      : source_(source), tree_(tree), names_(tree), scanner_(source, report), contents_{content} {}

  void read(const Named& named) {
    while (scanner_.scan()) {
      next_ = 0;
      if (type() == Lexer::BEGIN) {
        contents_.push_back(content_of_environment());
      } else if (type() == Lexer::END && contents_.size() > 1) {
        contents_.pop_back();
      } else if (type() == Lexer::INCLUDE && type(1) == Lexer::STRING) {
        ++next_;
        named(included_file(std::filesystem::path(source_.file.name()).parent_path() /
                            string_text(text())),
              here(), contents_.back());
      } else if (type() != Lexer::LETTERS && type() != Lexer::END) {
        definition();
      }
    }
  }

 private:
  const Token& token(std::size_t ahead) { return *scanner_.tokens().get(next_ + ahead); }
  std::size_t type(std::size_t ahead = 0) { return token(ahead).getType(); }
  std::string_view text(std::size_t ahead = 0) { return scanner_.text(token(ahead)); }
  Location here() { return source_.at(token(0).getStartIndex()); }
  bool skip(std::size_t wanted) {
    const bool is_there = type() == wanted;
    next_ += is_there ? 1 : 0;
    return is_there;
  }

  Content content_of_environment() {
    const std::string status = fold_case(text(3));
    return fold_case(text(1)) == ":type"   ? Content::types
           : status.ends_with("lex-entry") ? Content::entries
           : status == "lex-rule"          ? Content::lexical_rules
           : status == "rule"              ? Content::rules
                                           : Content::instances;
  }

  Kind kind_of_definition() {
    switch (contents_.back()) {
      case Content::types:
        return type(1) == Lexer::ADD ? Kind::constraint : Kind::type;
      case Content::entries:
        return Kind::word;
      case Content::rules:
        return Kind::rule;
      case Content::lexical_rules:
        return Kind::lexical_rule;
      default:
        return Kind::start;
    }
  }

  // What is left over after a full stop too many becomes a form without a name.
  void definition() {
    const Location begin = here();
    if (type() == Lexer::NAME && (type(1) == Lexer::DEFINE || type(1) == Lexer::ADD)) {
      tree_.open(kind_of_definition(), begin, names_.type(text()));
      next_ += 2;
    } else {
      tree_.open(Kind::start, begin);
    }
    for (; type() != Token::EOF; ++next_) {
      if (type() == Lexer::COMMA && type(1) == Lexer::NAME) {
        ++next_;
        structure(0);
      }
      conjunction(0);
    }
    tree_.close({begin, here()});
  }

  void conjunction(std::size_t depth) {
    while (depth < syntax::kMaxDepth && term(depth + 1) && skip(Lexer::AND)) {
    }
  }

  bool term(std::size_t depth) {
    const std::size_t first = type();
    if (first == Lexer::NAME) {
      tree_.leaf(Kind::structure, here(), names_.type(text()));
    } else if (first == Lexer::TAG) {
      tree_.leaf(Kind::local_path, here(), names_.type(text().substr(1)));
    } else if (first == Lexer::STRING || first == Lexer::SYMBOL || first == Lexer::REGEX) {
      tree_.leaf(Kind::text, here());
    } else if (skip(Lexer::OPEN_STRUCTURE)) {
      structure(depth);
      return true;
    } else if (first == Lexer::OPEN_LIST || first == Lexer::OPEN_DIFF_LIST) {
      list(depth);
      return true;
    } else {
      return false;
    }
    ++next_;
    return true;
  }

  /// After its bracket.
  void structure(std::size_t depth) {
    tree_.open(Kind::structure, here());
    // A comma may be missing.
    while (skip(Lexer::COMMA) || type() == Lexer::NAME) {
      if (type() == Lexer::NAME) {
        pair(depth);
      }
    }
    skip(Lexer::CLOSE_STRUCTURE);
    tree_.close();
  }

  void pair(std::size_t depth) {
    tree_.open(Kind::pair, here(), names_.feature(text()));
    ++next_;
    if (skip(Lexer::DOT) && type() == Lexer::NAME && depth < syntax::kMaxDepth) {
      tree_.open(Kind::structure, here());
      pair(depth + 1);
      tree_.close();
    } else {
      conjunction(depth);
    }
    tree_.close();
  }

  void list(std::size_t depth) {
    const std::size_t bracket = type();
    tree_.open(bracket == Lexer::OPEN_LIST ? Kind::list : Kind::connective, here());
    ++next_;
    for (Kind part = Kind::all_of; type() != bracket + 1;) {
      tree_.open(part, here());
      conjunction(depth);
      tree_.close();
      skip(Lexer::ELLIPSIS);
      part = skip(Lexer::DOT) ? Kind::tail : Kind::all_of;
      if (part != Kind::tail && !skip(Lexer::COMMA)) {
        break;
      }
    }
    skip(bracket + 1);
    tree_.close();
  }

  const Source& source_;
  syntax::Tree& tree_;
  Names names_;
  Scanner scanner_;
  std::vector<Content> contents_;
  std::size_t next_ = 0;
};

/// A leaf for each name from `offset` up to `end`.
void add_written_names(const Source& source, std::size_t offset, std::size_t end, syntax::Kind kind,
                       syntax::Tree& tree) {
  const std::string_view text = std::string_view(source.file.text()).substr(0, end);
  Names names(tree);
  while (offset < text.size()) {
    const std::string_view name = text.substr(offset, end_of_name(text, offset) - offset);
    if (!name.empty()) {
      tree.leaf(kind, source.at(offset),
                kind == syntax::Kind::feature ? names.feature(name) : names.type(name));
    }
    offset += name.size();
    if (offset < text.size()) {
      next_code_point(text, offset);
    }
  }
}

syntax::Kind kind_of_values(std::string_view setting) {
  const auto has = [&](std::initializer_list<std::string_view> parts) {
    return std::ranges::any_of(
        parts, [&](std::string_view part) { return setting.find(part) != std::string_view::npos; });
  };
  return has({"-path", "deleted-", "restrictor", "dependencies", "icons-"}) ? syntax::Kind::feature
         : has({"-type"})                                 ? syntax::Kind::structure
         : has({"-root", "-only-rules", "-active-rules"}) ? syntax::Kind::relation
                                                          : syntax::Kind::text;
}

void read_written_settings(const Source& source, syntax::Tree& tree, Report& report,
                           const Named& named) {
  const auto open = [&](const std::filesystem::path& file) -> const Source* {
    named(file, source.at(source.file.text().size()), Content::settings);
    return nullptr;
  };
  Configuration configuration(source, open, report);
  const auto name_all = [&](const std::vector<Configuration::File>& files, Content content) {
    for (const Configuration::File& file : files) {
      named(content == Content::property_mapping ? file.path : included_file(file.path), file.at,
            content);
    }
  };
  name_all(configuration.files("grammar-top"), Content::types);
  name_all(configuration.type_files(), Content::types);
  for (const char* setting : {"parse-node-labels", "idiom-rules", "generation-trigger-rules"}) {
    name_all(configuration.files(setting), Content::instances);
  }
  name_all(configuration.files("variable-property-mapping"), Content::property_mapping);

  const std::string_view text = source.file.text();
  for (const Configuration::Word& name : configuration.names()) {
    const syntax::Kind kind = kind_of_values(name.text);
    tree.open(syntax::Kind::setting, name.at, tree.intern(name.text));
    std::size_t end = end_of_name(text, raw(name.at) - raw(source.start));
    for (const Configuration::Word& word : configuration.words(name.text)) {
      const std::size_t begin = raw(word.at) - raw(source.start);
      end = text[begin] == '"' ? skip_past("\"", text, begin + 1) : begin + word.text.size();
      if (kind != syntax::Kind::text || end_of_name(text, begin) == end) {
        add_written_names(source, begin, end, kind, tree);
      }
    }
    tree.close({name.at, source.at(end)});
  }
}

/// The grammar's own names are those to the left of each line's sign: features if it is a colon.
void read_written_mapping(const Source& source, syntax::Tree& tree) {
  const std::string_view text = source.file.text();
  tree.open(syntax::Kind::setting, source.start);
  for (const std::string_view line : split_at('\n', text)) {
    const std::size_t sign = line.find_first_of(";:<>=");
    if (sign != std::string_view::npos && line[sign] != ';') {
      const auto begin = static_cast<std::size_t>(line.data() - text.data());
      add_written_names(source, begin, begin + sign,
                        line[sign] == ':' ? syntax::Kind::feature : syntax::Kind::structure, tree);
    }
  }
  tree.close({source.start, source.at(text.size())});
}

}  // namespace

void read_as_written(const Source& source, Content content, syntax::Tree& tree, Report& report,
                     const Named& named) {
  if (content == Content::settings) {
    read_written_settings(source, tree, report, named);
  } else if (content == Content::property_mapping) {
    read_written_mapping(source, tree);
  } else {
    WrittenDefinitions(source, content, tree, report).read(named);
  }
}

}  // namespace ffddm::tdl
