#include "runtime/mapping/token_values.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "runtime/base/strings.hpp"
#include "runtime/program/mapping_rules.hpp"
#include "runtime/solver/rule_terms.hpp"

namespace ffddm {
namespace {

/// Never with an exponent, since rules tell the small ones by their first digits.
std::string probability_text(double probability) {
  std::string text = fmt::format("{:.10f}", probability);
  while (text.ends_with('0') && !text.ends_with(".0")) {
    text.pop_back();
  }
  return text;
}

}  // namespace

TokenValues::TokenValues(const Settings& settings, Solver& solver, Paths& paths)
    : solver_(solver), heap_(solver.heap()), paths_(paths) {
  const auto path_of = [&](std::string_view name, std::size_t value = 0) {
    return settings.has(name) ? paths.path(settings.values(name)[value]) : Path();
  };
  form_ = path_of(setting::kTokenForm);
  from_ = path_of(setting::kTokenFrom);
  to_ = path_of(setting::kTokenTo);
  ids_ = path_of(setting::kTokenIds);
  end_of_ids_ = path_of(setting::kTokenIds, 1);
  tags_ = path_of(setting::kTokenTags);
  probabilities_ = path_of(setting::kTokenProbabilities);
  in_word_ = path_of(setting::kWordTokens);
  last_in_word_ = path_of(setting::kWordLastToken);
  letters_ = paths.text_path(settings.values(setting::kTokenForm).front());
  letters_.erase(letters_.begin(), letters_.begin() + std::ssize(form_));

  const auto lists = settings.values(setting::kTokenLists);
  first_ = paths.path(lists.empty() ? "first" : lists[0]);
  rest_ = paths.path(lists.empty() ? "rest" : lists[1]);
  end_of_list_ = blank_of(lists, atom_cell(kEmptyList));
  blank_token_ = blank_of(settings.values(setting::kTokenType), kUnbound);
}

BlockCells TokenValues::blank_of(std::span<const std::string_view> type, Cell otherwise) {
  heap_.clear();
  const std::optional<TypeId> found =
      type.empty() ? std::nullopt : paths_.types().find(type.back());
  const Address value = found ? add_blank(heap_, paths_.types(), *found) : heap_.add(otherwise);
  return solver_.packer().pack(heap_, {&value, 1}).copy();
}

bool TokenValues::put(Address value, const Path& path, Address term) {
  return path.empty() || paths_.put(value, path, term);
}

Address TokenValues::add_text(std::string_view text, const AtomFor& atom_for) {
  const Address value = heap_.add_variable();
  paths_.put(value, letters_, heap_.add_atom(atom_for(paths_.atom_name(text))));
  return value;
}

Address TokenValues::add_list(std::span<const Address> items, Address rest) {
  for (auto item = items.rbegin(); item != items.rend(); ++item) {
    const Address cell = heap_.add_variable();
    if (!put(cell, first_, *item) || !put(cell, rest_, rest)) {
      throw LimitError(fmt::format("no type has both the features of {}", setting::kTokenLists));
    }
    rest = cell;
  }
  return rest;
}

bool TokenValues::put_tags(Address value, const Token& token, const AtomFor& atom_for) {
  Addresses tags;
  Addresses probabilities;
  std::vector<std::string_view> seen;
  for (std::size_t i = 0; i < token.analyses.size(); ++i) {
    if (const std::vector<std::string>& own = token.analyses[i].tags;
        !own.empty() && std::ranges::count(seen, own.front()) == 0) {
      tags.push_back(add_text(seen.emplace_back(own.front()), atom_for));
      probabilities.push_back(add_text(
          probability_text(i < token.probabilities.size() ? token.probabilities[i] : 1), atom_for));
    }
  }
  return put(value, tags_, add_list(tags, load(Block(end_of_list_)))) &&
         put(value, probabilities_, add_list(probabilities, load(Block(end_of_list_))));
}

Block TokenValues::make(const Token& token, std::size_t number, const AtomFor& atom_for) {
  heap_.clear();
  const Address value = load(Block(blank_token_));
  const Address id = add_text(std::to_string(number), atom_for);
  const Address end_of_ids = heap_.add_variable();
  Addresses goals;
  const Block made = put(value, from_, add_text(std::to_string(token.from), atom_for)) &&
                             put(value, to_, add_text(std::to_string(token.to), atom_for)) &&
                             put(value, form_, add_text(token.form, atom_for)) &&
                             put(value, ids_, add_list({&id, 1}, end_of_ids)) &&
                             put(value, end_of_ids_, end_of_ids) && put_tags(value, token, atom_for)
                         ? solver_.project({&value, 1}, goals, Effort::full)
                         : Block();
  if (!made || made.goal_count() > 0) {
    throw LimitError(fmt::format("the grammar's types {} the token {} as its settings lay it out",
                                 made ? "leave a choice open in" : "do not allow",
                                 as_string(token.form)));
  }
  return made;
}

std::optional<SymbolId> TokenValues::form_of(Block token) {
  std::optional<Term> form = paths_.find(token.root(0), form_);
  form = form ? paths_.find(*form, letters_) : form;
  return form && form->is_atom() ? std::optional(form->symbol()) : std::nullopt;
}

EntryTokens TokenValues::for_entry(std::span<const Block> tokens) {
  heap_.clear();
  Addresses items;
  std::ranges::transform(tokens, std::back_inserter(items), [&](Block each) { return load(each); });
  const Address word = heap_.add_variable();
  if (!put(word, in_word_, add_list(items, load(Block(end_of_list_)))) ||
      !put(word, last_in_word_, items.back()) || !heap_.settle()) {
    throw LimitError(fmt::format("no word can have tokens at the paths of {} and {}",
                                 setting::kWordTokens, setting::kWordLastToken));
  }
  EntryTokens made{solver_.packer().pack(heap_, {&word, 1}).copy()};
  for (const Cell cell : std::span(made.cells).subspan(Block::kFirstRoot)) {
    if (is_domain(cell)) {
      std::shared_ptr<const std::vector<Cell>>& atoms = domains_[cell];
      if (!atoms) {
        const std::span<const Cell> own = heap_.domains().atoms(cell);
        atoms = std::make_shared<const std::vector<Cell>>(own.begin(), own.end());
      }
      made.domains.try_emplace(cell, atoms);
    }
  }
  return made;
}

}  // namespace ffddm
