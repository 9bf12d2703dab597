#include "tools/cli/ffddmc/profile.hpp"

#include <fmt/format.h>
#include <zlib.h>

#include <algorithm>
#include <array>
#include <map>
#include <memory>

#include "runtime/base/decode.hpp"
#include "runtime/base/diagnostic.hpp"
#include "runtime/base/files.hpp"
#include "runtime/base/strings.hpp"
#include "runtime/base/unicode.hpp"

namespace ffddm {
namespace {

std::string read_compressed(const std::filesystem::path& file) {
  const std::unique_ptr<gzFile_s, int (*)(gzFile)> input(gzopen(file.c_str(), "rb"), gzclose);
  std::string bytes;
  std::array<char, std::size_t{1} << 16> buffer{};
  for (int size = 0; input && bytes.size() <= kMaxFileBytes &&
                     (size = gzread(input.get(), buffer.data(), buffer.size())) > 0;) {
    bytes.append(buffer.data(), static_cast<std::size_t>(size));
  }
  int error = Z_ERRNO;
  if (input) {
    gzerror(input.get(), &error);
  }
  if (error != Z_OK || bytes.size() > kMaxFileBytes) {
    throw file_error(file.string(),
                     error == Z_OK ? "this is too large once it is uncompressed"
                                   : "this cannot be uncompressed; it may be damaged or cut short");
  }
  return bytes;
}

/// `\s` stands for the `@` that parts the columns.
std::string column_text(std::string_view written) {
  std::string text;
  for (std::size_t at = 0; at < written.size(); ++at) {
    const std::size_t escape = written[at] == '\\' && at + 1 < written.size()
                                   ? std::string_view("sn\\").find(written[at + 1])
                                   : std::string_view::npos;
    text += escape == std::string_view::npos ? written[at] : "@ \\"[escape];
    at += escape == std::string_view::npos ? 0 : 1;
  }
  return std::string(trim(text));
}

class Profile {
 public:
  struct Row {
    std::uint64_t line;
    /// Those that were asked for. One that the table lacks is empty.
    std::vector<std::string> columns;
  };

  Profile(std::filesystem::path folder, std::string_view encoding,
          std::vector<Diagnostic>& warnings)
      : folder_(std::move(folder)), encoding_(encoding), warnings_(warnings) {
    std::error_code ignored;
    if (!std::filesystem::exists(folder_ / "relations", ignored)) {
      throw file_error(folder_.string(),
                       "this folder is no [incr tsdb()] profile, as it has no file 'relations'");
    }
    const std::string text = read_text(folder_ / "relations", encoding_, &warnings_);
    std::string table;
    for (const std::string_view whole : split_at('\n', text)) {
      const std::string_view line = trim(whole.substr(0, whole.find('#')));
      if (line.ends_with(':')) {
        table = trim(line.substr(0, line.size() - 1));
      } else if (!line.empty()) {
        columns_[table].emplace_back(line.substr(0, line.find_first_of(" \t")));
      }
    }
  }

  /// The newer, if it is there both plain and compressed.
  [[nodiscard]] std::filesystem::path file_of(const std::string& table) const {
    const std::filesystem::path plain = folder_ / table;
    const std::filesystem::path compressed = folder_ / (table + ".gz");
    std::error_code ignored;
    return std::filesystem::last_write_time(compressed, ignored) >
                   std::filesystem::last_write_time(plain, ignored)
               ? compressed
               : plain;
  }

  [[nodiscard]] bool has(const std::string& table, std::string_view column) const {
    std::error_code ignored;
    return columns_.contains(table) && std::ranges::count(columns_.at(table), column) > 0 &&
           std::filesystem::exists(file_of(table), ignored);
  }

  std::vector<Row> rows(const std::string& table, std::initializer_list<std::string_view> wanted) {
    const std::filesystem::path path = file_of(table);
    const SourceFile file(
        path.string(),
        decode_text(path.extension() == ".gz" ? read_compressed(path) : read_bytes(path),
                    path.string(), encoding_, &warnings_));
    const std::vector<std::string>& names = columns_.at(table);
    std::vector<Row> found;
    std::uint64_t number = 0;
    for (const std::string_view line : split_at('\n', file.text())) {
      ++number;
      const std::vector<std::string_view> columns = split_at('@', line);
      if (trim(line).empty()) {
        continue;
      }
      if (columns.size() != names.size()) {
        throw InputError({file.at(
            static_cast<std::size_t>(line.data() - file.text().data()),
            fmt::format(
                "expected {} columns with @ between them, as 'relations' says, but found {}",
                names.size(), columns.size()))});
      }
      found.push_back({number});
      for (const std::string_view name : wanted) {
        const auto place = static_cast<std::size_t>(std::ranges::find(names, name) - names.begin());
        found.back().columns.push_back(place < names.size() ? column_text(columns[place]) : "");
      }
    }
    return found;
  }

 private:
  std::filesystem::path folder_;
  std::string_view encoding_;
  std::vector<Diagnostic>& warnings_;
  std::map<std::string, std::vector<std::string>> columns_;
};

}  // namespace

Suite read_profile(const std::filesystem::path& folder, std::string_view encoding) {
  Suite suite;
  Profile profile(folder, encoding, suite.warnings);
  if (!profile.has("item", "i-input")) {
    throw file_error(folder.string(), "this profile has no table 'item' with a column 'i-input'");
  }
  suite.name = profile.file_of("item").string();
  // A parser that gave up has written -1, or an error beside its 0.
  std::map<std::string, std::string> readings;
  for (const auto& [line, row] : profile.has("parse", "readings")
                                     ? profile.rows("parse", {"i-id", "readings", "error"})
                                     : std::vector<Profile::Row>()) {
    const bool is_count =
        !row[1].empty() && row[1].find_first_not_of("0123456789") == std::string::npos;
    const std::string count =
        row[1].substr(std::min(row[1].find_first_not_of('0'), row[1].size() - 1));
    if (is_count && (count != "0" || row[2].empty())) {
      readings[row[0]] = count;
    }
  }
  for (const auto& [line, row] : profile.rows("item", {"i-id", "i-input", "i-wf"})) {
    const std::string marked = row[2] == "0" ? "0" : row[2] == "2" ? "?" : "";
    suite.lines.push_back({line, row[1], readings.contains(row[0]) ? readings[row[0]] : marked});
  }
  return suite;
}

}  // namespace ffddm
