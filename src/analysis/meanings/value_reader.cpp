#include "src/analysis/meanings/value_reader.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <optional>
#include <utility>

#include "runtime/base/regex.hpp"
#include "runtime/base/unicode.hpp"
#include "runtime/lcgr/formats/json_stream.hpp"
#include "src/analysis/meanings/expressions.hpp"
#include "src/readers/ffddm/ffddm_reader.hpp"

namespace ffddm::meanings {
namespace {

Value expression_of(std::string_view text, Offset start) {
  try {
    read_formula(text);
  } catch (const Misread& fault) {
    throw Misread(start + fault.offset(), fault.what());
  }
  return {.kind = Value::Kind::expression, .name = std::string(text)};
}

/// The text is wrapped, since the reader of JSON takes only an object.
constexpr std::string_view kJsonOpening = R"({"": {"": )";

class JsonValueReader {
 public:
  Value read(const JsonValue& json) {
    switch (json.kind) {
      case JsonValue::Kind::null:
        return {};
      case JsonValue::Kind::array:
        return {.kind = Value::Kind::list, .items = items_of(json)};
      case JsonValue::Kind::object:
        return read_object(json);
      default:
        return {.kind = Value::Kind::atom, .name = json.text};
    }
  }

 private:
  static const JsonValue* find(const JsonValue& object, std::string_view key) {
    const auto found = std::ranges::find(object.parts, key, &JsonValue::key);
    return found == object.parts.end() ? nullptr : &*found;
  }

  static const JsonValue& expect(const JsonValue& json, JsonValue::Kind kind,
                                 std::string_view what) {
    if (json.kind != kind) {
      throw Misread(json.offset, fmt::format("expected {}", what));
    }
    return json;
  }

  static bool has_only(const JsonValue& object, std::string_view one, std::string_view other) {
    return std::ranges::all_of(
        object.parts, [&](const JsonValue& part) { return part.key == one || part.key == other; });
  }

  std::vector<Value> items_of(const JsonValue& array) {
    std::vector<Value> items;
    for (const JsonValue& part : expect(array, JsonValue::Kind::array, "an array").parts) {
      items.push_back(read(part));
    }
    return items;
  }

  std::uint32_t tag_of(const JsonValue& number) {
    const std::string& name = expect(number, JsonValue::Kind::number, "a number").text;
    return tags_.try_emplace(name, tags_.size() + 1).first->second;
  }

  Value read_object(const JsonValue& json) {
    const std::size_t size = json.parts.size();
    if (has_only(json, "type", "features") && size > 0) {
      return read_structure(find(json, "type"), find(json, "features"));
    }
    if (const JsonValue* const tag = find(json, "tag"); tag && find(json, "value") && size == 2) {
      Value value = read(*find(json, "value"));
      value.tag = tag_of(*tag);
      return value;
    }
    if (const JsonValue* const rest = find(json, "rest");
        rest && find(json, "items") && size == 2) {
      Value list{.kind = Value::Kind::list, .items = items_of(*find(json, "items")), .open = true};
      list.items.push_back(read(*rest));
      return list;
    }
    const std::string_view key = size == 1 ? json.parts.front().key : std::string_view();
    if (key == "ref") {
      return {.kind = Value::Kind::reference, .tag = tag_of(json.parts.front())};
    }
    if (key == "one_of") {
      return {.kind = Value::Kind::choice, .items = items_of(json.parts.front())};
    }
    if (key == "expression") {
      const JsonValue& text = expect(json.parts.front(), JsonValue::Kind::string, "a string");
      return expression_of(text.text, text.offset + 1);
    }
    throw Misread(json.offset,
                  R"(expected a value, such as {"type": "agr", "features": {"num": "sing"}})");
  }

  Value read_structure(const JsonValue* type, const JsonValue* features) {
    Value value{.kind = Value::Kind::structure};
    if (type != nullptr) {
      const JsonValue* const several = find(*type, "one_of");
      for (const JsonValue& name : several != nullptr ? several->parts : std::vector{*type}) {
        value.types.push_back(expect(name, JsonValue::Kind::string, "a type's name").text);
      }
    }
    if (features != nullptr) {
      for (const JsonValue& part : expect(*features, JsonValue::Kind::object, "an object").parts) {
        value.features.push_back({part.key, read(part)});
      }
    }
    return value;
  }

  std::map<std::string, std::uint32_t> tags_;
};

/// Nothing if it is not meant as JSON.
std::optional<Value> read_json_value(const std::string& text) {
  std::vector<JsonValue> members;
  bool is_json = Regex(R"(^[\s\[]*\{\s*"[^"]*"\s*:)", Regex::Extent::part).match(text).has_value();
  try {
    stream_json_object(fmt::format("{}{}}}}}", kJsonOpening, text),
                       {[](const std::string& /*key*/, const JsonValue& /*item*/) {},
                        [&](const JsonValue& member) {
                          members.insert(members.end(), member.parts.begin(), member.parts.end());
                          return true;
                        }});
    is_json = members.size() == 1;
    return is_json ? std::optional(JsonValueReader().read(members.front())) : std::nullopt;
  } catch (const Misread& fault) {
    if (!is_json) {
      return std::nullopt;
    }
    throw Misread(std::max(fault.offset(), kJsonOpening.size()) - kJsonOpening.size(),
                  fault.what());
  }
}

/// The text is wrapped in a form, whose beginning has a line of its own.
constexpr std::string_view kFormOpening = "(defstart (_) (_ =\n";

Offset offset_of(const syntax::Node& node) {
  return std::max<std::size_t>(raw(node.at), kFormOpening.size()) - kFormOpening.size();
}

Value value_of_node(const syntax::Node& node, const syntax::Tree& tree) {
  using syntax::Kind;
  Value value;
  if (node.kind == Kind::atom) {
    value = {.kind = Value::Kind::atom, .name = std::string(tree.text(node.name))};
  } else if (node.kind == Kind::local_path && node.is_leaf()) {
    value.tag = raw(node.name) + 1;
  } else if (syntax::is_path(node.kind)) {
    throw Misread(offset_of(node), "a meaning has no paths; write ?x for a value that is shared");
  } else if (node.kind == Kind::structure) {
    value.kind = Value::Kind::structure;
    if (node.name != kNo<syntax::NameId>) {
      value.types.emplace_back(tree.text(node.name));
    }
    for (const syntax::Node& pair : node.children()) {
      value.features.push_back(
          {std::string(tree.text(pair.name)), value_of_node(pair.first_child(), tree)});
    }
  } else if (node.kind != Kind::anything) {
    value.kind = node.kind == Kind::list ? Value::Kind::list : Value::Kind::choice;
    for (const syntax::Node& item : node.children()) {
      value.open = item.kind == Kind::tail;
      value.items.push_back(value_of_node(value.open ? item.first_child() : item, tree));
    }
  }
  return value;
}

Value read_written_value(const SourceFile& source) {
  syntax::Report report;
  syntax::Tree tree;
  const std::string& text = source.text();
  syntax::read_ffddm(report.add_source(source.name(), fmt::format("{}{}\n))", kFormOpening, text)),
                     tree, report, [](const std::string& /*file*/, syntax::Location /*at*/) {});
  if (report.has_errors()) {
    Diagnostic fault = report.diagnostics().front();
    const auto lines = static_cast<std::uint32_t>(std::ranges::count(text, '\n')) + 1;
    if (fault.line < 2 || fault.line > lines + 1) {
      throw Misread(text.size(), "the value is not complete, or its brackets do not match");
    }
    --fault.line;
    fault.notes.clear();
    throw InputError({fault});
  }
  // The form, its variable, the equation and its left side come first.
  constexpr std::size_t kPlace = 4;
  const auto nodes = tree.nodes();
  if (nodes.size() <= kPlace || nodes[kPlace].size + kPlace != nodes.size()) {
    throw Misread(0, "expected one value");
  }
  return value_of_node(nodes[kPlace], tree);
}

}  // namespace

Value read_value(const SourceFile& source, bool has_logic) {
  const std::string_view text = trim(source.text());
  const auto start = static_cast<Offset>(text.data() - source.text().data());
  try {
    if (text.empty()) {
      throw Misread(0, "expected a value");
    }
    if (std::optional<Value> value = read_json_value(source.text())) {
      return std::move(*value);
    }
    if (has_logic && text.starts_with('<') && text.ends_with('>')) {
      return expression_of(text.substr(1, text.size() - 2), start + 1);
    }
    if (has_logic && text.find_first_of("[{\"") != 0 && !text.starts_with("(list") &&
        text.find_first_of("(\\") != std::string_view::npos) {
      return expression_of(text, start);
    }
    return read_written_value(source);
  } catch (const Misread& fault) {
    throw InputError({source.at(fault.offset(), fault.what())});
  }
}

}  // namespace ffddm::meanings
