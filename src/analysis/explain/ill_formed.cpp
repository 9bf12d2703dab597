#include "src/analysis/explain/ill_formed.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "src/analysis/explain/diagnosis.hpp"

namespace ffddm::explain {
namespace {

/// Each diagnosis solves the constraints again, one by one.
constexpr std::size_t kMostDiagnosed = 20;

std::string as_tdl(const Explanation::Side& side) {
  const std::string value =
      side.value.starts_with('\'') ? "the string " + side.value : syntax::quote(side.value);
  return side.sources.empty() || side.sources.front().line == 0
             ? value
             : fmt::format("{} ({}:{})", value, side.sources.front().file,
                           side.sources.front().line);
}

std::string in_words(const Explanation::Failure& failure) {
  if (failure.kind != Explanation::Failure::Kind::clash) {
    return failure.reason.empty() ? "" : ": " + failure.reason;
  }
  std::string path =
      failure.left.path.substr(std::min(failure.left.path.find(' '), failure.left.path.size()));
  std::ranges::replace(path, ' ', '.');
  return fmt::format(": {}{} clashes with {}",
                     path.empty() ? "" : "at " + path.substr(1, path.size() - 2) + ", ",
                     as_tdl(failure.left), as_tdl(failure.right));
}

}  // namespace

void report_ill_formed(const std::shared_ptr<GrammarSource>& source, const check::Types& types,
                       std::span<const TypeId> clashing) {
  if (clashing.empty() && source->impossible.empty()) {
    return;
  }
  const Grammar::Data grammar{.source = source, .notation = Notation::tdl};
  const Program& program = source->translation.program;
  Diagnosis diagnosis(grammar);
  std::size_t told = 0;
  const auto report = [&](const syntax::Node& form, const auto& refute) {
    const std::string_view written = source->report.text_at(form.at);
    const std::string name(written.substr(0, written.find_first_of(" \t\n:;")));
    source->report.error(form.at, fmt::format("{} is ill-formed{}", syntax::quote(name),
                                              ++told > kMostDiagnosed ? "" : in_words(refute())));
  };
  for (const TypeId type : clashing) {
    report(*types[type].form, [&] { return diagnosis.refute(type, "x"); });
  }
  for (std::uint32_t id = 0; clashing.empty() && id < program.predicates.size(); ++id) {
    const auto [first, count] = program.predicates[PredicateId{id}].clauses;
    for (std::uint32_t number = first; number < first + count && !source->report.is_full();
         ++number) {
      const ClauseId clause{number};
      const syntax::Node* const form = source->translation.origins[clause].node;
      // A root is also a macro, and is told of as that.
      if (form != nullptr && form->kind < syntax::Kind::start &&
          std::ranges::binary_search(source->impossible, clause)) {
        report(*form, [&] { return diagnosis.refute(PredicateId{id}, clause, "x"); });
      }
    }
  }
}

}  // namespace ffddm::explain
