#include <algorithm>
#include <map>
#include <string>
#include <system_error>
#include <utility>

#include "runtime/base/diagnostic.hpp"
#include "runtime/base/watch.hpp"
#include "runtime/lcgr/binary/binary.hpp"
#include "runtime/lcgr/formats/formats.hpp"
#include "src/analysis/lint/lint.hpp"
#include "src/passes.hpp"
#include "src/readers/tdl/statements.hpp"
#include "tools/cli/editing/checks.hpp"

namespace ffddm::editing {
namespace {

/// It would keep a processor busy for minutes after each edit of the largest grammars.
constexpr double kSecondsForSearch = 30;

class GrammarCheck {
 public:
  GrammarCheck(const Roots& roots, Job& job)
      : roots_(roots),
        job_(job),
        root_(job.read(roots.front())),
        options_{.keep_source = true, .limits = job.limits()} {}

  void run() {
    try {
      within(options_.limits, "checking", [&] {
        if (root_ && roots_.size() == 1 &&
            (looks_like_lcgr(root_->bytes()) || looks_like_binary(root_->bytes()))) {
          check_compiled();
        } else if (root_ && root_->language() == Language::tdl && !is_configuration(*root_)) {
          check_lone_tdl();
        } else {
          check_source();
        }
      });
    } catch (const InputError& error) {
      post(Stage::finished, error.diagnostics());
    } catch (const std::exception& error) {
      diagnostics_.push_back({.message = std::string("the check was given up: ") + error.what()});
      post(Stage::finished, diagnostics_);
    }
  }

 private:
  std::string load(const Path& file) {
    const DocumentPtr document = documents_[file.string()] = job_.read(file);
    if (!document) {
      std::error_code error;
      const bool exists = std::filesystem::exists(std::filesystem::status(file, error));
      throw file_error(file.string(),
                       "cannot read: " + (exists ? "it is not a readable file" : error.message()));
    }
    return document->bytes();
  }

  void check_source() {
    Unit unit{roots_.front().string(), options_, [&](syntax::GrammarReader& reader) {
                reader.load_with([&](const Path& file) { return load(file); });
                reader.read_files(roots_);
              }};
    run_passes(unit, "check");
    post(Stage::declared, unit.warnings);
    run_passes(unit, "reduce");
    GrammarSource& source = *unit.source;
    lint::lint_forms(source.tree, *unit.declarations, source.translation, *unit.reduction,
                     source.report);
    post(Stage::compiled, source.report.diagnostics());
    const Reduction reduction = *unit.reduction;
    run_passes(unit);
    grammar_ = unit.grammar;
    post(Stage::compiled, diagnostics_);
    if (source.tree.has_words()) {
      search(source, reduction);
    }
    post(Stage::finished, diagnostics_);
  }

  /// As in `ffddmc check`, nothing is said where the search runs out.
  void search(GrammarSource& source, const Reduction& reduction) {
    const auto preview = [&](const syntax::Report& early) {
      post(Stage::sketched, early.diagnostics());
    };
    try {
      within(job_.limits(kSecondsForSearch), "searching", [&] {
        lint::lint_phrases(source.tree, source.translation, reduction, *grammar_, source.report,
                           preview);
      });
      diagnostics_ = source.report.diagnostics();
    } catch (const LimitError&) {
      return;
    }
  }

  void check_compiled() {
    options_.lint = true;
    const std::string name = roots_.front().string();
    Compilation compilation = compile_text(load(name), options_, name);
    std::erase_if(compilation.warnings, [](const Diagnostic& each) {
      return each.severity == Diagnostic::Severity::note;
    });
    grammar_ = std::move(compilation.grammar);
    post(Stage::finished, compilation.warnings);
  }

  /// Without its configuration, only a file's syntax can be checked.
  void check_lone_tdl() {
    syntax::Tree tree;
    syntax::Report report;
    tdl::Names names(tree);
    tdl::Grammar grammar;
    const NameId unused = names.type("list");
    const tdl::Lists lists{unused, unused, unused, unused, unused, unused, unused, unused};
    const tdl::Open open = [&](const Path& file) {
      load(file);
      return &report.add_source(file.string(), std::string(documents_[file.string()]->text()));
    };
    // A rule may have all that any other definition may.
    tdl::Statements(grammar, lists, names, open, report)
        .include(root_->path(), report.add_source({}, {}).start,
                 root_->text().find("\n%") == std::string_view::npos ? tdl::Status::type
                                                                     : tdl::Status::rule);
    std::vector<Diagnostic> found = report.diagnostics();
    found.push_back(
        {.severity = Diagnostic::Severity::note,
         .message = "no ace/config.tdl leads to this file, so only its syntax is checked"});
    post(Stage::finished, found);
  }

  void post(Stage stage, const std::vector<Diagnostic>& diagnostics) {
    if (job_.is_stopped()) {
      return;
    }
    const auto find = [&](const std::string& file) {
      const auto found = documents_.find(file);
      return found == documents_.end() ? nullptr : found->second;
    };
    std::vector<Problem> problems;
    for (const Diagnostic& diagnostic : diagnostics) {
      // Nobody can mend a built-in example.
      const bool is_foreign = diagnostic.line > 0 && !find(diagnostic.file) &&
                              diagnostic.severity != Diagnostic::Severity::error;
      if (!is_foreign && root_ && !root_->is_built_in()) {
        Problem& problem = problems.emplace_back(locate(diagnostic, find, root_));
        const auto earlier = std::ranges::find_if(
            problems_, [&](const Problem& each) { return each.is_same(problem); });
        problem.stage = earlier == problems_.end() ? stage : earlier->stage;
      }
    }
    diagnostics_ = diagnostics;
    problems_ = problems;
    job_.post({stage, std::move(problems), grammar_});
  }

  const Roots& roots_;
  Job& job_;
  DocumentPtr root_;
  CompileOptions options_;
  /// By the names that the compiler knows them by.
  std::map<std::string, DocumentPtr> documents_;
  std::optional<Grammar> grammar_;
  /// The last that were posted.
  std::vector<Diagnostic> diagnostics_;
  std::vector<Problem> problems_;
};

}  // namespace

void check_grammar(const Roots& roots, Job& job) { GrammarCheck(roots, job).run(); }

}  // namespace ffddm::editing
