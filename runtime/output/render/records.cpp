#include "runtime/output/render/records.hpp"

#include <algorithm>
#include <set>
#include <span>
#include <vector>

#include "runtime/base/unicode.hpp"
#include "runtime/input/ample.hpp"

namespace ffddm {
namespace {

/// For each of the sentence's tokens, the entries that cover it in some parse. Null stands for one
/// that the grammar lists.
std::vector<std::set<const AddedEntry*>> find_used_entries(const Parse::Data& parse) {
  std::vector<std::set<const AddedEntry*>> used(parse.tokens.size());
  if (parse.status != Status::parsed || parse.is_partial) {
    return used;
  }
  const Program program = with_additions(program_of(parse.grammar), parse.additions);
  const std::vector<TokenRange> ranges = find_ranges(parse.forest);
  for (const std::uint32_t node : find_used_nodes(parse.forest).bottom_up) {
    parse.forest.for_each_link(node, [&](const Forest::Link& link) {
      const Piece::Kind kind = link.left.kind();
      for (std::uint32_t i = 0;
           (kind == Piece::Kind::entry || kind == Piece::Kind::text) && i < ranges[node].width;
           ++i) {
        used[ranges[node].start + i].insert(kind == Piece::Kind::entry
                                                ? added_entry(program, EntryId{link.left.number()})
                                                : nullptr);
      }
    });
  }
  return used;
}

std::string used_record(const Token& token, const std::set<const AddedEntry*>& entries) {
  const std::string composed = compose(token.record);
  const std::vector<AmpleAnalysis> analyses = read_ample_word(composed).analyses;
  std::vector<bool> is_kept(analyses.size(), entries.empty());
  for (const AddedEntry* entry : entries) {
    for (std::size_t i = 0; i < analyses.size(); ++i) {
      const bool is_used =
          entry == nullptr || entry->analysis == kNoAnalysis ||
          (entry->base == kNo<EntryId> ? entry->analysis == i
                                       : token.analyses[entry->analysis] == analyses[i].plain());
      is_kept[i] = is_kept[i] || is_used;
    }
  }
  return std::ranges::count(is_kept, true) == 0 ? token.record
                                                : with_analyses(token.record, is_kept);
}

}  // namespace

// Punctuation that is no word may have been dropped from the sentence's tokens.
std::string used_records(const Parse::Data& parse) {
  const std::vector<std::set<const AddedEntry*>> used = find_used_entries(parse);
  std::string text;
  std::size_t position = 0;
  for (const Token& token :
       parse.analysed ? std::span(*parse.analysed) : std::span<const Token>()) {
    const bool is_word = position < used.size() && parse.tokens[position] == token.form;
    text += is_word && !token.record.empty() ? used_record(token, used[position]) : token.record;
    position += is_word ? 1 : 0;
  }
  return text;
}

}  // namespace ffddm
