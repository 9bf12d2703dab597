#include "src/console/built_ins.hpp"

#include <algorithm>
#include <array>

#include "src/console/arithmetic.hpp"
#include "src/console/renderer.hpp"

namespace ffddm::query {

bool BuiltIns::call(const Procedure& procedure, Address arguments) {
  switch (procedure.meaning) {
    case Meaning::succeed:
      return true;
    case Meaning::fail:
      return false;
    case Meaning::halt:
      throw Halted();
    case Meaning::one_of:
      return one_of(arguments, heap_.term(arguments + 1));
    case Meaning::identical:
    case Meaning::not_identical:
      return are_identical(arguments, arguments + 1) == (procedure.meaning == Meaning::identical);
    case Meaning::evaluate:
      return heap_.unify(arguments,
                         heap_.add(image_.atom(std::to_string(value_of(arguments + 1)))));
    case Meaning::compare:
      return compare(value_of(arguments), procedure.name, value_of(arguments + 1));
    case Meaning::write:
    case Meaning::write_quoted:
      write(arguments, procedure.meaning == Meaning::write ? Spelling::plain : Spelling::quoted);
      return true;
    case Meaning::newline:
      print_("\n");
      return true;
    case Meaning::tab:
      tab(value_of(arguments));
      return true;
    default:
      return test_type(procedure.meaning, heap_.term(arguments));
  }
}

bool BuiltIns::test_type(Meaning meaning, Term term) const {
  const bool is_integer = term.is_atom() && is_integer_name(image_.atom_name(term.cell()));
  switch (meaning) {
    case Meaning::is_variable:
      return term.is_variable();
    case Meaning::is_not_variable:
      return !term.is_variable();
    case Meaning::is_atom:
      return term.is_atom() && !is_integer;
    case Meaning::is_integer:
      return is_integer;
    case Meaning::is_atomic:
      return term.is_atom();
    default:
      return term.is_structure();
  }
}

// A block holds equal structures once.
bool BuiltIns::are_identical(Address left, Address right) {
  if (heap_.term(left).cell() != heap_.term(right).cell() || heap_.term(left).is_atom()) {
    return heap_.term(left).cell() == heap_.term(right).cell();
  }
  const Block both = solver_.packer().pack(heap_, std::array{left, right});
  budget_.spend_cells(both.cells().size());
  return both.root(0).identity() == both.root(1).identity();
}

bool BuiltIns::one_of(Address value, Term list) {
  std::vector<Cell> atoms;
  for (; image_.is_list_cell(list) && list.argument(0).is_atom(); list = list.argument(1)) {
    atoms.push_back(list.argument(0).cell());
  }
  if (list.cell() != atom_cell(kEmptyList)) {
    throw CallError("expected a list of atoms");
  }
  budget_.spend_cells(atoms.size());
  return !atoms.empty() && heap_.unify(value, heap_.add(heap_.domains().one_of(atoms)));
}

std::int64_t BuiltIns::value_of(Address expression) {
  return evaluate(heap_.term(expression), image_, budget_);
}

// The goal's variables and the constrained ones have the same name in every call.
void BuiltIns::write(Address term, Spelling spelling) {
  Addresses roots{term};
  std::vector<std::string> names{""};
  for (const Address variable : scan_.of(heap_, term)) {
    const auto own = std::ranges::find(names_, variable,
                                       [&](const auto& each) { return heap_.resolve(each.first); });
    if (own != names_.end() || store_.constrains(variable)) {
      roots.push_back(variable);
      names.push_back(own != names_.end() ? own->second : "_G" + std::to_string(variable));
    }
  }
  const Block block = solver_.packer().pack(heap_, roots);
  budget_.spend_cells(block.cells().size());
  Renderer renderer(image_, heap_.domains(), block, "_");
  for (std::uint32_t i = 1; i < block.root_count(); ++i) {
    renderer.offer_name(block.root(i), names[i]);
  }
  print_(to_text(renderer.render_whole(block.root(0)), spelling));
}

void BuiltIns::tab(std::int64_t spaces) {
  constexpr std::int64_t kAtOnce = 1024;
  for (; spaces > 0; spaces -= kAtOnce) {
    print_(std::string(static_cast<std::size_t>(std::min(spaces, kAtOnce)), ' '));
  }
}

}  // namespace ffddm::query
