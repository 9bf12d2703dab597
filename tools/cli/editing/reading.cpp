#include "tools/cli/editing/reading.hpp"

#include <algorithm>
#include <array>
#include <optional>

#include "runtime/base/strings.hpp"
#include "runtime/program/mapping_rules.hpp"
#include "runtime/program/settings.hpp"
#include "src/readers/examples.hpp"
#include "src/readers/ffddm/ffddm_reader.hpp"

namespace ffddm::editing {
namespace {

/// Of a setting's value at this position. Nothing if it is no name.
std::optional<Role> role_in_setting(std::string_view name, std::size_t position) {
  using namespace setting;
  const auto is = [&](std::initializer_list<std::string_view> names) {
    return std::ranges::count(names, name) > 0;
  };
  if (is({kSplit, kReplace, kMask, kModel, kIdiomatic, kMostAffixes, kUntyped, kMapPosition})) {
    return std::nullopt;
  }
  if (is({kWholeSentence, kOverPhrases})) {
    return Role::rule;
  }
  if (is({kTokenType, kVariable, kSort})) {
    return position == 0 ? std::optional(Role::type) : std::nullopt;
  }
  return is({kLeaveOut, kFold, kTop, kIndex, kRels, kHcons, kIcons, kIconsRoles, kHide, kDepends,
             kTokenForm, kTokenFrom, kTokenTo, kTokenIds, kTokenTags, kTokenProbabilities,
             kWordTokens, kWordLastToken})
             ? Role::feature
             : Role::unknown;
}

class MentionFinder {
 public:
  MentionFinder(const Document& document, Reading& reading)
      : document_(document), reading_(reading), is_tdl_(document.language() == Language::tdl) {}

  void find() {
    for (const Node& form : reading_.tree.forms()) {
      form_ = &form;
      for (const Node& node : form.subtree()) {
        if (node.name != kNo<NameId>) {
          visit(node);
        }
      }
    }
    // The entries of a list of words share their text.
    std::vector<Mention>& all = reading_.mentions;
    const auto begin = [](const Mention& mention) { return mention.span.begin; };
    if (!std::ranges::is_sorted(all, {}, begin)) {
      std::ranges::stable_sort(all, {}, begin);
    }
    const auto is_same = [&](const Mention& left, const Mention& right) {
      return begin(left) == begin(right);
    };
    all.erase(std::unique(all.begin(), all.end(), is_same), all.end());
  }

 private:
  void visit(const Node& node) {
    switch (node.kind) {
      case Kind::type:
      case Kind::constraint:
        return add(node, Role::type, node.kind == Kind::type || is_tdl_);
      case Kind::supertype:
      case Kind::structure:
        return add(node, Role::type, false);
      case Kind::feature:
      case Kind::pair:
        return add(node, Role::feature, form_->kind == Kind::type && !is_tdl_);
      case Kind::macro:
      case Kind::call:
        return add(node, Role::macro, node.kind == Kind::macro);
      case Kind::rule:
      case Kind::lexical_rule:
      case Kind::start:
      case Kind::irregular:
        return add(node, Role::rule, node.kind != Kind::irregular);
      case Kind::relation:
        return is_tdl_ ? add(node, Role::rule, false) : void();
      case Kind::letters:
        return add(node, Role::letters, true);
      case Kind::word:
      case Kind::token:
      case Kind::terminal:
        return add(node, is_tdl_ ? Role::entry : Role::word, node.kind != Kind::terminal);
      case Kind::variable:
      case Kind::head:
      case Kind::path:
        return add(node, Role::variable, node.kind == Kind::variable);
      case Kind::local_path:
        return add(node, Role::local, false);
      case Kind::atom:
        return add(node, Role::atom, false);
      case Kind::option:
        return add_letter_classes(node);
      case Kind::setting:
        return is_tdl_ ? void() : add_values(node);
      case Kind::text:
        return is_tdl_ ? add(node, Role::unknown, false) : void();
      default:
        return;
    }
  }

  void add(const Node& node, Role role, bool defines) {
    const std::size_t begin = raw(node.at);
    const char first = document_.text()[begin];
    if (is_tdl_ || first == '"') {
      add({begin, document_.end_of_token(begin)}, node.name, role, defines, node);
    } else if (first == '?') {  // `?spelling` is an atom in the tree.
      add({begin, document_.end_of_token(begin)},
          role == Role::atom ? reading_.tree.intern("spelling") : node.name, Role::local, false,
          node);
    } else {
      add({begin, begin + reading_.name_of(node).size()}, node.name, role, defines, node);
    }
  }

  void add(Span span, NameId name, Role role, bool defines, const Node& node) {
    reading_.mentions.push_back({span, name, role, defines, &node, form_});
  }
  void add_part(Span span, Role role, const Node& node) {
    if (span.begin < span.end) {
      add(span, reading_.tree.intern(document_.text(span)), role, false, node);
    }
  }

  /// Those in `"{c}ies"`.
  void add_letter_classes(const Node& option) {
    for (const Node& affix : option.children()) {
      const Span span = reading_.span_of(affix);
      const std::string_view text = document_.text(span);
      for (std::size_t open = text.find('{'); open < text.size(); open = text.find('{', open + 2)) {
        const std::size_t close = text.find('}', open);
        if (close < text.size() && text[open + 1] != '{') {
          add_part({span.begin + open + 1, span.begin + close}, Role::letters, affix);
        }
      }
    }
  }

  void add_values(const Node& form) {
    std::size_t position = 0;
    for (const Node& value : form.children()) {
      const auto role = role_in_setting(reading_.name_of(form), position++);
      if (!role || value.kind != Kind::text) {
        continue;
      }
      const std::string_view text = reading_.name_of(value);
      if (role == Role::rule || role == Role::type || text.find('.') == std::string_view::npos) {
        add(value, *role, false);
        continue;
      }
      std::size_t begin = raw(value.at) + (document_.text()[raw(value.at)] == '"' ? 1 : 0);
      for (const std::string_view step : split_at('.', text)) {
        add_part({begin, begin + step.size()}, *role, value);
        begin += step.size() + 1;
      }
    }
  }

  const Document& document_;
  Reading& reading_;
  bool is_tdl_;
  const Node* form_ = nullptr;
};

}  // namespace

std::string_view word_for(Role role) {
  constexpr auto kWords =
      std::to_array<std::string_view>({"type", "feature", "macro", "rule", "letter class",
                                       "variable", "variable", "atom", "word", "entry", "value"});
  return kWords.at(static_cast<std::size_t>(role));
}

// Its source is the first of its report, so a location is an offset.
Reading::Reading(const Document& document, Content content) {
  syntax::Report report;
  const syntax::Source& source =
      report.add_source(document.path().string(), std::string(document.text()));
  const auto include = [&](const Path& file, syntax::Location at, Content included) {
    inclusions.push_back({file, {raw(at), document.end_of_token(raw(at))}, included});
  };
  tree.make_for_editor();
  if (document.language() == Language::tdl) {
    tdl::read_as_written(source, content, tree, report, include);
  } else if (document.language() == Language::ffddm) {
    syntax::read_ffddm(source, tree, report, [&](const std::string& name, syntax::Location at) {
      const Path file = document.path().parent_path() / name;
      std::error_code ignored;
      const bool is_example =
          syntax::names_example(name) && !std::filesystem::exists(file, ignored);
      include(is_example ? Path(name) : file, at, Content::types);
    });
  }
  MentionFinder(document, *this).find();
}

const Mention* Reading::mention_at(std::size_t offset) const {
  const auto after = std::ranges::partition_point(
      mentions, [&](const Mention& mention) { return mention.span.begin <= offset; });
  return after != mentions.begin() && after[-1].span.has(offset) ? &after[-1] : nullptr;
}

}  // namespace ffddm::editing
