#include "src/readers/nltk/objects.hpp"

#include "src/readers/nltk/expressions.hpp"

namespace ffddm::nltk {
namespace {

Value value_of(const Object& object, Location at, Grammar& grammar, bool is_in_expression = false) {
  Value value{.kind = object.kind, .at = at, .form = object.form};
  if (!object.name.empty()) {
    value.name = grammar.tree.intern(object.name);
  }
  const bool is_expression = logic::is_expression(object.form);
  for (const Object& part : object.parts) {
    Value& added =
        value.parts.emplace_back(value_of(part, at, grammar, is_in_expression || is_expression));
    added.feature = value.has_features() ? grammar.tree.intern(part.feature) : kNo<NameId>;
  }
  if (object.form == Form::set) {
    grammar.sort_without_repeats(value.parts);
  }
  if (is_expression && !is_in_expression) {
    return resolve_names(object.form == Form::name ? value.parts.at(0) : value, grammar.tree);
  }
  return value;
}

}  // namespace

void read_objects(const Objects& objects, const syntax::Source& source, Grammar& grammar) {
  grammar.start = value_of(objects.start, source.at(objects.productions.size()), grammar);
  for (std::size_t i = 0; i < objects.productions.size(); ++i) {
    const std::vector<Object>& symbols = objects.productions[i];
    Production production{.mother = value_of(symbols.at(0), source.at(i), grammar),
                          .label = grammar.tree.intern('p' + std::to_string(i))};
    for (const Object& daughter : std::span(symbols).subspan(1)) {
      production.daughters.push_back(value_of(daughter, source.at(i), grammar));
    }
    if (!objects.probabilities.empty()) {
      production.probability = objects.probabilities.at(i);
    }
    grammar.productions.push_back(std::move(production));
  }
}

}  // namespace ffddm::nltk
