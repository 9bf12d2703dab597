#include "ffddm/grammar.hpp"

#include <utility>

#include "runtime/base/files.hpp"
#include "runtime/lcgr/binary/binary.hpp"
#include "runtime/lcgr/formats/formats.hpp"
#include "runtime/lcgr/grammar_data.hpp"
#include "runtime/presolve/presolve.hpp"

namespace ffddm {

void add_indexes(Grammar::Data& data) {
  data.lexicon = index_words(data.program);
  data.index = make_index(data.program);
}

Grammar make_grammar(Program program, Grammar::Data rest) {
  auto data = std::make_shared<Grammar::Data>(std::move(rest));
  data->program = std::move(program);
  add_indexes(*data);
  return Internals::make<Grammar>(std::move(data));
}

Grammar Grammar::load(const std::filesystem::path& file) {
  const std::optional<Grammar> mapped = map_binary(file);
  return mapped ? *mapped : from_lcgr(read_bytes(file), file.string());
}

Grammar Grammar::from_lcgr(std::string_view bytes, const std::string& name) {
  return looks_like_binary(bytes) ? read_binary(bytes, name) : make_grammar(read_lcgr(bytes, name));
}

std::string Grammar::to_lcgr(Form form) const {
  if (form == Form::binary) {
    return write_binary(*data_, presolve(*data_));
  }
  return form == Form::text ? write_text(data_->program) : write_json(data_->program);
}

}  // namespace ffddm
