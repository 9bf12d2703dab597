// Saved decisions: a constraints file, of which each heading is a sentence. A parse fits if it
// satisfies them, so a few decisions that leave many parses are of use too.
#include <map>
#include <memory>

#include "ffddm/render.hpp"
#include "runtime/forest/parse_data.hpp"
#include "src/readers/constraints/reader.hpp"
#include "src/training/treebank.hpp"

namespace ffddm::training {
namespace {

using Decided = std::shared_ptr<Constraints::Data>;

Forest satisfying(const Parse& parse, const Decided& decided, const Limits& limits) {
  const Narrowed narrowed = narrow(parse, Internals::make<Constraints>(decided), limits);
  if (narrowed.inconsistency) {
    throw Unfit(to_text(*narrowed.inconsistency));
  }
  if (narrowed.parse.status() == Status::limit) {
    throw LimitError(narrowed.parse.limit());
  }
  return data_of(narrowed.parse).forest;
}

}  // namespace

void read_decisions(const SourceFile& file, const Grammar& grammar, Treebank& treebank) {
  std::vector<constraints::Section> sections = constraints::read_sections(file, grammar);
  std::vector<Statement> general;
  for (const constraints::Section& section : sections) {
    if (section.is_general && !section.faults.empty()) {
      Diagnostic fault = section.faults.front();
      fault.notes.push_back({Diagnostic::Severity::note, file.name(), 0, 0,
                             "this file is read as saved decisions, since it is neither CoNLL-U "
                             "nor bracketed trees"});
      throw InputError({fault});
    }
    if (section.is_general) {
      general.insert(general.end(), section.statements.begin(), section.statements.end());
    }
  }
  std::map<std::string, Decided> by_sentence;
  for (const constraints::Section& section : sections) {
    if (!section.faults.empty()) {
      treebank.faults.push_back(section.faults.front());
    }
    if (!section.faults.empty() || section.is_general || section.statements.empty()) {
      continue;
    }
    const std::string& sentence = section.statements.front().text;
    Decided& decided = by_sentence[sentence];
    if (!decided) {
      decided = std::make_shared<Constraints::Data>(Constraints::Data{grammar, general});
      treebank.examples.push_back({{.file = file.name(), .line = section.line, .column = 1},
                                   sentence,
                                   {},
                                   [decided](const Parse& parse, const Limits& limits) {
                                     return satisfying(parse, decided, limits);
                                   }});
    }
    decided->statements.insert(decided->statements.end(), section.statements.begin(),
                               section.statements.end());
  }
}

}  // namespace ffddm::training
