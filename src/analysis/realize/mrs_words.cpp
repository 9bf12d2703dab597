#include "src/analysis/realize/mrs_words.hpp"

#include <algorithm>
#include <memory>
#include <optional>
#include <utility>

#include "runtime/base/regex.hpp"
#include "runtime/base/unicode.hpp"
#include "runtime/base/watch.hpp"
#include "runtime/program/entry_tokens.hpp"
#include "runtime/program/reserved.hpp"
#include "src/analysis/realize/mrs_variables.hpp"

namespace ffddm::realize {
namespace {

using meanings::Mrs;

std::optional<TypeId> predicate_type(const std::string& key, const TypeSystem& types) {
  return types.find(key + "_rel") ? types.find(key + "_rel") : types.find(key);
}

class MrsWordFinder {
 public:
  MrsWordFinder(const Mrs& mrs, MrsGrammar& grammar)
      : mrs_(mrs),
        grammar_(grammar),
        terms_(grammar.solving.terms()),
        heap_(grammar.solving.solver().heap()),
        variables_(variable_terms(mrs, grammar, atoms_)) {}

  std::vector<MrsWord> find() && {
    std::vector<std::string> texts;
    for (const Mrs::Relation& relation : mrs_.relations) {
      texts.push_back(relation.written);
      for (const auto& [role, text] : relation.constants) {
        texts.push_back(text);
      }
    }
    const std::vector<EntryId> named = grammar_.index.named_by(texts);
    for (const EntryId entry : named) {
      add_entry(entry);
    }
    for (const std::vector<EntryId>& members : grammar_.index.classes()) {
      const EntryId first = stand_in(members, named);
      for (const EntryId entry : first != kNo<EntryId> && add_entry(first)
                                     ? std::span(members)
                                     : std::span<const EntryId>()) {
        if (entry != first && !std::ranges::binary_search(named, entry)) {
          add_entry(entry);
        }
      }
    }
    add_tokens(texts);
    return std::move(words_);
  }

 private:
  /// False if it gives no word.
  bool add_entry(EntryId entry) {
    const std::size_t before = words_.size();
    for (const MrsGrammar::Solved& solved : grammar_.cases_of(entry)) {
      add_case({.base = entry}, solved);
    }
    return words_.size() > before;
  }

  void add_tokens(const std::vector<std::string>& texts) {
    for (const auto& [entry, is_sample] :
         grammar_.tokens.entries_for(texts, grammar_.index, grammar_.values, atoms_)) {
      for (const MrsGrammar::Solved& solved :
           is_sample ? std::vector<MrsGrammar::Solved>() : grammar_.cases_of(entry, atoms_)) {
        add_case(entry, solved);
      }
    }
  }

  void add_case(const AddedEntry& entry, const MrsGrammar::Solved& solved) {
    const auto is_in_mrs = [&](const MrsGrammar::Label& label) {
      return std::ranges::any_of(mrs_.relations, [&](const Mrs::Relation& relation) {
        return may_become(label, relation.predicate, grammar_);
      });
    };
    if (std::ranges::all_of(solved.relations, is_in_mrs)) {
      std::vector<std::size_t> chosen;
      assign(entry, solved, chosen);
    }
  }

  /// Tries each relation of the MRS for the entry's next.
  void assign(const AddedEntry& entry, const MrsGrammar::Solved& solved,
              std::vector<std::size_t>& chosen) {
    Watch::check();
    if (chosen.size() == solved.relations.size()) {
      add_word(entry, Block(solved.cells), chosen);
      return;
    }
    for (std::size_t i = 0; i < mrs_.relations.size(); ++i) {
      if (std::ranges::count(chosen, i) == 0 &&
          may_become(solved.relations[chosen.size()], mrs_.relations[i].predicate, grammar_)) {
        chosen.push_back(i);
        assign(entry, solved, chosen);
        chosen.pop_back();
      }
    }
  }

  void add_word(AddedEntry entry, Block solved, const std::vector<std::size_t>& chosen) {
    const Address root = load(solved);
    const Addresses relations = addresses_of(grammar_.items_of(heap_.term(root), setting::kRels));
    for (std::size_t i = 0; i < chosen.size(); ++i) {
      if (!impose(relations[i], mrs_.relations[chosen[i]], false)) {
        return;
      }
    }
    Addresses goals;
    const BlockCells cells =
        impose_handles(root) ? grammar_.solving.solve({&root, 1}, goals) : BlockCells();
    if (!cells.empty()) {
      entry.tokens = chosen.empty() ? nullptr : tokens_of(Block(cells));
      const bool is_untriggered = chosen.empty() && !is_triggered(entry.base);
      words_.push_back({std::move(entry), chosen, is_untriggered});
    }
  }

  /// Without its goals, which the automaton gets from the entry itself.
  Address load(Block block) {
    heap_.clear();
    placed_.assign(variables_.size(), std::nullopt);
    return heap_.load(block).root(0);
  }

  [[nodiscard]] Addresses addresses_of(const std::vector<Term>& terms) const {
    Addresses addresses;
    for (const Term term : terms) {
      addresses.push_back(address_of(heap_, term));
    }
    return addresses;
  }

  [[nodiscard]] std::optional<Address> at(Address term, std::string_view feature) const {
    const std::optional<Term> value = terms_.at(heap_.term(term), feature);
    return value ? std::optional(address_of(heap_, *value)) : std::nullopt;
  }

  bool bind(Address role, std::size_t variable) {
    if (variables_[variable].empty()) {
      return false;
    }
    std::optional<Address>& place = placed_[variable];
    if (!place) {
      place = heap_.load(Block(variables_[variable])).root(0);
    }
    return heap_.unify(role, *place);
  }

  /// A trigger's relation asks for each of its roles.
  bool impose(Address relation, const Mrs::Relation& wanted, bool is_trigger) {
    for (const Slot slot :
         is_trigger ? terms_.slots_of(heap_.term(relation)) : std::span<const Slot>()) {
      const std::string role = upper_case(terms_.name_of(slot));
      if (role.starts_with("ARG") && !wanted.roles.contains(role)) {
        return false;
      }
    }
    for (const auto& [role, text] : wanted.constants) {
      const std::optional<Address> value = at(relation, role);
      const auto own = value ? terms_.text_of(heap_.term(*value)) : std::nullopt;
      // An entry that takes any string has it from a token, and so cannot be spelt.
      if (own ? *own != text : role == "CARG" && value && heap_.term(*value).is_structure()) {
        return false;
      }
    }
    return std::ranges::all_of(wanted.roles, [&](const auto& role) {
      const std::optional<Address> value = at(relation, role.first);
      return !value || bind(*value, role.second);
    });
  }

  /// A handle constraint whose first handle is known gets the second.
  bool impose_handles(Address root) {
    for (const Address constraint :
         addresses_of(grammar_.items_of(heap_.term(root), setting::kHcons))) {
      const std::optional<Address> hole = at(constraint, "HARG");
      const std::optional<Address> label = at(constraint, "LARG");
      const auto has_hole = [&](const Mrs::Relation& wanted) {
        const std::optional<Address> place = placed_[wanted.roles.at("LEFT")];
        return hole && place && heap_.resolve(*place) == heap_.resolve(*hole);
      };
      const auto& all = mrs_.handle_constraints;
      if (label && std::ranges::count_if(all, has_hole) == 1 &&
          !bind(*label, std::ranges::find_if(all, has_hole)->roles.at("RIGHT"))) {
        return false;
      }
    }
    return true;
  }

  std::shared_ptr<const EntryTokens> tokens_of(Block word) {
    const Address root = load(word);
    auto tokens = std::make_shared<EntryTokens>(
        EntryTokens{grammar_.solving.solver().packer().pack(heap_, {&root, 1}).copy()});
    for (const Cell cell : std::span(tokens->cells).subspan(Block::kFirstRoot)) {
      if (is_domain(cell) && !tokens->domains.contains(cell)) {
        const std::span<const Cell> atoms = heap_.domains().atoms(cell);
        tokens->domains[cell] = std::make_shared<std::vector<Cell>>(atoms.begin(), atoms.end());
      }
    }
    return tokens;
  }

  bool is_triggered(EntryId entry) {
    const Program& program = grammar_.types.program();
    const auto rules =
        grammar_.triggers.find(fold_case(program.name(program.entries[entry].label)));
    return rules == grammar_.triggers.end() ||
           std::ranges::any_of(rules->second, [&](const BlockCells& rule) {
             const Address root = load(Block(rule));
             return fires(addresses_of(grammar_.context_of(heap_.term(root))), 0);
           });
  }

  bool fires(const Addresses& context, std::size_t done) {
    if (done == context.size()) {
      return true;
    }
    const std::optional<Address> predicate = at(context[done], "PRED");
    const std::string_view text =
        predicate ? terms_.text_of(heap_.term(*predicate)).value_or("") : "";
    const MrsGrammar::Label label = grammar_.label_of(heap_.term(context[done]));
    const auto before = placed_;
    return std::ranges::any_of(mrs_.relations, [&](const Mrs::Relation& relation) {
      const Trial trial(heap_);
      placed_ = before;
      return (text.starts_with('~')
                  ? has_match(text.substr(1), relation.written)
                  : !predicate || may_become(label, relation.predicate, grammar_)) &&
             impose(context[done], relation, true) && fires(context, done + 1);
    });
  }

  static bool has_match(std::string_view pattern, std::string_view text) {
    try {
      return Regex(pattern, Regex::Extent::part).match(text).has_value();
    } catch (const BadRegex&) {
      return false;
    }
  }

  const Mrs& mrs_;
  MrsGrammar& grammar_;
  const NamedTerms& terms_;
  Heap& heap_;
  meanings::NewAtoms atoms_;
  std::vector<BlockCells> variables_;
  /// By variable: its term in the heap, once a role has it.
  std::vector<std::optional<Address>> placed_;
  std::vector<MrsWord> words_;
};

}  // namespace

bool may_become(const MrsGrammar::Label& label, const std::string& key, MrsGrammar& grammar) {
  if (label.key == key || !label.sort || *label.sort == kUnbound) {
    return label.key == key || label.sort;
  }
  Domains& domains = grammar.solving.solver().heap().domains();
  std::optional<TypeId> type = predicate_type(key, grammar.types);
  type = type ? type : grammar.types.find(reserved::kStringType);
  return type && domains.meet(*label.sort, atom_cell(grammar.types[*type].name));
}

std::vector<MrsWord> words_for(const Mrs& mrs, MrsGrammar& grammar) {
  return MrsWordFinder(mrs, grammar).find();
}

}  // namespace ffddm::realize
