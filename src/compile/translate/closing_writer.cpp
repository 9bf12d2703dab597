#include "src/compile/translate/closing_writer.hpp"

#include <algorithm>
#include <array>
#include <string>
#include <utility>

#include "runtime/program/closings.hpp"
#include "runtime/program/reserved.hpp"

namespace ffddm::translate {
namespace {

using syntax::Kind;
using syntax::Node;

class ClosingWriter {
 public:
  explicit ClosingWriter(Database& database)
      : database_(database), tree_(database.tree()), heap_(database.heap()) {}

  HiddenFeatures write() && {
    for (const Node& form : tree_.forms()) {
      for (const Node& child : form.children()) {
        if (is_closing(child.kind)) {
          write_fact(form, child);
        }
      }
    }
    return std::move(hidden_);
  }

 private:
  void write_fact(const Node& rule, const Node& closing) {
    if (predicate_ == kNo<PredicateId>) {
      predicate_ = database_.add_named(reserved::kClosings, 1);
    }
    heap_.clear();
    const Node& left = closing.first_child();
    const Node* right = &left.next_sibling();
    std::string_view action = Override::kName;
    Address operand = 0;
    if (closing.kind == Kind::overriding) {
      const std::vector<SymbolId> path = features_of(left);
      hidden_.overridden.insert(path.begin(), path.end());
      hidden_.marked.insert(path.begin(), path.end() - 1);
      operand = right->kind == Kind::path ? add_path(rule, *right) : add_atom(right->name);
    } else {
      const bool is_late = right->kind == Kind::connective &&
                           std::ranges::count(Check::kNames, tree_.text(right->name)) > 0;
      action = is_late ? tree_.text(right->name) : Check::kNames.front();
      const Test test{features_of(left), formula_of(is_late ? right->first_child() : *right)};
      add_features_to_mark(test, hidden_.marked);
      operand = add_formula(test.formula);
    }
    const Address fact =
        add_list({add_atom(rule.name), add_atom(action), add_path(rule, left), operand});
    database_.add_clause(predicate_, {&fact, 1}, {}, &closing);
  }

  std::vector<SymbolId> features_of(const Node& path) {
    std::vector<SymbolId> features;
    for (const Node& step : path.children()) {
      if (step.kind == Kind::feature) {
        features.push_back(database_.symbol(step.name));
      }
    }
    return features;
  }

  TestFormula formula_of(const Node& test) {
    using enum TestFormula::Kind;
    TestFormula made{test.kind == Kind::choice ? any : all};
    if (test.kind == Kind::connective) {
      made.kind = static_cast<TestFormula::Kind>(
          std::ranges::find(TestFormula::kNames, tree_.text(test.name)) -
          TestFormula::kNames.begin());
    } else if (test.name != kNo<NameId>) {
      made = {test.kind == Kind::pair   ? has
              : test.kind == Kind::atom ? is
                                        : same,
              database_.symbol(test.name)};
    }
    for (const Node& part : test.children()) {
      made.parts.push_back(formula_of(part));
    }
    return made.kind == all && made.parts.size() == 1 ? std::move(made.parts.front()) : made;
  }

  Address add_formula(const TestFormula& formula) {
    Addresses items{add_atom(TestFormula::kNames[static_cast<std::size_t>(formula.kind)])};
    if (formula.name != kNo<SymbolId>) {
      items.push_back(heap_.add_atom(formula.name));
    }
    for (const TestFormula& part : formula.parts) {
      items.push_back(add_formula(part));
    }
    return add_list(items);
  }

  Address add_path(const Node& rule, const Node& path) {
    std::size_t number = 0;
    for (const Node* node = &rule.first_child();
         node->kind != Kind::variable || node->name != path.name; ++node) {
      ++number;
    }
    Addresses items{add_atom(std::to_string(number))};
    const Node* type = nullptr;
    for (const Node& step : path.children()) {
      if (step.kind == Kind::feature) {
        items.push_back(type == nullptr ? add_atom(step.name)
                                        : add_list({add_atom(type->name), add_atom(step.name)}));
      }
      type = step.kind == Kind::feature ? nullptr : &step;
    }
    return add_list(items);
  }

  template <typename Name>
  Address add_atom(const Name& name) {
    return heap_.add_atom(database_.symbol(name));
  }
  Address add_list(const Addresses& items) { return heap_.add_list(items); }

  Database& database_;
  const syntax::Tree& tree_;
  Heap& heap_;
  PredicateId predicate_ = kNo<PredicateId>;
  HiddenFeatures hidden_;
};

}  // namespace

HiddenFeatures write_closings(Database& database) { return ClosingWriter(database).write(); }

}  // namespace ffddm::translate
