#include "src/readers/constraints/vocabulary.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <set>

#include "runtime/base/strings.hpp"
#include "runtime/base/suggest.hpp"
#include "runtime/forest/dependencies.hpp"
#include "runtime/program/additions.hpp"
#include "src/syntax/report.hpp"

namespace ffddm::constraints {
namespace {

using syntax::quote;

constexpr std::array<std::string_view, 6> kComplaints = {
    "the grammar has no word {}",        "no entry has the label {}",
    "no rule or entry has the label {}", "the grammar has no relation {}",
    "no type has the feature {}",        "the grammar has no rule {}"};

constexpr std::array kPropertyNames = {"entry", "form",     "governor", "label",
                                       "last",  "position", "relation", "type"};

/// The close names; or else all of them, if they are few.
std::string hint(std::string_view typed, const std::set<std::string_view>& names) {
  constexpr std::size_t kFew = 8;
  std::string close = syntax::did_you_mean(close_names(typed, names));
  if (!close.empty() || names.empty() || names.size() > kFew) {
    return close;
  }
  std::vector<std::string> quoted;
  std::ranges::transform(names, std::back_inserter(quoted), quote);
  return "; there " + std::string(names.size() == 1 ? "is " : "are ") + join(quoted, "and");
}

std::string dotted(const Path& path) {
  std::string text;
  for (const std::string& feature : path) {
    text.append(text.empty() ? "" : ".").append(feature);
  }
  return quote(path.empty() ? "type" : text);
}

template <typename Add>
void for_each_rule_name(const Program& program, Vocabulary::Kind kind, Add add) {
  for (const Rule& rule : program.rules) {
    const bool is_lexical = &rule >= program.rules.rows().data() + program.first_lexical_rule();
    if (kind == Vocabulary::Kind::node_label ||
        (is_lexical && kind == Vocabulary::Kind::entry_label)) {
      add(rule.label);
    } else if (kind == Vocabulary::Kind::rule) {
      add(rule.name);
    }
    const std::span<const Daughter> daughters = program.daughters[rule.daughters];
    for (std::uint32_t i = 0; i < daughters.size(); ++i) {
      if (kind == Vocabulary::Kind::form && daughters[i].is_word != 0) {
        add(daughters[i].name);
      } else if (kind == Vocabulary::Kind::relation && i != rule.head && daughters.size() > 1) {
        add(relation_of(program, rule, i));
      }
    }
  }
}

}  // namespace

const Vocabulary::Names& Vocabulary::names_of(Vocabulary::Kind kind) {
  const auto [known, is_new] = names_.try_emplace(kind);
  Names& names = known->second;
  if (!is_new) {
    return names;
  }
  const auto add = [&](SymbolId symbol) { names.emplace(program_.name(symbol), raw(symbol)); };
  for_each_rule_name(program_, kind, add);
  if (kind == Vocabulary::Kind::relation) {
    names.emplace(kRootRelation, raw(kNo<SymbolId>));
  } else if (kind == Vocabulary::Kind::feature) {
    std::ranges::for_each(program_.slots, add, &Slot::feature);
    names.insert({{"first", 0}, {"rest", 0}});
  } else if (kind != Vocabulary::Kind::rule) {
    const bool is_form = kind == Vocabulary::Kind::form;
    const std::uint32_t entries = is_form ? program_.first_pattern() : program_.entries.size();
    std::ranges::for_each(program_.entries[Range{0, entries}], add,
                          is_form ? &Entry::word : &Entry::label);
  }
  return names;
}

void Vocabulary::look_up(Vocabulary::Kind kind, const Name& name,
                         std::vector<std::int64_t>& values) {
  const Names& names = names_of(kind);
  const auto found =
      names.find(kind == Vocabulary::Kind::form ? normalize_spaces(name.text) : name.text);
  if (found != names.end()) {
    values.push_back(found->second);
    if (kind == Vocabulary::Kind::relation && name.text == kRootRelation) {
      values.push_back(raw(kNo<SymbolId>));
    }
    return;
  }
  if (kind == Vocabulary::Kind::form && program_.has_open_vocabulary()) {
    values.push_back(text_key(normalize_spaces(name.text)));
    return;
  }
  std::set<std::string_view> known;
  for (const auto& pair : names) {
    known.insert(pair.first);
  }
  if (kind == Vocabulary::Kind::feature) {
    known.insert(kPropertyNames.begin(), kPropertyNames.end());
  }
  throw Fault{name.at, fmt::format(fmt::runtime(kComplaints[static_cast<std::size_t>(kind)]),
                                   quote(name.text)) +
                           hint(name.text, known)};
}

template <typename Test>
bool Vocabulary::any_entry(const Path& path, Test test) {
  if (!entries_) {
    auto mothers = std::make_shared<Additions>();
    for (std::uint32_t rule = program_.first_lexical_rule(); rule < program_.rules.size(); ++rule) {
      mothers->entries.push_back({.base = kNo<EntryId>, .rules = {RuleId{rule}}});
    }
    entries_.emplace(with_mothers_ = with_additions(program_, std::move(mothers)));
  }
  for (std::uint32_t entry = 0; entry < program_.entries.size() + program_.lexical_rules.size();
       ++entry) {
    if (test(entries_->at(EntryId{entry}, path))) {
      return true;
    }
  }
  return false;
}

Path Vocabulary::path_of(const std::vector<Name>& features) {
  Path path;
  std::vector<std::int64_t> ignored;
  for (const Name& feature : features) {
    look_up(Vocabulary::Kind::feature, feature, ignored);
    path.push_back(feature.text);
    if (!any_entry(path, [](const PathValues& values) { return values.is_reached; })) {
      throw Fault{feature.at, fmt::format("no entry has the path {}", dotted(path))};
    }
  }
  return path;
}

std::vector<std::int64_t> Vocabulary::with_subtypes(std::string_view name) const {
  std::vector<std::int64_t> found;
  if (const std::optional<TypeId> type = types_.find(name)) {
    for (const TypeId subtype : types_.subtypes(*type)) {
      found.push_back(raw(types_[subtype].name));
    }
  }
  for (std::uint32_t symbol = 1; symbol < program_.symbols.size() && found.empty(); ++symbol) {
    if (program_.name(SymbolId{symbol}) == name) {
      found.push_back(symbol);
    }
  }
  std::ranges::sort(found);
  return found;
}

void Vocabulary::look_up_value(const Path& path, const Name& name, bool may_be,
                               std::vector<std::int64_t>& values) {
  std::vector<std::int64_t> wanted = with_subtypes(name.text);
  // A token may give any atom.
  if (!program_.patterns.empty()) {
    wanted.push_back(text_key(name.text));
    may_be = true;
  }
  std::set<std::string_view> given;
  const auto gives = [&](const PathValues& entry) {
    bool has_wanted = may_be && entry.meets(wanted);
    for (const std::int64_t symbol : entry.names) {
      has_wanted = has_wanted || std::ranges::binary_search(wanted, symbol);
      given.insert(program_.name(static_cast<SymbolId>(symbol)));
    }
    return has_wanted;
  };
  if (!any_entry(path, gives)) {
    throw Fault{name.at,
                fmt::format("no entry gives {} the value {}{}", dotted(path), quote(name.text),
                            given.empty() ? "; a constraint sees only what the lexicon says"
                                          : hint(name.text, given))};
  }
  values.insert(values.end(), wanted.begin(), wanted.end());
}

bool Vocabulary::has_structures(const Path& path) {
  return any_entry(path, [](const PathValues& values) { return values.has_structure; });
}

std::uint32_t Vocabulary::daughters_of(SymbolId rule) const {
  return std::ranges::find(program_.rules, rule, &Rule::name)->daughters.count;
}

void Vocabulary::require_heads(const Name& use) const {
  if (!has_heads(program_)) {
    throw Fault{use.at, fmt::format("words have no {}, since no rule of this grammar has a :head; "
                                    "use span(...) instead",
                                    use.text)};
  }
}

}  // namespace ffddm::constraints
