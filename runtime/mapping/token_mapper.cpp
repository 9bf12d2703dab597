#include "runtime/mapping/token_mapper.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "runtime/base/unicode.hpp"
#include "runtime/base/watch.hpp"
#include "runtime/mapping/rewriting.hpp"

namespace ffddm {
namespace {

// For all the texts and all the values that the rules make in a sentence. docs/limits.md states it.
constexpr std::size_t kMaxBytesMapped = std::size_t{64} << 20;

}  // namespace

class TokenMapper::Sentence : public Rewriting {
 public:
  Sentence(TokenMapper& owner, std::span<const Token> tokens, const AtomFor& atom_for,
           const Additions& additions)
      : Rewriting(owner.tests_.rules(),
                  static_cast<std::uint32_t>(std::ranges::max(tokens, {}, &Token::end).end)),
        owner_(owner),
        tests_(owner.tests_),
        paths_(tests_.paths()),
        solver_(owner.solver_),
        heap_(solver_.heap()),
        atom_for_(atom_for),
        additions_(additions) {
    for (const Token& token : tokens) {
      Watch::check();
      add({static_cast<std::uint32_t>(token.start), static_cast<std::uint32_t>(token.end)},
          keep(owner.values_.make(token, lattice().size(), atom_for)));
    }
  }

  std::vector<MappedToken> map() && {
    run();
    const std::optional<std::vector<std::uint32_t>> numbers = lattice().number_points();
    if (!numbers) {
      throw LimitError("mapping rules made a token that ends before it begins");
    }
    std::vector<MappedToken> mapped;
    for (const std::uint32_t item : lattice().items()) {
      const Block value = block_of(value_of(item));
      const std::optional<SymbolId> form = owner_.values_.form_of(value);
      mapped.push_back({(*numbers)[lattice()[item].start], (*numbers)[lattice()[item].end],
                        std::string(form ? paths_.text_of(*form, &additions_) : ""), value});
    }
    std::ranges::stable_sort(mapped, {}, &MappedToken::start);
    return mapped;
  }

 private:
  using Groups = std::vector<std::string_view>;

  Value keep(Block token) { return owner_.tokens_.intern(token.cells()).index; }
  [[nodiscard]] Block block_of(Value value) const { return Block(owner_.tokens_[value]); }

  std::optional<Groups> match(RuleTests::Pattern& pattern, Value value) {
    const std::optional<Term> text = paths_.find(block_of(value).root(0), pattern.path);
    return text && text->is_atom()
               ? pattern.expression.match(paths_.text_of(text->symbol(), &additions_))
               : std::nullopt;
  }

  bool fits(std::uint32_t rule, std::uint32_t item, Value value) override {
    const std::span<RuleTests::Pattern> patterns = tests_.patterns(rule);
    for (std::size_t i = 0; i < patterns.size(); ++i) {
      if (tests_.rules()[rule].patterns[i].item == item && !match(patterns[i], value)) {
        return false;
      }
    }
    const Block solved = tests_.solved(rule);
    return solved && may_unify(solved.root(item), block_of(value).root(0), heap_.domains());
  }

  bool holds(std::uint32_t number, const Tuple& tuple, std::vector<Value>& outputs) override {
    const MappingRule& rule = tests_.rules()[number];
    heap_.clear();
    const Heap::Instance copy = heap_.load(tests_.solved(number));
    for (const std::uint32_t item : rule.matched) {
      if (!heap_.unify(copy.root(item), heap_.load(block_of(value_of(tuple[item]))).root(0))) {
        return false;
      }
    }
    for (const MappingRule::Text& text : rule.texts) {
      const SymbolId atom = atom_for_(paths_.atom_name(spell(number, text, tuple)));
      if (!paths_.put(copy.root(text.item), paths_.text_path(text.path), heap_.add_atom(atom))) {
        return false;
      }
    }
    Addresses roots;
    std::ranges::transform(rule.outputs, std::back_inserter(roots),
                           [&](std::uint32_t item) { return copy.root(item); });
    Addresses goals;
    copy.append_goals(goals);
    const Block made = solver_.project(roots, goals, Effort::full);
    if (made) {
      keep_each(made, rule, outputs);
    }
    return static_cast<bool>(made);
  }

  std::string spell(std::uint32_t rule, const MappingRule::Text& text, const Tuple& tuple) {
    std::string spelt;
    for (const TextPart& part : text.parts) {
      spelt += part.letters;
      if (!part.item.empty()) {
        const Value value = value_of(tuple[tests_.rules()[rule].patterns[part.pattern].item]);
        const std::string_view group =
            match(tests_.patterns(rule)[part.pattern], value).value_or(Groups()).at(part.group);
        spelt += part.letter_case == TextPart::Case::lower   ? lower_case(group)
                 : part.letter_case == TextPart::Case::upper ? upper_case(group)
                                                             : std::string(group);
      }
      check_growth(spelt.size(), tests_.rules()[rule]);
    }
    text_bytes_ += spelt.size();
    return spelt;
  }

  /// Once they are made, the outputs share nothing.
  void keep_each(Block made, const MappingRule& rule, std::vector<Value>& outputs) {
    if (made.goal_count() > 0) {
      throw LimitError(
          fmt::format("the mapping rule '{}' leaves a choice open in a token, which can hold only "
                      "sets of atoms",
                      rule.name));
    }
    check_growth(made.cells().size_bytes(), rule);
    if (made.root_count() == 1) {
      outputs.push_back(keep(made));
      return;
    }
    heap_.clear();
    Addresses roots;
    heap_.load(made).append_roots(roots);
    for (const Address root : roots) {
      outputs.push_back(keep(solver_.packer().pack(heap_, {&root, 1})));
    }
  }

  void check_growth(std::size_t more, const MappingRule& rule) const {
    if (text_bytes_ + owner_.tokens_.bytes() + more > kMaxBytesMapped) {
      throw LimitError(fmt::format(
          "mapping rules made more than {} MB of tokens; the last was '{}', which may be feeding "
          "itself",
          kMaxBytesMapped >> 20, rule.name));
    }
  }

  TokenMapper& owner_;
  RuleTests& tests_;
  Paths& paths_;
  Solver& solver_;
  Heap& heap_;
  const AtomFor& atom_for_;
  const Additions& additions_;
  std::size_t text_bytes_ = 0;
};

TokenMapper::TokenMapper(const Program& program)
    : program_(program),
      solver_(program, Preserve::values),
      tests_(program, setting::kMapTokens, solver_),
      values_(Settings(program), solver_, tests_.paths()) {}

std::vector<MappedToken> TokenMapper::map(std::span<const Token> tokens, const AtomFor& atom_for,
                                          const Additions& additions) {
  tokens_.clear();
  solver_.begin_task(Watch::check);
  solver_.reducer().ignore_constraints(false);
  return tokens.empty() ? std::vector<MappedToken>()
                        : Sentence(*this, tokens, atom_for, additions).map();
}

std::shared_ptr<const EntryTokens> TokenMapper::for_entry(
    std::span<const MappedToken* const> tokens) {
  std::vector<Block> values;
  std::string form;
  for (const MappedToken* const token : tokens) {
    form.append(values.empty() ? "" : " ").append(token->form);
    values.push_back(token->value);
  }
  const auto made = std::make_shared<EntryTokens>(values_.for_entry(values));
  made->form = std::move(form);
  return made;
}

bool TokenMapper::may_take(EntryId entry, const EntryTokens& tokens) {
  if (!entries_.contains(entry)) {
    solver_.heap().clear();
    solver_.reducer().ignore_constraints(true);
    Addresses arguments;
    Addresses goals;
    solver_.call(program_.entries[entry].predicate, arguments, goals);
    BlockCells own = solver_.project({arguments.data(), 1}, goals, Effort::each_goal).copy();
    entries_.emplace(entry, std::move(own));
  }
  const Block own(entries_.at(entry));
  return own && may_unify(own.root(0), Block(tokens.cells).root(0), solver_.heap().domains());
}

}  // namespace ffddm
