#include "runtime/lcgr/index/signer.hpp"

#include <algorithm>

namespace ffddm {
namespace {

/// Disjunctions inside this many others are taken to allow anything.
constexpr std::uint32_t kMaxNesting = 16;

constexpr std::uint8_t digit_bit(std::uint64_t code, std::uint32_t digit) {
  return static_cast<std::uint8_t>(1U << (code >> digit * Signature::kDigitBits & 7U));
}

}  // namespace

Signature Signer::sign(Block block, std::uint32_t root) {
  const Term term = block.root(root);
  if (term.is_structure() && term.functor() == kLiteralFunctor) {
    constexpr std::uint32_t kDigitsOfSymbol = 10;
    Signature signature = Signature::blank(Signature::kLiteral);
    for (std::uint32_t digit = 0; digit < kDigitsOfSymbol; ++digit) {
      signature.fields[1 + digit] = digit_bit(raw(term.argument(0).symbol()), digit);
    }
    return signature;
  }
  Signature signature = Signature::blank();
  record(probes_.front(), term, block, signature);
  return signature;
}

void Signer::record(const Probe& probe, Term term, Block block, Signature& signature) {
  const Cell cell = without_arity(term.cell());
  if (cell == kUnbound) {
    if (const auto use = depth_ < kMaxNesting ? find_in_goals(term, block) : std::nullopt) {
      const Signature allowed = sign_argument(probe, use->predicate, use->argument);
      std::ranges::transform(signature.fields, allowed.fields, signature.fields.begin(),
                             std::bit_and());
    }
    return;
  }
  if (is_opaque(cell)) {
    return;
  }
  const std::span fields = std::span(signature.fields).subspan(probe.first_field);
  if (is_domain(cell)) {
    std::copy_n(digits_of(probe, cell).begin(), probe.field_count(), fields.begin());
    return;
  }
  for (std::uint32_t digit = 0; digit < probe.field_count(); ++digit) {
    fields[digit] = digit_bit(probe.code(leaves_.of(cell)), digit);
  }
  if (probe.branches.count == 0) {
    return;
  }
  const auto branches = branches_.subspan(probe.branches.first, probe.branches.count);
  const auto branch = std::ranges::lower_bound(branches, cell, {}, &Branch::header);
  if (branch != branches.end() && branch->header == cell) {
    for (const Probe& next : probes_.subspan(branch->probes.first, branch->probes.count)) {
      if (next.argument < term.arity()) {
        record(next, term.argument(next.argument), block, signature);
      }
    }
  }
}

Signer::Digits Signer::digits_of(const Probe& probe, Cell domain) {
  const auto [known, is_new] = domains_at_.try_emplace(
      pair_key(static_cast<std::uint32_t>(&probe - probes_.data()), domain));
  if (is_new) {
    for (const Cell atom : domains_.atoms(domain)) {
      for (std::uint32_t digit = 0; digit < probe.field_count(); ++digit) {
        known.value()[digit] |= digit_bit(probe.code(leaves_.of(atom)), digit);
      }
    }
  }
  return known->second;
}

Signature Signer::sign_argument(const Probe& probe, PredicateId predicate, std::uint32_t argument) {
  const auto place =
      static_cast<std::uint32_t>(&probe - probes_.data()) * (kMaxArity + 1) + argument;
  // Until it is known it allows anything, which is what a recursive call finds.
  const auto [known, is_new] =
      arguments_.try_emplace(pair_key(raw(predicate), place), Signature::blank());
  if (!is_new) {
    return known->second;
  }
  Signature allowed{};
  ++depth_;
  for (const Block clause : database_[predicate].clauses) {
    Signature alternative = Signature::blank();
    record(probe, clause.root(argument), clause, alternative);
    std::ranges::transform(allowed.fields, alternative.fields, allowed.fields.begin(),
                           std::bit_or());
  }
  --depth_;
  return arguments_[pair_key(raw(predicate), place)] = allowed;
}

}  // namespace ffddm
