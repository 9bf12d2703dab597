#include "runtime/lcgr/formats/prolog_names.hpp"

#include <tsl/robin_set.h>

#include "runtime/lcgr/formats/prolog_lexer.hpp"
#include "runtime/lcgr/formats/quoting.hpp"

namespace ffddm {
namespace {

using Names = tsl::robin_set<std::string_view>;

Names split_names(std::string_view text) {
  Names names;
  for (std::size_t at = 0; at < text.size();) {
    const std::size_t end = text.find(' ', at);
    names.insert(text.substr(at, end - at));
    at = end + 1;
  }
  return names;
}

bool is_word_operator(std::string_view name) {
  static const Names operators = split_names(
      "as discontiguous div dynamic initialization is meta_predicate mod module_transparent "
      "multifile public rdiv rem table thread_initialization thread_local tnot volatile xor ");
  return operators.contains(name);
}

/// What the standard builds in, and what SWI-Prolog compiles in line or calls as a hook.
bool is_built_in(std::string_view name) {
  static const Names built_in = split_names(
      "abolish acyclic_term arg asserta assertz at_end_of_stream atom atom_chars atom_codes "
      "atom_concat atom_length atomic bagof begin_of_file call callable catch char_code "
      "char_conversion clause close compare compound copy_term current_char_conversion "
      "current_input current_op current_output current_predicate current_prolog_flag end_of_file "
      "exception expand_answer expand_query fail false file_search_path findall float flush_output "
      "functor get_byte get_char get_code goal_expansion ground halt integer keysort length "
      "library_directory message_hook message_property message_queue_create message_queue_destroy "
      "message_queue_property mutex_create mutex_destroy mutex_lock mutex_property mutex_trylock "
      "mutex_unlock nl nonvar number number_chars number_codes numbervars once op open peek_byte "
      "peek_char peek_code phrase portray predicate_property prolog_exception_hook "
      "prolog_file_type "
      "prolog_list_goal prolog_load_file prolog_trace_interception put_byte put_char put_code "
      "rational read read_term repeat resource retract retractall set_input set_output "
      "set_prolog_flag set_stream_position setof sort stream_property string sub_atom "
      "subsumes_term "
      "term_expansion term_variables thread_create thread_detach thread_get_message "
      "thread_message_hook thread_peek_message thread_property thread_self thread_send_message "
      "thread_signal throw unify_with_occurs_check var with_mutex write write_canonical write_term "
      "writeq ");
  return built_in.contains(name);
}

bool is_symbolic(std::string_view name) {
  return name.find_first_not_of("+-*/\\^<>=~:.?@#&$,;!|[]{}") == std::string_view::npos;
}

std::string escape_if(bool is_taken, std::string_view name) {
  return std::string(name) + (is_taken || name.ends_with(' ') ? " " : "");
}

}  // namespace

void append_prolog_atom(std::string& out, std::string_view name) {
  if (is_plain_prolog_name(name) && !is_word_operator(name)) {
    out += name;
  } else {
    append_quoted(out, name, Quoting::prolog);
  }
}

void append_prolog_operand(std::string& out, std::string_view name) {
  const bool may_be_operator = is_symbolic(name) || is_word_operator(name);
  out += may_be_operator ? "(" : "";
  append_prolog_atom(out, name);
  out += may_be_operator ? ")" : "";
}

std::string escape_predicate_name(std::string_view name) {
  return escape_if(
      is_control_name(name) || name.starts_with('$') || is_word_operator(name) || is_built_in(name),
      name);
}

std::string escape_functor_name(std::string_view name) {
  return escape_if(name == "." || name == "[|]", name);
}

std::string_view unescape_name(std::string_view written) {
  return written.substr(0, written.size() - (written.ends_with(' ') ? 1 : 0));
}

bool is_control_name(std::string_view written) {
  return !written.ends_with(' ') &&
         (written == "true" || written.starts_with(kReservedPrefix) || is_symbolic(written));
}

}  // namespace ffddm
