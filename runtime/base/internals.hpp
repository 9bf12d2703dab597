// The library's own way into its public classes.
#pragma once

#include <utility>

namespace ffddm {

struct Internals {
  /// Calls a private constructor.
  template <typename Public, typename... Arguments>
  static Public make(Arguments&&... arguments) {
    return Public(std::forward<Arguments>(arguments)...);
  }

  template <typename Public>
  static const auto* data(const Public& object) {
    return object.data_.get();
  }
};

/// What stands behind a Grammar or a Parse.
template <typename Public>
const auto& data_of(const Public& object) {
  return *Internals::data(object);
}

}  // namespace ffddm
