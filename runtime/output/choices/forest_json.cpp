#include "runtime/output/choices/forest_json.hpp"

#include <fmt/format.h>

#include <map>

#include "ffddm/render.hpp"
#include "runtime/base/strings.hpp"
#include "runtime/base/watch.hpp"
#include "runtime/forest/choices/word_options.hpp"
#include "runtime/forest/parse_data.hpp"
#include "runtime/lcgr/grammar_data.hpp"
#include "runtime/output/choices/contrast.hpp"
#include "runtime/output/choices/listing.hpp"
#include "runtime/output/render/json.hpp"

namespace ffddm {
namespace {

constexpr std::size_t kMaxLinks = 500'000;
constexpr std::uint32_t kUnlisted = UINT32_MAX;

class ForestWriter {
 public:
  ForestWriter(const Listing& listing, const Grammar::Data& grammar)
      : whole_(listing.whole),
        grammar_(grammar),
        program_(grammar.program),
        entries_(program_),
        node_numbers_(whole_.forest.node_count()),
        choice_numbers_(whole_.annotation.facts->size(), kUnlisted) {
    for (std::uint32_t i = 0; i < listing.facts.size(); ++i) {
      choice_numbers_[listing.facts[i]] = i;
    }
  }

  /// The members `nodes` and `sources`. Throws LimitError.
  std::string write() && {
    const UsedNodes used = find_used_nodes(whole_.forest);
    if (used.has_cycle) {
      throw LimitError("there are infinitely many parses");
    }
    number_sources(used);
    std::string out = R"("nodes":)";
    std::uint32_t written = 0;
    append_json_array(out, used.bottom_up, [&](std::string& text, std::uint32_t node) {
      node_numbers_[node] = written++;
      append_node(text, node);
    });
    out += R"(,"sources":)";
    append_json_array(out, sources_, [&](std::string& text, const auto& source) {
      append_source(text, source.first);
    });
    return out;
  }

 private:
  /// In the order by which trees are listed.
  void number_sources(const UsedNodes& used) {
    for (const std::uint32_t node : used.bottom_up) {
      whole_.forest.for_each_link(node, [&](const Forest::Link& link) {
        if (!link.left.is_node() && node != whole_.forest.top()) {
          sources_.emplace(link.left, 0);
        }
      });
    }
    std::uint32_t next = 0;
    for (auto& source : sources_) {
      source.second = next++;
    }
  }

  void append_node(std::string& out, std::uint32_t node) {
    std::vector<std::uint32_t> links;
    for_each_numbered_link(whole_.forest, node,
                           [&](std::uint32_t at, const Forest::Link&) { links.push_back(at); });
    if ((links_ += links.size()) > kMaxLinks) {
      throw LimitError(fmt::format("the forest has more than {} links", kMaxLinks));
    }
    append_json_array(out, links, [&](std::string& text, std::uint32_t at) {
      const Forest::Link& link = whole_.forest.link(at);
      text += fmt::format("[{},{}", node == whole_.forest.top() ? -1 : left_number(link.left),
                          part_number(link.right, link.right.number()));
      for (const std::uint32_t fact : whole_.annotation.stated_by(at)) {
        text += choice_numbers_[fact] == kUnlisted ? "" : fmt::format(",{}", choice_numbers_[fact]);
      }
      text += ']';
    });
  }

  [[nodiscard]] std::int64_t part_number(Piece part, std::int64_t otherwise) const {
    return part.is_node() ? node_numbers_[part.number()] : -1 - otherwise;
  }

  [[nodiscard]] std::int64_t left_number(Piece left) const {
    return part_number(left, left.is_node() ? 0 : sources_.at(left));
  }

  void append_source(std::string& out, Piece source) {
    const auto member = [&](std::string_view key, SymbolId name) {
      append_json_string(out += key, program_.name(name));
    };
    if (source.kind() == Piece::Kind::rule) {
      member(R"({"label":)", program_.rules[RuleId{source.number()}].label);
      member(R"(,"rule":)", program_.rules[RuleId{source.number()}].name);
    } else if (source.kind() == Piece::Kind::entry) {
      const EntryId entry{source.number()};
      member(R"({"label":)", program_.entries[entry].label);
      member(R"(,"word":)", program_.entries[entry].word);
      out += fmt::format(R"(,"entry":{},)", entry_number(grammar_, entry));
      append_feature_members(out, entries_.features_of(entry));
    } else {
      member(R"({"word":)", SymbolId{source.number()});
    }
    out += '}';
  }

  const AnnotatedForest& whole_;
  const Grammar::Data& grammar_;
  const Program& program_;
  Contrast entries_;
  std::vector<std::uint32_t> node_numbers_;
  std::vector<std::uint32_t> choice_numbers_;
  std::map<Piece, std::uint32_t> sources_;
  std::size_t links_ = 0;
};

}  // namespace

std::string forest_json(const Parse& parse, const Limits& limits) {
  std::string out = R"({"heading":)";
  append_json_string(out, "sentence " + as_string(normalize_spaces(parse.sentence())));
  Listing listing;
  try {
    Budget budget(limits);
    listing = within(limits, "finding the choices", [&] { return list_choices(parse, budget); });
    out += ',' + ForestWriter(listing, data_of(parse.grammar())).write();
    out += R"(,"limit":null)";
  } catch (const LimitError& error) {
    append_json_string(out += R"(,"nodes":null,"sources":null,"limit":)", error.what());
  }
  return out + R"(,"choices":)" + to_json(listing.choices) + '}';
}

}  // namespace ffddm
