#include "src/readers/nltk/writer.hpp"

#include <fmt/format.h>
#include <tsl/robin_map.h>

#include <map>
#include <set>

#include "src/readers/nltk/value_writer.hpp"

namespace ffddm::nltk {
namespace {

using Node = syntax::Kind;

class Writer {
 public:
  Writer(Grammar& grammar, syntax::Report& report)
      : grammar_(grammar),
        tree_(grammar.tree),
        typing_(grammar),
        values_(grammar, typing_, report) {}

  void write() {
    write_types();
    write_reserved_types();
    write_start();
    for (const Production& production : grammar_.productions) {
      remark(production.comment);
      if (production.is_dropped) {
        remark("Left out, as it adds no tree: " + grammar_.text_of(production));
      } else {
        write_production(production);
      }
    }
    values_.write_macros();
  }

 private:
  void remark(const std::string& text) {
    if (!text.empty()) {
      tree_.remark(text);
    }
  }

  void write_types() {
    for (const Type& type : typing_.types()) {
      if (!type.features.empty()) {
        tree_.open(Node::type, type.at, type.name);
        for (const NameId feature : type.features) {
          tree_.leaf(Node::feature, type.at, values_.spelling(feature));
        }
        tree_.close();
      }
    }
  }

  void write_reserved_types() {
    std::set<Form> forms = typing_.forms();
    if (forms.contains(Form::concatenation)) {
      forms.insert(Form::tuple);
    }
    if (values_.has_slotted_sets()) {
      forms.insert({Form::set, Form::set_union});
    }
    remark(forms.empty() ? "" : "Values of these types are evaluated when they are shown.");
    const Location at = grammar_.start->at;
    for (const Form form : forms) {
      const logic::ReservedType& type = logic::type_of(form);
      tree_.open(Node::type, at, tree_.intern(type.name));
      for (std::size_t i = 0; i < type.arity(); ++i) {
        tree_.leaf(Node::feature, at, tree_.intern(type.features[i]));
      }
      tree_.close();
    }
  }

  void write_start() {
    const Value& start = *grammar_.start;
    remark(grammar_.start_comment);
    tree_.open(Node::start, start.at);
    tree_.leaf(Node::variable, start.at, category_of(start));
    write_equation(category_of(start), start);
    values_.write_pending_conditions();
    tree_.close();
  }

  void write_production(const Production& production) {
    const Value& mother = production.mother;
    const NameId label = production.label != kNo<NameId> ? production.label : category_of(mother);
    if (production.daughters.size() == 1 && production.daughters.front().is_atom()) {
      tree_.open(Node::word, production.daughters.front().at, production.daughters.front().name);
      tree_.leaf(Node::variable, mother.at, label);
      write_weight(production);
      write_equation(label, mother);
    } else {
      const std::string name = fmt::format("{}-{}", tree_.text(label), ++rule_counts_[label]);
      tree_.open(Node::rule, mother.at, tree_.intern(name));
      write_rule(production, label);
    }
    values_.write_pending_conditions();
    for (const Guard& guard : production.guards) {
      write_guard(guard, mother.at);
    }
    tree_.close();
  }

  void write_rule(const Production& production, NameId label) {
    const std::vector<NameId> names = daughter_names(production);
    tree_.leaf(Node::variable, production.mother.at, label);
    for (std::size_t i = 0; i < names.size(); ++i) {
      const Value& daughter = production.daughters[i];
      tree_.leaf(daughter.is_atom() ? Node::terminal : Node::variable, daughter.at, names[i]);
    }
    write_weight(production);
    write_equation(label, production.mother);
    for (std::size_t i = 0; i < names.size(); ++i) {
      if (!production.daughters[i].is_atom()) {
        write_equation(names[i], production.daughters[i]);
      }
    }
  }

  void write_weight(const Production& production) {
    if (const double weight = production.probability.value_or(1); weight != 1) {
      tree_.open(Node::option, production.mother.at, tree_.intern(syntax::options::kWeight));
      tree_.leaf(Node::text, production.mother.at, tree_.intern(fmt::format("{}", weight)));
      tree_.close();
    }
  }

  /// A daughter is named after its category, with a number if the rule has that more than once.
  std::vector<NameId> daughter_names(const Production& production) {
    std::map<NameId, std::size_t> uses;
    for_each_category(production, [&](const Value& each) { ++uses[category_of(each)]; });
    std::map<NameId, std::size_t> last_numbers;
    std::vector<NameId> names;
    for (const Value& daughter : production.daughters) {
      const NameId stem = daughter.is_atom() ? daughter.name : category_of(daughter);
      NameId name = stem;
      if (!daughter.is_atom() && uses[stem] > 1) {
        const std::string_view text = tree_.text(stem);
        const bool ends_in_digit = text.find_last_of("0123456789") + 1 == text.size();
        while (!uses.try_emplace(name, 1).second) {
          name = tree_.intern(
              fmt::format("{}{}{}", text, ends_in_digit ? "." : "", ++last_numbers[stem]));
        }
      }
      names.push_back(name);
    }
    return names;
  }

  void write_equation(NameId variable, const Value& nonterminal) {
    tree_.open(Node::equation, nonterminal.at);
    tree_.leaf(Node::path, nonterminal.at, variable);
    values_.write(nonterminal);
    tree_.close();
  }

  /// One part needs nothing around it.
  template <typename Parts, typename Write>
  void write_group(Node kind, const Parts& parts, Location at, const Write& write_part) {
    if (parts.size() == 1) {
      return write_part(parts.front());
    }
    tree_.open(kind, at);
    for (const auto& part : parts) {
      write_part(part);
    }
    tree_.close();
  }

  void write_guard(const Guard& guard, Location at) {
    write_group(Node::any_of, guard, at, [&](const std::vector<Restriction>& alternative) {
      write_group(Node::all_of, alternative, at, [&](const Restriction& restriction) {
        tree_.open(Node::equation, at);
        tree_.leaf(Node::local_path, at, restriction.variable);
        write_group(Node::choice, restriction.values, at,
                    [&](const Value& value) { values_.write(value); });
        tree_.close();
      });
    });
  }

  const Grammar& grammar_;
  syntax::Tree& tree_;
  Typing typing_;
  ValueWriter values_;
  tsl::robin_map<NameId, std::size_t> rule_counts_;
};

}  // namespace

void write_grammar(Grammar& grammar, syntax::Report& report) { Writer(grammar, report).write(); }

}  // namespace ffddm::nltk
