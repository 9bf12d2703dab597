#include "src/compile/translate/spellings.hpp"

#include "runtime/base/strings.hpp"

namespace ffddm::translate {

Spellings::Spellings(Database& database) : database_(database), tree_(database.tree()) {
  const auto word = [&](const syntax::Node& text) {
    return database.symbol(normalize_spaces(tree_.text(text.name)));
  };
  for (const syntax::Node& form : tree_.forms()) {
    if (form.kind == syntax::Kind::letters) {
      database.program().letter_classes.add(
          {database.symbol(form.name), database.symbol(form.first_child().name)});
    } else if (form.kind == syntax::Kind::irregular) {
      const syntax::Node& inflected = form.first_child();
      irregulars_[form.name].push_back({word(inflected.next_sibling()), word(inflected)});
    }
  }
}

Range Spellings::add_pairs(const syntax::Node& form, std::string_view option) {
  std::vector<Respelling> pairs;
  if (const syntax::Node* const written = tree_.option(form, option)) {
    const std::span<const syntax::Node> texts = written->subtree().subspan(1);
    for (std::size_t i = 0; i + 1 < texts.size(); i += 2) {
      pairs.push_back({database_.symbol(texts[i].name), database_.symbol(texts[i + 1].name)});
    }
  } else {
    pairs.push_back({database_.symbol(""), database_.symbol("")});
  }
  return database_.program().respellings.add_all(pairs);
}

void Spellings::add_lexical_rule(const syntax::Node& form) {
  Program& program = database_.program();
  program.lexical_rules.add({add_pairs(form, syntax::options::kPrefix),
                             add_pairs(form, syntax::options::kSuffix),
                             program.respellings.add_all(irregulars_[form.name]),
                             tree_.option(form, syntax::options::kEveryPair) != nullptr ? 1U : 0U});
}

void Spellings::add_pattern(const syntax::Node& form) {
  std::vector<SymbolId> inputs;
  for (const syntax::Node* local : tree_.inputs_of(form)) {
    inputs.push_back(database_.symbol(local->name));
  }
  Program& program = database_.program();
  program.patterns.add({program.inputs.add_all(inputs),
                        tree_.option(form, syntax::options::kUnknown) != nullptr ? 1U : 0U});
}

}  // namespace ffddm::translate
