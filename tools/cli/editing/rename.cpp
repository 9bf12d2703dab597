#include "tools/cli/editing/rename.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <string>

#include "runtime/base/strings.hpp"
#include "runtime/base/unicode.hpp"
#include "runtime/program/reserved.hpp"
#include "runtime/program/token_input.hpp"
#include "src/readers/tdl/blanks.hpp"

namespace ffddm::editing {
namespace {

using syntax::quote;

std::string where(const Occurrence& occurrence) {
  const Document& document = *occurrence.form.member->document;
  return fmt::format("{}:{}", document.path().filename().string(),
                     document.position_of(occurrence.mention->span.begin).line + 1);
}

bool is_among(std::string_view name, std::string_view names) {
  return std::ranges::count(split_at(' ', names), name) > 0;
}

bool has_setting(const Catalog& catalog, std::string_view name) {
  return std::ranges::any_of(catalog.forms(), [&](const Form& form) {
    return form.node->kind == Kind::setting && form.name() == name;
  });
}

/// Whether the name means something without being declared, or is looked for by ffddm itself.
bool is_reserved(const Catalog& catalog, const Symbol& symbol) {
  const std::string_view name = symbol.name;
  if (catalog.is_tdl()) {
    const bool is_default = is_among(name, "list cons null diff-list semarg") &&
                            !has_setting(catalog, fmt::format("{}-type", name));
    if (symbol.role == Role::feature &&
        ((name == "STEM" && !has_setting(catalog, "orth-path")) ||
         (is_among(name, "INPUT CONTEXT FILTER FLAGS EQUAL SUBSUME OPTIONAL") &&
          (has_setting(catalog, "idiom-rules") ||
           has_setting(catalog, "generation-trigger-rules"))))) {
      return true;
    }
    return symbol.role == Role::type
               ? is_default || is_among(name, "*top* string")
               : symbol.role == Role::feature &&
                     is_among(name,
                              "FIRST REST LIST LAST ARGS HD-DTR HEAD-DTR HOOK LTOP INDEX RELS "
                              "HCONS ICONS IC-LEFT IC-RIGHT PRED LBL CARG CFROM CTO HARG LARG "
                              "LNAME +CONTEXT +INPUT +OUTPUT +POSITION +JUMP");
  }
  switch (symbol.role) {
    case Role::macro:
      return reserved::is_macro(name) || is_among(fold_case(name), "or and list");
    case Role::feature:
      return is_among(name, "first rest");
    case Role::local:
      return (symbol.form->kind == Kind::word && name == "spelling") ||
             (symbol.form->kind == Kind::token && token_input(name));
    case Role::variable:
      return is_among(name, "_ ->");
    default:
      return false;
  }
}

void check_spelling(const Catalog& catalog, Role role, const std::string& name) {
  const bool is_name =
      catalog.is_tdl() ? !name.starts_with('#') && tdl::end_of_name(name, 0) == name.size()
                       : role == Role::atom || (is_plain_name(name) && !is_among(name, "_ ->") &&
                                                !name.starts_with("#|"));
  if (name.empty() || !is_name) {
    throw Refusal(fmt::format("{} cannot be the name of a {}{}", quote(name), word_for(role),
                              name.empty() ? "" : ", as only words and atoms can be quoted"));
  }
}

void check_free(const Catalog& catalog, const Symbol& old, const Symbol& wanted) {
  if (is_reserved(catalog, wanted)) {
    throw Refusal(fmt::format("{} has a meaning of its own", quote(wanted.name)));
  }
  // A type without features is also an atom, and a difference rules out any type by its bare name.
  const auto is_near_difference = [](const Occurrence& atom) {
    return std::ranges::any_of(atom.form.node->subtree(),
                               [](const Node& node) { return node.kind == Kind::difference; });
  };
  std::vector<Role> rivals{wanted.role};
  if (wanted.role == Role::atom) {
    rivals.push_back(Role::type);
  } else if (wanted.role == Role::type &&
             (catalog.is_atomic(old.name) ||
              std::ranges::any_of(catalog.occurrences({Role::atom, wanted.name}),
                                  is_near_difference))) {
    rivals.push_back(Role::atom);
  }
  for (const Role role : rivals) {
    const Symbol rival{role, wanted.name, wanted.form};
    std::vector<Occurrence> found = catalog.definitions(rival);
    found = found.empty() ? catalog.occurrences(rival) : found;
    if (!found.empty()) {
      throw Refusal(fmt::format("the {} {} exists already, at {}", word_for(role),
                                quote(wanted.name), where(found.front())));
    }
  }
}

/// How the name is to be written at this place.
std::string spelt(const Occurrence& occurrence, const std::string& name) {
  const Document& document = *occurrence.form.member->document;
  const Mention& mention = *occurrence.mention;
  const char first = document.text()[mention.span.begin];
  if (mention.role == Role::local) {
    return first + name;
  }
  if (document.language() == Language::tdl) {
    return name;
  }
  if (mention.role == Role::feature && mention.form->kind == Kind::setting &&
      name.find('.') != std::string::npos) {
    throw Refusal(
        fmt::format("the setting at {} would take {} for a path", where(occurrence), quote(name)));
  }
  if (first == '"' || !is_plain_name(name) || name == "_") {
    return as_string(name);
  }
  // `!=` is a sign of its own.
  return name.ends_with('!') && document.text().substr(mention.span.end).starts_with('=')
             ? name + ' '
             : name;
}

}  // namespace

void check_renamable(const Catalog& catalog, const Symbol& symbol) {
  const std::string subject = fmt::format("the {} {}", word_for(symbol.role), quote(symbol.name));
  if (symbol.role == Role::word || symbol.role == Role::unknown) {
    throw Refusal(subject + " is not a name that the grammar gives, so it is not renamed");
  }
  if (is_reserved(catalog, symbol)) {
    throw Refusal(subject + " has a meaning of its own, so it must keep its name");
  }
  for (const Occurrence& each : catalog.occurrences(symbol)) {
    if (each.form.member->document->is_built_in()) {
      throw Refusal(fmt::format("{} is in a built-in example, at {}", subject, where(each)));
    }
    if (catalog.is_tdl() && each.mention->node->kind == Kind::lexical_rule &&
        has_setting(catalog, "irregular-forms")) {
      throw Refusal(subject + " may be named in the table of irregular forms");
    }
  }
  for (const Member& member : catalog.members()) {
    const Document& document = *member.document;
    if (document.language() != (catalog.is_tdl() ? Language::tdl : Language::ffddm) &&
        symbol.form == nullptr && document.text().find(symbol.name) != std::string_view::npos) {
      throw Refusal(fmt::format("{} may be used in {}, which is in another notation", subject,
                                quote(document.path().filename().string())));
    }
  }
  const std::string plain = catalog.is_tdl() ? lower_case(symbol.name) : std::string(symbol.name);
  if (const auto found = catalog.occurrences({Role::unknown, plain});
      symbol.form == nullptr && !found.empty()) {
    throw Refusal(
        fmt::format("{} may be what the setting at {} means", subject, where(found.front())));
  }
}

std::vector<Edit> rename(const Catalog& catalog, const Symbol& symbol, std::string_view typed) {
  check_renamable(catalog, symbol);
  if (symbol.role == Role::local && typed.starts_with(catalog.is_tdl() ? '#' : '?')) {
    typed.remove_prefix(1);
  }
  const bool is_quoted = symbol.role == Role::atom && typed.size() > 1 && typed.starts_with('"') &&
                         typed.ends_with('"');
  const std::string name = compose(is_quoted ? unquote(typed) : std::string(typed));
  check_spelling(catalog, symbol.role, name);
  const std::string key = !catalog.is_tdl()              ? name
                          : symbol.role == Role::feature ? upper_case(name)
                                                         : lower_case(name);
  if (key != symbol.name) {
    check_free(catalog, symbol, {symbol.role, key, symbol.form});
  }
  std::vector<Edit> edits;
  for (const Occurrence& each : catalog.occurrences(symbol)) {
    edits.push_back({each.place(), spelt(each, name)});
  }
  return edits;
}

}  // namespace ffddm::editing
