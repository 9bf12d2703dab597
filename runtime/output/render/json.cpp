// A tree as JSON. A user's feature names are keys only inside "features", where no key is ours.
#include "runtime/output/render/json.hpp"

#include <fmt/format.h>

#include <span>

#include "ffddm/render.hpp"
#include "runtime/base/unicode.hpp"
#include "runtime/output/render/walk.hpp"

namespace ffddm {
namespace {

void append_escape(std::string& out, char32_t code) {
  if (code > 0xFFFF) {
    append_escape(out, 0xD800 + ((code - 0x10000) >> 10));
    append_escape(out, 0xDC00 + (code & 0x3FF));
  } else {
    out += fmt::format("\\u{:04x}", static_cast<unsigned>(code));
  }
}

void append_value(std::string& out, const Value& value);

void append_values(std::string& out, std::span<const Value> values) {
  append_json_array(out, values, append_value);
}

void append_structure(std::string& out, const Value& value) {
  out += R"({"type":)";
  if (value.types.size() == 1) {
    append_json_string(out, value.types[0]);
  } else {
    out += R"({"one_of":)";
    append_json_strings(out, value.types);
    out += '}';
  }
  out += R"(,"features":{)";
  for (const Feature& feature : value.features) {
    out += &feature == value.features.data() ? "" : ",";
    append_json_string(out, feature.name);
    out += ':';
    append_value(out, feature.value);
  }
  out += "}}";
}

void append_list(std::string& out, const Value& value) {
  if (!value.open || value.items.empty()) {
    append_values(out, value.items);
    return;
  }
  out += R"({"items":)";
  append_values(out, std::span(value.items).first(value.items.size() - 1));
  out += R"(,"rest":)";
  append_value(out, value.items.back());
  out += '}';
}

void append_untagged(std::string& out, const Value& value) {
  switch (value.kind) {
    case Value::Kind::any:
      out += "null";
      break;
    case Value::Kind::atom:
      append_json_string(out, value.name);
      break;
    case Value::Kind::expression:
      out += R"({"expression":)";
      append_json_string(out, value.name);
      out += '}';
      break;
    case Value::Kind::structure:
      append_structure(out, value);
      break;
    case Value::Kind::list:
      append_list(out, value);
      break;
    case Value::Kind::choice:
      out += R"({"one_of":)";
      append_values(out, value.items);
      out += '}';
      break;
    case Value::Kind::reference:
      out.append(R"({"ref":)").append(std::to_string(value.tag)) += '}';
      break;
  }
}

void append_value(std::string& out, const Value& value) {
  if (value.tag == 0 || value.kind == Value::Kind::reference) {
    append_untagged(out, value);
    return;
  }
  out.append(R"({"tag":)").append(std::to_string(value.tag)).append(R"(,"value":)");
  append_untagged(out, value);
  out += '}';
}

void append_constraint(std::string& out, const OpenConstraint& constraint);

void append_alternative(std::string& out, const Alternative& alternative) {
  out += R"({"values":)";
  append_values(out, alternative.values);
  out += R"(,"constraints":)";
  append_json_array(out, alternative.constraints, append_constraint);
  out += '}';
}

void append_constraint(std::string& out, const OpenConstraint& constraint) {
  out += '{';
  if (!constraint.macro.empty()) {
    out += R"("macro":)";
    append_json_string(out, constraint.macro);
    out += ',';
  }
  out += R"("arguments":)";
  append_values(out, constraint.arguments);
  if (constraint.macro.empty()) {
    out += R"(,"alternatives":)";
    append_json_array(out, constraint.alternatives, append_alternative);
    out.append(R"(,"more_alternatives":)").append(constraint.truncated ? "true" : "false");
  }
  out += '}';
}

void append_reading(std::string& out, const Features& reading) {
  out += '{';
  append_feature_members(out, reading);
  out += '}';
}

/// All of a node but its daughters and what closes it.
void open_node(std::string& out, const Node& node) {
  const bool is_phrase = node.kind == Node::Kind::phrase;
  out += '{';
  if (node.kind != Node::Kind::literal) {
    out += R"("label":)";
    append_json_string(out, node.label);
    out += ',';
  }
  out += is_phrase ? R"("rule":)" : R"("word":)";
  append_json_string(out, is_phrase ? node.rule : node.word);
  out.append(R"(,"start":)").append(std::to_string(node.start));
  out.append(R"(,"end":)").append(std::to_string(node.end));
  if (!node.relation.empty()) {
    out.append(R"(,"governor":)").append(std::to_string(node.governor)).append(R"(,"relation":)");
    append_json_string(out, node.relation);
  }
  if (node.features) {
    out += ',';
    append_feature_members(out, *node.features);
  }
  out += is_phrase ? R"(,"children":[)" : "";
}

}  // namespace

void append_json_string(std::string& out, std::string_view text) {
  out += '"';
  for (std::size_t end = 0; end < text.size();) {
    if (const char byte = text[end]; byte >= ' ' && byte <= '~') {
      if (byte == '"' || byte == '\\') {
        out += '\\';
      }
      out += byte;
      ++end;
      continue;
    }
    const std::size_t start = end;
    const char32_t code = next_code_point(text, end);
    const std::string_view bytes = text.substr(start, end - start);
    if (printable(bytes) == bytes) {
      out += bytes;
    } else {
      append_escape(out, code);
    }
  }
  out += '"';
}

void append_json_strings(std::string& out, const std::vector<std::string>& texts) {
  append_json_array(out, texts, append_json_string);
}

void append_feature_members(std::string& out, const Features& features) {
  out += R"("value":)";
  append_value(out, features.value);
  out += R"(,"constraints":)";
  append_json_array(out, features.constraints, append_constraint);
}

std::string to_json(const Tree& tree) {
  std::string out;
  const auto enter = [&](const Node& node, bool is_first_daughter) {
    out += is_first_daughter ? "" : ",";
    open_node(out, node);
  };
  const auto leave = [&](const Node& node) {
    out += node.kind == Node::Kind::phrase ? "]" : "";
    if (&node == tree.nodes.data() && (!tree.readings.empty() || tree.more_readings)) {
      out += R"(,"readings":)";
      append_json_array(out, tree.readings, append_reading);
      out.append(R"(,"more_readings":)").append(tree.more_readings ? "true" : "false");
    }
    out += '}';
  };
  walk(tree, enter, leave);
  return out;
}

}  // namespace ffddm
