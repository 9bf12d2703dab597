// An explanation as JSON, member for member. What is empty or unknown is null.
#include "ffddm/render.hpp"
#include "runtime/output/render/json.hpp"

namespace ffddm {
namespace {

using Failure = Explanation::Failure;

/// `before` is the punctuation and the key.
void append_text(std::string& out, std::string_view before, std::string_view text) {
  out += before;
  if (text.empty()) {
    out += "null";
  } else {
    append_json_string(out, text);
  }
}

void open_with_span(std::string& out, std::size_t start, std::size_t end) {
  out.append(R"({"start":)").append(std::to_string(start));
  out.append(R"(,"end":)").append(std::to_string(end));
}

void open_phrase(std::string& out, const Explanation::Phrase& phrase) {
  open_with_span(out, phrase.start, phrase.end);
  append_text(out, R"(,"label":)", phrase.label);
  append_text(out, R"(,"rule":)", phrase.rule);
  out += R"(,"words":)";
  append_json_string(out, phrase.words);
}

void append_phrase(std::string& out, const Explanation::Phrase& phrase) {
  open_phrase(out, phrase);
  out += '}';
}

void append_daughter(std::string& out, const Explanation::Daughter& daughter) {
  open_phrase(out, daughter.phrase);
  append_text(out, R"(,"variable":)", daughter.variable);
  out += '}';
}

void append_source(std::string& out, const Explanation::Source& source) {
  append_text(out, R"({"file":)", source.file);
  out.append(R"(,"line":)").append(source.line == 0 ? "null" : std::to_string(source.line));
  append_text(out, R"(,"text":)", source.text);
  append_text(out, R"(,"owner":)", source.owner);
  out += '}';
}

void append_side(std::string& out, std::string_view before, const Explanation::Side& side) {
  out += before;
  append_text(out, R"({"path":)", side.path);
  append_text(out, R"(,"value":)", side.value);
  append_text(out, R"(,"words":)", side.words);
  out += R"(,"sources":)";
  append_json_array(out, side.sources, append_source);
  out += '}';
}

void append_failure(std::string& out, const Failure& failure) {
  out += R"({"at":)";
  append_source(out, failure.at);
  switch (failure.kind) {
    case Failure::Kind::clash:
      append_side(out, R"(,"kind":"clash","left":)", failure.left);
      append_side(out, R"(,"right":)", failure.right);
      break;
    case Failure::Kind::disjunction:
      append_text(out, R"(,"kind":"disjunction","macro":)", failure.macro);
      out += R"(,"alternatives":)";
      append_json_array(out, failure.alternatives, append_failure);
      out.append(R"(,"more_alternatives":)").append(std::to_string(failure.more_alternatives));
      break;
    case Failure::Kind::other:
      append_text(out, R"(,"kind":"other","reason":)", failure.reason);
      break;
  }
  out += '}';
}

void append_miss(std::string& out, const Explanation::Miss& miss) {
  open_with_span(out, miss.start, miss.end);
  append_text(out, R"(,"label":)", miss.label);
  append_text(out, R"(,"rule":)", miss.rule);
  out += R"(,"at":)";
  append_source(out, miss.at);
  out.append(R"(,"completes":)").append(miss.completes ? "true" : "false");
  out += R"(,"daughters":)";
  append_json_array(out, miss.daughters, append_daughter);
  out += R"(,"failures":)";
  append_json_array(out, miss.failures, append_failure);
  out += '}';
}

}  // namespace

std::string to_json(const Explanation& explanation) {
  std::string out = R"({"cover":)";
  append_json_array(out, explanation.cover, append_phrase);
  out += R"(,"misses":)";
  append_json_array(out, explanation.misses, append_miss);
  out += R"(,"phrases":)";
  append_json_array(out, explanation.phrases, append_phrase);
  out += R"(,"notes":)";
  append_json_strings(out, explanation.notes);
  return out + '}';
}

}  // namespace ffddm
