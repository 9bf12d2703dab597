// Atoms and ?variables need no declaration, so a typo in one is a new name and no error. These are
// the signs of one:
//
//   <np num> = ?nmu      a variable that occurs once
//   <np num> = snig      an atom that occurs once, where a common one is almost spelt so
//   <np agr> = agr       an atom that is only ever written where a variable has its name
#include <fmt/format.h>
#include <tsl/robin_set.h>

#include <map>
#include <set>
#include <tuple>

#include "runtime/base/suggest.hpp"
#include "runtime/base/unicode.hpp"
#include "runtime/program/reserved.hpp"
#include "src/analysis/lint/lint.hpp"

namespace ffddm::lint {
namespace {

using syntax::Kind;
using syntax::NameId;
using syntax::Node;
using syntax::quote;

/// More variables than this that occur once are a habit, and get one warning for all.
constexpr std::size_t kMaxLoneVariables = 10;
/// Shorter names are all close to each other.
constexpr std::size_t kMinLetters = 3;
/// A place with many rare atoms for its common ones takes any, as the name of a meaning does.
constexpr std::size_t kFewRareAtoms = 4;
constexpr std::size_t kManyRareAtoms = 25;

/// They differ in case, or by one letter added, dropped or changed, or by two swapped. Names that
/// differ in a digit or in their initial (`val1` and `val2`, `vform` and `nform`) are a series.
bool is_one_typo(std::string_view typed, std::string_view meant) {
  std::u32string typed_letters;
  std::u32string meant_letters;
  fold_into(typed, typed_letters);
  fold_into(meant, meant_letters);
  std::u32string_view left = typed_letters;
  std::u32string_view right = meant_letters;
  if (left == right || right.size() < kMinLetters) {
    return left == right;
  }
  if (left.size() == right.size() && left.substr(1) == right.substr(1)) {
    return false;
  }
  for (; !left.empty() && right.starts_with(left.front()); left.remove_prefix(1)) {
    right.remove_prefix(1);
  }
  for (; !left.empty() && right.ends_with(left.back()); left.remove_suffix(1)) {
    right.remove_suffix(1);
  }
  const auto is_digit = [](char32_t code) { return code >= '0' && code <= '9'; };
  if (left.size() <= 1 && right.size() <= 1) {
    return std::ranges::none_of(left, is_digit) && std::ranges::none_of(right, is_digit);
  }
  return left.size() == 2 && right.size() == 2 && left[0] == right[1] && left[1] == right[0];
}

/// A form's variables and ?variables, and how often its conditions use each.
using Uses = std::map<std::pair<Kind, NameId>, std::size_t>;

Uses count_uses(const Node& form) {
  Uses uses;
  for (const Node& node : form.subtree()) {
    if (node.kind == Kind::variable) {
      uses[{Kind::path, node.name}];
    } else if (node.kind == Kind::path || node.kind == Kind::local_path) {
      ++uses[{node.kind, node.name}];
    }
  }
  return uses;
}

class VariableLint {
 public:
  VariableLint(const syntax::Tree& tree, syntax::Report& report) : tree_(tree), report_(report) {}

  void run() {
    for (const Node& form : tree_.forms()) {
      const Uses uses = count_uses(form);
      find_lone_locals(form, uses);
      note_variables(form, uses);
    }
    warn_of_lone_locals();
    for (const auto& [parameter, node] : parameters_) {
      if (node != nullptr) {
        report_.warning(node->at,
                        fmt::format("no definition of {} {} uses its parameter {}",
                                    words_of(tree_.notation()).macro,
                                    quote(tree_.text(parameter.first)), quote(name_of(*node))));
      }
    }
  }

 private:
  [[nodiscard]] std::string_view name_of(const Node& node) const { return tree_.text(node.name); }
  [[nodiscard]] bool is_excused(const Node& node) const { return name_of(node).starts_with('_'); }

  void find_lone_locals(const Node& form, const Uses& uses) {
    const std::vector<const Node*> inputs = tree_.inputs_of(form);
    for (const Node& node : form.subtree()) {
      if (node.kind == Kind::local_path && uses.at({node.kind, node.name}) == 1 &&
          std::ranges::count(inputs, &node) == 0 && !is_excused(node) &&
          lone_places_.insert(node.at).second) {
        lone_.emplace_back(&node, &form);
      }
    }
  }

  // One alternative of a macro may well ignore a parameter, and a form without any conditions is
  // plainly meant to take everything.
  void note_variables(const Node& form, const Uses& uses) {
    const bool has_conditions =
        std::ranges::any_of(form.subtree(), [](const Node& n) { return is_condition(n.kind); });
    std::uint32_t position = 0;
    for (const Node& child : form.children()) {
      if (child.kind != Kind::variable) {
        continue;
      }
      const bool is_used =
          uses.at({Kind::path, child.name}) > 0 || is_excused(child) || !has_conditions ||
          (form.kind == Kind::macro && tree_.text(form.name) == reserved::kAnalysisTemplate);
      if (form.kind == Kind::macro) {
        const Node*& unused =
            parameters_.try_emplace({form.name, position++}, &child).first->second;
        unused = is_used ? nullptr : unused;
      } else if (!is_used) {
        report_.warning(child.at, fmt::format("no condition mentions {}, so it can be anything",
                                              quote(name_of(child))));
      }
    }
  }

  [[nodiscard]] std::string suggestion(const Node& local, const Node& form) const {
    CloseNames close(name_of(local), 1);
    for (const Node& other : form.subtree()) {
      if (other.kind == Kind::variable && other.name == local.name) {
        return syntax::did_you_mean({fmt::format("<{}>", name_of(other))});
      }
      if (other.kind == Kind::local_path) {
        close.consider(name_of(other));
      }
    }
    const std::vector<std::string> best = close.best();
    return best.empty() ? "" : syntax::did_you_mean({"?" + best.front()});
  }

  void warn_of_lone_locals() {
    const bool is_habit = lone_.size() > kMaxLoneVariables;
    std::vector<const Node*> unexplained;
    tsl::robin_map<const Node*, std::size_t> searches;
    for (const auto& [local, form] : lone_) {
      const bool may_search = ++searches[form] <= kMaxLoneVariables &&
                              (!is_habit || count_code_points(name_of(*local)) >= kMinLetters);
      const std::string advice = may_search ? suggestion(*local, *form) : "";
      if (is_habit && advice.empty()) {
        unexplained.push_back(local);
      } else {
        warn_of_lone(*local, advice);
      }
    }
    if (!unexplained.empty()) {
      const std::size_t others = unexplained.size() - 1;
      warn_of_lone(*unexplained.front(),
                   others == 0 ? "" : fmt::format(" (the grammar has {} more like it)", others));
    }
  }

  void warn_of_lone(const Node& local, std::string_view more) {
    report_.warning(local.at, fmt::format("variable {} is used only once, so it links nothing{}",
                                          quote(fmt::format("?{}", name_of(local))), more));
  }

  const syntax::Tree& tree_;
  syntax::Report& report_;
  /// Each with its form.
  std::vector<std::pair<const Node*, const Node*>> lone_;
  /// Each alternative of an NLTK production has a copy of the mother.
  std::set<syntax::Location> lone_places_;
  /// By macro and position: the parameter, or null once a definition has used it.
  std::map<std::pair<NameId, std::uint32_t>, const Node*> parameters_;
};

class AtomLint {
 public:
  AtomLint(const syntax::Tree& tree, const check::Types& types, syntax::Report& report)
      : tree_(tree), types_(types), report_(report), counts_(tree.name_count()) {}

  void run() {
    for (const Node& form : tree_.forms()) {
      variables_ = count_uses(form);
      form_ = &form;
      for (const Node& node : form.subtree()) {
        if (is_infix(node.kind) || node.kind == Kind::call) {
          read_condition(node);
        }
      }
    }
    for (const auto& [atom, spelling] : namesakes_) {
      if (!plain_.contains(atom->name)) {
        report_.warning(
            atom->at, fmt::format("{} is an atom here, not the variable{}",
                                  quote(tree_.text(atom->name)), syntax::did_you_mean({spelling})));
      }
    }
    for (const auto& [place, atoms] : places_) {
      warn_of_typos(atoms);
    }
  }

 private:
  /// Where a value stands: under a feature, or as an argument or a parameter of a macro.
  using Place = std::tuple<NameId, std::uint32_t>;
  /// The first occurrence of each atom in a place.
  using Atoms = std::map<NameId, const Node*>;

  static constexpr std::uint32_t kFeature = 0;

  /// The place of a value that is equated with `other`.
  [[nodiscard]] Place place_beside(const Node& other) const {
    if (is_path(other.kind) && !other.is_leaf()) {
      return {other.subtree().back().name, kFeature};
    }
    return {is_path(other.kind) ? other.name : kNo<NameId>, kFeature};
  }

  void read_condition(const Node& condition) {
    mentioned_ = count_uses(condition);
    if (is_infix(condition.kind)) {
      const Node& left = condition.first_child();
      read_value(left, place_beside(left.next_sibling()));
      read_value(left.next_sibling(), place_beside(left));
      return;
    }
    std::uint32_t position = kFeature;
    for (const Node& argument : condition.children()) {
      read_value(argument, {condition.name, ++position});
    }
  }

  void read_value(const Node& value, const Place& place) {
    if (value.kind == Kind::atom) {
      read_atom(value, place);
    }
    for (const Node& part : value.children()) {
      read_value(part, part.kind == Kind::pair ? Place{part.name, kFeature} : place);
    }
  }

  // `<np cat> = np` names a variable after its category, and `(defword sings ... sings)` a meaning
  // after its word. Both are meant.
  void read_atom(const Node& atom, const Place& place) {
    counts_[raw(atom.name)] += written_.emplace(atom.at, atom.name).second ? 1 : 0;
    places_[place].try_emplace(atom.name, &atom);
    warn_of_bare_type(atom);
    if (types_.find(atom.name) != kNo<TypeId> ||
        (form_->kind == Kind::word && form_->name == atom.name)) {
      meant_.insert(atom.name);
      plain_.insert(atom.name);
      return;
    }
    const auto shadows = [&](Kind kind) {
      return variables_.contains({kind, atom.name}) && !mentioned_.contains({kind, atom.name});
    };
    if (shadows(Kind::path)) {
      namesakes_.emplace_back(&atom, fmt::format("<{}>", tree_.text(atom.name)));
    } else if (shadows(Kind::local_path)) {
      namesakes_.emplace_back(&atom, fmt::format("?{}", tree_.text(atom.name)));
    } else {
      plain_.insert(atom.name);
    }
  }

  // Where the supertype's bare name is a type, this one's is easily taken for a type too.
  void warn_of_bare_type(const Node& atom) {
    const TypeId type = types_.find(atom.name);
    const auto is_bare = [&](TypeId each) { return types_[each].features.empty(); };
    if (type != kNo<TypeId> && !is_bare(type) &&
        std::ranges::any_of(types_[type].parents, is_bare)) {
      const std::string_view name = tree_.text(atom.name);
      report_.warning(atom.at,
                      fmt::format("{} is an atom here, not the type, which has features{}",
                                  quote(name), syntax::did_you_mean({fmt::format("[{}]", name)})));
    }
  }

  void warn_of_typos(const Atoms& atoms) {
    std::vector<const Node*> rare;
    std::vector<NameId> usual;
    for (const auto& [name, node] : atoms) {
      if (counts_[raw(name)] == 1) {
        rare.push_back(node);
      } else {
        usual.push_back(name);
      }
    }
    if (rare.size() > std::clamp(usual.size() / 4, kFewRareAtoms, kManyRareAtoms)) {
      return;
    }
    std::erase_if(rare, [&](const Node* atom) { return meant_.contains(atom->name); });
    std::ranges::stable_sort(usual, std::greater(),
                             [&](NameId name) { return counts_[raw(name)]; });
    for (const Node* atom : rare) {
      const std::string_view typed = tree_.text(atom->name);
      const auto meant = std::ranges::find_if(
          usual, [&](NameId name) { return is_one_typo(typed, tree_.text(name)); });
      if (meant != usual.end()) {
        report_.warning(atom->at,
                        fmt::format("atom {} occurs only here{}", quote(typed),
                                    syntax::did_you_mean({std::string(tree_.text(*meant))})));
      }
    }
  }

  const syntax::Tree& tree_;
  const check::Types& types_;
  syntax::Report& report_;

  const Node* form_ = nullptr;
  Uses variables_;
  /// The variables of the current condition.
  Uses mentioned_;

  /// By name: its occurrences as an atom.
  std::vector<std::size_t> counts_;
  /// An importer copies what alternatives share, but it was written once.
  std::set<std::pair<syntax::Location, NameId>> written_;
  std::map<Place, Atoms> places_;
  /// Atoms that have the name of a variable of their form, and how that variable is written.
  std::vector<std::pair<const Node*, std::string>> namesakes_;
  /// Atoms that also occur where no variable could be meant.
  tsl::robin_set<NameId> plain_;
  /// Atoms that are also spelt as a type or as their own word.
  tsl::robin_set<NameId> meant_;
};

}  // namespace

void warn_of_typos(const syntax::Tree& tree, const check::Types& types, syntax::Report& report) {
  VariableLint(tree, report).run();
  AtomLint(tree, types, report).run();
}

}  // namespace ffddm::lint
