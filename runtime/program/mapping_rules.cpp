#include "runtime/program/mapping_rules.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <string>
#include <utility>

#include "runtime/base/regex.hpp"
#include "runtime/base/strings.hpp"
#include "runtime/base/unicode.hpp"
#include "runtime/program/reserved.hpp"

namespace ffddm {
namespace {

bool opens_mapping_rule(std::string_view name) {
  return name == setting::kMapTokens || name == setting::kMapWords;
}

bool is_item_name(std::string_view name) {
  return name.size() > 1 && std::string_view("CIO").find(name.front()) != std::string_view::npos &&
         name.find_first_not_of("0123456789", 1) == std::string_view::npos;
}

/// For what lies between `${` and `}`.
bool read_reference(std::string_view reference, TextPart& part) {
  if (reference.ends_with(')') && (reference.starts_with("lc(") || reference.starts_with("uc("))) {
    part.letter_case = reference.front() == 'l' ? TextPart::Case::lower : TextPart::Case::upper;
    reference = reference.substr(3, reference.size() - 4);
  }
  const std::vector<std::string_view> fields = split_at(':', reference);
  if (fields.size() != 3 || !is_item_name(fields[0])) {
    return false;
  }
  part.item = fields[0];
  part.path = fields[1];
  const char* const last = fields[2].data() + fields[2].size();
  const auto [end, error] = std::from_chars(fields[2].data(), last, part.group);
  return error == std::errc() && end == last;
}

class MappingReader {
 public:
  /// Only with `checks_groups` are the patterns compiled.
  MappingReader(std::span<const Setting> settings, bool checks_groups)
      : settings_(settings), checks_groups_(checks_groups) {}

  std::vector<MappingRule> read(std::string_view kind) {
    rules_.clear();
    jumps_.clear();
    for (std::size_t first = 0; first < settings_.size(); ++first) {
      if (settings_[first].name == kind) {
        read_rule(first);
      }
    }
    for (const auto& [rule, row] : jumps_) {
      const std::string_view name = settings_[row].values.front();
      const auto target = std::ranges::find(rules_, name, &MappingRule::name);
      if (target == rules_.end()) {
        complain(row, 0, fmt::format("no rule of this kind is named '{}'", name));
      } else {
        rules_[rule].jump = static_cast<std::uint32_t>(target - rules_.begin());
      }
    }
    return std::move(rules_);
  }

  std::vector<SettingFault> find_faults() && {
    for (std::size_t row = 0; row < settings_.size() && !opens_mapping_rule(settings_[row].name);
         ++row) {
      if (settings_[row].name.starts_with(reserved::kMappingPrefix)) {
        complain(row, {},
                 fmt::format("this must follow the {} or {} of its rule", setting::kMapTokens,
                             setting::kMapWords));
      }
    }
    const auto needs_tokens = std::ranges::find_if(settings_, [](const Setting& each) {
      return each.name == setting::kMapTokens || each.name == setting::kWordTokens ||
             each.name == setting::kWordLastToken;
    });
    if (needs_tokens != settings_.end() &&
        std::ranges::count(settings_, setting::kTokenForm, &Setting::name) == 0) {
      complain(
          static_cast<std::size_t>(needs_tokens - settings_.begin()), {},
          fmt::format("tokens have features only in a grammar that sets {}", setting::kTokenForm));
    }
    read(setting::kMapTokens);
    read(setting::kMapWords);
    return std::move(faults_);
  }

 private:
  void complain(std::size_t row, std::optional<std::size_t> value, std::string message,
                std::size_t offset = 0) {
    faults_.push_back({row, value, offset, std::move(message)});
  }

  void read_rule(std::size_t first) {
    MappingRule& rule = rules_.emplace_back();
    if (!read_items(first, rule)) {
      return;
    }
    std::optional<std::size_t> position;
    std::vector<std::size_t> texts;
    for (std::size_t row = first + 1;
         row < settings_.size() && !opens_mapping_rule(settings_[row].name); ++row) {
      const auto& [name, values] = settings_[row];
      if (name == setting::kMapPosition) {
        position = row;
      } else if (name == setting::kMapJump) {
        jumps_.emplace_back(rules_.size() - 1, row);
      } else if (name == setting::kMapText) {
        texts.push_back(row);
      } else if (name != setting::kMapMatch) {
        continue;
      } else if (const auto item = item_of(row, rule, false)) {
        rule.patterns.push_back({*item, values[1], values[2]});
      }
    }
    std::ranges::for_each(texts, [&](std::size_t row) { read_text(row, rule); });
    try {
      rule.placement = place_items(rule.items, position ? settings_[*position].values.front() : "");
    } catch (const BadPlacement& fault) {
      complain(position.value_or(first), 0, fault.what(), fault.offset());
    }
  }

  bool read_items(std::size_t row, MappingRule& rule) {
    const auto& [kind, values] = settings_[row];
    const std::size_t earlier = faults_.size();
    rule.name = values.front();
    if (values.size() > kMaxMappingItems + 1) {
      complain(row, {}, fmt::format("a rule can have at most {} items", kMaxMappingItems));
      return false;
    }
    for (std::size_t i = 1; i < values.size(); ++i) {
      if (!is_item_name(values[i]) || std::ranges::count(rule.items, values[i]) > 0) {
        complain(row, i, "expected an item with a name of its own, such as C1, I1 or O1");
      } else if (kind == setting::kMapWords && values[i].starts_with('O')) {
        complain(row, i, "a filter can only take words away, so it has no output");
      }
      rule.items.push_back(values[i]);
    }
    for (const char role : {'C', 'I', 'O'}) {
      for (std::uint32_t item = 0; item < rule.items.size(); ++item) {
        if (rule.items[item].starts_with(role)) {
          (role == 'O' ? rule.outputs : rule.matched).push_back(item);
        }
      }
    }
    if (rule.matched.empty() && faults_.size() == earlier) {
      complain(row, {}, "a rule must have an input or a context");
    }
    return faults_.size() == earlier;
  }

  /// The item that a setting's first value names.
  std::optional<std::uint32_t> item_of(std::size_t row, const MappingRule& rule, bool is_output) {
    const std::string_view name = settings_[row].values.front();
    const auto item = std::ranges::find(rule.items, name);
    if (item == rule.items.end() || name.starts_with('O') != is_output) {
      complain(
          row, 0,
          fmt::format("the rule has no {} '{}'", is_output ? "output" : "input or context", name));
      return std::nullopt;
    }
    return static_cast<std::uint32_t>(item - rule.items.begin());
  }

  void read_text(std::size_t row, MappingRule& rule) {
    const std::vector<std::string_view>& values = settings_[row].values;
    std::optional<std::vector<TextPart>> parts = read_text_parts(values[2]);
    if (!parts) {
      complain(row, 2, "each ${ must begin a reference such as ${I1:form:1} or ${lc(I1:form:1)}");
      return;
    }
    for (TextPart& part : std::span(*parts).first(parts->size() - 1)) {
      const auto pattern = std::ranges::find_if(rule.patterns, [&](const auto& each) {
        return rule.items[each.item] == part.item && fold_case(each.path) == fold_case(part.path);
      });
      if (pattern == rule.patterns.end()) {
        complain(row, 2, fmt::format("{} has no pattern at {}", part.item, part.path));
      } else if (checks_groups_ && part.group > Regex(pattern->expression).group_count()) {
        complain(row, 2, fmt::format("the pattern of {} has no group {}", part.item, part.group));
      }
      part.pattern = static_cast<std::uint32_t>(pattern - rule.patterns.begin());
    }
    if (const auto item = item_of(row, rule, true)) {
      rule.texts.push_back({*item, values[1], std::move(*parts)});
    }
  }

  std::span<const Setting> settings_;
  bool checks_groups_;
  std::vector<MappingRule> rules_;
  /// Rules, each with the setting that says where it jumps.
  std::vector<std::pair<std::size_t, std::size_t>> jumps_;
  std::vector<SettingFault> faults_;
};

/// Whether a value of a setting is a path with dots.
bool is_dotted_path(std::string_view name, std::size_t value) {
  using namespace setting;
  constexpr std::array kOfPaths = {kTokenForm, kTokenFrom,          kTokenTo,    kTokenIds,
                                   kTokenTags, kTokenProbabilities, kWordTokens, kWordLastToken};
  return std::ranges::count(kOfPaths, name) > 0 || (name == kTokenLists && value < 2) ||
         ((name == kMapMatch || name == kMapText) && value == 1);
}

/// Empty if all that it names is declared.
std::string undeclared_in(const Setting& given, std::size_t value, const DeclaredNames& declared) {
  const std::string_view text = given.values[value];
  if (is_dotted_path(given.name, value)) {
    const std::vector<std::string_view> features = split_at('.', text);
    const auto missing = std::ranges::find_if_not(features, declared.is_feature);
    return missing == features.end() ? "" : fmt::format("there is no feature '{}'", *missing);
  }
  if (given.name == setting::kTokenType || given.name == setting::kTokenLists) {
    return declared.is_type(text) ? "" : fmt::format("there is no type '{}'", text);
  }
  if (!opens_mapping_rule(given.name) || value > 0) {
    return {};
  }
  const std::string macro = std::string(reserved::kMappingPrefix).append(text);
  const std::optional<std::size_t> arity = declared.arity_of(macro);
  return !arity ? fmt::format("there is no macro '{}'", macro)
         : *arity != given.values.size() - 1
             ? fmt::format("the macro '{}' must have one argument for each item", macro)
             : "";
}

}  // namespace

std::optional<std::vector<TextPart>> read_text_parts(std::string_view text) {
  std::vector<TextPart> parts;
  for (std::size_t start = text.find("${"); start != std::string_view::npos;
       start = text.find("${")) {
    const std::size_t end = text.find('}', start);
    TextPart& part = parts.emplace_back(TextPart{text.substr(0, start)});
    if (end == std::string_view::npos ||
        !read_reference(text.substr(start + 2, end - start - 2), part)) {
      return std::nullopt;
    }
    text.remove_prefix(end + 1);
  }
  parts.push_back({text});
  return parts;
}

std::vector<MappingRule> read_mapping_rules(std::span<const Setting> settings,
                                            std::string_view kind) {
  return MappingReader(settings, false).read(kind);
}

std::vector<SettingFault> find_mapping_faults(std::span<const Setting> settings) {
  return MappingReader(settings, true).find_faults();
}

std::vector<SettingFault> find_undeclared(std::span<const Setting> settings,
                                          const DeclaredNames& declared) {
  std::vector<SettingFault> faults;
  for (std::size_t row = 0; row < settings.size(); ++row) {
    for (std::size_t value = 0; value < settings[row].values.size(); ++value) {
      if (std::string fault = undeclared_in(settings[row], value, declared); !fault.empty()) {
        faults.push_back({row, value, 0, std::move(fault)});
      }
    }
  }
  return faults;
}

}  // namespace ffddm
