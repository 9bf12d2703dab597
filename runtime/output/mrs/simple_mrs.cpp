#include "runtime/output/mrs/simple_mrs.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "runtime/base/unicode.hpp"
#include "runtime/output/mrs/properties.hpp"

namespace ffddm {
namespace {

/// A line end would end the MRS for a reader of lines, and the format has no escape for one.
std::string in_mrs_quotes(std::string_view text) {
  std::string quoted = "\"";
  for (const char byte : text) {
    quoted += byte == '"' || byte == '\\' ? "\\" : "";
    quoted += byte == '\n' || byte == '\r' ? ' ' : byte;
  }
  return quoted + '"';
}

/// Without what the format's readers would take for its own signs.
std::string as_mrs_word(std::string_view name) {
  std::string word;
  for (std::size_t offset = 0; offset < name.size();) {
    const char32_t code = next_code_point(name, offset);
    const bool is_sign =
        is_space(code) || std::u32string_view(U"\"':<>[]").find(code) != std::u32string_view::npos;
    append_code_point(word, is_sign ? U'_' : code);
  }
  return word;
}

class MrsWriter {
 public:
  MrsWriter(Term phrase, const Settings& settings, const NamedTerms& terms)
      : phrase_(phrase), settings_(settings), terms_(terms) {}

  std::string write() && {
    const std::optional<Term> top = terms_.at(phrase_, settings_.values(setting::kTop));
    const bool invents_top = settings_.has(setting::kInventTop);
    const std::string outer = invents_top ? fresh("h") : "";
    const std::string inner = variable(top, "h");
    text_ = "[ LTOP: " + (invents_top ? outer : inner);
    if (const auto index = terms_.at(phrase_, settings_.values(setting::kIndex))) {
      text_ += " INDEX: " + variable(index, "i");
    }
    text_ += " RELS: <";
    for (const Term relation : items(setting::kRels)) {
      write_relation(relation);
    }
    text_ += " > HCONS: <";
    text_ += invents_top ? fmt::format(" {} qeq {}", outer, inner.substr(0, inner.find(' '))) : "";
    for (const Term constraint : items(setting::kHcons)) {
      write_constraint(constraint, "HARG", "LARG", "h");
    }
    if (const auto roles = settings_.values(setting::kIconsRoles); !roles.empty()) {
      text_ += " > ICONS: <";
      for (const Term constraint : items(setting::kIcons)) {
        write_constraint(constraint, roles.front(), roles.back(), "i");
      }
    }
    return text_ + " > ]";
  }

 private:
  [[nodiscard]] std::vector<Term> items(std::string_view list) const {
    return terms_.items_at(phrase_, settings_.values(list));
  }

  std::string fresh(std::string_view sort) {
    return fmt::format("{}{}", as_mrs_word(sort), variables_++);
  }

  /// With its properties, the first time. `sort` is for a value of which nothing is known.
  std::string variable(std::optional<Term> value, std::string_view sort) {
    if (!value) {
      return fresh(sort);
    }
    const auto [known, is_new] = names_.try_emplace(value->identity());
    if (!is_new) {
      return known->second;
    }
    sort = value->cell() == kUnbound ? sort : sort_of_variable(*value, settings_, terms_);
    known->second = fresh(sort);
    std::string properties;
    for (const auto& [name, text] : properties_of(*value, settings_, terms_)) {
      properties += fmt::format(" {}: {}", as_mrs_word(name), as_mrs_word(text));
    }
    return properties.empty()
               ? known->second
               : fmt::format("{} [ {}{} ]", known->second, as_mrs_word(sort), properties);
  }

  [[nodiscard]] bool is_variable(Term value) const {
    const auto type = settings_.values(setting::kVariable);
    return value.cell() == kUnbound ||
           (type.empty() ? value.is_structure() && !terms_.text_of(value)
                         : terms_.is_below(value, type.front()));
  }

  [[nodiscard]] std::string_view character_at(Term relation, std::string_view feature) const {
    const std::optional<Term> value = terms_.at(relation, feature);
    const std::string_view text = value ? terms_.text_of(*value).value_or("") : "";
    return text.empty() || text.find_first_not_of("0123456789") != std::string_view::npos ? "-1"
                                                                                          : text;
  }

  void write_relation(Term relation) {
    Term predicate = terms_.at(relation, "PRED").value_or(relation);
    predicate = terms_.name_of(predicate).empty() ? relation : predicate;
    const std::optional<std::string_view> text = terms_.text_of(predicate);
    text_ += fmt::format(" [ {}<{}:{}>",
                         text ? in_mrs_quotes(*text) : as_mrs_word(terms_.name_of(predicate)),
                         character_at(relation, "CFROM"), character_at(relation, "CTO"));
    text_ += " LBL: " + variable(terms_.at(relation, "LBL"), "h");
    const auto hidden = settings_.values(setting::kHide);
    for (const Slot slot : terms_.slots_of(relation)) {
      const std::string role = upper_case(terms_.name_of(slot));
      if (slot.argument >= relation.arity() || role == "PRED" || role == "LBL" || role == "CFROM" ||
          role == "CTO" || std::ranges::count(hidden, terms_.name_of(slot)) > 0) {
        continue;
      }
      const Term value = relation.argument(slot.argument);
      if (!is_variable(value)) {
        text_ += fmt::format(" {}: {}", as_mrs_word(role),
                             in_mrs_quotes(terms_.text_of(value).value_or(terms_.name_of(value))));
      } else if (role != "CARG") {
        text_ += fmt::format(" {}: {}", as_mrs_word(role), variable(value, "u"));
      }
    }
    text_ += " ]";
  }

  void write_constraint(Term constraint, std::string_view left, std::string_view right,
                        std::string_view sort) {
    text_ += ' ' + variable(terms_.at(constraint, left), sort);
    text_ += ' ' + as_mrs_word(terms_.name_of(constraint));
    text_ += ' ' + variable(terms_.at(constraint, right), sort);
  }

  Term phrase_;
  const Settings& settings_;
  const NamedTerms& terms_;
  std::map<const Cell*, std::string> names_;
  std::size_t variables_ = 0;
  std::string text_;
};

}  // namespace

std::string simple_mrs(Term phrase, const Settings& settings, const NamedTerms& terms) {
  return MrsWriter(phrase, settings, terms).write();
}

}  // namespace ffddm
