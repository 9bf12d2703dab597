#include "tools/cli/lsp/uris.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>

#include "runtime/base/unicode.hpp"
#include "tools/cli/editing/files.hpp"

namespace ffddm::lsp {
namespace {

std::string escaped(std::string_view path) {
  constexpr std::string_view kPlain = "-._~/";
  std::string uri;
  for (const char byte : path) {
    const bool is_plain = (byte & 0x80) == 0 &&
                          (is_alphanumeric(byte) || kPlain.find(byte) != std::string_view::npos);
    uri +=
        is_plain ? std::string(1, byte) : fmt::format("%{:02X}", static_cast<unsigned char>(byte));
  }
  return uri;
}

/// Empty unless it is that of a file on this machine.
Path local_file(std::string_view uri) {
  const std::string start = lower_case(uri.substr(0, 17));
  const std::size_t skipped = start.starts_with("file:///")            ? 7
                              : start.starts_with("file://localhost/") ? 16
                              : start.starts_with("file://")           ? uri.size()
                              : start.starts_with("file:/")            ? 5
                                                                       : uri.size();
  std::string path;
  for (uri.remove_prefix(skipped); !uri.empty();) {
    unsigned char byte = 0;
    const bool is_escape =
        uri.size() > 2 && uri[0] == '%' &&
        std::from_chars(uri.data() + 1, uri.data() + 3, byte, 16).ptr == uri.data() + 3;
    path += is_escape ? static_cast<char>(byte) : uri[0];
    uri.remove_prefix(is_escape ? 3 : 1);
  }
  return path;
}

Path without_last_slash(const Path& path) {
  return path.has_filename() ? path : path.parent_path();
}

}  // namespace

Path Uris::introduce(const std::string& uri, std::string_view language) {
  const Path named = without_last_slash(local_file(uri));
  Path real = path_of(uri);
  if (real.empty()) {
    real = fmt::format("/dev/null/{}/untitled", paths_.size());
    real += Path(uri).has_extension()     ? Path(uri).extension().string()
            : language == "tdl"           ? ".tdl"
            : language.ends_with("suite") ? ".suite"
                                          : ".ffddm";
  }
  for (Path folder = named.parent_path(); folder.has_filename(); folder = folder.parent_path()) {
    if (const Path target = editing::real_path(folder); target != folder) {
      uris_.try_emplace(target, "file://" + escaped(folder.native()));
    }
  }
  paths_[uri] = real;
  uris_[real] = uri.ends_with('/') ? uri.substr(0, uri.size() - 1) : uri;
  return real;
}

Path Uris::path_of(const std::string& uri) const {
  if (const auto known = paths_.find(uri); known != paths_.end()) {
    return known->second;
  }
  const Path named = without_last_slash(local_file(uri));
  return named.empty() ? named : editing::real_path(named);
}

std::string Uris::uri_of(const Path& file) const {
  for (Path above = file; above.has_filename(); above = above.parent_path()) {
    if (const auto known = uris_.find(above); known != uris_.end()) {
      return known->second + escaped(file.native().substr(above.native().size()));
    }
  }
  return "file://" + escaped(file.native());
}

}  // namespace ffddm::lsp
