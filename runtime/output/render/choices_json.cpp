#include "ffddm/render.hpp"
#include "runtime/output/render/json.hpp"

namespace ffddm {
namespace {

void add(std::string& out, std::string_view key, std::string_view text) {
  append_json_string(out += out.ends_with('{') ? "" : ",", key);
  append_json_string(out += ':', text);
}

void add(std::string& out, std::string_view key, std::size_t number) {
  out.append(",\"").append(key).append("\":").append(std::to_string(number));
}

void append_entry(std::string& out, const Choice& choice) {
  add(out, "word", choice.word);
  add(out, "entry", choice.entry);
  out += R"(,"features":{)";
  for (const auto& [path, value] : choice.features) {
    add(out, path, value);
  }
  out += '}';
}

void append_choice(std::string& out, const Choice& choice) {
  const bool is_entry = choice.kind == Choice::Kind::entry;
  const bool is_governor = choice.kind == Choice::Kind::governor;
  add(out += '{', "kind", is_entry ? "entry" : is_governor ? "governor" : "span");
  add(out, "position", choice.position);
  if (is_governor) {
    add(out, "word", choice.word);
    add(out, "governor", choice.governor);
    add(out, "governor_word", choice.governor_word);
    add(out, "relation", choice.relation);
  } else {
    add(out, "last", choice.last);
    add(out, "label", choice.label);
  }
  if (is_entry) {
    append_entry(out, choice);
  }
  add(out, "count", choice.count);
  add(out, "accept", choice.accept);
  add(out, "reject", choice.reject);
  out += '}';
}

}  // namespace

std::string to_json(const std::vector<Choice>& choices) {
  std::string out;
  append_json_array(out, choices, append_choice);
  return out;
}

std::string to_json(const Inconsistency& inconsistency) {
  std::string out = "{";
  add(out, "name", inconsistency.name);
  add(out, "file", inconsistency.file);
  add(out, "line", inconsistency.line);
  add(out, "text", inconsistency.text);
  add(out, "count", inconsistency.count);
  return out + '}';
}

}  // namespace ffddm
