#include "src/readers/nltk/productions.hpp"

#include <fmt/format.h>
#include <tsl/robin_set.h>

#include <algorithm>
#include <iterator>
#include <map>
#include <utility>

#include "runtime/program/weight.hpp"
#include "src/readers/nltk/line_parser.hpp"
#include "src/readers/nltk/literals.hpp"

namespace ffddm::nltk {
namespace {

using syntax::quote;

/// Each alternative has a copy of the mother. One line may make this many values so.
constexpr std::size_t kMaxCopiedValues = 20'000'000;

/// Puts the parts of each term of this form in its place.
void flatten(std::vector<Value>& values, Form form) {
  std::vector<Value> flat;
  for (Value& value : values) {
    if (value.form == form) {
      std::ranges::move(value.parts, std::back_inserter(flat));
    } else {
      flat.push_back(std::move(value));
    }
  }
  values = std::move(flat);
}

class Reader {
 public:
  Reader(const syntax::Source& source, Style style, Dialect dialect, Grammar& grammar,
         syntax::Report& report)
      : lines_(source), parser_(style), dialect_(dialect), grammar_(grammar), report_(report) {}

  bool read() {
    bool is_sound = true;
    while (!(report_.is_full() && report_.has_errors()) && lines_.advance()) {
      try {
        tag_count_ = 0;
        const Parser::LineContext& line = parser_.parse(lines_.text());
        line.directive != nullptr ? set_start(line) : add_productions(line);
      } catch (const Fault& fault) {
        report_.error(lines_.at(fault.offset), fault.message);
        is_sound = false;
      }
    }
    return is_sound;
  }

 private:
  struct Tag {
    NameId variable;
    bool is_complete = false;
    bool is_used = false;
  };

  [[noreturn]] static void fail(const Token* token, std::string message) {
    throw Fault{token->getStartIndex(), std::move(message)};
  }
  [[nodiscard]] Location at(const Token* token) const { return lines_.at(token->getStartIndex()); }
  Value leaf(Kind kind, const Token* token, std::string_view name) {
    return {kind, at(token), grammar_.tree.intern(name)};
  }

  void set_start(const Parser::LineContext& line) {
    Value start = nonterminal(*line.mother);
    if (grammar_.start && grammar_.text_of(*grammar_.start) != grammar_.text_of(start)) {
      report_.warning(grammar_.start->at, "this %start has no effect, as only the last one counts",
                      {{start.at, "a later one is here"}});
    }
    grammar_.start = std::move(start);
    grammar_.start_comment += lines_.comment();
  }

  void add_productions(const Parser::LineContext& line) {
    const Value mother = nonterminal(*line.mother);
    const std::size_t mother_tags = tag_count_;
    std::size_t size = 0;
    for_each_value(mother, [&](const Value&) { ++size; });
    std::vector<Production> alternatives{{.mother = mother, .comment = lines_.comment()}};
    for (const auto* symbol : line.symbols) {
      if (symbol->asCategory != nullptr) {
        alternatives.back().daughters.push_back(nonterminal(*symbol->asCategory));
      } else if (symbol->start->getType() == Lexer::PROBABILITY) {
        set_probability(alternatives.back(), symbol->start);
      } else if (const std::string_view word = parser_.text(symbol->start); word != "|") {
        alternatives.back().daughters.push_back(
            leaf(Kind::string, symbol->start, word.substr(1, word.size() - 2)));
      } else if (alternatives.size() * size <= kMaxCopiedValues) {
        alternatives.push_back({mother});
        tag_count_ = mother_tags;
      } else {
        fail(symbol->start, "this production has too many alternatives for so large a category");
      }
    }
    // An expression is hard to read once it is a structure.
    if (std::exchange(has_expression_, false)) {
      std::string& comment = alternatives.front().comment;
      comment.append(comment.empty() ? "" : "\n").append(lines_.text());
    }
    std::ranges::move(alternatives, std::back_inserter(grammar_.productions));
  }

  void set_probability(Production& production, const Token* token) {
    const std::string_view text = parser_.text(token);
    if (production.probability) {
      fail(token, "this alternative has a probability already; is a '|' missing?");
    }
    production.probability = read_real(text.substr(1, text.size() - 2));
    if (production.probability.value_or(2) > 1) {
      fail(token, "expected a probability: a number from 0 to 1");
    }
  }

  /// Its category comes first.
  Value nonterminal(const Parser::CategoryContext& context) {
    tags_.clear();
    Value value = structure(context.start, context.body, context.slash);
    const auto category = std::ranges::find(value.parts, grammar_.type_feature, &Value::feature);
    if (category == value.parts.end() ||
        (category->kind != Kind::string && !category->is_variable())) {
      fail(context.start,
           "a category needs a name directly before its '[', as in NP[NUM=sg]; NLTK's parsers "
           "cannot use one without");
    }
    std::rotate(value.parts.begin(), category, category + 1);
    if (!tags_.empty()) {
      drop_unused_tags(value);
    }
    return value;
  }

  void drop_unused_tags(Value& whole) const {
    tsl::robin_set<NameId> used;
    for (const auto& [number, tag] : tags_) {
      if (tag.is_used) {
        used.insert(tag.variable);
      }
    }
    for_each_value(whole, [&](Value& value) {
      if (value.is_tagged() && !used.contains(value.name)) {
        value.name = kNo<NameId>;
      }
    });
  }

  /// The number in the last parentheses of a token.
  [[nodiscard]] std::string tag_number(const Token* token) const {
    const std::string_view text = parser_.text(token);
    return std::string(text.substr(text.rfind('('), text.rfind(')') + 1 - text.rfind('(')));
  }

  Tag& declare_tag(const Token* token) {
    const NameId variable = grammar_.tree.intern(fmt::format("#{}", ++tag_count_));
    const auto [entry, is_new] = tags_.try_emplace(tag_number(token), Tag{variable});
    if (!is_new) {
      fail(token, fmt::format("the tag {} is given twice in this category", entry->first));
    }
    return entry->second;
  }

  Value reference(const Token* token) {
    const auto entry = tags_.find(tag_number(token));
    if (entry == tags_.end()) {
      fail(token, fmt::format("no structure before this one, in the same category, has the tag {}",
                              tag_number(token)));
    }
    if (!entry->second.is_complete) {
      fail(token, "cyclic structures are not supported: this refers to a structure that it is in");
    }
    entry->second.is_used = true;
    return {Kind::variable, at(token), entry->second.variable};
  }

  /// `opening` is `(1)NP[`, or any part of that.
  Value structure(const Token* opening, const Parser::ItemsContext* body,
                  const Parser::CategoryContext* slash) {
    std::string_view name = parser_.text(opening);
    name.remove_suffix(body != nullptr ? 1 : 0);
    Value whole{Kind::structure, at(opening)};
    Tag* tag = name.starts_with('(') ? &declare_tag(opening) : nullptr;
    if (tag != nullptr) {
      whole.name = tag->variable;
      name = trim(name.substr(name.find(')') + 1));
    }
    if (!name.empty()) {
      add_part(whole, grammar_.type_feature, category_name(opening, name));
    }
    if (body != nullptr && name.empty() && !body->all.empty() && !is_feature(*body->all.front())) {
      add_list_items(whole, *body);
    } else if (body != nullptr) {
      add_features(whole, *body);
    }
    if (slash != nullptr) {
      if (whole.kind == Kind::list || whole.find(grammar_.slash_feature) != nullptr) {
        fail(slash->start, "only a structure without a *slash* can be followed by '/'");
      }
      add_part(whole, grammar_.slash_feature, structure(slash->start, slash->body, slash->slash));
    }
    if (tag != nullptr) {
      tag->is_complete = true;
    }
    return whole;
  }

  Value category_name(const Token* token, std::string_view name) {
    return name.starts_with('?') ? leaf(Kind::variable, token, name.substr(1))
                                 : leaf(Kind::string, token, name);
  }

  static void add_part(Value& whole, NameId feature, Value part) {
    part.feature = feature;
    whole.parts.push_back(std::move(part));
  }

  /// Even `-3` is one, if no list has begun.
  [[nodiscard]] bool is_feature(const Parser::ItemContext& item) const {
    const std::size_t type = item.start->getType();
    return type == Lexer::ASSIGN || type == Lexer::SHARE || type == Lexer::FLAG ||
           (type == Lexer::INTEGER && parser_.text(item.start).starts_with('-'));
  }

  void add_list_items(Value& list, const Parser::ItemsContext& body) {
    list.kind = Kind::list;
    for (const auto* item : body.all) {
      if (is_feature(*item) && item->start->getType() != Lexer::INTEGER) {
        fail(item->start, "a feature cannot follow a value that has no feature; write F=value");
      }
      add_part(list, grammar_.tree.intern(std::to_string(list.parts.size())),
               item->filler != nullptr ? value(*item->filler) : reference(item->start));
    }
  }

  void add_features(Value& whole, const Parser::ItemsContext& body) {
    tsl::robin_set<NameId> seen;
    seen.reserve(body.all.size() + 1);
    if (!whole.parts.empty()) {
      seen.insert(grammar_.type_feature);
    }
    whole.parts.reserve(body.all.size() + 1);
    for (const auto* item : body.all) {
      if (!is_feature(*item)) {
        fail(item->start, fmt::format("expected a feature such as NUM=sg or +AUX, but found {}",
                                      quote(parser_.text(item->start))));
      }
      const NameId feature = feature_name(item->start);
      if (!seen.insert(feature).second) {
        fail(item->start, fmt::format("feature {} is given twice in this structure",
                                      quote(grammar_.tree.text(feature))));
      }
      add_part(whole, feature, feature_value(*item, feature));
    }
  }

  NameId feature_name(const Token* token) {
    std::string_view name = parser_.text(token);
    if (name.starts_with('+') || name.starts_with('-')) {
      if (token->getType() == Lexer::ASSIGN || token->getType() == Lexer::SHARE) {
        fail(token, "a feature with + or - has its value already");
      }
      name.remove_prefix(1);
    }
    name = trim(name.substr(0, name.find_first_of("=-")));
    if (name.starts_with('*') && name.ends_with('*') && name != "*type*" && name != "*slash*") {
      fail(token, fmt::format("unknown special feature {}; there are only *type* and *slash*",
                              quote(name)));
    }
    return grammar_.tree.intern(name);
  }

  Value feature_value(const Parser::ItemContext& item, NameId feature) {
    if (item.start->getType() == Lexer::SHARE) {
      return reference(item.start);
    }
    if (item.start->getType() != Lexer::ASSIGN) {
      return grammar_.boolean(parser_.text(item.start).starts_with('+'), at(item.start));
    }
    const Token* first = item.filler->start;
    if (feature != grammar_.slash_feature || first->getType() == Lexer::OPEN) {
      return value(*item.filler);
    }
    if (first->getType() != Lexer::SYMBOL && first->getType() != Lexer::VARIABLE) {
      fail(first, "the value of *slash* must be a category");
    }
    return structure(first, nullptr, nullptr);
  }

  Value value(const Parser::ValueContext& context) {
    const Token* token = context.start;
    const std::string_view text = parser_.text(token);
    switch (token->getType()) {
      case Lexer::INTEGER:
        return leaf(Kind::integer, token, read_integer(text));
      case Lexer::VARIABLE:
        return leaf(Kind::variable, token, text.substr(1));
      case Lexer::STRING:
        return leaf(Kind::string, token, read_string(text, token->getStartIndex()));
      case Lexer::SYMBOL:
        return text == "True" || text == "False"
                   ? grammar_.boolean(text == "True", at(token))
                   : leaf(text == "None" ? Kind::none : Kind::string, token, text);
      case Lexer::EXPRESSION:
        has_expression_ = true;
        return read_expression(text.substr(1, text.size() - 2), dialect_, lines_, grammar_.tree);
      case Lexer::OPEN:
        return structure(token, context.body, context.slash);
      case Lexer::OPEN_TUPLE:
        return sequence(context, Form::tuple, Form::concatenation);
      default:
        return sequence(context, Form::set, Form::set_union);
    }
  }

  /// One `+` makes a sum of all the operands. It is carried out at once if none is a variable.
  Value sequence(const Parser::ValueContext& context, Form plain, Form sum) {
    Value whole{.kind = Kind::term, .at = at(context.start), .form = plain};
    if (context.operands == nullptr) {
      return whole;
    }
    for (const auto* operand : context.operands->all) {
      whole.parts.push_back(value(*operand));
    }
    if (std::ranges::any_of(context.operands->signs,
                            [](const Token* sign) { return sign->getType() == Lexer::PLUS; })) {
      flatten(whole.parts, sum);
      if (std::ranges::none_of(whole.parts, &Value::is_variable)) {
        flatten(whole.parts, plain);
      } else if (whole.parts.size() == 1) {
        return std::move(whole.parts.front());
      } else {
        whole.form = sum;
      }
    }
    if (plain == Form::set) {
      grammar_.sort_without_repeats(whole.parts);
    }
    return whole;
  }

  Lines lines_;
  LineParser parser_;
  Dialect dialect_;
  Grammar& grammar_;
  syntax::Report& report_;
  /// Those of the current category, by their spelling. They are numbered through the production.
  std::map<std::string, Tag> tags_;
  std::size_t tag_count_ = 0;
  bool has_expression_ = false;
};

}  // namespace

bool read_productions(const syntax::Source& source, Style style, Dialect dialect, Grammar& grammar,
                      syntax::Report& report) {
  return Reader(source, style, dialect, grammar, report).read();
}

}  // namespace ffddm::nltk
