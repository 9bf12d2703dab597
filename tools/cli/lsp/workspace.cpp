#include "tools/cli/lsp/workspace.hpp"

#include <algorithm>
#include <set>
#include <vector>

namespace ffddm::lsp {
namespace {

/// Not every editor tells of changes to files that it does not have open.
constexpr std::chrono::seconds kTimeBetweenLooks{1};

/// What decides the grammars that a file's text leads to.
std::vector<Path> leads_of(const editing::DocumentPtr& document) {
  if (!document) {
    return {};
  }
  if (document->language() == editing::Language::suite) {
    return editing::roots_named_by(*document);
  }
  std::vector<Path> leads;
  const bool is_settings = editing::is_configuration(*document);
  if (is_settings || document->may_include()) {
    const auto content = is_settings ? editing::Content::settings : editing::Content::types;
    for (const editing::Inclusion& inclusion : document->reading(content).inclusions) {
      leads.push_back(inclusion.file);
    }
  }
  return leads;
}

}  // namespace

void Workspace::open(const Path& file, std::string text, std::int64_t version) {
  const editing::DocumentPtr before = files.find(file);
  files.open(file, std::move(text));
  versions[file] = version;
  has_changed_ = true;
  if (finder.open.insert(file).second || leads_of(before) != leads_of(files.find(file))) {
    look_again();
  }
}

void Workspace::close(const Path& file) {
  files.close(file);
  versions.erase(file);
  finder.open.erase(file);
  look_again();
}

void Workspace::look_again() {
  finder.forget();
  has_changed_ = has_new_subjects_ = true;
}

editing::Subject Workspace::subject_of(const Path& file) {
  const std::vector<editing::Roots>& grammars = finder.grammars_of(file);
  return {grammars.empty() ? editing::Roots() : grammars.front(),
          editing::language_of(file) == editing::Language::suite ? file : Path()};
}

editing::Clock::time_point Workspace::update() {
  if (std::exchange(has_changed_, false)) {
    checker.notice_changes();
  } else if (editing::Clock::now() >= next_look_at_disk_) {
    next_look_at_disk_ = editing::Clock::now() + kTimeBetweenLooks;
    if (checker.notice_changes()) {
      look_again();
    }
  }
  if (std::exchange(has_new_subjects_, false)) {
    std::set<editing::Subject> subjects;
    for (const Path& file : finder.open) {
      subjects.insert(subject_of(file));
    }
    checker.want(std::move(subjects));
  }
  return std::min(checker.update(), next_look_at_disk_);
}

}  // namespace ffddm::lsp
