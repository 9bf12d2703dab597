// What the records of the JSON format mean. Keys may come in any order, as other tools may sort
// them.
#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <utility>

#include "ffddm/error.hpp"
#include "runtime/lcgr/formats/assembler.hpp"
#include "runtime/lcgr/formats/formats.hpp"
#include "runtime/lcgr/formats/json_records.hpp"

namespace ffddm {
namespace {

std::uint32_t index_of(const JsonValue& value) {
  return index_of_position(number_of(value), value.offset);
}

Indicator indicator_of(const JsonValue& name, std::size_t arity) {
  return {string_of(name), arity, name.offset};
}

Indicator indicator_of(const Record& record) {
  return indicator_of(record["name"], number_of(record["arity"]));
}

void read_version(std::string_view text) {
  const std::optional<JsonValue> version = find_outer_member(text, "lcgr_version");
  if (!version) {
    throw Misread(text.find('{'), "this JSON is not LCGR: it has no \"lcgr_version\"");
  }
  check_format_version(number_of(*version), version->offset);
}

class JsonReader {
 public:
  Program read(std::string_view text) && {
    read_version(text);
    stream_json_object(
        text, {[&](const std::string& key, const JsonValue& item) { read_item(key, item); },
               [&](const JsonValue& member) {
                 read_member(member);
                 return true;
               }});
    for (const Section& section : sections()) {
      if (section.is_required && !has_seen(section.key)) {
        throw missing_key(section.key, text.find('{'));
      }
    }
    return std::move(assembler_).finish();
  }

 private:
  struct Section {
    std::string_view key;
    void (JsonReader::*read_record)(const JsonValue&);
    bool is_required = true;
  };

  static std::span<const Section> sections() {
    static constexpr std::array<Section, 9> kSections{
        {{"functors", &JsonReader::read_functor},
         {"types", &JsonReader::read_type},
         {"rules", &JsonReader::read_rule},
         {"words", &JsonReader::read_word},
         {"letters", &JsonReader::read_letters, false},
         {"lexical_rules", &JsonReader::read_lexical_rule, false},
         {"tokens", &JsonReader::read_pattern, false},
         {"predicates", &JsonReader::read_predicate},
         {"clauses", &JsonReader::read_clause}}};
    return kSections;
  }

  static const Section* find_section(std::string_view key) {
    const auto section = std::ranges::find(sections(), key, &Section::key);
    return section == sections().end() ? nullptr : &*section;
  }

  [[nodiscard]] bool has_seen(std::string_view key) const {
    return std::ranges::find(keys_, key) != keys_.end();
  }

  // An array under any other key is refused when it ends.
  void read_item(std::string_view key, const JsonValue& item) {
    try {
      if (const Section* section = find_section(key)) {
        (this->*section->read_record)(item);
      }
    } catch (const LimitError& limit) {
      throw Misread(item.offset, limit.what());
    }
  }

  void read_member(const JsonValue& member) {
    if (has_seen(member.key)) {
      throw repeated_key(member);
    }
    keys_.push_back(member.key);
    if (find_section(member.key) != nullptr) {
      expect(JsonValue::Kind::array, member, "an array");
    } else if (member.key == "start") {
      assembler_.set_start(indicator_of(member, 1));
    } else if (member.key != "lcgr_version" && member.key != "$schema") {
      throw unknown_key(member.key, member.offset);
    }
  }

  void read_functor(const JsonValue& value) {
    const Record record(value, {"name", "arity", "sorted"});
    const bool is_sorted = truth_of(record["sorted"]);
    assembler_.declare_functor(indicator_of(record), is_sorted);
  }

  void read_type(const JsonValue& value) {
    const Record record(value, {"name", "parents", "functor", "features"});
    TypeRecord type{symbol_of(record["name"])};
    for (const JsonValue& parent : record.optional_items("parents")) {
      type.parents.push_back({symbol_of(parent), parent.offset});
    }
    if (const JsonValue* functor = record.find("functor")) {
      type.functor = indicator_of(Record(*functor, {"name", "arity"}));
    }
    for (const JsonValue& feature : record.optional_items("features")) {
      const Record slot(feature, {"name", "argument"});
      type.slots.push_back({symbol_of(slot["name"]), index_of(slot["argument"])});
    }
    assembler_.add_type(type, value.offset);
  }

  void read_rule(const JsonValue& value) {
    const Record record(value, {"name", "mother", "daughters", "head", "relations", "predicate"});
    RuleRecord rule{symbol_of(record["name"]), symbol_of(record["mother"])};
    rule.predicate = indicator_of(record["predicate"], 1);
    for (const JsonValue& daughter : items_of(record["daughters"])) {
      if (daughter.kind == JsonValue::Kind::object) {
        rule.daughters.push_back({symbol_of(Record(daughter, {"word"})["word"]), 1});
      } else {
        rule.daughters.push_back({symbol_of(daughter), 0});
        ++rule.predicate.arity;
      }
    }
    if (const JsonValue* head = record.find("head")) {
      rule.head = index_of(*head);
    }
    if (const JsonValue* names = record.find("relations")) {
      std::vector<SymbolId> relations;
      for (const JsonValue& relation : items_of(*names)) {
        relations.push_back(symbol_of(relation));
      }
      if (!name_relations(rule.daughters, rule.head, relations)) {
        throw Misread(names->offset, "expected a head, and a relation for each other daughter");
      }
    }
    assembler_.add_rule(rule, value.offset);
  }

  void read_word(const JsonValue& value) {
    const Record record(value, {"word", "label", "predicate"});
    const SymbolId word = symbol_of(record["word"]);
    const SymbolId label = symbol_of(record["label"]);
    assembler_.add_entry(word, label, indicator_of(record["predicate"], 1), value.offset);
  }

  void read_letters(const JsonValue& value) {
    const Record record(value, {"name", "letters"});
    assembler_.add_letter_class({symbol_of(record["name"]), symbol_of(record["letters"])},
                                value.offset);
  }

  void read_lexical_rule(const JsonValue& value) {
    const Record record(value, {"name", "mother", "daughter", "every_pair", "prefixes", "suffixes",
                                "irregular", "predicate"});
    const RuleRecord rule{symbol_of(record["name"]),
                          symbol_of(record["mother"]),
                          {{symbol_of(record["daughter"]), 0}},
                          kNoHead,
                          indicator_of(record["predicate"], 2)};
    assembler_.add_lexical_rule(rule,
                                {read_pairs(record["prefixes"]), read_pairs(record["suffixes"]),
                                 read_pairs(record["irregular"]), truth_of(record["every_pair"])},
                                value.offset);
  }

  std::vector<Respelling> read_pairs(const JsonValue& array) {
    std::vector<Respelling> pairs;
    for (const JsonValue& pair : items_of(array)) {
      if (items_of(pair).size() != 2) {
        throw Misread(pair.offset, "expected two strings");
      }
      pairs.push_back({symbol_of(pair.parts[0]), symbol_of(pair.parts[1])});
    }
    return pairs;
  }

  void read_pattern(const JsonValue& value) {
    const Record record(value, {"pattern", "label", "inputs", "unknown", "predicate"});
    PatternRecord pattern{symbol_of(record["pattern"]), symbol_of(record["label"])};
    for (const JsonValue& input : items_of(record["inputs"])) {
      pattern.inputs.push_back(symbol_of(input));
    }
    pattern.is_guess = truth_of(record["unknown"]);
    pattern.predicate = indicator_of(record["predicate"], 1);
    assembler_.add_pattern(std::move(pattern), value.offset);
  }

  void read_predicate(const JsonValue& value) {
    const Record record(value, {"name", "arity", "weight"});
    assembler_.declare_predicate(indicator_of(record));
    if (const JsonValue* weight = record.find("weight")) {
      assembler_.add_weight(indicator_of(record),
                            expect(JsonValue::Kind::number, *weight, "a number").text,
                            weight->offset);
    }
  }

  void read_clause(const JsonValue& value) {
    const Record record(value, {"predicate", "args", "where", "body"});
    const Addresses head = build_all(record["args"]);
    for (const JsonValue& item : record.optional_items("where")) {
      const Record equation(item, {"var", "value"});
      const Address variable = assembler_.variable(string_of(equation["var"]));
      assembler_.add_equation(variable, build(equation["value"]), item.offset);
    }
    for (const JsonValue& item : record.optional_items("body")) {
      const Record goal(item, {"predicate", "args"});
      const Addresses arguments = build_all(goal["args"]);
      assembler_.add_goal(indicator_of(goal["predicate"], arguments.size()), arguments);
    }
    assembler_.add_clause(indicator_of(record["predicate"], head.size()), head);
  }

  Addresses build_all(const JsonValue& array) {
    Addresses built;
    built.reserve(array.parts.size());
    for (const JsonValue& term : items_of(array)) {
      built.push_back(build(term));
    }
    return built;
  }

  Address build(const JsonValue& term) {
    if (term.kind == JsonValue::Kind::null) {
      return assembler_.anonymous_variable();
    }
    if (term.kind == JsonValue::Kind::string) {
      return assembler_.atom(term.text);
    }
    expect(JsonValue::Kind::object, term, "a term: a string, null or an object");
    if (find_member(term, "var") != nullptr) {
      return assembler_.variable(string_of(Record(term, {"var"})["var"]));
    }
    if (find_member(term, "list") != nullptr) {
      const Record list(term, {"list", "tail"});
      const Addresses items = build_all(list["list"]);
      const JsonValue* tail = list.find("tail");
      return assembler_.list(items, tail == nullptr ? std::nullopt : std::optional(build(*tail)));
    }
    const Record structure(term, {"functor", "args"});
    const Addresses arguments = build_all(structure["args"]);
    return assembler_.structure(indicator_of(structure["functor"], arguments.size()), arguments);
  }

  SymbolId symbol_of(const JsonValue& value) { return assembler_.symbol(string_of(value)); }

  Assembler assembler_;
  /// Those of the outer object, so far.
  std::vector<std::string> keys_;
};

}  // namespace

Program read_json_form(std::string_view text) { return JsonReader().read(text); }

}  // namespace ffddm
