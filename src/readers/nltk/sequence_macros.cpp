#include "src/readers/nltk/sequence_macros.hpp"

#include <fmt/format.h>

#include <string>
#include <utility>

#include "src/readers/ffddm/ffddm_reader.hpp"
#include "src/syntax/spelling.hpp"

namespace ffddm::nltk {
namespace {

using Atoms = std::set<std::string_view>;

constexpr std::string_view kTupleMacros = R"(
(defddmacro nltk.append (a b c) (<a> = (list) <c> = <b>))
(defddmacro nltk.append (a b c) (<a> = (list ?x | ?as) <c> = (list ?x | ?cs))
  (nltk.append ?as <b> ?cs))
(defddmacro nltk.splice (part old new) (<part> = [nltk.tuple items: ?items])
  (nltk.append ?items <old> <new>))
)";

std::string spell(const Atoms& atoms) {
  std::string text;
  for (const std::string_view atom : atoms) {
    text += as_string(atom) + ' ';
  }
  return text;
}

/// `(list ?a1 ?a2 ...)`, with `other` in the slot of that number.
std::string slots(char letter, std::size_t count, std::size_t number = 0,
                  std::string_view other = {}) {
  std::string text = "(list";
  for (std::size_t i = 1; i <= count; ++i) {
    text += i == number ? fmt::format(" {}", other) : fmt::format(" ?{}{}", letter, i);
  }
  return text + ')';
}

void copy(const syntax::Node& node, const syntax::Tree& from, syntax::Location at,
          syntax::Tree& to) {
  using syntax::NameId;
  to.open(node.kind, at, node.name == kNo<NameId> ? node.name : to.intern(from.text(node.name)));
  for (const syntax::Node& child : node.children()) {
    copy(child, from, at, to);
  }
  to.close();
}

void add_forms(std::string text, syntax::Location at, syntax::Tree& tree) {
  syntax::Tree forms;
  syntax::Report report;
  syntax::read_ffddm(report.add_source("<macros>", std::move(text)), forms, report, nullptr);
  report.throw_if_errors();
  for (const syntax::Node& form : forms.forms()) {
    copy(form, forms, at, tree);
  }
}

}  // namespace

void add_tuple_macros(const Atoms& atoms, syntax::Location at, syntax::Tree& tree) {
  std::string text(kTupleMacros);
  if (!atoms.empty()) {
    text += fmt::format(
        "(defddmacro nltk.splice (part old new) (<part> = {{{}}} <new> = (list <part> | <old>)))",
        spell(atoms));
  }
  tree.remark("The + of tuples.");
  add_forms(std::move(text), at, tree);
}

void add_set_macros(const Atoms& atoms, syntax::Location at, syntax::Tree& tree) {
  const std::size_t count = atoms.size();
  std::string text = fmt::format(
      "(defddmacro nltk.either (a b c) (<a> = [nltk.set items: (list)] <c> = <b>))"
      "(defddmacro nltk.either (a b c) (<a> = {{{}}} <c> = <a>))"
      "(defddmacro nltk.unite (part old new)"
      "  (<part> = [nltk.union items: {}] <old> = {} <new> = {})",
      spell(atoms), slots('a', count), slots('b', count), slots('c', count));
  for (std::size_t i = 1; i <= count; ++i) {
    text += fmt::format("(nltk.either ?a{0} ?b{0} ?c{0})", i);
  }
  text += ')';
  std::size_t number = 0;
  for (const std::string_view atom : atoms) {
    ++number;
    text += fmt::format(
        "(defddmacro nltk.unite (part old new) (<part> = {} <old> = {} <new> = {}))",
        as_string(atom), slots('b', count, number, "_"), slots('b', count, number, "<part>"));
  }
  tree.remark("The + of sets, which have a slot for each atom that they could hold.");
  add_forms(std::move(text), at, tree);
}

}  // namespace ffddm::nltk
