#include "tools/cli/editing/grammars.hpp"

#include <algorithm>
#include <array>
#include <iterator>
#include <system_error>

#include "runtime/base/files.hpp"
#include "runtime/base/strings.hpp"
#include "runtime/base/unicode.hpp"

namespace ffddm::editing {
namespace {

constexpr int kMostFoldersUp = 5;
constexpr int kWorkspaceDepth = 8;
/// For one listing, as a workspace may be a whole home folder.
constexpr std::size_t kMostListed = 20'000;
/// A larger file in another folder is not even read, as it is surely just a lexicon.
constexpr std::size_t kMostBytesAfar = 1'000'000;

bool can_be_root(const Path& file) {
  const std::string extension = extension_of(file);
  return std::ranges::count(std::array{".ffddm", ".tdl", ".fcfg", ".cfg", ".pcfg", ".grm"},
                            extension) > 0;
}

}  // namespace

Roots roots_named_by(const Document& suite) {
  constexpr std::string_view kMark = "grammar:";
  Roots roots;
  for (const std::string_view line : split_at('\n', suite.text())) {
    const std::string_view comment = line.starts_with('#') ? trim(line.substr(1)) : "";
    if (comment.starts_with(kMark) && roots.empty()) {
      for (const std::string_view name : split_at(',', comment.substr(kMark.size()))) {
        roots.push_back(trim(name).starts_with('@')
                            ? Path(trim(name))
                            : real_path(suite.path().parent_path() / trim(name)));
      }
    }
  }
  // Prose may begin with that word too.
  const auto is_name = [](const Path& root) { return root.is_relative() || root.has_extension(); };
  return std::ranges::all_of(roots, is_name) ? roots : Roots();
}

bool is_configuration(const Document& document) {
  constexpr std::size_t kMostBytes = 100'000;
  if (extension_of(document.path()) != ".tdl" || document.bytes().size() > kMostBytes) {
    return false;
  }
  // One that only includes another is known by its name.
  const std::string text = fold_case(document.text());
  if (document.path().stem().string().starts_with("config") &&
      text.find(":begin") == std::string::npos && document.may_include()) {
    return true;
  }
  return text.find("grammar-top") != std::string::npos &&
         document.reading(Content::settings).tree.find("grammar-top") != kNo<NameId>;
}

std::vector<Member> members_of(const Roots& roots, Files& files) {
  std::vector<Member> members;
  std::set<Path> seen;
  const auto add = [&](const DocumentPtr& document, Content content) {
    if (document && seen.insert(document->path()).second) {
      members.push_back({document, content});
    }
  };
  for (const Path& root : roots) {
    const DocumentPtr document = files.find(root);
    add(document, document && is_configuration(*document) ? Content::settings : Content::types);
  }
  for (std::size_t done = 0; done < members.size();) {
    const Member member = members[done++];
    if (member.content == Content::settings || member.document->may_include()) {
      for (const Inclusion& inclusion : member.reading().inclusions) {
        add(files.find(inclusion.file), inclusion.content);
      }
    }
  }
  return members;
}

void GrammarFinder::forget() {
  found_.clear();
  listings_.clear();
  reaches_.clear();
}

/// What may be a root, in the folder and down to so many folders below it, the nearest first.
const std::vector<Path>& GrammarFinder::listing(const Path& folder, int depth) {
  const auto [known, is_new] = listings_.try_emplace({folder, depth});
  std::vector<std::pair<Path, int>> waiting{{folder, depth}};
  std::size_t listed = 0;
  for (std::size_t done = 0; is_new && done < waiting.size(); ++done) {
    std::set<Path> names;
    std::error_code error;
    for (std::filesystem::directory_iterator next(waiting[done].first, error), end;
         !error && next != end && ++listed < kMostListed; next.increment(error)) {
      const Path name = next->path().filename();
      std::error_code ignored;
      if (can_be_root(name)) {
        names.insert(real_path(next->path()));
      } else if (waiting[done].second > 0 && !name.native().starts_with('.') &&
                 name != "node_modules" && !next->is_symlink(ignored) &&
                 next->is_directory(ignored)) {
        waiting.emplace_back(next->path(), waiting[done].second - 1);
      }
    }
    known->second.insert(known->second.end(), names.begin(), names.end());
  }
  return known->second;
}

/// The files that may lead to this one, the nearest first.
std::vector<Path> GrammarFinder::candidates_for(const Path& file) {
  const bool is_tdl = language_of(file) == Language::tdl;
  std::vector<Path> all;
  std::set<Path> seen;
  const auto add = [&](const Path& candidate) {
    if (extension_of(candidate) == (is_tdl ? ".tdl" : ".ffddm") && seen.insert(candidate).second) {
      std::error_code error;
      const bool is_large = std::filesystem::file_size(candidate, error) > kMostBytesAfar && !error;
      const bool is_near =
          candidate.parent_path() == file.parent_path() || open.contains(candidate);
      const DocumentPtr document = is_near || !is_large ? files_.find(candidate) : nullptr;
      if (document && (is_tdl ? is_configuration(*document) : document->may_include())) {
        all.push_back(candidate);
      }
    }
  };
  Path folder = file.parent_path();
  for (int up = 0; up < kMostFoldersUp; ++up, folder = folder.parent_path()) {
    if (is_tdl) {
      add(real_path(folder / "ace/config.tdl"));
      add(real_path(folder / "config.tdl"));
      std::ranges::for_each(listing(folder / "ace", 0), add);
    }
    std::ranges::for_each(listing(folder, 0), add);
    if (!is_tdl && up < 2) {
      std::ranges::for_each(listing(folder, 1), add);
    }
  }
  std::ranges::for_each(open, add);
  for (const Path& workspace : is_tdl ? std::set<Path>() : folders) {
    std::ranges::for_each(listing(workspace, kWorkspaceDepth), add);
  }
  return all;
}

const std::set<Path>& GrammarFinder::reach_of(const Roots& roots) {
  const auto [known, is_new] = reaches_.try_emplace(roots);
  for (const Member& member : is_new ? members_of(roots, files_) : std::vector<Member>()) {
    known->second.insert(member.document->path());
  }
  return known->second;
}

std::vector<Roots> GrammarFinder::includers_of(const Path& file) {
  std::vector<Roots> grammars;
  std::ranges::copy_if(named, std::back_inserter(grammars),
                       [&](const Roots& roots) { return reach_of(roots).contains(file); });
  if (!grammars.empty()) {
    return grammars;
  }
  std::vector<Path> includers = candidates_for(file);
  std::erase_if(includers, [&](const Path& each) { return !reach_of({each}).contains(file); });
  for (const Path& each : includers) {
    // Of the files in a cycle, the first is the top. A configuration is one whatever includes it.
    const auto is_above = [&](const Path& other) {
      return reach_of({other}).contains(each) &&
             (other < each || !reach_of({each}).contains(other));
    };
    if (language_of(file) == Language::tdl || std::ranges::none_of(includers, is_above)) {
      grammars.insert(each == file ? grammars.begin() : grammars.end(), {each});
    }
  }
  if (grammars.empty()) {
    // PC-PATR's two files go together, even before one of them is saved.
    const Roots pair{Path(file).replace_extension(".grm"), Path(file).replace_extension(".lex")};
    const bool is_paired =
        std::ranges::count(pair, file) > 0 && files_.find(pair[0]) && files_.find(pair[1]);
    grammars.push_back(is_paired ? pair : Roots{file});
  }
  return grammars;
}

std::vector<Roots> GrammarFinder::grammars_of_suite(const Path& suite) {
  const DocumentPtr document = files_.find(suite);
  if (const Roots roots = document ? roots_named_by(*document) : Roots(); !roots.empty()) {
    return {roots};
  }
  Path folder = suite.parent_path();
  for (int up = 0; up < kMostFoldersUp; ++up, folder = folder.parent_path()) {
    std::vector<Path> near = listing(folder, 0);
    std::ranges::copy_if(open, std::back_inserter(near), [&](const Path& each) {
      return each.parent_path() == folder && can_be_root(each);
    });
    near.push_back(real_path(folder / "ace/config.tdl"));
    // The suite's own name counts most, then the folder's, and then the number of files.
    std::pair<std::size_t, Roots> best;
    for (const Path& each : near) {
      const DocumentPtr found = files_.find(each);
      if (!found || (found->language() == Language::tdl && !is_configuration(*found))) {
        continue;
      }
      const bool is_namesake = each.stem() == suite.stem();
      const bool stands_alone = is_namesake && found->may_include() && named.empty();
      const Roots roots = stands_alone ? Roots{each} : grammars_of(each).front();
      const std::size_t score = reach_of(roots).size() + (is_namesake ? 2 * kMostListed : 0) +
                                (each.stem() == folder.filename() ? kMostListed : 0);
      best = score > best.first ? std::pair(score, roots) : best;
    }
    if (best.first > 0) {
      return {best.second};
    }
    if (folders.contains(folder)) {
      break;
    }
  }
  return named;
}

const std::vector<Roots>& GrammarFinder::grammars_of(const Path& file) {
  if (!found_.contains(file)) {
    found_[file] =
        language_of(file) == Language::suite ? grammars_of_suite(file) : includers_of(file);
  }
  return found_[file];
}

}  // namespace ffddm::editing
