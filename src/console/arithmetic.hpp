// Prolog's arithmetic, on 64-bit integers. An integer is the atom that is spelt as it is.
#pragma once

#include <cstdint>
#include <stdexcept>
#include <string_view>

#include "src/console/budget.hpp"
#include "src/console/image.hpp"

namespace ffddm::query {

/// A built-in was given what it cannot work with. The machine adds the place of the call.
class CallError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// Throws CallError.
std::int64_t evaluate(Term expression, const Image& image, Budget& budget);

/// `comparison` is one of  <  >  =<  >=  =:=  =\= .
bool compare(std::int64_t left, std::string_view comparison, std::int64_t right);

}  // namespace ffddm::query
