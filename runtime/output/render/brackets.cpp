// Labelled brackets: `(s (np he) (vp walks))`.
//
// Readers of this format split at parentheses and white space and know no quotes, so these are
// percent-encoded (`new%20york`). A word that is one parenthesis has its Penn Treebank name.
#include "runtime/output/render/brackets.hpp"

#include <fmt/format.h>

#include <cctype>
#include <string>

#include "ffddm/render.hpp"
#include "runtime/base/unicode.hpp"
#include "runtime/output/render/walk.hpp"

namespace ffddm {
namespace {

bool starts_with_hex_byte(std::string_view text) {
  return text.size() >= 2 && std::isxdigit(static_cast<unsigned char>(text[0])) != 0 &&
         std::isxdigit(static_cast<unsigned char>(text[1])) != 0;
}

bool needs_encoding(char32_t code, std::string_view bytes, std::string_view rest) {
  switch (code) {
    case '(':
    case ')':
      return true;
    case '%':
      return starts_with_hex_byte(rest);
    case '\\':  // some readers take `\)` for an escaped parenthesis
      return rest.empty();
    default:
      return (code <= ' ' || code > '~') && (is_space(code) || printable(bytes) != bytes);
  }
}

void append_name(std::string& out, std::string_view name) {
  if (name == "(" || name == ")") {
    out += name == "(" ? "-LRB-" : "-RRB-";
    return;
  }
  if (name == "-LRB-" || name == "-RRB-") {
    out.append("%2D").append(name.substr(1));
    return;
  }
  for (std::size_t end = 0; end < name.size();) {
    const std::size_t start = end;
    const char32_t code = next_code_point(name, end);
    const std::string_view bytes = name.substr(start, end - start);
    if (!needs_encoding(code, bytes, name.substr(end))) {
      out += bytes;
      continue;
    }
    for (const char byte : bytes) {
      out += fmt::format("%{:02X}", static_cast<unsigned char>(byte));
    }
  }
}

}  // namespace

std::string to_bracket_name(std::string_view name) {
  std::string written;
  append_name(written, name);
  return written;
}

std::string from_bracket_name(std::string_view written) {
  constexpr int kHexadecimal = 16;
  if (written == "-LRB-" || written == "-RRB-") {
    return written == "-LRB-" ? "(" : ")";
  }
  std::string name;
  for (std::size_t at = 0; at < written.size(); ++at) {
    if (written[at] == '%' && starts_with_hex_byte(written.substr(at + 1))) {
      name += static_cast<char>(
          std::stoi(std::string(written.substr(at + 1, 2)), nullptr, kHexadecimal));
      at += 2;
    } else {
      name += written[at];
    }
  }
  return replace_invalid_utf8(name);
}

std::string to_brackets(const Tree& tree) {
  std::string out;
  const auto enter = [&](const Node& node, bool /*is_first_daughter*/) {
    out += out.empty() ? "" : " ";
    if (node.kind != Node::Kind::literal) {
      out += '(';
      append_name(out, node.label);
      out += node.kind == Node::Kind::entry ? " " : "";
    }
    if (node.kind != Node::Kind::phrase) {
      append_name(out, node.form.empty() ? node.word : node.form);
    }
  };
  walk(tree, enter, [&](const Node& node) { out += node.kind == Node::Kind::literal ? "" : ")"; });
  return out;
}

}  // namespace ffddm
