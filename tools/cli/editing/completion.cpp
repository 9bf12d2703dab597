#include "tools/cli/editing/completion.hpp"

#include <algorithm>
#include <iterator>
#include <memory>
#include <set>
#include <utility>

#include "runtime/base/strings.hpp"
#include "runtime/base/unicode.hpp"
#include "src/readers/tdl/blanks.hpp"
#include "tools/cli/editing/inference.hpp"

namespace ffddm::editing {
namespace {

/// The start of the name that ends at `offset`, with any `?` or `#`.
std::size_t start_of_name(const Document& document, std::size_t offset) {
  const std::string_view text = document.text();
  std::size_t start = document.line(document.position_of(offset).line).begin;
  for (std::size_t next = start; next < offset;) {
    const std::size_t at = next;
    const char32_t code = next_code_point(text, next);
    const bool is_tdl = document.language() == Language::tdl;
    if (code == (is_tdl ? U'#' : U'?')) {
      start = at;
    } else if (is_tdl ? tdl::end_of_name(text.substr(0, next), at) == at
                      : !is_name_character(code)) {
      start = next;
    }
  }
  return start;
}

class Completer {
 public:
  /// `piece` has the form, with a name that begins at `start`.
  Completer(Catalog& catalog, const Member& piece, std::size_t start)
      : catalog_(catalog), piece_(piece), reading_(piece.reading()), start_(start) {}

  std::vector<Offer> offer() && {
    cursor_ = reading_.mention_at(start_);
    const std::string_view before = piece_.document->text().substr(0, start_);
    const auto is_here = [&](const Node& node) {
      return node.kind == Kind::option && raw(node.at) == start_;
    };
    if (cursor_ != nullptr && cursor_->span.begin == start_) {
      form_ = {&piece_, &reading_, cursor_->form};
      const bool is_top = before.ends_with("\n(") || form_.span().begin + 1 == start_;
      is_top && cursor_->role == Role::macro
          ? keywords(
                "deftype defconstraint defrule defword deflexrule defletters defirregular deftoken "
                "defddmacro defstart defsetting include")
          : names();
    } else if (std::ranges::any_of(reading_.tree.nodes(), is_here)) {
      keywords("head relation weight without prefix suffix every-pair unknown");
    }
    return std::move(offers_);
  }

 private:
  void add(std::string text, Role role, std::string detail = {}) {
    if (!text.empty() && seen_.emplace(role, text).second) {
      offers_.push_back({std::move(text), role, std::move(detail)});
    }
  }

  void keywords(std::string_view words) {
    for (const std::string_view word : split_at(' ', words)) {
      add(std::string(word), Role::unknown);
    }
  }

  void names() {
    const Node& node = *cursor_->node;
    const bool is_tdl = catalog_.is_tdl();
    if (cursor_->role == Role::variable || cursor_->role == Role::local) {
      return cursor_->defines ? void() : variables();
    }
    if (node.kind == Kind::call) {
      definitions(Kind::macro, Role::macro);
      return keywords("or and");
    }
    if (node.kind == Kind::irregular) {
      return definitions(Kind::lexical_rule, Role::rule);
    }
    if (cursor_->defines && (&node == form_.node || !is_tdl)) {
      return;
    }
    const Claims claims(form_, is_tdl, &node);
    Inference inference(catalog_);
    Possible possible;
    if (claims.at_cursor.branch != nullptr) {
      possible = inference.likely(form_, claims, claims.at_cursor);
    }
    // In FF-DDM, the first name in a structure is a type or a feature.
    if (cursor_->role == Role::feature || (node.kind == Kind::structure && !is_tdl)) {
      features(possible);
    }
    if (node.kind == Kind::atom) {
      atoms(inference, claims.at_cursor.site);
    }
    if (cursor_->role == Role::type || (node.kind == Kind::atom && (possible || offers_.empty()))) {
      // A definition's parents need not have a subtype in common yet.
      types(is_tdl && claims.at_cursor.site == claims.roots[0] ? Possible() : possible);
    }
  }

  void variables() {
    const std::string sign = cursor_->role == Role::variable ? "" : catalog_.is_tdl() ? "#" : "?";
    for (const Mention& other : reading_.mentions) {
      const bool is_declared = other.defines || other.role == Role::local;
      if (other.form == form_.node && other.role == cursor_->role && &other != cursor_ &&
          is_declared) {
        add(sign + std::string(reading_.tree.text(other.name)), other.role);
      }
    }
  }

  void definitions(Kind kind, Role role) {
    for (const Form& form : catalog_.forms()) {
      if (form.node->kind == kind) {
        std::string header;
        for (const Node& child : form.node->children()) {
          if (child.kind == Kind::variable) {
            header.append(header.empty() ? "" : " ").append(form.reading->name_of(child));
          }
        }
        add(std::string(form.name()), role, '(' + header + ')');
      }
    }
  }

  /// Those of the structure that the cursor's pair is in.
  [[nodiscard]] std::set<std::string_view> given_features() const {
    std::set<std::string_view> given;
    for (const Node& node : form_.node->subtree()) {
      std::set<std::string_view> others;
      bool is_parent = &node == cursor_->node;
      for (const Node& pair : node.children()) {
        if (&pair == cursor_->node) {
          is_parent = true;
        } else if (pair.kind == Kind::pair) {
          others.insert(reading_.name_of(pair));
        }
      }
      if (is_parent && node.kind == Kind::structure) {
        given = std::move(others);
      }
    }
    return given;
  }

  // The features that the value is sure to have come before those of its subtypes.
  void features(const Possible& possible) {
    // In TDL, paths that begin alike may stand side by side.
    const auto given = catalog_.is_tdl() ? std::set<std::string_view>() : given_features();
    const TypeSet tops = possible ? catalog_.most_general(*possible) : TypeSet();
    for (const bool wants_sure : {true, false}) {
      for (const NameId feature : catalog_.types().features()) {
        const TypeSet& holders = catalog_.types().holders(feature);
        const bool is_sure = possible && std::ranges::includes(holders, tops);
        if (is_sure == wants_sure && !given.contains(catalog_.text(feature)) &&
            (!possible || !check::intersection(*possible, holders).empty())) {
          std::vector<std::string> owners;
          for (const TypeId owner : catalog_.most_general(holders)) {
            owners.emplace_back(catalog_.name(owner).empty() ? "list" : catalog_.name(owner));
          }
          add(std::string(catalog_.text(feature)), Role::feature, "of " + join(owners, "or"));
        }
      }
    }
  }

  void atoms(Inference& inference, std::string_view site) {
    const std::vector<std::string_view> steps = split_at(' ', site);
    if (steps.size() > 2) {
      const std::string_view typed = reading_.name_of(*cursor_->node);
      for (const std::string& atom : inference.atoms_of(steps[steps.size() - 2])) {
        // What is being typed is in the grammar already.
        if (atom != typed || catalog_.occurrences({Role::atom, atom}).size() != 1) {
          add(is_plain_name(atom) && atom != "_" ? atom : as_string(atom),
              catalog_.is_atomic(atom) ? Role::type : Role::atom);
        }
      }
    }
  }

  void types(const Possible& possible) {
    for (std::uint32_t number = 0; number < catalog_.types().all().size(); ++number) {
      const TypeId type{number};
      if ((!possible || std::ranges::binary_search(*possible, type)) &&
          (cursor_->role != Role::atom || catalog_.types()[type].features.empty())) {
        add(std::string(catalog_.name(type)), Role::type);
      }
    }
  }

  Catalog& catalog_;
  const Member& piece_;
  const Reading& reading_;
  std::size_t start_;
  const Mention* cursor_ = nullptr;
  Form form_{};
  std::vector<Offer> offers_;
  std::set<std::pair<Role, std::string>> seen_;
};

}  // namespace

Offers complete(Catalog& catalog, const Member& member, std::size_t offset) {
  const Document& document = *member.document;
  const Reading& reading = member.reading();
  const Span typed{start_of_name(document, offset), offset};
  Span around{0, document.text().size()};
  Content content = member.content;
  for (const Node& form : reading.tree.forms()) {
    const std::size_t begin = reading.span_of(form).begin;
    if (begin > typed.begin) {
      around.end = std::max(begin, offset);
      break;
    }
    around.begin = begin;
  }
  if (content == Content::settings || content == Content::property_mapping) {
    return {typed, {}};
  }
  std::string text(document.text(around));
  const std::string_view so_far = document.text(typed);
  if (so_far.empty() || so_far == "?" || so_far == "#") {
    text.insert(offset - around.begin, "x");
  }
  // Only a type's own definition says that its whole value is of that type.
  if (const Mention* const name = reading.mention_at(around.begin)) {
    content = name->role == Role::type ? Content::types : Content::instances;
  }
  const Member piece{std::make_shared<const Document>(document.path(), std::move(text)), content};
  return {typed, Completer(catalog, piece, typed.begin - around.begin).offer()};
}

}  // namespace ffddm::editing
