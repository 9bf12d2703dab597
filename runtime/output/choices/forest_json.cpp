#include "runtime/output/choices/forest_json.hpp"

#include <fmt/format.h>

#include <map>
#include <utility>

#include "ffddm/render.hpp"
#include "runtime/base/platform.hpp"
#include "runtime/base/strings.hpp"
#include "runtime/base/watch.hpp"
#include "runtime/forest/choices/rule_facts.hpp"
#include "runtime/forest/choices/whole_words.hpp"
#include "runtime/forest/parse_data.hpp"
#include "runtime/lcgr/grammar_data.hpp"
#include "runtime/output/choices/contrast.hpp"
#include "runtime/output/choices/listing.hpp"
#include "runtime/output/render/json.hpp"

namespace ffddm {
namespace {

constexpr std::size_t kMaxLinks = 500'000;
/// In the text, and in its copies on the way to the page.
constexpr std::size_t kBytesPerLink = 64;
constexpr std::uint32_t kUnlisted = UINT32_MAX;

class ForestWriter {
 public:
  ForestWriter(const Listing& listing, const Grammar::Data& grammar)
      : whole_(listing.whole),
        ranking_(listing.ranking),
        forest_(ranking_.view(whole_.forest).forest),
        rules_(listing.rules),
        lexicon_(grammar.lexicon),
        program_(*whole_.annotation.program),
        entries_(program_),
        node_numbers_(forest_.node_count()),
        choice_numbers_(whole_.annotation.facts->size(), kUnlisted) {
    std::uint32_t next = 0;
    for (const std::uint32_t fact : listing.facts) {
      choice_numbers_[fact] = next++;
    }
    for (const RuleChoice& rule : rules_) {
      choice_numbers_[rule.fact] = next++;
    }
  }

  /// All members but `heading`, `choices` and `limit`. Throws LimitError.
  std::string write() && {
    const UsedNodes used = find_used_nodes(forest_);
    if (used.has_cycle) {
      throw LimitError("there are infinitely many parses");
    }
    number_sources(used);
    std::string out;
    JsonWriter json(out);
    std::uint32_t written = 0;
    json.key("nodes").open('[');
    for (const std::uint32_t node : used.bottom_up) {
      node_numbers_[node] = written++;
      write_node(json, node);
    }
    json.close(']');
    if (!ranking_.scores.empty()) {
      json.key("scores").array(
          links_, [&](JsonWriter& to, std::uint32_t link) { to.value(ranking_.scores[link].key); });
    }
    if (!ranking_.tiers.empty()) {
      json.key("tiers").open('[');
      for_each_numbered_link(forest_, forest_.top(), [&](std::uint32_t at, const Forest::Link&) {
        json.value(ranking_.tiers[at]);
      });
      json.close(']');
    }
    json.key("sources");
    json.array(sources_,
               [&](JsonWriter& to, const auto& source) { write_source(to, source.first); });
    json.key("rules").array(rules_,
                            [&](JsonWriter& to, const RuleChoice& rule) { write_rule(to, rule); });
    return out;
  }

 private:
  /// In the order by which trees are listed.
  void number_sources(const UsedNodes& used) {
    for (const std::uint32_t node : used.bottom_up) {
      forest_.for_each_link(node, [&](const Forest::Link& link) {
        if (!link.left.is_node() && node != forest_.top()) {
          sources_.emplace(link.left, 0);
        }
      });
    }
    std::uint32_t next = 0;
    for (auto& source : sources_) {
      source.second = next++;
    }
  }

  void write_node(JsonWriter& json, std::uint32_t node) {
    json.open('[');
    for_each_numbered_link(forest_, node, [&](std::uint32_t at, const Forest::Link& link) {
      links_.push_back(at);
      if (links_.size() > kMaxLinks) {
        throw LimitError(fmt::format("the forest has more than {} links", kMaxLinks));
      }
      json.open('[').value(node == forest_.top() ? -1 : left_number(link.left));
      json.value(part_number(link.right, link.right.number()));
      for (const std::uint32_t fact : whole_.annotation.stated_by(ranking_.origin_of(at))) {
        if (choice_numbers_[fact] != kUnlisted) {
          json.value(choice_numbers_[fact]);
        }
      }
      json.close(']');
    });
    json.close(']');
  }

  [[nodiscard]] std::int64_t part_number(Piece part, std::int64_t otherwise) const {
    return part.is_node() ? node_numbers_[part.number()] : -1 - otherwise;
  }

  [[nodiscard]] std::int64_t left_number(Piece left) const {
    return part_number(left, left.is_node() ? 0 : sources_.at(left));
  }

  void write_source(JsonWriter& json, Piece source) {
    json.open();
    if (source.kind() == Piece::Kind::rule) {
      const Rule& rule = program_.rules[RuleId{source.number()}];
      json.member("label", program_.name(rule.label)).member("rule", program_.name(rule.name));
      if (program_.lexical_rule(RuleId{source.number()}) != nullptr) {
        json.member("lexical", true);
      }
      // In a derivation, a bare `_` is a word.
      const std::string_view name = program_.name(rule.name);
      json.member("constant", name == "_" ? as_string(name) : as_constant(name));
    } else if (source.kind() == Piece::Kind::entry) {
      const EntryId id{source.number()};
      json.member("label", program_.name(label_of(program_, id)))
          .member("word", word_of(program_, id));
      write_feature_members(json.member("entry", entry_number(program_, lexicon_, id)),
                            entries_.features_of(id));
    } else {
      json.member("word", program_.name(SymbolId{source.number()}));
    }
    json.close();
  }

  void write_rule(JsonWriter& json, const RuleChoice& choice) const {
    const Fact& fact = (*whole_.annotation.facts)[choice.fact];
    const std::string_view name = program_.name(fact.name);
    const std::string accept =
        fmt::format("rule({}, {}, {})", as_constant(name), fact.position, fact.other);
    json.open().member("kind", "rule").member("position", fact.position).member("last", fact.other);
    json.member("label", program_.name(choice.label)).member("rule", name);
    json.member("accept", accept).member("reject", "not " + accept).close();
  }

  const AnnotatedForest& whole_;
  const Ranking& ranking_;
  const Forest& forest_;
  const std::vector<RuleChoice>& rules_;
  const Lexicon& lexicon_;
  const Program& program_;
  Contrast entries_;
  std::vector<std::uint32_t> node_numbers_;
  std::vector<std::uint32_t> choice_numbers_;
  std::map<Piece, std::uint32_t> sources_;
  /// In the order of their writing.
  std::vector<std::uint32_t> links_;
};

/// What the last step has freed would otherwise count towards the peak of the next.
void make_room(const Parse& parse) {
  if (data_of(parse).forest.link_count() > kMaxLinks) {
    platform::release_free_memory();
  }
}

}  // namespace

std::string forest_json(const Parse& parse, const Limits& limits, std::size_t page_bytes) {
  std::string out;
  JsonWriter json(out);
  json.open().member("heading", "sentence " + as_string(exact_text(parse.sentence())));
  Listing listing;
  make_room(parse);
  try {
    Budget budget(limits);
    budget.hold(Budget::Use::text, page_bytes);
    listing = within(limits, "finding the choices", [&] {
      AnnotatedForest whole = annotate(parse, budget);
      if (parse.count() != "inf") {
        state_rules(whole, program_of(parse.grammar()), budget);
      }
      return list_choices(parse, std::move(whole), budget);
    });
    budget.hold(Budget::Use::states,
                std::min(listing.whole.forest.link_count(), kMaxLinks) * kBytesPerLink);
    json.raw(ForestWriter(listing, data_of(parse.grammar())).write()).key("limit").null();
  } catch (const LimitError& error) {
    json.key("nodes").null().key("sources").null().key("rules").raw("[]");
    json.member("limit", error.what());
  }
  listing.whole = {};
  listing.ranking = {};
  make_room(parse);
  json.key("choices").raw(to_json(listing.choices)).close();
  return out;
}

}  // namespace ffddm
