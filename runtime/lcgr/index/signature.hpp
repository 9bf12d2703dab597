// The quick check. Most unifications fail, and nearly all of those on an atom or a type at one of a
// few paths. A signature has a few fields for each such path. A field is a set of eight bits: the
// value's code is written in octal, and each digit sets one bit of one field. A disjunction sets
// the bits of all its alternatives, and a variable sets them all. Two terms with no bit in common
// in some field cannot unify, which takes a few vector instructions to see.
//
// The paths below different types use the same fields: terms that differ in type have failed
// anyway.
#pragma once

#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>

#include "runtime/program/table.hpp"
#include "runtime/terms/cell.hpp"

namespace ffddm {

struct Signature {
  static constexpr std::uint32_t kFields = 48;
  static constexpr std::uint32_t kDigitBits = 3;
  static constexpr std::uint8_t kAny = 0xFF;
  /// The first field tells phrases from the words among a rule's daughters.
  static constexpr std::uint8_t kPhrase = 1;
  static constexpr std::uint8_t kLiteral = 2;

  using Fields = std::array<std::uint8_t, kFields>;

  Fields fields;

  /// Of a phrase or a word of which nothing else is known. With kind 0 it fits nothing.
  static constexpr Signature blank(std::uint8_t kind = kPhrase) {
    Signature signature{};
    signature.fields.fill(kAny);
    signature.fields[0] = kind;
    return signature;
  }

  [[nodiscard]] std::uint8_t kind() const { return fields[0]; }

  [[nodiscard]] bool may_unify(const Signature& other) const {
    using Lanes = std::int8_t __attribute__((vector_size(16)));
    using Rows = std::array<Lanes, kFields / sizeof(Lanes)>;
    const auto left = std::bit_cast<Rows>(fields);
    const auto right = std::bit_cast<Rows>(other.fields);
    Lanes clashes{};
#pragma GCC unroll 4
    for (std::size_t i = 0; i < left.size(); ++i) {
      clashes |= (left[i] & right[i]) == 0;
    }
    const auto halves = std::bit_cast<std::array<std::uint64_t, 2>>(clashes);
    return (halves[0] | halves[1]) == 0;
  }
};

/// Where one path's code goes.
struct Probe {
  /// The last step of the path.
  std::uint32_t argument;
  /// The code is the top `width` bits of cell * multiplier.
  std::uint32_t multiplier;
  std::uint32_t width;
  std::uint32_t first_field;
  /// In QuickCheck::branches, sorted by header.
  Range branches;

  [[nodiscard]] std::uint64_t code(Cell cell) const {
    return std::uint64_t{static_cast<std::uint32_t>(cell * multiplier)} >> (32 - width);
  }
  [[nodiscard]] std::uint32_t field_count() const {
    return (width + Signature::kDigitBits - 1) / Signature::kDigitBits;
  }
};

/// The paths that go on into structures with this header, whatever their arity.
struct Branch {
  Cell header;
  Range probes;
};

struct QuickCheck {
  /// The first is for the term itself.
  Table<Probe> probes;
  Table<Branch> branches;

  /// How many fields at the start of a signature are about the term itself.
  [[nodiscard]] std::uint32_t type_fields() const { return 1 + probes[0].field_count(); }
};

}  // namespace ffddm
