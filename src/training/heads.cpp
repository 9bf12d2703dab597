// CoNLL-U. A parse fits if each word has the governor that HEAD gives, where that is not `_`. If
// some such parses also have every DEPREL, only those do.
#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <utility>

#include "runtime/base/strings.hpp"
#include "runtime/forest/choices/refine.hpp"
#include "runtime/forest/dependencies.hpp"
#include "runtime/input/analysed_reader.hpp"
#include "runtime/input/tokens.hpp"
#include "runtime/lcgr/grammar_data.hpp"
#include "src/training/treebank.hpp"

namespace ffddm::training {
namespace {

constexpr std::uint32_t kAnyHead = UINT32_MAX;

struct Dependency {
  /// An ID, 0 or kAnyHead.
  std::uint32_t head;
  std::string relation;
};

class HeadMatcher {
 public:
  HeadMatcher(const Parse& parse, std::span<const std::string> words,
              std::span<const Dependency> wanted, const Limits& limits)
      : budget_(limits),
        whole_(annotate(parse, budget_)),
        facts_(*whole_.annotation.facts),
        possible_(possible_facts(whole_)),
        wanted_(wanted),
        owners_(align(parse, words)),
        last_owners_(owners_) {
    for (const std::uint32_t number : possible_) {
      if (const Fact& fact = facts_[number]; fact.kind == Fact::Kind::entry) {
        std::uint32_t& last = last_owners_[fact.position - 1];
        last = std::max(last, owners_[fact.other - 1]);
      }
    }
  }

  Forest select() && {
    for (const bool checks_relations : {true, false}) {
      Circuit circuit;
      Gates allowed;
      for (const std::uint32_t fact : possible_) {
        if (facts_[fact].kind == Fact::Kind::arc && !fits(facts_[fact], checks_relations)) {
          allowed.push_back(negated(Circuit::fact(fact)));
        }
      }
      if (AnnotatedForest left = refine(whole_, circuit.all_of(allowed), circuit, budget_);
          has_parses(left.forest)) {
        return std::move(left.forest);
      }
    }
    throw Unfit(why_none_fits());
  }

 private:
  /// Whether the grammar's word at a position has a part of the treebank's word with an ID.
  [[nodiscard]] bool covers(std::uint32_t position, std::uint32_t id) const {
    return position == 0 ? id == 0
                         : owners_[position - 1] < id && id <= last_owners_[position - 1] + 1;
  }

  [[nodiscard]] bool fits(const Fact& arc, bool checks_relations) const {
    for (std::uint32_t id = owners_[arc.position - 1] + 1; covers(arc.position, id); ++id) {
      const auto& [head, relation] = wanted_[id - 1];
      const bool is_dropped = head != 0 && !std::ranges::binary_search(owners_, head - 1);
      const bool has_relation = !checks_relations || relation == "_" || arc.other == 0 ||
                                relation == whole_.annotation.program->name(arc.name);
      if (covers(arc.other, id) || is_dropped || (covers(arc.other, head) && has_relation)) {
        return true;
      }
    }
    return false;
  }

  [[nodiscard]] std::string why_none_fits() const {
    for (std::uint32_t id = 1; id <= wanted_.size(); ++id) {
      bool has_arcs = false;
      bool has_fit = false;
      for (const std::uint32_t number : possible_) {
        if (const Fact& fact = facts_[number];
            fact.kind == Fact::Kind::arc && covers(fact.position, id)) {
          has_arcs = true;
          has_fit = has_fit || fits(fact, false);
        }
      }
      if (has_arcs && !has_fit) {
        return fmt::format("no parse gives word {} the head {}", id, wanted_[id - 1].head);
      }
    }
    return "no one parse has all these heads";
  }

  Budget budget_;
  AnnotatedForest whole_;
  const Facts& facts_;
  std::vector<std::uint32_t> possible_;
  std::span<const Dependency> wanted_;
  /// For each token, the treebank's word that it lies in, and the last that a word which begins
  /// with it can reach. Both count from 0.
  std::vector<std::uint32_t> owners_;
  std::vector<std::uint32_t> last_owners_;
};

/// For the lines of a sentence that the reader has taken. Throws InputError.
std::vector<Dependency> dependencies_in(std::span<const std::string_view> lines, std::size_t words,
                                        const SourceFile& file) {
  constexpr std::size_t kHeadField = 6;
  std::vector<Dependency> found;
  for (const std::string_view line : lines) {
    const std::vector<std::string_view> fields = split_at('\t', line);
    if (fields.front() != std::to_string(found.size() + 1)) {
      continue;
    }
    const std::string_view text = fields[kHeadField];
    std::uint32_t head = kAnyHead;
    if (const char* const end = std::from_chars(text.begin(), text.end(), head).ptr;
        text != "_" && (end != text.end() || head > words)) {
      throw InputError({file.at(static_cast<std::size_t>(text.data() - file.text().data()),
                                "expected a HEAD: the ID of a word of this sentence, 0 or _")});
    }
    found.push_back({head, std::string(fields[kHeadField + 1])});
  }
  return found;
}

void add_example(AnalysedLines read, std::span<const std::string_view> lines,
                 const SourceFile& file, Treebank& treebank) {
  try {
    const auto select = [words = forms_by_point(read.tokens),
                         wanted = dependencies_in(lines, read.tokens.size(), file)](
                            const Parse& parse, const Limits& limits) {
      return HeadMatcher(parse, words, wanted, limits).select();
    };
    const std::string sentence = sentence_of(read.tokens);
    treebank.examples.push_back(
        {{.file = file.name(), .line = static_cast<std::uint32_t>(read.line), .column = 1},
         sentence,
         std::move(read.tokens),
         select});
  } catch (const InputError& error) {
    treebank.faults.push_back(error.diagnostics().front());
  }
}

}  // namespace

void read_heads(const SourceFile& file, const Grammar& grammar, Treebank& treebank) {
  if (!has_heads(program_of(grammar))) {
    throw file_error(
        file.name(),
        "training on CoNLL-U needs dependencies, but no rule of the grammar has a :head");
  }
  AnalysedReader reader(InputFormat::conllu, file.name());
  std::vector<std::string_view> lines = split_at('\n', file.text());
  lines.emplace_back();
  for (std::size_t next = 0; next < lines.size(); ++next) {
    std::optional<AnalysedLines> read = reader.read(lines[next], next + 1, treebank.faults);
    if (read && !read->is_faulty) {
      const auto own = std::span(lines).first(next).subspan(read->line - 1);
      add_example(std::move(*read), own, file, treebank);
    }
  }
}

}  // namespace ffddm::training
