#include "src/readers/constraints/tests.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <charconv>

#include "runtime/base/suggest.hpp"
#include "runtime/forest/dependencies.hpp"
#include "src/syntax/report.hpp"

namespace ffddm::constraints {
namespace {

using syntax::quote;

struct Property {
  std::string_view name;
  Operand::Kind kind;
  /// What such a value is, for messages. Values of one sort can be compared.
  std::string_view sort;
};

constexpr std::string_view kPosition = "a position";

constexpr auto kProperties = std::to_array<Property>({
    {"position", Operand::Kind::position, kPosition},
    {"last", Operand::Kind::last, kPosition},
    {"entry", Operand::Kind::entry, "an entry's number"},
    {"form", Operand::Kind::form, "a form"},
    {"label", Operand::Kind::label, "a label"},
    {"relation", Operand::Kind::relation, "a relation"},
    {"type", Operand::Kind::feature, "a feature's value"},
});

std::string_view sort_of(const Operand& operand) {
  return std::ranges::find(kProperties, operand.kind, &Property::kind)->sort;
}

bool is_number(const Operand& operand) {
  return operand.kind >= Operand::Kind::position && operand.kind <= Operand::Kind::entry;
}

std::optional<std::int64_t> read_number(const Name& name) {
  std::int32_t number = 0;
  const char* end = name.text.data() + name.text.size();
  const auto read = std::from_chars(name.text.data(), end, number);
  return read.ec == std::errc() && read.ptr == end ? std::optional(number) : std::nullopt;
}

std::int64_t require_number(const Name& name, std::string_view expected, std::int64_t least,
                            std::string_view hint = {}) {
  const std::optional<std::int64_t> number = read_number(name);
  if (!number || *number < least) {
    throw Fault{name.at,
                fmt::format("expected {}, but found {}{}", expected, quote(name.text), hint)};
  }
  return *number;
}

std::string_view number_hint(const Name& name) {
  if (name.text.find('-', 1) != std::string::npos) {
    return "; to subtract, put a space on each side of '-'";
  }
  return "; a variable is bound by 'for', and a word is tested by its .form";
}

Fault not_a_variable(const Name& name, const std::vector<std::string>& variables) {
  const std::string close = syntax::did_you_mean(close_names(name.text, variables));
  return {name.at,
          fmt::format("{} is not a variable here{}", quote(name.text),
                      close.empty() ? "; bind one with 'for all X:', or write word(3)" : close)};
}

}  // namespace

Formula negation_of(Formula formula) {
  Formula negation{Formula::Kind::negation};
  negation.parts.push_back(std::move(formula));
  return negation;
}

Operand Tests::operand_of(const Side& side) {
  const Name& name = side.names.front();
  const auto index_of = [&](const Name& each) {
    return std::ranges::find(variables_, each.text) - variables_.begin();
  };
  const auto is_variable = [&](const Name& each) {
    return !each.is_quoted && index_of(each) < std::ssize(variables_);
  };
  Operand operand{.kind = Operand::Kind::position};
  if (side.is_word) {
    operand.position = require_number(name, "a position, from 1", 1);
  } else if (!side.is_set && is_variable(name)) {
    operand.variable = index_of(name);
  } else if (!side.steps.empty() || side.offset) {
    throw not_a_variable(name, variables_);
  } else if (const auto inside = std::ranges::find_if(side.names, is_variable);
             inside != side.names.end()) {
    throw Fault{inside->at, "a set holds only constants; use 'or' for a variable"};
  } else {
    return {};
  }
  add_steps(side, operand);
  if (side.offset && !is_number(operand)) {
    throw Fault{side.offset->at, fmt::format("nothing can be added to {}", sort_of(operand))};
  }
  operand.offset = side.offset ? require_number(*side.offset, "a number", INT32_MIN) : 0;
  return operand;
}

void Tests::add_steps(const Side& side, Operand& operand) {
  auto step = side.steps.begin();
  for (; step != side.steps.end() && !step->is_quoted && step->text == "governor"; ++step) {
    vocabulary_.require_heads(*step);
    ++operand.governors;
  }
  if (step == side.steps.end()) {
    return;
  }
  const auto* property = std::ranges::find(kProperties, step->text, &Property::name);
  if (step->is_quoted || property == kProperties.end()) {
    operand.kind = Operand::Kind::feature;
    operand.path = vocabulary_.path_of({step, side.steps.end()});
    return;
  }
  if (step + 1 != side.steps.end()) {
    throw Fault{step[1].at, fmt::format("a word's {0} has no parts; for a feature of that name, "
                                        "write \"{0}\" in quotes",
                                        step->text)};
  }
  operand.kind = property->kind;
  if (operand.kind == Operand::Kind::relation) {
    vocabulary_.require_heads(*step);
  }
}

void Tests::add_values(const Side& side, const Operand& subject, bool may_be, Operand& constant) {
  for (const Name& name : side.names) {
    if (is_number(subject)) {
      const bool is_root = subject.kind == Operand::Kind::position && name.text == kRootRelation;
      constant.values.push_back(
          is_root ? 0 : require_number(name, "a number or a variable", 0, number_hint(name)));
    } else if (subject.kind == Operand::Kind::feature) {
      vocabulary_.look_up_value(subject.path, name, may_be, constant.values);
    } else {
      vocabulary_.look_up(subject.kind == Operand::Kind::form    ? Vocabulary::Kind::form
                          : subject.kind == Operand::Kind::label ? Vocabulary::Kind::entry_label
                                                                 : Vocabulary::Kind::relation,
                          name, constant.values);
    }
  }
  std::ranges::sort(constant.values);
}

Operand Tests::number_of(const Side& side) {
  Operand operand = operand_of(side);
  if (side.is_set || (operand.kind != Operand::Kind::constant && !is_number(operand))) {
    throw Fault{side.at(), fmt::format("expected a position or another number, but found {}",
                                       side.is_set ? "a set" : sort_of(operand))};
  }
  if (operand.kind == Operand::Kind::constant) {
    add_values(side, {.kind = Operand::Kind::position}, false, operand);
  }
  return operand;
}

/// `left < right + slack`.
Formula Tests::order(const Side& left, const Side& right, std::int64_t slack) {
  Formula test{.kind = Formula::Kind::less, .operands = {number_of(left), number_of(right)}};
  Operand& bound = test.operands[1];
  (bound.kind == Operand::Kind::constant ? bound.values.front() : bound.offset) += slack;
  return test;
}

Formula Tests::identity(const Side& left, Comparator how, const Side& right) {
  Operand subject = operand_of(left);
  Operand other = operand_of(right);
  if (subject.kind == Operand::Kind::constant) {
    if (other.kind == Operand::Kind::constant) {
      throw not_a_variable(left.names.front(), variables_);
    }
    return identity(right, how, left);
  }
  const bool is_feature = subject.kind == Operand::Kind::feature;
  if (!is_feature && how != Comparator::equal) {
    throw Fault{left.at(), fmt::format("'may be' and 'must be' are for features; use '=' or 'in' "
                                       "for {}",
                                       sort_of(subject))};
  }
  if (other.kind == Operand::Kind::constant) {
    add_values(right, subject, how == Comparator::may_be, other);
  } else if (sort_of(subject) != sort_of(other)) {
    throw Fault{right.at(),
                fmt::format("{} cannot be compared with {}", sort_of(other), sort_of(subject))};
  } else if (is_feature &&
             (vocabulary_.has_structures(subject.path) || vocabulary_.has_structures(other.path))) {
    throw Fault{left.at(), "structures cannot be compared; compare the features in them"};
  }
  Formula test{.kind = !is_feature                 ? Formula::Kind::equal
                       : how == Comparator::may_be ? Formula::Kind::may_be
                                                   : Formula::Kind::must_be,
               .operands = {std::move(subject), std::move(other)}};
  if (is_feature && how == Comparator::equal) {
    test.warning_at = file_.at(left.at(), "", Diagnostic::Severity::warning);
  }
  return test;
}

Formula Tests::comparison(const Side& left, Comparator how, const Side& right) {
  switch (how) {
    case Comparator::less:
    case Comparator::at_most:
      return order(left, right, how == Comparator::at_most ? 1 : 0);
    case Comparator::greater:
    case Comparator::at_least:
      return order(right, left, how == Comparator::at_least ? 1 : 0);
    case Comparator::unequal:
      return negation_of(identity(left, Comparator::equal, right));
    default:
      return identity(left, how, right);
  }
}

Formula Tests::span(const std::vector<Side>& arguments) {
  if (arguments.size() > 3) {
    throw Fault{arguments[3].at(), "expected span(LABEL, FIRST, LAST) or span(FIRST, LAST)"};
  }
  return covering(Formula::Kind::span, arguments);
}

Formula Tests::call(const Name& name, const std::vector<Side>& arguments) {
  if (name.text == "derivation") {
    return derivation(arguments);
  }
  if (name.text != "rule") {
    throw Fault{name.at, fmt::format("expected 'span', 'rule', 'derivation' or 'word' before '(', "
                                     "but found {}",
                                     quote(name.text))};
  }
  if (arguments.size() != 3) {
    throw Fault{name.at, "expected rule(NAME, FIRST, LAST)"};
  }
  return covering(Formula::Kind::rule, arguments);
}

Formula Tests::derivation(const std::vector<Side>& arguments) {
  Formula test{.kind = Formula::Kind::derivation, .operands = {{}, {}}};
  std::vector<std::int64_t>& rules = test.operands[0].values;
  std::int64_t missing = 1;
  for (const Side& side : arguments) {
    if (side.is_set || operand_of(side).kind != Operand::Kind::constant) {
      throw Fault{side.at(), "expected a rule's name, or _ for a word"};
    }
    if (missing == 0) {
      throw Fault{side.at(), "the tree is complete before this"};
    }
    std::int64_t daughters = 0;
    if (const Name& name = side.names.front(); name.text == "_" && !name.is_quoted) {
      rules.push_back(raw(kNo<SymbolId>));
    } else {
      vocabulary_.look_up(Vocabulary::Kind::rule, name, rules);
      daughters = vocabulary_.daughters_of(static_cast<SymbolId>(rules.back()));
    }
    test.operands[1].values.push_back(daughters);
    missing += daughters - 1;
  }
  if (missing > 0) {
    throw Fault{
        arguments.back().at(),
        fmt::format("the tree lacks {} after this; each daughter is a rule's name, or _ for a word",
                    missing == 1 ? "a daughter" : fmt::format("{} daughters", missing))};
  }
  return test;
}

Formula Tests::covering(Formula::Kind kind, const std::vector<Side>& arguments) {
  const bool is_rule = kind == Formula::Kind::rule;
  const Side& first = arguments[arguments.size() - 2];
  const Side& last = arguments.back();
  Formula test{.kind = kind, .operands = {number_of(first), number_of(last)}};
  const std::vector<std::int64_t>& from = test.operands[0].values;
  const std::vector<std::int64_t>& to = test.operands[1].values;
  if (!from.empty() && (from.front() < 1 || (!to.empty() && to.front() < from.front()))) {
    throw Fault{first.at(), "a span goes from its first token to its last, counting from 1"};
  }
  if (test.operands[1].kind == Operand::Kind::position &&
      (last.steps.empty() || last.steps.back().text != "position")) {
    test.operands[1].kind = Operand::Kind::last;
  }
  if (arguments.size() == 3) {
    Operand labels = operand_of(arguments.front());
    if (labels.kind != Operand::Kind::constant) {
      throw Fault{arguments.front().at(), is_rule ? "expected a rule's name, or a set of them"
                                                  : "expected a label, or a set of labels"};
    }
    for (const Name& name : arguments.front().names) {
      vocabulary_.look_up(is_rule ? Vocabulary::Kind::rule : Vocabulary::Kind::node_label, name,
                          labels.values);
    }
    std::ranges::sort(labels.values);
    test.operands.push_back(std::move(labels));
  }
  return test;
}

}  // namespace ffddm::constraints
