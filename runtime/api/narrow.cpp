// Applies constraints to a sentence's forest, one after another.
#include <fmt/format.h>

#include <new>
#include <stdexcept>

#include "runtime/base/unicode.hpp"
#include "runtime/base/watch.hpp"
#include "runtime/forest/choices/ground.hpp"
#include "runtime/forest/choices/refine.hpp"
#include "runtime/forest/count.hpp"
#include "runtime/forest/parse_data.hpp"

namespace ffddm {
namespace {

std::vector<std::string> words_of(std::vector<std::string> tokens) {
  std::erase_if(tokens, [](const std::string& token) {
    std::size_t at = 0;
    return !is_alphanumeric(next_code_point(token, at));
  });
  return tokens;
}

class Narrower {
 public:
  Narrower(const Parse& parse, const Limits& limits)
      : given_(data_of(parse)), watch_(limits, "narrowing"), budget_(limits), result_{parse} {}

  Narrowed run(const std::vector<Statement>& statements) && {
    const Statement* current = &statements.front();
    try {
      const std::string text = exact_text(given_.sentence);
      for (const Statement& statement : statements) {
        current = &statement;
        if (!statement.is_about(text, given_.tokens)) {
          warn_if_nearly_about(statement);
        } else if (!apply(statement)) {
          break;
        }
      }
      finish();
    } catch (const LimitError& error) {
      stop(current->source, error.what());
    } catch (const Watch::Stopped& stopped) {
      stop(current->source, stopped.what());
    } catch (const std::bad_alloc&) {
      stop(current->source, kOutOfMemory);
    }
    return std::move(result_);
  }

 private:
  void warn_if_nearly_about(const Statement& statement) {
    const auto is_alike = [](const std::string& left, const std::string& right) {
      return left == right || fold_case(left) == fold_case(right);
    };
    if (!statement.is_exact &&
        std::ranges::equal(words_of(*statement.sentence), words_of(given_.tokens), is_alike)) {
      result_.warnings.push_back(statement.warning(
          "this is not applied, as its sentence differs in letter case or punctuation"));
    }
  }

  /// False if no parse is left.
  bool apply(const Statement& statement) {
    if (given_.has_some_trees) {
      throw LimitError(given_.limit);
    }
    if (!whole_) {
      whole_ = annotate(result_.parse, budget_);
    }
    budget_.reset_steps();
    Circuit circuit;
    const Gate formula =
        ground(statement.formula, *whole_, given_, circuit, budget_, result_.warnings);
    if (formula == kTrue) {
      return true;
    }
    if (statement.is_preference) {
      whole_ = mark_failures(std::move(*whole_), formula, circuit, budget_);
      return true;
    }
    AnnotatedForest refined = refine(*whole_, formula, circuit, budget_);
    if (refined.forest.first_link(refined.forest.top()) == Forest::kEnd) {
      Inconsistency inconsistency = statement.source;
      inconsistency.count = count_parses(whole_->forest);
      result_.inconsistency = std::move(inconsistency);
      return false;
    }
    whole_ = std::move(refined);
    return true;
  }

  void finish() {
    Parse::Data data = without_parses();
    if (result_.inconsistency) {
      data.is_inconsistent = true;
      set(std::move(data));
    } else if (whole_) {
      data.status = Status::parsed;
      data.count = count_parses(whole_->forest);
      data.forest = std::move(whole_->forest);
      data.annotation = std::make_shared<Annotation>(std::move(whole_->annotation));
      set(std::move(data));
    }
  }

  void stop(const Inconsistency& source, std::string_view limit) {
    whole_.reset();
    Parse::Data data = without_parses();
    data.stop_at_limit(
        fmt::format("applying the constraint at {}:{}: {}", source.file, source.line, limit));
    set(std::move(data));
  }

  [[nodiscard]] Parse::Data without_parses() const {
    return {.grammar = given_.grammar,
            .sentence = given_.sentence,
            .tokens = given_.tokens,
            .guessed_words = given_.guessed_words,
            .warnings = given_.warnings,
            .statistics = given_.statistics,
            .is_split = given_.is_split,
            .splitting = given_.splitting,
            .guessing = given_.guessing,
            .analysed = given_.analysed,
            .additions = given_.additions,
            .model = given_.model};
  }

  void set(Parse::Data data) {
    result_.parse = Internals::make<Parse>(std::make_shared<Parse::Data>(std::move(data)));
  }

  const Parse::Data& given_;
  Watch watch_;
  Budget budget_;
  Narrowed result_;
  std::optional<AnnotatedForest> whole_;
};

}  // namespace

Narrowed narrow(const Parse& parse, const Constraints& constraints, const Limits& limits) {
  const Constraints::Data* data = Internals::data(constraints);
  if (data != nullptr && &data_of(data->grammar) != &data_of(parse.grammar())) {
    throw std::invalid_argument("the constraints were read for another grammar");
  }
  if (data == nullptr || data->statements.empty() ||
      (parse.status() != Status::parsed && !data_of(parse).has_some_trees)) {
    return {parse};
  }
  return Narrower(parse, limits).run(data->statements);
}

}  // namespace ffddm
