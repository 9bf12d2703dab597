#include "runtime/output/render/completion_json.hpp"

#include "runtime/output/render/json.hpp"

namespace ffddm {

bool is_dead_end(const Completion& completion) {
  return completion.words.empty() && completion.patterns.empty() && !completion.can_end &&
         !completion.is_half_typed && !completion.has_more;
}

void write_completion_members(JsonWriter& json, std::string_view prefix,
                              const Completion& completion, std::string_view limit) {
  json.member("prefix", prefix).key("words").array(completion.words);
  json.key("patterns").array(completion.patterns, [](JsonWriter& out, const auto& each) {
    out.open().member("pattern", each.pattern).member("label", each.label);
    out.member("is_guess", each.is_guess).close();
  });
  json.member("can_end", completion.can_end);
  json.key("endings").array(completion.endings, [](JsonWriter& out, const auto& each) {
    out.open().member("word", each.word).member("typed", each.typed).close();
  });
  json.member("is_half_typed", completion.is_half_typed).member("has_more", completion.has_more);
  json.key("unknown_words").array(completion.unknown_words, write_unknown_word);
  if (!limit.empty()) {
    json.member("limit", limit);
  }
}

}  // namespace ffddm
