// An explanation as JSON, member for member. What is empty or unknown is null.
#include "ffddm/render.hpp"
#include "runtime/base/json_writer.hpp"

namespace ffddm {
namespace {

/// For a phrase or a miss.
JsonWriter& open_span(JsonWriter& json, const auto& span) {
  json.open().member("start", span.start).member("end", span.end);
  return json.member_or_null("label", span.label).member_or_null("rule", span.rule);
}

void write_phrase(JsonWriter& json, const Explanation::Phrase& phrase) {
  open_span(json, phrase).member("words", phrase.words).close();
}

void write_daughter(JsonWriter& json, const Explanation::Daughter& daughter) {
  open_span(json, daughter.phrase).member("words", daughter.phrase.words);
  json.member_or_null("variable", daughter.variable).close();
}

void write_source(JsonWriter& json, const Explanation::Source& source) {
  json.open().member_or_null("file", source.file).key("line");
  source.line == 0 ? json.null() : json.value(source.line);
  json.member_or_null("text", source.text).member_or_null("owner", source.owner).close();
}

void write_side(JsonWriter& json, const Explanation::Side& side) {
  json.open().member_or_null("path", side.path).member_or_null("value", side.value);
  json.member_or_null("words", side.words).key("sources").array(side.sources, write_source).close();
}

void write_failure(JsonWriter& json, const Explanation::Failure& failure) {
  using Kind = Explanation::Failure::Kind;
  write_source(json.open().key("at"), failure.at);
  switch (failure.kind) {
    case Kind::clash:
      write_side(json.member("kind", "clash").key("left"), failure.left);
      write_side(json.key("right"), failure.right);
      break;
    case Kind::disjunction:
      json.member("kind", "disjunction").member_or_null("macro", failure.macro);
      json.key("alternatives").array(failure.alternatives, write_failure);
      json.member("more_alternatives", failure.more_alternatives);
      break;
    case Kind::other:
      json.member("kind", "other").member_or_null("reason", failure.reason);
      break;
  }
  json.close();
}

void write_miss(JsonWriter& json, const Explanation::Miss& miss) {
  write_source(open_span(json, miss).key("at"), miss.at);
  json.member("completes", miss.completes).key("daughters").array(miss.daughters, write_daughter);
  json.key("failures").array(miss.failures, write_failure).close();
}

}  // namespace

std::string to_json(const Explanation& explanation) {
  std::string out;
  JsonWriter json(out);
  json.open().key("cover").array(explanation.cover, write_phrase);
  json.key("misses").array(explanation.misses, write_miss);
  json.key("phrases").array(explanation.phrases, write_phrase);
  json.key("notes").array(explanation.notes);
  if (!explanation.words.empty()) {
    json.key("words").array(explanation.words);
  }
  json.close();
  return out;
}

}  // namespace ffddm
