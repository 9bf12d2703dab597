// The part of the parser that reads priority unions and logical constraints.
#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "src/readers/patr/parser.hpp"

namespace ffddm::patr {

void Parser::add_closing(const Syntax::EquationContext& written, Closings* closings) {
  Closing closing{at(&written), path(*written.left, true)};
  if (closings == nullptr) {
    report_.error(source_.at(written.sign->getStartIndex()),
                  fmt::format("as in PC-PATR, {} can only stand in a rule, and outside all braces",
                              text(written.sign)));
    return;
  }
  if (written.asked != nullptr) {
    closing.test = test(*written.asked);
  } else if (written.right->asPath != nullptr) {
    closing.source = path(*written.right->asPath, true);
  } else if (written.right->asAtom != nullptr && !text(written.right->start).starts_with('!')) {
    closing.atom = name(written.right->asAtom).id;
  } else {
    report_.error(at(written.right), "the right side of <= must be a <path> or a plain atom");
    return;
  }
  closings->push_back(std::move(closing));
}

Test Parser::connective(std::string_view name, Location where, std::vector<Test> parts) {
  return {syntax::Kind::connective, where, names_.intern(name), std::move(parts)};
}

// PC-PATR takes one sign between two factors. A row of & or of / can only mean one thing.
Test Parser::test(const Syntax::LogicContext& logic) {
  std::vector<Test> parts;
  for (const Syntax::FactorContext* factor : logic.factors) {
    parts.push_back(test(*factor));
  }
  if (logic.signs.empty()) {
    return std::move(parts.front());
  }
  const std::size_t sign = logic.signs.front()->getType();
  for (const antlr4::Token* other : std::span(logic.signs).subspan(1)) {
    if (other->getType() != sign || (sign != Lexer::AND && sign != Lexer::SLASH)) {
      report_.error(source_.at(other->getStartIndex()),
                    fmt::format("add parentheses to show whether '{}' or '{}' comes first",
                                text(logic.signs.front()), text(other)));
      break;
    }
  }
  return connective(sign == Lexer::AND     ? "and"
                    : sign == Lexer::SLASH ? "or"
                    : sign == Lexer::ARROW ? "if"
                                           : "iff",
                    at(&logic), std::move(parts));
}

Test Parser::test(const Syntax::FactorContext& factor) {
  Test made = factor.asStructure != nullptr ? test(*factor.asStructure)
              : factor.inner != nullptr
                  ? test(*factor.inner)
                  : Test{syntax::Kind::all_of, at(factor.asName), name(factor.asName).id};
  return factor.negations.size() % 2 == 0 ? made
                                          : connective("not", at(&factor), {std::move(made)});
}

// A feature that is given twice goes into a structure of its own.
Test Parser::test(const Syntax::StructureContext& structure) {
  std::vector<Test> parts{{syntax::Kind::structure, at(&structure)}};
  for (const Syntax::PartContext* part : structure.parts) {
    if (part->feature == nullptr) {
      parts.push_back(part->asChoice != nullptr
                          ? test(*part->asChoice)
                          : Test{syntax::Kind::call, at(part), name(part->asName).id});
      continue;
    }
    Test pair{syntax::Kind::pair, at(part), name(part->feature).id, {test(*part->filler)}};
    if (std::ranges::count(parts.front().parts, pair.name, &Test::name) == 0) {
      parts.front().parts.push_back(std::move(pair));
    } else {
      parts.push_back({syntax::Kind::structure, pair.at, kNo<NameId>, {pair}});
    }
  }
  if (parts.front().parts.empty()) {
    parts.erase(parts.begin());
  }
  return parts.empty()       ? Test{syntax::Kind::anything, at(&structure)}
         : parts.size() == 1 ? std::move(parts.front())
                             : connective("and", at(&structure), std::move(parts));
}

Test Parser::test(const Syntax::ChoiceContext& choice) {
  Test made{syntax::Kind::choice, at(&choice)};
  for (const Syntax::DisjunctContext* way : choice.ways) {
    made.parts.push_back(way->asStructure != nullptr ? test(*way->asStructure) : test(way->asAtom));
  }
  return made;
}

Test Parser::test(const Syntax::ValueContext& value) {
  if (value.asPath != nullptr || value.reference != nullptr) {
    report_.warning(at(&value),
                    "a logical constraint does not test that a value is shared; to "
                    "compare two atoms, write ^1 for both");
  }
  return value.asStructure != nullptr ? test(*value.asStructure)
         : value.asChoice != nullptr  ? test(*value.asChoice)
         : value.asAtom != nullptr    ? test(value.asAtom)
                                      : Test{syntax::Kind::anything, at(&value)};
}

Test Parser::test(const Syntax::NameContext* atom) {
  std::string_view spelling = text(atom->start);
  const bool is_variable = spelling.size() > 1 && spelling.front() == '^' &&
                           spelling.find_first_not_of("0123456789", 1) == std::string_view::npos;
  spelling.remove_prefix(is_variable || (spelling.size() > 1 && spelling.front() == '!') ? 1 : 0);
  return {is_variable ? syntax::Kind::local_path : syntax::Kind::atom, at(atom),
          names_.intern(spelling)};
}

}  // namespace ffddm::patr
