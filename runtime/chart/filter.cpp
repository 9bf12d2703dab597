#include "runtime/chart/filter.hpp"

namespace ffddm {

Filter::Filter(const Backbone& backbone, const Parser::Shortcuts& shortcuts)
    : backbone_(backbone),
      dots_(backbone.dots.rows()),
      nullable_(backbone.nullable.rows()),
      left_corner_(shortcuts.left_corner && backbone.can_filter()),
      lookahead_(shortcuts.lookahead && backbone.can_filter()),
      mother_words_(backbone.mother_words()),
      daughter_words_(backbone.daughter_words()) {}

void Filter::begin_sentence(std::uint32_t tokens) {
  tokens_ = tokens;
  awaited_.assign(std::size_t{tokens + 1} * mother_words_, 0);
  begins_.assign(std::size_t{tokens + 1} * daughter_words_, 0);
  await(0, Backbone::kRoot);
  insert(begins_at(tokens), Backbone::kEndOfSentence);
}

MutableBits Filter::begins_at(std::uint32_t position) {
  return std::span(begins_).subspan(std::size_t{position} * daughter_words_, daughter_words_);
}

void Filter::add_word(std::uint32_t position, Bits begins) {
  if (lookahead_) {
    insert_all(begins_at(position), begins);
  }
}

void Filter::await(std::uint32_t position, std::uint32_t daughter_class) {
  if (left_corner_) {
    insert_all(std::span(awaited_).subspan(std::size_t{position} * mother_words_, mother_words_),
               backbone_.predicted_by(daughter_class));
  }
}

void Filter::move_to(std::uint32_t end) {
  end_ = end;
  next_word_ = begins_at(end);
  can_end_.assign(backbone_.mother_count, Verdict::unknown);
}

bool Filter::find_can_end(std::uint32_t mother_class) {
  const bool can_end = intersect(backbone_.following(mother_class), next_word_);
  can_end_[mother_class] = can_end ? Verdict::yes : Verdict::no;
  return can_end;
}

}  // namespace ffddm
