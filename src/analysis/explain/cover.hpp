// The fewest phrases that cover a sentence, and each beginning and end of it.
#pragma once

#include <cstdint>
#include <map>
#include <utility>
#include <vector>

#include "src/analysis/explain/open_chart.hpp"

namespace ffddm::explain {

class Cover {
 public:
  struct Piece {
    std::uint32_t start;
    std::uint32_t end;
    /// kNo for a token that no phrase covers.
    NodeId edge;
  };

  Cover(const OpenChart& chart, const MeteredAutomaton& automaton);

  /// Of equally few, those with the smallest derivations.
  [[nodiscard]] std::vector<Piece> pieces() const;
  [[nodiscard]] std::uint32_t count() const { return before_.back().first; }
  /// How many it takes if one phrase has this span.
  [[nodiscard]] std::uint32_t count_with(std::uint32_t start, std::uint32_t end) const {
    return before_[start].first + 1 + after_[end];
  }
  [[nodiscard]] bool has_phrase(std::uint32_t start, std::uint32_t end) const {
    return smallest_.contains({start, end});
  }

 private:
  /// By span.
  std::map<std::pair<std::uint32_t, std::uint32_t>, NodeId> smallest_;
  /// By position: the phrases up to it and their size, the last of them, and the phrases after it.
  std::vector<std::pair<std::uint32_t, std::uint64_t>> before_;
  std::vector<Piece> last_;
  std::vector<std::uint32_t> after_;
};

}  // namespace ffddm::explain
