#include "tools/cli/editing/catalog.hpp"

#include <algorithm>
#include <functional>
#include <iterator>
#include <memory>
#include <set>
#include <utility>

namespace ffddm::editing {

Catalog::Catalog(std::vector<Member> members) : members_(std::move(members)) {
  Forms declarations;
  for (const Member& member : members_) {
    is_tdl_ = is_tdl_ || member.document->language() == Language::tdl;
    const Reading& reading = member.reading();
    for (const Node& node : reading.tree.forms()) {
      const Form& form = forms_.emplace_back(Form{&member, &reading, &node});
      if (node.kind == Kind::macro) {
        macros_[form.name()].push_back(form);
      }
      if (node.kind == Kind::type || (is_tdl_ && node.kind == Kind::constraint)) {
        declarations[form.name()].push_back(form);
      }
      if (node.kind == Kind::constraint || (is_tdl_ && node.kind == Kind::type)) {
        constraints_[form.name()].push_back(form);
      }
    }
  }
  declarations.erase("");
  declare_all(declarations);
}

void Catalog::declare(std::string_view name, const std::vector<Form>& forms) {
  const auto add = [&](Kind kind, Kind written, bool is_nested) {
    std::set<std::string_view> seen;
    for (const Form& form : forms) {
      for (const Node& child : form.node->children()) {
        for (const Node& node : is_nested ? child.children() : syntax::Siblings(child.subtree())) {
          const std::string_view text = form.reading->name_of(node);
          if (node.kind == written && !text.empty() && seen.insert(text).second) {
            tree_.leaf(kind, {}, tree_.intern(text));
          }
        }
      }
    }
  };
  tree_.open(Kind::type, {}, tree_.intern(name));
  add(Kind::supertype, is_tdl_ ? Kind::structure : Kind::supertype, false);
  add(Kind::feature, is_tdl_ ? Kind::pair : Kind::feature, is_tdl_);
  tree_.close();
}

void Catalog::declare_all(const Forms& declarations) {
  for (const auto& [name, forms] : declarations) {
    declare(name, forms);
  }
  syntax::Report ignored;
  ignored.add_source({}, {});
  tree_.excuse_all();
  types_.emplace(tree_, ignored);
  if (!is_tdl_ && check::intersection(holders("first"), holders("rest")).empty()) {
    tree_.open(Kind::type, {}, tree_.intern(""));
    tree_.leaf(Kind::feature, {}, tree_.intern("first"));
    tree_.leaf(Kind::feature, {}, tree_.intern("rest"));
    tree_.close();
    types_.emplace(tree_, ignored);
  }
}

const Member* Catalog::member(const Path& file) const {
  const auto found = std::ranges::find_if(
      members_, [&](const Member& each) { return each.document->path() == file; });
  return found == members_.end() ? nullptr : &*found;
}

std::optional<Occurrence> Catalog::occurrence_at(const Path& file, std::size_t offset) const {
  const Member* const owner = member(file);
  const Mention* const mention = owner != nullptr ? owner->reading().mention_at(offset) : nullptr;
  if (mention == nullptr) {
    return std::nullopt;
  }
  return Occurrence{{owner, &owner->reading(), mention->form}, mention};
}

bool Catalog::is_atomic(std::string_view type_name) const {
  const TypeId found = type(type_name);
  return found != kNo<TypeId> && types()[found].features.empty();
}

Symbol Catalog::symbol_of(const Occurrence& occurrence) const {
  const Mention& mention = *occurrence.mention;
  const std::string_view text = occurrence.form.reading->tree.text(mention.name);
  if (mention.role == Role::variable || mention.role == Role::local) {
    return {mention.role, text, mention.form};
  }
  // On the right of `!=`, the bare name of any type rules that type out.
  const auto is_ruled_out = [&](const Node& node) {
    const Node* const right =
        node.kind == Kind::difference ? &node.first_child().next_sibling() : nullptr;
    return right != nullptr && right <= mention.node && mention.node < right + right->size;
  };
  const bool is_type =
      mention.role == Role::atom && type(text) != kNo<TypeId> &&
      (is_atomic(text) || std::ranges::any_of(mention.form->subtree(), is_ruled_out));
  return {is_type ? Role::type : mention.role, text};
}

std::vector<Occurrence> Catalog::occurrences(const Symbol& symbol) const {
  std::vector<Occurrence> found;
  for (const Member& member : members_) {
    const Reading& reading = member.reading();
    const NameId name = reading.tree.find(symbol.name);
    // The forms of a list of words begin at one place.
    const bool has_form = symbol.form != nullptr &&
                          !std::less()(symbol.form, reading.tree.nodes().data()) &&
                          std::less()(symbol.form, std::to_address(reading.tree.nodes().end()));
    if (name == kNo<NameId> || (symbol.form != nullptr && !has_form)) {
      continue;
    }
    for (const Mention& mention : reading.mentions) {
      const Occurrence occurrence{{&member, &reading, mention.form}, &mention};
      if (mention.name == name && symbol_of(occurrence).role == symbol.role &&
          (!has_form || occurrence.form.span() == reading.span_of(*symbol.form))) {
        found.push_back(occurrence);
      }
    }
  }
  return found;
}

std::vector<Occurrence> Catalog::definitions(const Symbol& symbol) const {
  std::vector<Occurrence> found = occurrences(symbol);
  if (symbol.role == Role::local) {
    found.resize(std::min<std::size_t>(found.size(), 1));
  } else if (symbol.role == Role::feature && is_tdl_) {
    const TypeSet owners = most_general(holders(symbol.name));
    const Node* last = nullptr;
    std::erase_if(found, [&](const Occurrence& each) {
      const Node& form = *each.form.node;
      bool is_own = false;
      if (form.kind == Kind::type || form.kind == Kind::constraint) {
        for (const Node& term : form.children()) {
          for (const Node& pair : term.children()) {
            is_own = is_own || &pair == each.mention->node;
          }
        }
      }
      return !is_own || !std::ranges::binary_search(owners, type(each.form.name())) ||
             std::exchange(last, &form) == &form;
    });
  } else {
    std::erase_if(found, [](const Occurrence& each) { return !each.mention->defines; });
  }
  return found;
}

const std::vector<Form>& Catalog::find(const Forms& forms, std::string_view name) const {
  const auto found = forms.find(name);
  return found == forms.end() ? none_ : found->second;
}

const std::vector<Form>& Catalog::macro(std::string_view name) const { return find(macros_, name); }

const std::vector<Form>& Catalog::constraints(TypeId type) const {
  return find(constraints_, name(type));
}

std::vector<TypeId> Catalog::ancestors(TypeId type) const {
  std::vector<TypeId> found{type};
  std::set<TypeId> seen;
  for (std::size_t done = 0; done < found.size(); ++done) {
    std::ranges::copy_if(types()[found[done]].parents, std::back_inserter(found),
                         [&](TypeId parent) { return seen.insert(parent).second; });
  }
  return found;
}

TypeSet Catalog::most_general(const TypeSet& set) const {
  TypeSet tops;
  std::ranges::copy_if(set, std::back_inserter(tops), [&](TypeId type) {
    return std::ranges::none_of(types()[type].parents, [&](TypeId parent) {
      return std::ranges::binary_search(set, parent);
    });
  });
  return tops;
}

}  // namespace ffddm::editing
