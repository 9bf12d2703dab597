#include "src/compile/reduce/call_order.hpp"

#include <algorithm>
#include <cstdint>

namespace ffddm {
namespace {

/// Tarjan's strongly connected components, without recursion.
class Search {
 public:
  explicit Search(const Program& program)
      : program_(program), places_(program.predicates.size(), kUnseen) {
    order_.is_called.resize(places_.size());
    order_.is_on_cycle.resize(places_.size());
  }

  CallOrder run() && {
    for (std::uint32_t predicate = 0; predicate < places_.size(); ++predicate) {
      if (places_[predicate] == kUnseen) {
        enter(PredicateId{predicate});
      }
      while (!path_.empty()) {
        step();
      }
    }
    return std::move(order_);
  }

 private:
  static constexpr std::uint32_t kUnseen = UINT32_MAX;
  static constexpr std::uint32_t kClosed = UINT32_MAX - 1;

  struct Visit {
    PredicateId predicate;
    std::vector<PredicateId> callees;
    /// The lowest place in `open_` that it leads back to.
    std::uint32_t lowest = kClosed;
  };

  void enter(PredicateId predicate) {
    places_[raw(predicate)] = static_cast<std::uint32_t>(open_.size());
    open_.push_back(predicate);
    path_.push_back({predicate, callees_of(program_, predicate)});
  }

  void step() {
    Visit& visit = path_.back();
    if (visit.callees.empty()) {
      leave();
      return;
    }
    const PredicateId callee = visit.callees.back();
    visit.callees.pop_back();
    order_.is_called[raw(callee)] = true;
    if (places_[raw(callee)] == kUnseen) {
      enter(callee);
    } else {
      visit.lowest = std::min(visit.lowest, places_[raw(callee)]);
    }
  }

  void leave() {
    const PredicateId predicate = path_.back().predicate;
    const std::uint32_t lowest = path_.back().lowest;
    const std::uint32_t place = places_[raw(predicate)];
    path_.pop_back();
    order_.callees_first.push_back(predicate);
    order_.is_on_cycle[raw(predicate)] = lowest <= place;
    if (lowest < place) {
      path_.back().lowest = std::min(path_.back().lowest, lowest);
      return;
    }
    for (; open_.size() > place; open_.pop_back()) {
      places_[raw(open_.back())] = kClosed;
    }
  }

  const Program& program_;
  std::vector<std::uint32_t> places_;
  std::vector<PredicateId> open_;
  std::vector<Visit> path_;
  CallOrder order_;
};

}  // namespace

CallOrder order_calls(const Program& program) { return Search(program).run(); }

}  // namespace ffddm
