#include "runtime/output/render/parse_json.hpp"

#include "runtime/output/render/json.hpp"

namespace ffddm {
namespace {

void append_unknown_word(std::string& out, const UnknownWord& unknown) {
  out += R"({"word":)";
  append_json_string(out, unknown.word);
  out += R"(,"suggestions":)";
  append_json_strings(out, unknown.suggestions);
  out += '}';
}

}  // namespace

std::string_view status_name(Status status) {
  switch (status) {
    case Status::parsed:
      return "parsed";
    case Status::no_parse:
      return "no-parse";
    case Status::unknown_word:
      return "unknown-word";
    case Status::limit:
      break;
  }
  return "limit";
}

void append_parse_members(std::string& out, const Parse& parse) {
  out += R"("sentence":)";
  append_json_string(out, parse.sentence());
  out.append(R"(,"status":")").append(status_name(parse.status()));
  out.append(R"(","count":")").append(parse.count()).append(R"(","tokens":)");
  append_json_strings(out, parse.tokens());
  out += R"(,"unknown_words":)";
  append_json_array(out, parse.unknown_words(), append_unknown_word);
}

}  // namespace ffddm
