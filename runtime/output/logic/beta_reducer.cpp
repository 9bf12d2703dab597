#include "runtime/output/logic/beta_reducer.hpp"

#include <algorithm>
#include <deque>
#include <iterator>
#include <vector>

#include "runtime/output/logic/expression.hpp"

namespace ffddm::logic {
namespace {

constexpr std::size_t kMaxSteps = 1'000'000;
constexpr std::size_t kMaxDepth = 1000;

struct GivenUp {};

struct Binding;

struct Closure {
  Term term;
  const Binding* scope;

  [[nodiscard]] Closure part(std::uint32_t index) const { return {term.argument(index), scope}; }
};

/// A name stands for an argument, or else for a variable of the result.
struct Binding {
  Term name;
  std::optional<Closure> argument;
  BoundId bound;
  const Binding* outer;
};

template <typename... Parts>
Expression compound(Form form, Parts... parts) {
  Expression expression{form};
  (expression.parts.push_back(std::move(parts)), ...);
  return expression;
}

class BetaReducer {
 public:
  BetaReducer(ReservedTerms& terms, FreeVariables& free_variables, bool reduces)
      : terms_(terms), free_variables_(free_variables), reduces_(reduces) {}

  Expression normal_form(Closure closure) {
    require(++depth_ <= kMaxDepth);
    std::vector<Closure> arguments;
    while (step(closure, arguments)) {
    }
    Expression result = irreducible(closure);
    if (!arguments.empty()) {
      result = compound(Form::apply, std::move(result));
    }
    for (; !arguments.empty(); arguments.pop_back()) {
      result.parts.push_back(normal_form(arguments.back()));
    }
    --depth_;
    return result;
  }

 private:
  static void require(bool condition) {
    if (!condition) {
      throw GivenUp();
    }
  }

  void pay() { require(++steps_ <= kMaxSteps && terms_.take_step()); }

  /// False if the head cannot be reduced. The first argument is the last of `arguments`.
  bool step(Closure& head, std::vector<Closure>& arguments) {
    pay();
    const Form form = terms_.form_of(head.term);
    if (const Binding* binding = find(head); binding != nullptr && binding->argument) {
      head = *binding->argument;
    } else if (form == Form::name) {
      head = head.part(0);
    } else if (form == Form::apply) {
      arguments.push_back(head.part(1));
      head = head.part(0);
    } else if (form == Form::lambda && reduces_ && !arguments.empty()) {
      head = {head.term.argument(1),
              bind({head.term.argument(0), arguments.back(), {}, head.scope})};
      arguments.pop_back();
    } else {
      return false;
    }
    return true;
  }

  const Binding* find(Closure closure) {
    const Binding* binding = closure.term.is_atom() ? closure.scope : nullptr;
    for (; binding != nullptr && binding->name.cell() != closure.term.cell();
         binding = binding->outer) {
      pay();
    }
    return binding;
  }

  const Binding* bind(Binding binding) {
    require(binding.name.is_atom());
    return &bindings_.emplace_back(binding);
  }

  const Binding* bind_anew(Term name, const Binding* outer) {
    return bind({name, std::nullopt, BoundId{bound_count_++}, outer});
  }

  Expression irreducible(Closure closure) {
    const Term term = closure.term;
    if (const Binding* binding = find(closure)) {
      return {Form::variable, terms_.name_of(term), binding->bound};
    }
    if (term.is_atom() && term.symbol() != kEmptyList) {
      return {Form::name, terms_.name_of(term)};
    }
    if (term.cell() == kUnbound) {
      return {Form::name, free_variables_.name_of("?x", term)};
    }
    const Form form = terms_.form_of(term);
    require(is_expression(form));
    switch (form) {
      case Form::variable:
        require(term.argument(0).is_atom());
        return {Form::name,
                free_variables_.name_of(terms_.name_of(term.argument(0)), term.argument(1))};
      case Form::negation:
        return compound(form, normal_form(closure.part(0)));
      case Form::drs:
      case Form::merge:
        return boxes(term, closure.scope);
      default:
        return binary(form, closure);
    }
  }

  Expression binary(Form form, Closure closure) {
    if (is_binder(form)) {
      closure.scope = bind_anew(closure.term.argument(0), closure.scope);
    }
    Expression left = form == Form::implication ? boxes(closure.term.argument(0), closure.scope)
                                                : normal_form(closure.part(0));
    return compound(form, std::move(left), normal_form(closure.part(1)));
  }

  std::vector<Term> items_of(Term list) {
    std::optional<std::vector<Term>> items = terms_.list_items(list);
    require(items.has_value());
    return std::move(*items);
  }

  /// An operand of `+`, with the bindings of its referents if it is a box.
  struct Operand {
    Term term;
    std::vector<const Binding*> referents;
  };

  std::vector<Operand> declare_operands(Term sum, const Binding*& scope) {
    std::vector<Operand> operands;
    for (std::vector<Term> stack{sum}; !stack.empty(); pay()) {
      const Term term = stack.back();
      stack.pop_back();
      const Form form = terms_.form_of(term);
      if (form == Form::merge) {
        stack.insert(stack.end(), {term.argument(1), term.argument(0)});
        continue;
      }
      operands.push_back({term});
      for (const Term name : form == Form::drs ? items_of(term.argument(0)) : std::vector<Term>()) {
        scope = bind_anew(name, scope);
        operands.back().referents.push_back(scope);
      }
    }
    return operands;
  }

  /// The referents of boxes joined by `+` hold in all of them, and are left in `scope` for a
  /// consequent. Of two with one name, the nearer one on the left is meant.
  Expression boxes(Term sum, const Binding*& scope) {
    Expression merge{Form::merge};
    for (const Operand& operand : declare_operands(sum, scope)) {
      for (const Binding* referent : operand.referents) {
        scope = bind({referent->name, std::nullopt, referent->bound, scope});
      }
      const Closure closure{operand.term, scope};
      add_operand(merge,
                  terms_.form_of(operand.term) == Form::drs ? box(closure) : normal_form(closure));
    }
    return merge.parts.size() == 1 ? std::move(merge.parts.front()) : std::move(merge);
  }

  Expression box(Closure drs) {
    Expression result{Form::drs};
    for (const std::uint32_t half : {0, 1}) {
      result.parts.push_back({Form::tuple});
      for (const Term item : items_of(drs.term.argument(half))) {
        result.parts.back().parts.push_back(normal_form({item, drs.scope}));
      }
    }
    return result;
  }

  void add_operand(Expression& merge, Expression operand) const {
    if (!reduces_ || merge.parts.size() != 1 || merge.parts[0].form != Form::drs ||
        operand.form != Form::drs) {
      merge.parts.push_back(std::move(operand));
      return;
    }
    for (const std::size_t half : {0, 1}) {
      std::ranges::move(operand.parts[half].parts,
                        std::back_inserter(merge.parts[0].parts[half].parts));
    }
  }

  ReservedTerms& terms_;
  FreeVariables& free_variables_;
  bool reduces_;
  std::deque<Binding> bindings_;
  std::uint32_t bound_count_ = 0;
  std::size_t steps_ = 0;
  std::size_t depth_ = 0;
};

}  // namespace

std::string_view FreeVariables::name_of(std::string_view written, Term identity) {
  // Equal atoms need not lie in one cell.
  const Cell* key = identity.is_atom()
                        ? atoms_.try_emplace(identity.cell(), identity.identity()).first->second
                        : identity.identity();
  const auto [entry, is_new] = names_.try_emplace({written, key}, written);
  const std::string_view stem = written.substr(0, written.find_last_not_of("0123456789") + 1);
  while (is_new && !taken_.insert(entry->second).second) {
    entry->second =
        std::string(stem) + std::to_string(++last_numbers_.try_emplace(stem, 1).first->second);
  }
  return entry->second;
}

std::optional<Value> reduced_value(Term expression, ReservedTerms& terms,
                                   FreeVariables& free_variables) {
  for (const bool reduces : {true, false}) {
    try {
      return to_value(
          BetaReducer(terms, free_variables, reduces).normal_form({expression, nullptr}));
    } catch (const GivenUp&) {
      continue;
    }
  }
  return std::nullopt;
}

}  // namespace ffddm::logic
