#include "runtime/forest/choices/census.hpp"

#include <gmpxx.h>

#include <optional>
#include <utility>

namespace ffddm {
namespace {

/// A natural number or infinity. Nothing that is multiplied here is 0.
struct Count {
  mpz_class finite;
  bool is_infinite = false;

  void add_product(const Count& a, const Count& b) {
    is_infinite = is_infinite || a.is_infinite || b.is_infinite;
    if (!is_infinite) {
      mpz_addmul(finite.get_mpz_t(), a.finite.get_mpz_t(), b.finite.get_mpz_t());
    }
  }
};

class Census {
 public:
  Census(const AnnotatedForest& whole, Budget& budget)
      : forest_(whole.forest),
        annotation_(whole.annotation),
        budget_(budget),
        used_(find_used_nodes(forest_)),
        inside_(forest_.node_count(), Count{.is_infinite = true}),
        outside_(forest_.node_count()),
        counts_(annotation_.facts->size()) {}

  std::vector<OpenFact> run() && {
    count_inside();
    const Count& total = inside_[forest_.top()];
    budget_.hold(Budget::Use::states, (2 * used_.bottom_up.size() + counts_.size()) *
                                          sizeof(mp_limb_t) * mpz_size(total.finite.get_mpz_t()));
    count_outside();
    const std::vector<std::uint32_t> certain =
        total.is_infinite ? stated_by_all() : std::vector<std::uint32_t>();
    std::vector<OpenFact> open;
    for (std::uint32_t fact = 0; fact < counts_.size(); ++fact) {
      const auto& [finite, is_infinite] = counts_[fact];
      if (is_infinite ? !std::ranges::binary_search(certain, fact)
                      : finite != 0 && (total.is_infinite || finite != total.finite)) {
        open.push_back({fact, is_infinite ? "inf" : finite.get_str()});
      }
    }
    return open;
  }

 private:
  [[nodiscard]] const Count& inside(Piece part) const {
    return part.is_node() ? inside_[part.number()] : one_;
  }

  void add_product(Count& sum, const Count& a, const Count& b) {
    sum.add_product(a, b);
    budget_.spend(1 + mpz_size(sum.finite.get_mpz_t()));
  }

  // A part that is not yet counted lies on a cycle, so it is rightly infinite until then.
  void count_inside() {
    for (const std::uint32_t node : used_.bottom_up) {
      Count sum;
      forest_.for_each_link(node, [&](const Forest::Link& link) {
        add_product(sum, inside(link.left), inside(link.right));
      });
      inside_[node] = std::move(sum);
    }
  }

  // A node that is used by a later one lies on a cycle, and passes infinity on to all below it.
  void count_outside() {
    std::vector<bool> is_met(forest_.node_count());
    for (const std::uint32_t node : used_.bottom_up) {
      forest_.for_each_link(node, [&](const Forest::Link& link) {
        for (const Piece part : {link.left, link.right}) {
          if (part.is_node() && !is_met[part.number()]) {
            outside_[part.number()].is_infinite = true;
          }
        }
      });
      is_met[node] = true;
    }
    outside_[forest_.top()] = one_;
    for (auto node = used_.bottom_up.rbegin(); node != used_.bottom_up.rend(); ++node) {
      for_each_numbered_link(forest_, *node, [&](std::uint32_t at, const Forest::Link& link) {
        count_link(outside_[*node], link, annotation_.stated_by(at));
      });
    }
  }

  void count_link(const Count& outside, const Forest::Link& link,
                  std::span<const std::uint32_t> stated) {
    if (link.left.is_node()) {
      add_product(outside_[link.left.number()], outside, inside(link.right));
    }
    if (link.right.is_node()) {
      add_product(outside_[link.right.number()], outside, inside(link.left));
    }
    if (!stated.empty()) {
      Count ways;
      add_product(ways, inside(link.left), inside(link.right));
      for (const std::uint32_t fact : stated) {
        add_product(counts_[fact], outside, ways);
      }
    }
  }

  /// Sorted; nothing while no derivation has been seen.
  using Shared = std::optional<std::vector<std::uint32_t>>;

  /// Among infinitely many parses, counts cannot tell "all" from "some".
  std::vector<std::uint32_t> stated_by_all() {
    std::vector<Shared> shared(forest_.node_count());
    for (bool again = true; std::exchange(again, false);) {
      for (const std::uint32_t node : used_.bottom_up) {
        for_each_numbered_link(forest_, node, [&](std::uint32_t at, const Forest::Link&) {
          again = keep_common(shared[node], always_stated(at, shared)) || again;
        });
      }
    }
    return shared[forest_.top()].value_or(std::vector<std::uint32_t>());
  }

  Shared always_stated(std::uint32_t link, const std::vector<Shared>& shared) {
    const std::span<const std::uint32_t> own = annotation_.stated_by(link);
    std::vector<std::uint32_t> facts(own.begin(), own.end());
    for (const Piece part : {forest_.link(link).left, forest_.link(link).right}) {
      if (part.is_node()) {
        const Shared& below = shared[part.number()];
        if (!below) {
          return std::nullopt;
        }
        facts.insert(facts.end(), below->begin(), below->end());
      }
    }
    std::ranges::sort(facts);
    budget_.spend(facts.size());
    return facts;
  }

  /// Whether `shared` has changed.
  static bool keep_common(Shared& shared, Shared facts) {
    if (facts && shared) {
      return std::erase_if(*shared, [&](std::uint32_t fact) {
               return !std::ranges::binary_search(*facts, fact);
             }) > 0;
    }
    return facts && (shared = std::move(facts));
  }

  const Forest& forest_;
  const Annotation& annotation_;
  Budget& budget_;
  UsedNodes used_;
  const Count one_{1};
  std::vector<Count> inside_;
  std::vector<Count> outside_;
  std::vector<Count> counts_;
};

}  // namespace

std::vector<OpenFact> open_facts(const AnnotatedForest& whole, Budget& budget) {
  return Census(whole, budget).run();
}

}  // namespace ffddm
