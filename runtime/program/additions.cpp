#include "runtime/program/additions.hpp"

#include <utility>

namespace ffddm {

std::string_view Program::added_name(SymbolId symbol) const {
  const std::uint32_t index = raw(symbol) - kFirstAddedSymbol;
  return additions && index < additions->atoms.size() ? std::string_view(additions->atoms[index])
                                                      : "?";
}

Program with_additions(const Program& program, std::shared_ptr<const Additions> additions) {
  Program view{.start = program.start,
               .constraints = program.constraints,
               .settings = program.settings,
               .closings = program.closings,
               .unchecked_file = program.unchecked_file,
               .solved_types = program.solved_types,
               .additions = std::move(additions)};
  const auto borrow = [](auto& table, const auto& from) { table = table.borrow(from.rows()); };
  for_each_first_table(borrow, view, program);
  for_each_third_table(borrow, view, program);
  return view;
}

const AddedEntry* added_entry(const Program& program, EntryId entry) {
  return raw(entry) < program.entries.size()
             ? nullptr
             : &program.additions->entries[raw(entry) - program.entries.size()];
}

EntryId base_of(const Program& program, EntryId entry) {
  const AddedEntry* const added = added_entry(program, entry);
  return added != nullptr ? added->base : entry;
}

std::string_view word_of(const Program& program, EntryId entry) {
  const AddedEntry* const added = added_entry(program, entry);
  return added != nullptr ? added->word : program.name(program.entries[entry].word);
}

SymbolId label_of(const Program& program, EntryId entry) {
  const AddedEntry* const added = added_entry(program, entry);
  return added != nullptr ? label_of(program, *added) : program.entries[entry].label;
}

SymbolId label_of(const Program& program, const AddedEntry& entry) {
  return !entry.rules.empty()         ? program.rules[entry.rules.back()].label
         : entry.base != kNo<EntryId> ? program.entries[entry.base].label
                                      : entry.label;
}

}  // namespace ffddm
