#include "src/readers/tdl/mapping_writer.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <optional>
#include <set>
#include <utility>

#include "runtime/base/regex.hpp"
#include "runtime/base/strings.hpp"
#include "runtime/program/mapping_rules.hpp"
#include "runtime/program/reserved.hpp"
#include "src/readers/tdl/token_settings.hpp"

namespace ffddm::tdl {
namespace {

bool is_pattern(std::string_view text) {
  return text.size() > 1 && text.starts_with('^') && text.ends_with('$');
}

/// A bad pattern is left for the check of the settings.
bool has_group(std::string_view text, std::uint32_t group) {
  try {
    return is_pattern(text) && group <= Regex(text).group_count();
  } catch (const BadRegex&) {
    return true;
  }
}

class MappingWriter {
 public:
  MappingWriter(const Grammar& grammar, Types& types, const Lists& lists,
                Configuration& configuration, Names& names, ValueWriter& values, syntax::Tree& tree,
                Report& report)
      : grammar_(grammar),
        lists_(lists),
        names_(names),
        values_(values),
        tree_(tree),
        report_(report),
        graph_(grammar, types, names) {
    const auto path_of = [&](std::string_view part, std::string_view otherwise) {
      Path path;
      for (const auto& word : configuration.words(fmt::format("lattice-mapping-{}-path", part))) {
        path.push_back(names.feature(word.text));
      }
      return path.empty() ? Path{names.feature(otherwise)} : path;
    };
    lists_of_items_ = {path_of("context", "+CONTEXT"), path_of("input", "+INPUT"),
                       path_of("output", "+OUTPUT")};
    position_ = path_of("position", "+POSITION");
    jump_ = path_of("jump", "+JUMP");
  }

  /// The macro has all that the rule inherits, since its types may have patterns too.
  void write(const Definition& rule) {
    graph_.load(rule);
    graph_.add_inherited(Graph::kRoot);
    find_items();
    rows_.assign(1, {rule.status == Status::token_rule ? setting::kMapTokens : setting::kMapWords,
                     rule.at(),
                     {{std::string(names_.text(rule.name)), rule.at()}}});
    for (const Variable& item : items_) {
      rows_.front().values.push_back({std::string(names_.text(item.name)), rule.at()});
    }
    if (items_.empty() || items_.size() > kMaxMappingItems) {
      throw IllFormed{rule.at(), fmt::format("the mapping rule {} must have from 1 to {} items",
                                             names_.quoted(rule.name), kMaxMappingItems)};
    }
    const Configuration::Word position = string_at(inherit_along(Graph::kRoot, position_));
    if (!can_be_placed(rule, position)) {
      return;
    }
    if (!position.text.empty()) {
      rows_.push_back({setting::kMapPosition, position.at, {position}});
    }
    add_jump();
    add_patterns_and_texts();

    tree_.open(syntax::Kind::macro, rule.at(),
               tree_.intern(std::string(reserved::kMappingPrefix).append(names_.text(rule.name))));
    for (const Variable& item : items_) {
      tree_.leaf(syntax::Kind::variable, rule.at(), item.name);
    }
    values_.write(graph_, items_, rule.at());
    tree_.close();
    write_settings(rows_, tree_);
  }

 private:
  using Path = std::vector<NameId>;
  using Variable = ValueWriter::Variable;

  /// With what the types on the way say. kNone if nothing says that it is there.
  Graph::Id inherit_along(Graph::Id value, std::span<const NameId> path) {
    for (auto feature = path.begin(); feature != path.end() && value != Graph::kNone; ++feature) {
      if (value = graph_.filler(value, *feature); value != Graph::kNone) {
        graph_.add_inherited(value);
      }
    }
    return value;
  }

  /// A list that is left open has just the items that are known.
  void find_items() {
    items_.clear();
    for (std::size_t kind = 0; kind < lists_of_items_.size(); ++kind) {
      Graph::Id cell = inherit_along(Graph::kRoot, lists_of_items_[kind]);
      for (std::size_t number = 1;
           cell != Graph::kNone && graph_.filler(cell, lists_.first) != Graph::kNone &&
           number <= kMaxMappingItems + 1;
           ++number, cell = inherit_along(cell, {&lists_.rest, 1})) {
        items_.push_back({graph_.filler(cell, lists_.first),
                          tree_.intern(fmt::format("{}{}", "CIO"[kind], number))});
      }
    }
  }

  [[nodiscard]] Configuration::Word string_at(Graph::Id value) const {
    return value == Graph::kNone || graph_[value].string == kNo<NameId>
               ? Configuration::Word()
               : Configuration::Word{std::string(names_.text(graph_[value].string)),
                                     graph_[value].at};
  }

  /// ACE and PET both load a grammar with a rule that cannot be. Malformed positions are left for
  /// the check of the settings.
  bool can_be_placed(const Definition& rule, const Configuration::Word& position) {
    std::vector<std::string_view> items;
    std::ranges::transform(items_, std::back_inserter(items),
                           [&](const Variable& item) { return names_.text(item.name); });
    try {
      place_items(items, position.text);
    } catch (const ImpossiblePlacement& fault) {
      report_.warning(position.text.empty() ? rule.at() : position.at,
                      fmt::format("{} is left out: {}", names_.quoted(rule.name), fault.what()));
      return false;
    } catch (const BadPlacement&) {
      return true;
    }
    return true;
  }

  void add_jump() {
    if (auto name = string_at(inherit_along(Graph::kRoot, jump_)); !name.text.empty()) {
      const auto& by_key = grammar_.instances.mappings_by_key;
      if (const auto target = by_key.find(names_.type(name.text)); target != by_key.end()) {
        name.text = names_.text(grammar_.instances.all[target->second].name);
      }
      rows_.push_back({setting::kMapJump, name.at, {name}});
    }
  }

  /// Calls `visit(value, item, path)` once for each string in the outputs, or in the other items,
  /// with the first way that leads to it.
  template <typename Visit>
  void for_each_string(bool in_outputs, Visit visit) {
    std::set<Graph::Id> seen;
    for (const Variable& item : items_) {
      if (names_.text(item.name).starts_with('O') != in_outputs) {
        continue;
      }
      std::vector<std::pair<Graph::Id, Path>> agenda{{graph_.resolve(item.value), {}}};
      for (std::size_t next = 0; next < agenda.size(); ++next) {
        const auto [value, path] = std::move(agenda[next]);
        if (!seen.insert(value).second) {
          continue;
        }
        if (graph_[value].string != kNo<NameId> && !path.empty()) {
          visit(value, names_.text(item.name), dotted(path, names_));
        }
        graph_.for_each_arc(value, [&, &above = path](const Graph::Arc& arc) {
          agenda.emplace_back(arc.filler, above).second.push_back(arc.feature);
        });
      }
    }
  }

  /// Both become strings of which nothing is known.
  void add_patterns_and_texts() {
    patterns_.clear();
    std::vector<Graph::Id> emptied;
    for_each_string(false, [&](Graph::Id value, std::string_view item, const std::string& path) {
      if (is_pattern(string_at(value).text)) {
        add_pattern(value, item, path);
        emptied.push_back(value);
      }
    });
    for_each_string(true, [&](Graph::Id value, std::string_view item, const std::string& path) {
      if (const Configuration::Word text = string_at(value);
          !is_pattern(text.text) && text.text.find("${") != std::string::npos &&
          add_text(text, item, path)) {
        emptied.push_back(value);
      }
    });
    std::ranges::for_each(emptied, [&](Graph::Id value) { graph_.forget_string(value); });
  }

  void add_pattern(Graph::Id value, std::string_view item, const std::string& path) {
    const auto [text, at] = string_at(value);
    if (patterns_.emplace(item, path).second) {
      rows_.push_back(
          {setting::kMapMatch,
           at,
           {{std::string(item), at}, {path, at}, {text.substr(1, text.size() - 2), at}}});
    }
  }

  /// A reference may come to a pattern by any path. False if it comes to none.
  bool add_pattern_for(const TextPart& part) {
    const auto item = std::ranges::find(items_, tree_.intern(part.item), &Variable::name);
    Graph::Id value =
        item == items_.end() || part.item.starts_with('O') ? Graph::kNone : item->value;
    Path path;
    for (const std::string_view feature : split_at('.', part.path)) {
      path.push_back(names_.feature(feature));
      value = value == Graph::kNone ? value : graph_.filler(value, path.back());
    }
    const bool has_pattern = has_group(string_at(value).text, part.group);
    if (has_pattern) {
      add_pattern(value, part.item, dotted(path, names_));
    }
    return has_pattern;
  }

  /// False if it stays as it is written.
  bool add_text(const Configuration::Word& text, std::string_view item, const std::string& path) {
    const std::optional<std::vector<TextPart>> parts = read_text_parts(text.text);
    if (!parts || !std::all_of(parts->begin(), parts->end() - 1,
                               [&](const TextPart& part) { return add_pattern_for(part); })) {
      report_.warning(text.at,
                      "this string refers to no group of a pattern in the rule's input or context, "
                      "so it is taken as it is written");
      return false;
    }
    rows_.push_back(
        {setting::kMapText, text.at, {{std::string(item), text.at}, {path, text.at}, text}});
    return true;
  }

  const Grammar& grammar_;
  const Lists& lists_;
  Names& names_;
  ValueWriter& values_;
  syntax::Tree& tree_;
  Report& report_;
  Graph graph_;
  /// The context, the input and the output.
  std::array<Path, 3> lists_of_items_;
  Path position_;
  Path jump_;

  // For the rule at hand.
  std::vector<Variable> items_;
  std::vector<Setting> rows_;
  /// The items and paths that have a row for their pattern.
  std::set<std::pair<std::string, std::string>> patterns_;
};

}  // namespace

void write_mapping_rules(const Grammar& grammar, Types& types, const Lists& lists,
                         Configuration& configuration, bool maps_tokens, Names& names,
                         ValueWriter& values, syntax::Tree& tree, Report& report) {
  std::optional<MappingWriter> writer;
  bool has_warned = false;
  for (const Definition& rule : grammar.instances.all) {
    if (!is_mapping(rule.status) || report.is_full()) {
      continue;
    }
    if (rule.status == Status::token_rule && !maps_tokens) {
      if (!std::exchange(has_warned, true)) {
        report.warning(rule.at(),
                       "token mapping rules such as this are ignored, as the "
                       "configuration lacks 'token-mapping := enabled.'");
      }
      continue;
    }
    try {
      (writer ? *writer
              : writer.emplace(grammar, types, lists, configuration, names, values, tree, report))
          .write(rule);
    } catch (const IllFormed& fault) {
      report.error(fault.at, fault.message, fault.notes);
    }
  }
}

}  // namespace ffddm::tdl
