// Between an editor's URIs and real paths. A file is given back to the editor by the name that the
// editor has for it, or for its folder, which may be through a symbolic link.
#pragma once

#include <map>
#include <string>
#include <string_view>

#include "tools/cli/editing/document.hpp"

namespace ffddm::lsp {

using editing::Path;

class Uris {
 public:
  /// Notes the URI of a document or a folder. A document that is no file gets a path where there is
  /// none, whose extension is that of its language.
  Path introduce(const std::string& uri, std::string_view language = {});
  [[nodiscard]] Path path_of(const std::string& uri) const;
  [[nodiscard]] std::string uri_of(const Path& file) const;

 private:
  std::map<std::string, Path> paths_;
  std::map<Path, std::string> uris_;
};

}  // namespace ffddm::lsp
