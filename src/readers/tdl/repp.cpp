// Reads REPP. Includes, modules and groups are written out where they are called, and a group
// becomes steps that are repeated.
#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "runtime/base/files.hpp"
#include "runtime/base/unicode.hpp"
#include "runtime/program/settings.hpp"
#include "src/readers/tdl/side_files.hpp"

namespace ffddm::tdl {
namespace {

// docs/limits.md states them. Groups that each call the last twice would double at every level.
constexpr std::size_t kMaxReppDepth = 50;
constexpr std::size_t kMaxReppLines = 100'000;

class ReppReader {
 public:
  ReppReader(Configuration& configuration, const Open& open, Report& report)
      : open_(open),
        report_(report),
        modules_(configuration.optional_files("preprocessor-modules", "that module does nothing")) {
  }

  std::vector<Setting> read(const Configuration::File& file) && {
    call(module_in(file), "", 0);
    return std::move(settings_);
  }

 private:
  /// The lines of each group by its number. Those outside all groups have none.
  using Module = std::map<std::string, std::vector<Line>, std::less<>>;

  const Module& module_in(const Configuration::File& file) {
    const auto [known, is_new] = by_file_.try_emplace(identity_of(file.path));
    if (is_new) {
      std::vector<Line> groups;
      known->second[""];
      add_lines(file, known->second, groups, 0);
      for (const Line& group : groups) {
        report_.error(group.at, "this group is never closed: a line with '#' alone is missing");
      }
    }
    return known->second;
  }

  static std::string operand(const Line& line) { return std::string(trim(line.text.substr(1))); }

  /// `groups` are the lines that have opened those that are still open.
  void add_lines(const Configuration::File& file, Module& module, std::vector<Line>& groups,
                 std::size_t depth) {
    for (const Line& line : read_lines(file, open_, report_)) {
      if (trim(line.text).empty() || line.text.front() == ';' || line.text.front() == '@' ||
          !may_go_on(line, depth)) {
        continue;
      }
      if (line.text.front() == '<') {
        add_lines({file.path.parent_path() / operand(line), line.at}, module, groups, depth + 1);
      } else if (line.text.front() != '#') {
        module[groups.empty() ? "" : operand(groups.back())].push_back(line);
      } else if (!operand(line).empty()) {
        groups.push_back(line);
        if (!module.try_emplace(operand(line)).second) {
          report_.error(line.at, "there is already a group of this number");
        }
      } else if (groups.empty()) {
        report_.error(line.at, "this closes no group");
      } else {
        groups.pop_back();
      }
    }
  }

  bool may_go_on(const Line& line, std::size_t depth) {
    if (!has_given_up_ && (depth > kMaxReppDepth || ++lines_ > kMaxReppLines)) {
      report_.error(line.at,
                    depth > kMaxReppDepth
                        ? "the includes and calls that lead here seem to have no end"
                        : fmt::format("with its calls written out, this has more than {} lines",
                                      kMaxReppLines));
      has_given_up_ = true;
    }
    return !has_given_up_;
  }

  void call(const Module& module, const std::string& group, std::size_t depth) {
    for (const Line& line : module.at(group)) {
      const std::string_view rest = line.text.substr(1);
      const Configuration::Word whole{std::string(rest), line.place_of(rest)};
      if (!may_go_on(line, depth)) {
        return;
      }
      if (line.text.front() == '!') {
        add_replacement(line);
      } else if (line.text.front() == '=') {
        settings_.push_back({setting::kMask, line.at, {whole}});
      } else if (line.text.front() == '>') {
        add_call(module, line, depth + 1);
      } else if (line.text.front() != ':') {
        report_.error(line.at, "expected one of ! : = # < > @ ; at the start of a line");
      } else if (depth == 0) {
        settings_.push_back({setting::kSplit, line.at, {whole}});
      }
    }
  }

  void add_replacement(const Line& line) {
    const std::size_t tab = line.text.find('\t');
    if (tab == std::string_view::npos) {
      report_.error(line.at, "expected a pattern, one or more tabs, and its replacement");
      return;
    }
    const std::string_view pattern = line.text.substr(1, tab - 1);
    const std::string_view replacement =
        line.text.substr(std::min(line.text.find_first_not_of('\t', tab), line.text.size()));
    settings_.push_back({setting::kReplace,
                         line.at,
                         {{std::string(pattern), line.place_of(pattern)},
                          {std::string(replacement), line.place_of(replacement)}}});
  }

  /// A module that the configuration does not name is switched off.
  void add_call(const Module& module, const Line& line, std::size_t depth) {
    const std::string name = operand(line);
    if (name.find_first_not_of("0123456789") != std::string::npos) {
      const auto file = std::ranges::find_if(
          modules_, [&](const auto& each) { return each.path.stem() == name; });
      if (file != modules_.end()) {
        call(module_in(*file), "", depth);
      }
    } else if (name.empty() || !module.contains(name)) {
      report_.error(line.at, "this file has no such group");
    } else {
      settings_.push_back({setting::kRepeat, line.at});
      call(module, name, depth);
      settings_.push_back({setting::kEnd, line.at});
    }
  }

  const Open& open_;
  Report& report_;
  std::vector<Configuration::File> modules_;
  std::map<std::filesystem::path, Module> by_file_;
  std::vector<Setting> settings_;
  std::size_t lines_ = 0;
  bool has_given_up_ = false;
};

}  // namespace

std::vector<Setting> read_repp(Configuration& configuration, const Open& open, Report& report) {
  const auto files =
      configuration.optional_files("preprocessor", "sentences are split at spaces alone");
  return files.empty() ? std::vector<Setting>()
                       : ReppReader(configuration, open, report).read(files.front());
}

}  // namespace ffddm::tdl
