// Works out signatures, looking into the disjunctions on a term's variables as well.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>

#include "runtime/lcgr/index/leaves.hpp"
#include "runtime/lcgr/index/signature.hpp"
#include "runtime/solver/database.hpp"
#include "runtime/terms/pair_map.hpp"

namespace ffddm {

class Signer {
 public:
  Signer(const QuickCheck& check, Database& database, const Domains& domains)
      : probes_(check.probes.rows()),
        branches_(check.branches.rows()),
        database_(database),
        domains_(domains),
        leaves_(database.program()) {}

  /// For one root of a block.
  Signature sign(Block block, std::uint32_t root);

  [[nodiscard]] std::size_t bytes() const { return footprint(arguments_) + footprint(domains_at_); }

 private:
  /// The fields of a code of 32 bits.
  using Digits = std::array<std::uint8_t, 32 / Signature::kDigitBits + 1>;

  Digits digits_of(const Probe& probe, Cell domain);
  void record(const Probe& probe, Term term, Block block, Signature& signature);
  Signature sign_argument(const Probe& probe, PredicateId predicate, std::uint32_t argument);

  std::span<const Probe> probes_;
  std::span<const Branch> branches_;
  Database& database_;
  const Domains& domains_;
  Leaves leaves_;
  /// What a predicate allows for one argument at one probe.
  PairMap<Signature> arguments_;
  /// By probe and domain. A type's domain may have thousands of atoms.
  PairMap<Digits> domains_at_;
  std::uint32_t depth_ = 0;
};

}  // namespace ffddm
