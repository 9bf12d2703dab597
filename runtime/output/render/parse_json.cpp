#include "runtime/output/render/json.hpp"

namespace ffddm {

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

void write_unknown_word(JsonWriter& json, const UnknownWord& unknown) {
  json.open().member("word", unknown.word).key("suggestions").array(unknown.suggestions).close();
}

void write_parse_members(JsonWriter& json, const Parse& parse) {
  json.member("sentence", parse.sentence()).member("status", status_name(parse.status()));
  json.member("count", parse.count()).key("tokens").array(parse.tokens());
  json.key("unknown_words").array(parse.unknown_words(), write_unknown_word);
  if (!parse.guessed_words().empty()) {
    json.key("guessed_words").array(parse.guessed_words(), write_unknown_word);
  }
}

}  // namespace ffddm
