#include "runtime/output/mrs/properties.hpp"

#include <algorithm>

#include "runtime/base/strings.hpp"

namespace ffddm {
namespace {

/// `*` is any value and `!` none. `[e]` is none, in a variable of that sort.
bool fits_row(std::optional<Term> value, std::string_view wanted, Mapping mapping,
              std::string_view sort, const NamedTerms& terms) {
  if (!value || terms.name_of(*value).empty()) {
    return wanted == "!" || wanted == '[' + std::string(sort) + ']';
  }
  return wanted == "*" ||
         (mapping.is_exact ? terms.name_of(*value) == wanted : terms.is_below(*value, wanted));
}

}  // namespace

std::string_view sort_of_variable(Term variable, const Settings& settings,
                                  const NamedTerms& terms) {
  for (const auto& [name, row] : settings.all()) {
    if (name == setting::kSort && mapping_of(row[1])->is_forward &&
        fits_row(variable, row[0], *mapping_of(row[1]), "", terms)) {
      return row[2] == "*" ? terms.name_of(variable) : row[2];
    }
  }
  return "u";
}

std::vector<std::pair<std::string_view, std::string_view>> properties_of(Term variable,
                                                                         const Settings& settings,
                                                                         const NamedTerms& terms) {
  const std::string_view sort = sort_of_variable(variable, settings, terms);
  std::vector<std::pair<std::string_view, std::string_view>> properties;
  // Of the section at hand. It has no names left once a row has fitted.
  std::vector<std::optional<Term>> values;
  std::span<const std::string_view> names;
  for (const auto& [kind, row] : settings.all()) {
    if (kind == setting::kProperties) {
      values.clear();
      while (row[values.size()] != ":") {
        values.push_back(terms.at(variable, split_at('.', row[values.size()])));
      }
      names = std::span(row).subspan(values.size() + 1);
    }
    if (kind != setting::kValues || names.empty()) {
      continue;
    }
    const Mapping mapping = *mapping_of(row[values.size()]);
    const auto fits = [&](std::optional<Term> value, std::string_view wanted) {
      return fits_row(value, wanted, mapping, sort, terms);
    };
    if (!mapping.is_forward || !std::equal(values.begin(), values.end(), row.begin(), fits)) {
      continue;
    }
    for (std::size_t i = 0; i < names.size(); ++i) {
      std::string_view value = row[values.size() + 1 + i];
      if (const std::optional<Term> own = values[std::min(i, values.size() - 1)]; value == "*") {
        value = own ? terms.text_of(*own).value_or(terms.name_of(*own)) : "";
      }
      if (!value.empty() && value != "!" && std::ranges::none_of(properties, [&](const auto& each) {
            return each.first == names[i];
          })) {
        properties.emplace_back(names[i], value);
      }
    }
    names = {};
  }
  return properties;
}

}  // namespace ffddm
