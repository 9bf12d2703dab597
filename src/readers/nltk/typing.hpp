// Chooses a type for each structure and a spelling for each atom, class by class.
//
// If all the structures of a class have a category, that is their type, so terms stay narrow.
// Otherwise the class gets one type, named after a feature that holds it, and a category is the
// value of its feature *type*.
//
//   before   NP[AGR=[NUM=sg]]   NP[AGR=[PER=3]]   VP/NP   VP/?x
//   after    (deftype NP AGR)   (deftype AGR NUM PER)   (deftype VP *slash*)   (deftype gap *type*)
#pragma once

#include <tsl/robin_map.h>
#include <tsl/robin_set.h>

#include <deque>
#include <set>
#include <string>
#include <vector>

#include "src/readers/nltk/grammar.hpp"

namespace ffddm::nltk {

struct Type {
  NameId name;
  Location at;
  /// Without any, the type is just an atom.
  std::vector<NameId> features;
  tsl::robin_set<NameId> feature_set;
};

/// What one class holds.
struct Contents {
  /// See classes.hpp.
  bool is_compared = false;
  bool has_booleans = false;
  bool has_structures = false;
  bool has_expressions = false;
  bool has_tuples = false;
  bool has_sets = false;
  bool has_nested_sets = false;
  /// Some term has a variable in it.
  bool has_open_terms = false;
  /// As they are spelt in FF-DDM.
  std::set<NameId> atoms;
  /// The spellings of its integers, booleans and None, which no string may take.
  std::set<NameId> reserved;
  std::set<NameId> categories;
  bool has_nameless = false;
  /// The type of all its structures, unless each has its category for a type.
  Type* type = nullptr;
};

class Typing {
 public:
  explicit Typing(Grammar& grammar);

  [[nodiscard]] const std::deque<Type>& types() const { return types_; }
  [[nodiscard]] const std::set<Form>& forms() const { return forms_; }
  [[nodiscard]] bool has_lists() const { return has_lists_; }

  [[nodiscard]] const std::vector<Contents>& classes() const { return contents_; }
  [[nodiscard]] const Contents& contents(const Value& value) const {
    return contents_[raw(value.class_id)];
  }
  [[nodiscard]] const Type& type_of(const Value& structure) const;
  /// Whether the type is the structure's category, which then needs no feature.
  [[nodiscard]] bool is_named_by_type(const Value& structure) const {
    return contents(structure).type == nullptr;
  }

  /// Booleans are + and -. The string '3' is 3, unless it can meet the integer: then it is '3'.
  [[nodiscard]] NameId spelling(const Value& atom) const;

 private:
  template <typename Visit>
  void for_each_classified(const Visit& visit) const;
  void survey(const Value& value);
  void add_to_type(const Value& structure);
  Type& add_type(NameId name, Location at);
  NameId name_after(NameId feature);

  const Grammar& grammar_;
  std::vector<Contents> contents_;
  std::deque<Type> types_;
  tsl::robin_map<NameId, Type*> by_name_;
  /// The names of atoms, categories and types.
  tsl::robin_set<NameId> taken_;
  tsl::robin_map<std::string, NameId> names_by_stem_;
  std::set<Form> forms_;
  bool has_lists_ = false;
};

}  // namespace ffddm::nltk
