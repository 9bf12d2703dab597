// "Did you mean": the names that lie within a few typos of one that was not found.
//
// A typo adds, drops or changes a code point, or swaps two neighbours; letter case is free. Names
// of up to 4 code points may have one typo, those of up to 8 two, and longer ones three. A name is
// never close to one that it would have to be rewritten entirely to become.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <tuple>
#include <vector>

namespace ffddm {

/// Enough of a name to rule it out, most of the time. Worth keeping if it is searched often.
struct NameSketch {
  /// A bit for each folded code point, modulo 64.
  std::uint64_t letters = 0;
  /// The same for those that come more than once.
  std::uint64_t repeated = 0;
  std::size_t length = 0;
};

NameSketch sketch_name(std::string_view name);
/// Sets `codes` to the code points of the name, without letter case.
void fold_into(std::string_view name, std::u32string& codes);

/// Keeps the best of the candidates that it is shown. Their order makes no difference.
class CloseNames {
 public:
  explicit CloseNames(std::string_view typed, std::size_t limit = 3);

  /// The typed name itself is ignored, and so is a repeat.
  void consider(std::string_view candidate);

  /// Whether the name is as close as one that is kept must be.
  bool is_close(std::string_view candidate) { return typos_in(candidate).has_value(); }

  /// If false, there is no need to `consider` the name.
  [[nodiscard]] bool may_be_close(NameSketch other) const {
    return lacks_few(sketch_, other) && lacks_few(other, sketch_) && other.length <= longest() &&
           other.length >= shortest();
  }
  /// The lengths, in folded code points, that a name can have and be close.
  [[nodiscard]] std::size_t shortest() const {
    return sketch_.length > bound_ ? sketch_.length - bound_ : 0;
  }
  [[nodiscard]] std::size_t longest() const { return sketch_.length + bound_; }

  /// Closest first; then those that begin as the typed name does; then in byte order.
  [[nodiscard]] std::vector<std::string> best() const;

 private:
  /// Each letter that `one` has more often than `other` takes a typo, and so does each letter by
  /// which `other` is longer.
  [[nodiscard]] bool lacks_few(NameSketch one, NameSketch other) const {
    const std::size_t longer = other.length > one.length ? other.length - one.length : 0;
    std::uint64_t lacking = (one.letters & ~other.letters) | (one.repeated & ~other.repeated);
    for (std::size_t typos = longer; typos < bound_; ++typos) {
      lacking &= lacking - 1;
    }
    return lacking == 0;
  }
  /// Nothing if there are too many. Sets `other_`.
  std::optional<std::size_t> typos_in(std::string_view candidate);
  /// The typos between `folded_` and `other_`; any number above `bound` if there are more.
  std::size_t distance(std::size_t bound);

  std::string typed_;
  std::size_t limit_;
  std::u32string folded_;
  NameSketch sketch_;
  /// The most typos that a candidate can have and still be kept.
  std::size_t bound_;
  /// Typos, whether the first letter differs, and the name; sorted.
  std::vector<std::tuple<std::size_t, bool, std::string>> best_;
  std::u32string other_;
  std::vector<std::size_t> rows_;
};

/// `candidates` is any range of strings or string views.
template <typename Names>
std::vector<std::string> close_names(std::string_view typed, const Names& candidates,
                                     std::size_t limit = 3) {
  CloseNames close(typed, limit);
  for (const auto& candidate : candidates) {
    close.consider(candidate);
  }
  return close.best();
}

}  // namespace ffddm
