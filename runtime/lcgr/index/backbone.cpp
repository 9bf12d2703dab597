#include "runtime/lcgr/index/backbone.hpp"

#include <algorithm>
#include <bit>
#include <map>
#include <utility>

#include "runtime/lcgr/index/relations.hpp"
#include "runtime/program/settings.hpp"
#include "runtime/terms/block_table.hpp"

namespace ffddm {
namespace {

/// 0 unless the term has just one type.
std::uint64_t type_key(const Signature& signature, std::uint32_t type_fields) {
  std::uint64_t key = 1;
  for (const std::uint8_t field : std::span(signature.fields).first(type_fields)) {
    if (field == 0 || (field & (field - 1)) != 0) {
      return 0;
    }
    key = key << Signature::kDigitBits | static_cast<std::uint64_t>(std::countr_zero(field));
  }
  return key;
}

/// Numbers the distinct signatures, in order of their type.
class Classes {
 public:
  explicit Classes(std::uint32_t type_fields) : type_fields_(type_fields) {}

  void add(const Signature& signature) { numbers_.try_emplace(key(signature)); }

  /// Appends them to `signatures`, whose positions become their numbers.
  void number(std::vector<Signature>& signatures) {
    for (auto& [key, number] : numbers_) {
      number = static_cast<std::uint32_t>(signatures.size());
      signatures.push_back({key.second});
    }
  }

  [[nodiscard]] std::uint32_t of(const Signature& signature) const {
    return numbers_.at(key(signature));
  }

 private:
  using Key = std::pair<std::uint64_t, Signature::Fields>;

  [[nodiscard]] Key key(const Signature& signature) const {
    return {type_key(signature, type_fields_), signature.fields};
  }

  std::uint32_t type_fields_;
  std::map<Key, std::uint32_t> numbers_;
};

void add_dots(const Program& program, std::span<const RuleShape> shapes, Backbone& backbone) {
  const Settings settings(program);
  const auto whole_rules = settings.values(setting::kWholeSentence);
  BlockTable known;
  std::vector<std::vector<RuleId>> by_first(backbone.daughter_classes.size());
  for (const auto& [mother, daughters] : shapes) {
    const RuleId rule{backbone.first_dots.size()};
    const bool is_lexical = raw(rule) >= program.first_lexical_rule();
    const bool is_named =
        std::ranges::count(whole_rules, program.name(program.rules[rule].name)) > 0;
    const std::uint32_t is_whole = is_named && !is_lexical ? 1 : 0;
    DotId dot = kNo<DotId>;
    for (auto daughter = daughters.rbegin(); daughter != daughters.rend(); ++daughter) {
      const auto [index, is_new] = known.intern(std::array{mother, *daughter, raw(dot), is_whole});
      if (is_new) {
        backbone.dots.add({mother, *daughter, dot, is_whole});
      }
      dot = DotId{index};
    }
    backbone.first_dots.add(dot);
    if (daughters.empty()) {
      backbone.empty_rules.add(rule);
    } else if (!is_lexical) {
      by_first[daughters.front()].push_back(rule);
    }
  }
  for (const std::vector<RuleId>& rules : by_first) {
    backbone.rules_by_first.add(backbone.opening_rules.add_all(rules));
  }
}

}  // namespace

std::array<Range, 2> Backbone::classes_to_try(const Signature& signature) const {
  const std::uint64_t key = type_key(signature, type_fields);
  if (key == 0) {
    return {Range{0, daughter_classes.size()}, Range()};
  }
  const auto first_from = [&](std::uint64_t least) {
    const auto is_before = [&](const Signature& each) {
      return type_key(each, type_fields) < least;
    };
    const auto start = daughter_classes.begin();
    return static_cast<std::uint32_t>(
        std::partition_point(start + kRoot + 1, daughter_classes.end(), is_before) - start);
  };
  const std::uint32_t first = first_from(key);
  return {Range{0, first_from(1)}, Range{first, first_from(key + 1) - first}};
}

Backbone make_backbone(const Program& program, std::span<const std::vector<Signature>> rules,
                       const Signature& root, std::uint32_t type_fields) {
  Classes mothers(type_fields);
  Classes daughters(type_fields);
  for (const std::vector<Signature>& rule : rules) {
    for (const Signature& signature : rule) {
      (&signature == rule.data() ? mothers : daughters).add(signature);
    }
  }
  std::vector<Signature> mother_classes;
  // Nothing can stand for the end of the sentence.
  std::vector<Signature> daughter_classes{Signature::blank(0), root};
  mothers.number(mother_classes);
  daughters.number(daughter_classes);

  std::vector<RuleShape> shapes;
  for (const std::vector<Signature>& rule : rules) {
    RuleShape& shape = shapes.emplace_back(RuleShape{mothers.of(rule.front())});
    for (const Signature& daughter : std::span(rule).subspan(1)) {
      shape.daughters.push_back(daughters.of(daughter));
    }
  }
  Backbone backbone;
  backbone.type_fields = type_fields;
  backbone.daughter_classes = Table<Signature>(std::move(daughter_classes));
  add_dots(program, shapes, backbone);
  add_relations(std::span(shapes).first(program.first_lexical_rule()), mother_classes, backbone);
  return backbone;
}

}  // namespace ffddm
