// Writes JSON values so that each array and object in them is written only once, as a *part*.
//
//   given     {"a":[1],"b":[1]}                  {"c":[1]}
//   written   [[1],{"a":-1,"b":-1},-2]           [{"c":-1},-3]
//
// A value becomes the parts that it is the first to have, and then its own number. Parts are
// numbered from -1 downwards, through all the values.
#pragma once

#include <tsl/robin_map.h>

#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>

namespace ffddm {

class SharedJson {
 public:
  /// `json` is an array or an object, whose only negative numbers are under `log_weight`.
  std::string write(std::string_view json);

  /// Of all that has been written.
  [[nodiscard]] std::size_t bytes() const { return bytes_; }

 private:
  /// Appends the part to `out` if it is new.
  std::int64_t number_of(std::string part, std::string& out);

  tsl::robin_map<std::string, std::int64_t> numbers_;
  std::int64_t last_number_ = 0;
  std::size_t bytes_ = 0;
};

}  // namespace ffddm
