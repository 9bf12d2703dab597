#include "src/analysis/explain/sites.hpp"

#include <algorithm>
#include <utility>

#include "src/syntax/print.hpp"

namespace ffddm::explain {
namespace {

using syntax::Kind;

constexpr std::size_t kMaxSources = 12;

/// `c12`, `or3`: a name that the translation made up.
bool is_numbered(std::string_view name) {
  const std::string_view stem = name.substr(0, name.find_last_not_of("0123456789") + 1);
  return stem != name && (stem == "c" || stem == "or" || stem == "one_of");
}

}  // namespace

Sites::Sites(const Grammar::Data& grammar, std::shared_ptr<const Additions> additions)
    : source_(grammar.source.get()),
      program_(with_additions(source_ != nullptr ? source_->translation.program : grammar.program,
                              std::move(additions))),
      notation_(grammar.notation) {
  const auto list_compiled = [&](const auto& definitions, std::vector<PredicateId>& out) {
    for (const auto& definition : definitions) {
      const ClauseId clause{program_.predicates[definition.predicate].clauses.first};
      if (source_ == nullptr || !std::ranges::binary_search(source_->impossible, clause)) {
        out.push_back(definition.predicate);
      }
    }
  };
  list_compiled(program_.rules, rules_);
  list_compiled(program_.entries, entries_);
}

bool Sites::is_feature(PredicateId predicate) const {
  const Range clauses = program_.predicates[predicate].clauses;
  return source_ != nullptr && clauses.count > 0 &&
         source_->translation.origins[ClauseId{clauses.first}].node == nullptr;
}

std::string Sites::macro(PredicateId predicate) const {
  const Predicate& record = program_.predicates[predicate];
  const std::string_view name = program_.name(record.name);
  if (source_ == nullptr || record.clauses.count == 0) {
    return is_numbered(name) || name.find(':') != std::string_view::npos ||
                   predicate == program_.start
               ? ""
               : std::string(name);
  }
  const syntax::Node* node = source_->translation.origins[ClauseId{record.clauses.first}].node;
  return node != nullptr && node->kind == Kind::macro ? std::string(source_->tree.text(node->name))
                                                      : "";
}

std::string Sites::owner(PredicateId predicate) const {
  const std::optional<std::string_view> type = constrained_type(program_, predicate);
  return type ? "constraint on " + std::string(*type)
              : std::string(words().macro) + ' ' + macro(predicate);
}

SiteId Sites::add(const Site& site) {
  sites_.push_back(site);
  return static_cast<SiteId>(sites_.size() - 1);
}

SiteId Sites::add_speaker(Speaker speaker, PredicateId predicate) {
  const Range clauses =
      predicate == kNo<PredicateId> ? Range() : program_.predicates[predicate].clauses;
  const bool has_form = source_ != nullptr && clauses.count > 0;
  speakers_.push_back(std::move(speaker));
  return add({has_form ? source_->translation.origins[ClauseId{clauses.first}].node : nullptr,
              kNo<PredicateId>, kNo<SiteId>, static_cast<std::uint32_t>(speakers_.size() - 1)});
}

SiteId Sites::add_override(SiteId rule, std::size_t number) {
  Site site = sites_[raw(rule)];
  site.node = site.node != nullptr ? conditions_of(*site.node, Kind::overriding)[number] : nullptr;
  return add(site);
}

Heap::Instance Sites::load(Heap& heap, PredicateId predicate, ClauseId clause, SiteId caller,
                           std::vector<Task>& body) {
  const translate::Origin origin =
      source_ != nullptr ? source_->translation.origins[clause] : translate::Origin();
  Site site = sites_[raw(caller)];
  const bool is_constraint = constrained_type(program_, predicate).has_value();
  if (is_constraint || !macro(predicate).empty()) {
    site.macro = predicate;
    site.caller = caller;
  }
  site.node = origin.node != nullptr ? origin.node : site.node;
  const SiteId whole = is_feature(predicate) && !is_constraint ? caller : add(site);

  const Heap::Instance copy = heap.load(program_.clause(clause));
  cells_.resize(copy.first_root);
  cells_.resize(heap.size(), whole);
  const std::size_t first = body.size();
  for (std::uint32_t i = 0; i < copy.goal_count; ++i) {
    body.push_back({copy.root(copy.root_count + i), whole});
  }
  for (std::uint32_t step = 0; step < origin.steps.count; ++step) {
    const auto [condition, goals] = source_->translation.steps[origin.steps][step];
    site.node = condition;
    const SiteId id = add(site);
    for (Task& task : std::span(body).subspan(first + goals.first, goals.count)) {
      task.site = id;
      claim(heap, task.goal, id, whole);
    }
  }
  return copy;
}

void Sites::claim(const Heap& heap, Address goal, SiteId site, SiteId unclaimed) {
  for (Addresses agenda{goal}; !agenda.empty();) {
    const Address at = heap.resolve(agenda.back());
    agenda.pop_back();
    if (cells_[at] == unclaimed) {
      cells_[at] = site;
      for (std::uint32_t i = 0; is_header(heap[at]) && i < arity_of(heap[at]); ++i) {
        agenda.push_back(at + 1 + i);
      }
    }
  }
}

Address Sites::add_cell(Heap& heap, Cell cell, SiteId site) {
  cells_.resize(heap.size(), site);
  cells_.push_back(site);
  return heap.add(cell);
}

Explanation::Source Sites::source(SiteId site, Focus focus) const {
  const Site& record = sites_[raw(site)];
  Explanation::Source result;
  result.owner = record.macro == kNo<PredicateId> ? speaker(site).owner : owner(record.macro);
  if (record.node != nullptr) {
    quote(*source_, *record.node, focus, result);
  }
  return result;
}

std::vector<Explanation::Source> Sites::sources(SiteId site, Focus focus) const {
  std::vector<Explanation::Source> found;
  for (; site != kNo<SiteId>; site = sites_[raw(site)].caller) {
    if (found.size() < kMaxSources || sites_[raw(site)].caller == kNo<SiteId>) {
      // In TDL a caller has only given the value its type.
      found.push_back(source(site, found.empty() || notation_ != Notation::tdl ? focus : Focus()));
    }
  }
  return found;
}

std::string Sites::first_variable(SiteId site, const std::string& otherwise) const {
  const syntax::Node* form = sites_[raw(site)].node;
  return form != nullptr ? std::string(source_->tree.text(form->first_child().name)) : otherwise;
}

std::string Sites::first_path(SiteId site) const {
  if (const syntax::Node* condition = sites_[raw(site)].node) {
    for (const syntax::Node& node : condition->subtree()) {
      if (node.kind == Kind::path || node.kind == Kind::local_path) {
        return syntax::print(source_->tree, node);
      }
    }
  }
  return {};
}

}  // namespace ffddm::explain
