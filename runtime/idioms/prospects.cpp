#include "runtime/idioms/prospects.hpp"

#include <algorithm>

namespace ffddm {
namespace {

/// Some rule or entry in the phrase mentions an idiomatic predicate.
constexpr std::uint32_t kHasIdiomatic = 1;
constexpr std::uint32_t kNotExempt = 2;
/// Each bit can double the forest, so there are only this many for strings that the phrase
/// mentions, and as many for idiomatic relations that its MRS has.
constexpr std::size_t kBitsOfEachKind = 8;
constexpr std::uint32_t kFirstStringBit = 4;
constexpr std::uint32_t kFirstRelationBit = kFirstStringBit << kBitsOfEachKind;
constexpr std::uint32_t kStringBits = kFirstRelationBit - kFirstStringBit;
constexpr std::uint32_t kRelationBits = kStringBits << kBitsOfEachKind;

struct MothersRelations {
  std::vector<Term> own;
  /// For each daughter, whether all its relations are among them too.
  std::vector<bool> has_those_of;
};

/// The roots are a mother and its daughters.
MothersRelations relations_of(Block solved, const Meanings& meanings) {
  const NamedTerms& terms = meanings.terms();
  const auto path = meanings.settings().values(setting::kRels);
  const auto last_of = [&](Term phrase) {
    const auto holder = path.size() > 1 ? terms.at(phrase, path.first(path.size() - 1)) : phrase;
    return holder ? terms.at(*holder, "LAST") : holder;
  };
  const auto is_same = [](std::optional<Term> left, Term right) {
    return left && left->identity() == right.identity();
  };
  MothersRelations result{.has_those_of = std::vector<bool>(solved.root_count() - 1)};
  const std::optional<Term> end = last_of(solved.root(0));
  for (auto cell = terms.at(solved.root(0), path); cell && !is_same(end, *cell);) {
    std::uint32_t root = 1;
    while (root < solved.root_count() &&
           (result.has_those_of[root - 1] || !is_same(terms.at(solved.root(root), path), *cell))) {
      ++root;
    }
    if (root < solved.root_count()) {
      cell = last_of(solved.root(root));
      result.has_those_of[root - 1] = true;
      continue;
    }
    if (const std::optional<Term> item = terms.at(*cell, "FIRST"); item && item->is_structure()) {
      result.own.push_back(*item);
    }
    cell = terms.at(*cell, "REST");
  }
  return result;
}

}  // namespace

// The first bit of a relation is for all that no rule may take.
Prospects::Prospects(std::span<const Piece> sources, Meanings& meanings, Mentions& mentions,
                     IdiomRules& rules, Handing& handing)
    : meanings_(meanings), rules_(rules), handing_(handing), needs_(1) {
  const std::vector<Mentions::Names> mentioned = mentions.find(rules.strings(), sources);
  Mentions::Names all;
  for (const Mentions::Names& some : mentioned) {
    all.insert(some.begin(), some.end());
  }
  rules.select(all);
  for (const Piece source : sources) {
    own_[source] = mentions.has_idiomatic(source) ? idiomatic_bits(source, mentions) : 0;
  }
  for (std::size_t i = 0; i < sources.size(); ++i) {
    for (const auto& [string, bit] : strings_) {
      own_[sources[i]] |= mentioned[i].contains(string) ? bit : 0;
    }
  }
}

std::uint32_t Prospects::of(Piece source, std::span<const std::uint32_t> daughters) {
  std::uint32_t bits = own_[source];
  for (std::size_t i = 0; i < daughters.size(); ++i) {
    bits |= daughters[i] & (surely_passes(daughters[i]) ? kStringBits : handed_up(source)[i]);
  }
  return bits;
}

bool Prospects::surely_passes(std::uint32_t prospect) { return (prospect & kHasIdiomatic) == 0; }

bool Prospects::may_pass(std::uint32_t prospect) const {
  const auto is_met = [&](std::uint32_t strings) { return (strings & ~prospect) == 0; };
  for (std::size_t i = 0; i < needs_.size() && (prospect & kNotExempt) != 0; ++i) {
    if ((prospect & kFirstRelationBit << i) != 0 && std::ranges::none_of(needs_[i], is_met)) {
      return false;
    }
  }
  return true;
}

std::uint32_t Prospects::idiomatic_bits(Piece source, Mentions& mentions) {
  std::uint32_t bits = kHasIdiomatic | (solve(source, {0}).empty() ? kNotExempt : 0);
  const BlockCells solved = solve(source);
  for (const Term relation :
       solved.empty() ? std::vector<Term>() : relations_of(Block(solved), meanings_).own) {
    if (const RelationName name = meanings_.name_of(relation); mentions.is_idiomatic(name.name)) {
      predicates_.emplace(name.name);
      // A type with subtypes may yet get another name.
      bits |= name.is_text || is_atom(name.sort) ? bit_of_relation(name) : 0;
    }
  }
  return bits;
}

std::uint32_t Prospects::bit_of_relation(const RelationName& name) {
  std::set<std::uint32_t> needs;
  for (const IdiomRule* const rule : rules_.takers_of(name)) {
    std::uint32_t strings = 0;
    for (const std::string_view string : rule->strings) {
      strings |= bit_of_string(string);
    }
    needs.insert(strings);
  }
  const auto place = static_cast<std::size_t>(std::ranges::find(needs_, needs) - needs_.begin());
  if (place == kBitsOfEachKind) {
    return 0;
  }
  if (place == needs_.size()) {
    needs_.push_back(std::move(needs));
  }
  return kFirstRelationBit << place;
}

std::uint32_t Prospects::bit_of_string(std::string_view string) {
  return strings_.size() < kBitsOfEachKind || strings_.contains(string)
             ? strings_.try_emplace(string, kFirstStringBit << strings_.size()).first->second
             : 0;
}

// Where an exempt mother makes a daughter exempt, to ask that of the daughter changes nothing.
const std::vector<std::uint32_t>& Prospects::handed_up(Piece rule) {
  if (const auto known = handing_.find(RuleId{rule.number()}); known != handing_.end()) {
    return known->second;
  }
  const BlockCells solved = solve(rule);
  const BlockCells exempt = solve(rule, {0});
  std::vector<std::uint32_t> bits;
  for (const bool has_relations : relations_of(Block(solved), meanings_).has_those_of) {
    const bool is_alike = solve(rule, {0, bits.size() + 1}) == exempt;
    bits.push_back(kHasIdiomatic | kStringBits | (has_relations ? kRelationBits : 0) |
                   (is_alike ? kNotExempt : 0));
  }
  return handing_[RuleId{rule.number()}] = std::move(bits);
}

BlockCells Prospects::solve(Piece source, std::initializer_list<std::size_t> exempt) {
  Addresses goals;
  const Addresses terms = meanings_.begin(source, goals);
  for (const std::size_t term : exempt) {
    if (!meanings_.add_exemption(terms[term], goals)) {
      return {};
    }
  }
  return meanings_.solve(terms, goals);
}

}  // namespace ffddm
