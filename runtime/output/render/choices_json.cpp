#include "ffddm/render.hpp"
#include "runtime/base/json_writer.hpp"

namespace ffddm {
namespace {

void write_choice(JsonWriter& json, const Choice& choice) {
  const bool is_entry = choice.kind == Choice::Kind::entry;
  const bool is_governor = choice.kind == Choice::Kind::governor;
  json.open().member("kind", is_entry ? "entry" : is_governor ? "governor" : "span");
  json.member("position", choice.position);
  if (is_governor) {
    json.member("word", choice.word).member("governor", choice.governor);
    json.member("governor_word", choice.governor_word).member("relation", choice.relation);
  } else {
    json.member("last", choice.last).member("label", choice.label);
  }
  if (is_entry) {
    json.member("word", choice.word).member("entry", choice.entry).key("features").open();
    for (const auto& [path, value] : choice.features) {
      json.member(path, value);
    }
    json.close();
  }
  if (!choice.rules.empty()) {
    json.member("stem", choice.stem).key("rules").array(choice.rules);
  }
  json.member("count", choice.count);
  if (choice.probability) {
    json.member("probability", *choice.probability);
  }
  json.member("accept", choice.accept).member("reject", choice.reject).close();
}

}  // namespace

std::string to_json(const std::vector<Choice>& choices) {
  std::string out;
  JsonWriter(out).array(choices, write_choice);
  return out;
}

std::string to_json(const Inconsistency& inconsistency) {
  std::string out;
  JsonWriter json(out);
  json.open().member("name", inconsistency.name).member("file", inconsistency.file);
  json.member("line", inconsistency.line).member("text", inconsistency.text);
  json.member("count", inconsistency.count).close();
  return out;
}

}  // namespace ffddm
