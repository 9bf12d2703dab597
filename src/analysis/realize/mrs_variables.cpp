#include "src/analysis/realize/mrs_variables.hpp"

#include <algorithm>
#include <array>
#include <optional>
#include <set>
#include <span>

#include "runtime/base/strings.hpp"
#include "runtime/base/unicode.hpp"
#include "runtime/program/reserved.hpp"

namespace ffddm::realize {
namespace {

/// One section of the mapping, or that of the sorts.
struct VpmTable {
  std::span<const std::string_view> paths;
  std::span<const std::string_view> names;
  std::vector<std::span<const std::string_view>> rows;
};

/// The types that a value may have; nothing if it may be any.
using TypeChoice = std::optional<std::set<TypeId>>;

class VariableBuilder {
 public:
  explicit VariableBuilder(MrsGrammar& grammar)
      : grammar_(grammar), types_(grammar.types), heap_(grammar.solving.solver().heap()) {
    static constexpr std::array<std::string_view, 1> kItself{};
    sorts_ = {kItself, kItself};
    for (const auto& [name, row] : grammar.solving.settings().all()) {
      if (name == setting::kSort) {
        sorts_.rows.emplace_back(row);
      } else if (name == setting::kProperties) {
        const auto count = static_cast<std::size_t>(std::ranges::find(row, ":") - row.begin());
        tables_.push_back({std::span(row).first(count), std::span(row).subspan(count + 1)});
      } else if (name == setting::kValues && !tables_.empty()) {
        tables_.back().rows.emplace_back(row);
      }
    }
  }

  BlockCells build(const meanings::Mrs::Variable& variable, SymbolId identity) {
    heap_.clear();
    const Address term = heap_.add_variable();
    const std::array path{reserved::kIdentityFeature};
    bool holds = impose(term, path, heap_.add_atom(identity));
    if (const TypeChoice sort = types_giving(sorts_, 0, std::array{variable.sort});
        sort && variable.sort != "u") {
      holds = holds && impose(term, {}, *sort);
    }
    for (const VpmTable& table : tables_) {
      std::vector<std::string> wanted;
      for (const std::string_view name : table.names) {
        const auto given = variable.properties.find(upper_case(name));
        wanted.push_back(given == variable.properties.end() ? "" : given->second);
      }
      for (std::size_t i = 0; i < table.paths.size(); ++i) {
        if (const TypeChoice types = types_giving(table, i, wanted)) {
          holds = holds && impose(term, split_at('.', table.paths[i]), *types);
        }
      }
    }
    Addresses goals;
    return holds ? grammar_.solving.solve({&term, 1}, goals) : BlockCells();
  }

 private:
  bool impose(Address term, std::span<const std::string_view> path, Address value) {
    const std::optional<Address> holder = grammar_.values.add_path(path, value);
    return !holder || heap_.unify(term, *holder);
  }

  bool impose(Address term, std::span<const std::string_view> path, const std::set<TypeId>& types) {
    return impose(term, path, grammar_.values.add_any_of({types.begin(), types.end()}));
  }

  [[nodiscard]] std::optional<TypeId> find(std::string_view name) const {
    return types_.find(name) ? types_.find(name) : types_.find(fold_case(name));
  }

  /// Those at one of the table's paths for which some row gives these values, where none is empty.
  [[nodiscard]] TypeChoice types_giving(const VpmTable& table, std::size_t column,
                                        std::span<const std::string> wanted) const {
    const std::size_t width = table.paths.size();
    std::set<TypeId> types;
    // With one path, a row is never reached by the types that an earlier one takes.
    std::set<TypeId> taken;
    for (const std::span<const std::string_view> row : table.rows) {
      const Mapping mapping = mapping_of(row[width]).value_or(Mapping{});
      const std::span<const std::string_view> values = row.subspan(width + 1);
      const bool gives =
          std::ranges::equal(values, wanted, [](std::string_view value, const std::string& text) {
            return value == "*" || (value == "!" ? "" : fold_case(value)) == text;
          });
      const bool is_copied = row[column] == "*" && column < values.size() && values[column] == "*";
      const std::optional<TypeId> type = find(is_copied ? wanted[column] : row[column]);
      if (!mapping.is_forward) {
        continue;
      }
      if (!type && gives) {
        return std::nullopt;
      }
      for (const TypeId each : !type                           ? TypeSystem::Set()
                               : mapping.is_exact || is_copied ? TypeSystem::Set{*type}
                                                               : types_.subtypes(*type)) {
        if ((taken.insert(each).second || width > 1) && gives) {
          types.insert(each);
        }
      }
    }
    const bool is_given =
        std::ranges::any_of(wanted, [](const auto& text) { return !text.empty(); });
    return is_given && !types.empty() ? TypeChoice(types) : std::nullopt;
  }

  MrsGrammar& grammar_;
  const TypeSystem& types_;
  Heap& heap_;
  VpmTable sorts_;
  std::vector<VpmTable> tables_;
};

}  // namespace

std::vector<BlockCells> variable_terms(const meanings::Mrs& mrs, MrsGrammar& grammar,
                                       meanings::NewAtoms& atoms) {
  VariableBuilder builder(grammar);
  std::vector<BlockCells> terms;
  for (const meanings::Mrs::Variable& variable : mrs.variables) {
    terms.push_back(builder.build(variable, grammar.values.symbol('\0' + variable.name, atoms)));
  }
  return terms;
}

}  // namespace ffddm::realize
