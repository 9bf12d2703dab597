// What the files of a grammar declare, as they stand and whatever their errors.
#pragma once

#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "src/compile/check/types.hpp"
#include "tools/cli/editing/grammars.hpp"

namespace ffddm::editing {

using check::TypeSet;

struct Form {
  const Member* member;
  const Reading* reading;
  const Node* node;

  [[nodiscard]] std::string_view name() const { return reading->name_of(*node); }
  [[nodiscard]] Span span() const { return reading->span_of(*node); }
};

/// What a mention names.
struct Symbol {
  Role role;
  std::string_view name;
  /// For a variable or a local.
  const Node* form = nullptr;
};

struct Occurrence {
  Form form;
  const Mention* mention;

  [[nodiscard]] Place place() const { return {form.member->document, mention->span}; }
};

class Catalog {
 public:
  /// Throws LimitError if the hierarchy is too large.
  explicit Catalog(std::vector<Member> members);
  Catalog(const Catalog&) = delete;
  Catalog& operator=(const Catalog&) = delete;

  [[nodiscard]] const std::vector<Member>& members() const { return members_; }
  [[nodiscard]] const std::vector<Form>& forms() const { return forms_; }
  [[nodiscard]] bool is_tdl() const { return is_tdl_; }
  /// Null if the file is not the grammar's.
  [[nodiscard]] const Member* member(const Path& file) const;
  [[nodiscard]] std::optional<Occurrence> occurrence_at(const Path& file, std::size_t offset) const;

  /// An atom that is the name of a type without features is that type.
  [[nodiscard]] Symbol symbol_of(const Occurrence& occurrence) const;
  [[nodiscard]] std::vector<Occurrence> occurrences(const Symbol& symbol) const;
  /// A local is defined by its first use, and a feature in TDL by the type that introduces it.
  [[nodiscard]] std::vector<Occurrence> definitions(const Symbol& symbol) const;
  [[nodiscard]] const std::vector<Form>& macro(std::string_view name) const;

  /// They include the cell of a built-in list, which has an empty name.
  [[nodiscard]] const check::Types& types() const { return *types_; }
  /// kNo if there is none.
  [[nodiscard]] TypeId type(std::string_view name) const { return types_->find(tree_.find(name)); }
  [[nodiscard]] bool is_atomic(std::string_view type) const;
  [[nodiscard]] std::string_view text(NameId name) const { return tree_.text(name); }
  [[nodiscard]] std::string_view name(TypeId type) const { return text(types()[type].form->name); }
  [[nodiscard]] const TypeSet& holders(std::string_view feature) const {
    return types_->holders(tree_.find(feature));
  }
  const TypeSet& subtypes(TypeId type) { return types_->subtypes(type); }
  /// Itself and all above it, the nearest first.
  [[nodiscard]] std::vector<TypeId> ancestors(TypeId type) const;
  /// Those of the set that have no parent in it.
  [[nodiscard]] TypeSet most_general(const TypeSet& set) const;
  /// Its `defconstraint` forms, or in TDL its definition and addenda.
  [[nodiscard]] const std::vector<Form>& constraints(TypeId type) const;

 private:
  using Forms = std::map<std::string_view, std::vector<Form>>;

  void declare(std::string_view name, const std::vector<Form>& forms);
  void declare_all(const Forms& declarations);
  [[nodiscard]] const std::vector<Form>& find(const Forms& forms, std::string_view name) const;

  std::vector<Member> members_;
  std::vector<Form> forms_;
  bool is_tdl_ = false;
  Forms macros_;
  Forms constraints_;
  std::vector<Form> none_;
  /// A `deftype` for each type, from which the compiler works out the hierarchy.
  syntax::Tree tree_;
  std::optional<check::Types> types_;
};

}  // namespace ffddm::editing
