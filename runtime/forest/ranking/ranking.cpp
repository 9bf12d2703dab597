#include "runtime/forest/ranking/ranking.hpp"

#include <algorithm>
#include <map>

namespace ffddm {
namespace {

/// The first preference that two parses differ in decides between them.
std::vector<std::uint32_t> find_tiers(const Ranking& ranking, const Forest& forest,
                                      const Annotation& annotation) {
  std::map<std::vector<std::uint32_t>, std::vector<std::uint32_t>> links_by_failures;
  for_each_numbered_link(forest, forest.top(), [&](std::uint32_t at, const Forest::Link&) {
    std::vector<std::uint32_t> failures;
    for (const std::uint32_t number : annotation.stated_by(ranking.origin_of(at))) {
      if (const Fact& fact = (*annotation.facts)[number]; fact.kind == Fact::Kind::unpreferred) {
        failures.push_back(~fact.other);
      }
    }
    links_by_failures[failures].push_back(at);
  });
  if (links_by_failures.size() < 2) {
    return {};
  }
  std::vector<std::uint32_t> tiers(forest.link_count());
  std::uint32_t tier = 0;
  for (const auto& [failures, links] : links_by_failures) {
    std::ranges::for_each(links, [&](std::uint32_t link) { tiers[link] = tier; });
    ++tier;
  }
  return tiers;
}

}  // namespace

std::vector<Score> grammar_scores(const Parse::Data& parse, const Forest& forest) {
  const Program program = with_additions(program_of(parse.grammar), parse.additions);
  std::vector<Score> scores(forest.link_count());
  for (std::uint32_t node = 0; !program.weights.empty() && node < forest.top(); ++node) {
    for_each_numbered_link(forest, node, [&](std::uint32_t at, const Forest::Link& link) {
      if (link.left.kind() == Piece::Kind::rule) {
        scores[at] = program.weight(program.rules[RuleId{link.left.number()}].predicate).score;
      } else if (link.left.kind() == Piece::Kind::entry) {
        const EntryId entry = base_of(program, EntryId{link.left.number()});
        scores[at] = entry == kNo<EntryId> ? Score()
                                           : program.weight(program.entries[entry].predicate).score;
      }
    });
  }
  return scores;
}

void add_model_scores(const FeaturedForest& featured, std::span<const double> weights,
                      std::vector<Score>& scores) {
  std::vector<Score> of_lists(featured.features.size());
  for (std::uint32_t list = 0; list < of_lists.size(); ++list) {
    for (const std::uint32_t feature : featured.features[list]) {
      of_lists[list] += score_of(weights[feature]);
    }
  }
  for (std::size_t link = 0; link < scores.size(); ++link) {
    scores[link] += of_lists[featured.lists[link]];
  }
}

Ranking rank(const Parse::Data& parse, const Forest& forest, const Annotation* annotation,
             Budget& budget) {
  if (parse.is_partial && parse.is_weighted()) {
    throw LimitError(
        "rules that add no word go on making new phrases, so the heaviest trees are not known");
  }
  Ranking ranking;
  const Model::Data* const model = Internals::data(parse.model);
  if (model != nullptr) {
    budget.reset_steps();
    ranking.featured = find_features(parse, forest, *model, budget);
  }
  const Forest& ranked = ranking.view(forest).forest;
  ranking.order = NodeOrder(ranked);
  if (parse.is_weighted()) {
    budget.hold(Budget::Use::ranking, ranked.bytes() + ranked.link_count() * 2 * sizeof(Score));
    ranking.scores = grammar_scores(parse, ranked);
  }
  if (model != nullptr && ranking.featured) {
    add_model_scores(*ranking.featured, model->weights, ranking.scores);
  }
  if (annotation != nullptr) {
    ranking.tiers = find_tiers(ranking, ranked, *annotation);
  }
  return ranking;
}

std::optional<std::vector<double>> fact_probabilities(const AnnotatedForest& whole,
                                                      const Ranking& ranking) {
  const WeightedForest weighted = ranking.view(whole.forest);
  const std::optional<std::vector<double>> inside = inside_logs(weighted);
  if (!inside) {
    return std::nullopt;
  }
  const std::vector<double> uses = expected_uses(weighted, *inside);
  std::vector<double> shares(whole.annotation.facts->size());
  for (std::uint32_t link = 0; link < uses.size(); ++link) {
    for (const std::uint32_t fact : whole.annotation.stated_by(ranking.origin_of(link))) {
      shares[fact] = std::min(shares[fact] + uses[link], 1.0);
    }
  }
  return shares;
}

}  // namespace ffddm
