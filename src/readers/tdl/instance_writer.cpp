#include "src/readers/tdl/instance_writer.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>
#include <utility>

#include "runtime/base/suggest.hpp"
#include "runtime/base/unicode.hpp"
#include "runtime/program/reserved.hpp"
#include "runtime/program/settings.hpp"
#include "src/readers/tdl/affixes.hpp"
#include "src/readers/tdl/token_settings.hpp"

namespace ffddm::tdl {
namespace {

bool is_lexical(const Definition& rule) {
  return rule.status == Status::lexical_rule || !rule.affixes.empty();
}

class InstanceWriter {
 public:
  InstanceWriter(const Grammar& grammar, Types& types, const Lists& lists,
                 Configuration& configuration, Names& names, ValueWriter& values,
                 syntax::Tree& tree, Report& report)
      : grammar_(grammar),
        types_(types),
        lists_(lists),
        configuration_(configuration),
        names_(names),
        values_(values),
        tree_(tree),
        report_(report),
        graph_(grammar, types, names),
        whole_(grammar, types, names),
        orth_path_(path_of("orth-path", "STEM")),
        label_path_(path_of("label-path", "LNAME")),
        arguments_(names.feature("ARGS")) {
    for (const Configuration::Word& word : configuration.words("deleted-daughters")) {
      const NameId feature = names.feature(word.text);
      if (types.feature(feature) != nullptr && std::ranges::count(deleted_, feature) == 0) {
        deleted_.push_back(feature);
      }
    }
  }

  void write() {
    for (const LetterSet& set : used_letter_sets(grammar_, report_)) {
      tree_.open(Kind::letters, set.at, tree_.intern(set.name));
      tree_.leaf(Kind::text, set.at, tree_.intern(set.letters));
      tree_.close();
    }
    for (const Definition& instance : grammar_.instances.all) {
      if (report_.is_full()) {
        return;
      }
      if (instance.status == Status::generic_entry || is_mapping(instance.status)) {
        continue;
      }
      try {
        write(instance);
      } catch (const IllFormed& fault) {
        report_.error(fault.at, fault.message, fault.notes);
      }
    }
    write_rules_over_phrases();
    write_roots();
  }

 private:
  using Kind = syntax::Kind;
  using Path = std::vector<NameId>;
  using Variable = ValueWriter::Variable;

  /// A lexical rule without affixes.
  struct PlainRule {
    const Definition* definition;
    Type daughter;
  };

  Path path_of(std::string_view setting, std::string_view otherwise) {
    Path path;
    for (const Configuration::Word& word : configuration_.words(setting)) {
      path.push_back(names_.feature(word.text));
      if (types_.feature(path.back()) == nullptr) {
        report_.warning(word.at, "the grammar has no feature " + names_.quoted(path.back()));
      }
    }
    return path.empty() ? Path{names_.feature(otherwise)} : path;
  }

  /// Whatever may throw comes before the form is opened.
  void write(const Definition& instance) {
    graph_.load(instance);
    if (instance.status == Status::entry) {
      write_entry(instance);
    } else if (instance.status != Status::instance) {
      write_rule(instance, is_lexical(instance) ? Kind::lexical_rule : Kind::rule);
    } else if (const Graph::Id label = at_path(graph_, label_path_, false);
               label != Graph::kNone && graph_[label].string != kNo<NameId>) {
      write_label(instance, graph_[label].string);
    } else {
      tree_.open(Kind::macro, instance.at(), root_macro(instance));
      write_variables_and_body(std::array{Variable{Graph::kRoot, tree_.intern("x")}}, instance);
    }
  }

  void write_variables_and_body(std::span<const Variable> variables, const Definition& instance) {
    tree_.leaf(Kind::variable, instance.at(), variables.front().name);
    values_.write(graph_, variables, instance.at());
    tree_.close();
  }

  NameId root_macro(const Definition& instance) {
    return tree_.intern(std::string(reserved::kRootPrefix).append(names_.text(instance.name)));
  }

  /// With `inherits`, each value on the way gets what its types say.
  static Graph::Id at_path(Graph& graph, std::span<const NameId> path, bool inherits,
                           Graph::Id value = Graph::kRoot) {
    for (const NameId feature : path) {
      if (inherits) {
        graph.add_inherited(value);
      }
      if (value = graph.filler(value, feature); value == Graph::kNone) {
        break;
      }
    }
    return value;
  }

  /// The items of the list or difference list at a path; nothing unless it is known to end.
  std::optional<std::vector<Graph::Id>> items_at(Graph& graph, std::span<const NameId> path,
                                                 bool inherits) {
    const Graph::Id holder = at_path(graph, path.first(path.size() - 1), inherits);
    const std::optional<Type> null = types_.find(lists_.null);
    std::vector<Graph::Id> items;
    for (Graph::Id cell = holder == Graph::kNone ? holder
                                                 : at_path(graph, path.last(1), inherits, holder);
         cell != Graph::kNone && items.size() <= kMaxArity;
         cell = graph.filler(cell, lists_.rest)) {
      if (inherits) {
        graph.add_inherited(cell);
      }
      if ((null && types_.is_below(graph[cell].type, *null)) ||
          graph.resolve(cell) == graph.filler(holder, lists_.last)) {
        return items;
      }
      items.push_back(graph.filler(cell, lists_.first));
    }
    return std::nullopt;
  }

  /// Runs `look` on the instance with what it inherits. A clash there is the instance's fault.
  template <typename Look>
  auto with_inherited(const Definition& instance, Look look) {
    whole_.load(instance);
    try {
      return look();
    } catch (const IllFormed& fault) {
      IllFormed own{
          instance.at(),
          fmt::format("{} is ill-formed: {}", names_.quoted(instance.name), fault.message),
          {{fault.at, "that value is written here"}}};
      own.notes.insert(own.notes.end(), fault.notes.begin(), fault.notes.end());
      throw IllFormed(std::move(own));
    }
  }

  /// Empty unless the graph has one or more strings there.
  std::vector<std::string_view> strings_in(Graph& graph, bool inherits) {
    std::vector<std::string_view> strings;
    const Graph::Id value = at_path(graph, orth_path_, inherits);
    for (const Graph::Id item :
         value != Graph::kNone && graph[value].string != kNo<NameId>
             ? std::vector{value}
             : items_at(graph, orth_path_, inherits).value_or(std::vector<Graph::Id>())) {
      if (item == Graph::kNone || graph[item].string == kNo<NameId>) {
        return {};
      }
      strings.push_back(names_.text(graph[item].string));
    }
    return strings;
  }

  void write_entry(const Definition& entry) {
    std::vector<std::string_view> strings = strings_in(graph_, false);
    if (strings.empty()) {
      strings = with_inherited(entry, [&] { return strings_in(whole_, true); });
    }
    if (strings.empty()) {
      report_.warning(entry.at(),
                      fmt::format("the entry {} is left out, as it has no list of strings at {}",
                                  names_.quoted(entry.name), dotted(orth_path_, names_)));
      return;
    }
    std::string spelling;
    for (const std::string_view string : strings) {
      if (string.empty() || trim(string) != string) {
        report_.warning(entry.at(), fmt::format("the entry {} is left out, as no token is \"{}\"",
                                                names_.quoted(entry.name), printable(string)));
        return;
      }
      spelling.append(spelling.empty() ? "" : " ").append(lower_case(string));
    }
    // ACE takes the escape for a backslash as it is written, where the specification does not.
    std::string as_written;
    for (const char byte : spelling) {
      as_written.append(byte == '\\' ? 2 : 1, byte);
    }
    for (const std::string& word : std::set{spelling, as_written}) {
      tree_.open(Kind::word, entry.at(), tree_.intern(word));
      write_variables_and_body(std::array{Variable{Graph::kRoot, entry.name}}, entry);
    }
  }

  /// The daughter that a feature for the head leads to, or the number of daughters.
  std::size_t head_among(std::span<const Graph::Id> daughters) {
    for (const std::string_view feature : {"HEAD-DTR", "HD-DTR"}) {
      const Graph::Id head = whole_.filler(Graph::kRoot, names_.feature(feature));
      for (std::size_t i = 0; head != Graph::kNone && i < daughters.size(); ++i) {
        if (daughters[i] != Graph::kNone && whole_.resolve(daughters[i]) == head) {
          return i;
        }
      }
    }
    return daughters.size();
  }

  /// A lexical rule has one, so it need not say where the list ends.
  std::optional<std::vector<Graph::Id>> daughters_of(const Definition& rule) {
    const Graph::Id first = at_path(whole_, std::array{arguments_, lists_.first}, true);
    if (is_lexical(rule) && first != Graph::kNone &&
        at_path(whole_, std::array{arguments_, lists_.rest, lists_.first}, true) == Graph::kNone) {
      return std::vector{first};
    }
    return items_at(whole_, {&arguments_, 1}, true);
  }

  void write_rule(const Definition& rule, Kind kind) {
    const Location at = rule.at();
    const auto daughters = with_inherited(rule, [&] { return daughters_of(rule); });
    if (!daughters || daughters->empty() || (is_lexical(rule) && daughters->size() != 1)) {
      throw IllFormed{at, fmt::format("the {}rule {} must have a list of {} at ARGS{}",
                                      is_lexical(rule) ? "lexical " : "", names_.quoted(rule.name),
                                      is_lexical(rule) ? "one daughter" : "its daughters",
                                      daughters ? "" : ", with an end")};
    }
    std::vector<Variable> variables{{Graph::kRoot, rule.name}};
    for (Graph::Id cell = Graph::kRoot; variables.size() <= daughters->size();) {
      cell = graph_.follow(cell, cell == Graph::kRoot ? arguments_ : lists_.rest, at);
      std::string name = daughters->size() == 1 ? "dtr" : fmt::format("dtr{}", variables.size());
      name += name == names_.text(rule.name) ? "'" : "";
      variables.push_back({graph_.follow(cell, lists_.first, at), tree_.intern(name)});
    }

    if (kind == Kind::rule) {
      phrase_types_.push_back(whole_[Graph::kRoot].type);
    } else if (rule.affixes.empty()) {
      plain_rules_.push_back({&rule, whole_[daughters->front()].type});
    }
    tree_.open(kind, at, rule.name);
    for (const Variable& variable : variables) {
      tree_.leaf(Kind::variable, at, variable.name);
    }
    if (const std::size_t head = head_among(*daughters);
        head < daughters->size() && !is_lexical(rule)) {
      tree_.leaf(Kind::head, at, variables[1 + head].name);
    }
    write_options(rule);
    values_.write(graph_, variables, at);
    tree_.close();
  }

  /// Only its daughter's type keeps a lexical rule without affixes from applying to a phrase.
  void write_rules_over_phrases() {
    std::vector<const Definition*> written;
    for (std::size_t next = 0; next < phrase_types_.size() && !report_.has_errors(); ++next) {
      for (PlainRule& rule : plain_rules_) {
        if (rule.definition != nullptr && types_.meet(phrase_types_[next], rule.daughter)) {
          written.push_back(std::exchange(rule.definition, nullptr));
          graph_.load(*written.back());
          write_rule(*written.back(), Kind::rule);
        }
      }
    }
    if (!written.empty()) {
      tree_.open(Kind::setting, written.front()->at(), tree_.intern(setting::kOverPhrases));
      for (const Definition* const rule : written) {
        tree_.leaf(Kind::text, rule->at(), rule->name);
      }
      tree_.close();
    }
  }

  void write_options(const Definition& rule) {
    for (const Affix& affix : rule.affixes) {
      tree_.open(
          Kind::option, affix.at,
          tree_.intern(affix.is_prefix ? syntax::options::kPrefix : syntax::options::kSuffix));
      for (const std::string& side : affix.sides) {
        tree_.leaf(Kind::text, affix.at, tree_.intern(side));
      }
      tree_.close();
    }
    if (std::ranges::any_of(rule.affixes,
                            [](const Affix& affix) { return affix.sides.size() > 2; })) {
      tree_.leaf(Kind::option, rule.at(), tree_.intern(syntax::options::kEveryPair));
    }
    const auto is_had = [&](NameId feature) {
      return types_.is_below(graph_[Graph::kRoot].type, types_.feature(feature)->owner);
    };
    if (std::ranges::any_of(deleted_, is_had)) {
      tree_.open(Kind::option, rule.at(), tree_.intern(syntax::options::kWithout));
      for (const NameId feature : deleted_) {
        if (is_had(feature)) {
          tree_.leaf(Kind::feature, rule.at(), feature);
        }
      }
      tree_.close();
    }
  }

  /// No node has a label's own type, or its name.
  void write_label(const Definition& label, NameId name) {
    graph_.load(label, [&](const Fact& fact) {
      return fact.kind != Fact::Kind::type && fact.name != label_path_.front();
    });
    const Location at = label.at();
    const std::array variables{Variable{Graph::kRoot, tree_.intern("x")}};
    tree_.open(Kind::macro, at, tree_.intern(reserved::kCategory));
    tree_.leaf(Kind::variable, at, variables.front().name);
    tree_.leaf(Kind::variable, at, tree_.intern("name"));
    values_.write(graph_, variables, at);
    tree_.open(Kind::equation, at);
    tree_.leaf(Kind::path, at, tree_.intern("name"));
    tree_.leaf(Kind::atom, at, tree_.intern(fmt::format("'{}'", names_.text(name))));
    tree_.close();
    tree_.close();
  }

  void write_roots() {
    const auto roots = configuration_.words("parsing-roots");
    if (roots.empty()) {
      report_.warning(configuration_.start(),
                      "no parsing-roots are set, so any phrase counts as a sentence");
    }
    for (const Configuration::Word& name : roots) {
      const Definition* const root = find_root(name, grammar_, names_, report_);
      if (root == nullptr) {
        continue;
      }
      try {
        graph_.load(*root);
      } catch (const IllFormed&) {
        continue;  // It has been reported.
      }
      tree_.open(Kind::start, root->at());
      write_variables_and_body(std::array{Variable{Graph::kRoot, root->name}}, *root);
    }
  }

  const Grammar& grammar_;
  Types& types_;
  const Lists& lists_;
  Configuration& configuration_;
  Names& names_;
  ValueWriter& values_;
  syntax::Tree& tree_;
  Report& report_;
  /// What the instance at hand says itself, and the same with what it inherits.
  Graph graph_;
  Graph whole_;
  Path orth_path_;
  Path label_path_;
  NameId arguments_;
  std::vector<NameId> deleted_;
  std::vector<Type> phrase_types_;
  std::vector<PlainRule> plain_rules_;
};

}  // namespace

const Definition* find_root(const Configuration::Word& name, const Grammar& grammar, Names& names,
                            Report& report) {
  const Definition* const root = grammar.instances.find(names.type(name.text));
  if (root != nullptr && root->status == Status::instance) {
    return root;
  }
  CloseNames close(name.text);
  for (const Definition& each : grammar.instances.all) {
    close.consider(each.status == Status::instance ? names.text(each.name) : "");
  }
  report.error(name.at, fmt::format("there is no root {} among the instances{}",
                                    syntax::quote(name.text), syntax::did_you_mean(close.best())));
  return nullptr;
}

void write_instances(const Grammar& grammar, Types& types, const Lists& lists,
                     Configuration& configuration, Names& names, ValueWriter& values,
                     syntax::Tree& tree, Report& report) {
  InstanceWriter(grammar, types, lists, configuration, names, values, tree, report).write();
}

}  // namespace ffddm::tdl
