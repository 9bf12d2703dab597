// A chart over graphs, with all that it keeps from one sentence to the next. Where it meets
// something that graphs cannot do, it says so, and the sentence goes to the solver.
#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "runtime/chart/chart.hpp"

namespace ffddm {

class GraphChart {
 public:
  /// Whether graphs are worth trying.
  static bool suits(const Grammar::Data& grammar);

  /// `checkpoint` is called now and then with the bytes that are held, and may throw. After any
  /// exception the caller calls `forget`.
  GraphChart(const Grammar::Data& grammar, const Parser::Shortcuts& shortcuts,
             std::function<void(std::size_t)> checkpoint);
  ~GraphChart();

  /// As a Judge does. Nothing if the solver is needed.
  std::optional<std::vector<bool>> judge(const WordGraph& word, std::span<const AddedEntry> added);
  /// False if the solver is needed. It counts the unifications since the last call.
  bool fill(const Lattice& lattice, Forest& forest, Statistics& statistics);
  /// After `fill` has passed a limit, and `forget`: finds a forest of just some parses, if it can.
  bool fill_partly(const Lattice& lattice, Forest& forest);
  /// Whether the solver has been needed so often that this only wastes time.
  [[nodiscard]] bool is_useless() const;

  /// Empty unless the last chart has a crowded span.
  std::string crowding();
  /// After a sentence. Returns the bytes that were held, and forgets if they are too many.
  std::size_t trim(std::size_t room);
  /// Once the words' numbers have lost their meaning.
  void forget_words();
  /// All but the lessons.
  void forget();

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace ffddm
