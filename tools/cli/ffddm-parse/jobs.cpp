#include "tools/cli/ffddm-parse/jobs.hpp"

#include <fmt/format.h>
#include <unistd.h>

#include <chrono>
#include <exception>
#include <system_error>
#include <thread>

#include "tools/cli/ffddm-parse/ordered_output.hpp"
#include "tools/cli/ffddm-parse/reporter.hpp"
#include "tools/cli/program/interruption.hpp"

namespace ffddm {
namespace {

using Clock = std::chrono::steady_clock;

constexpr std::chrono::milliseconds kBatchTime(2);
constexpr std::size_t kMaxBatchSize = 512;

/// At most doubles, since one quick batch says little about the next.
std::size_t next_batch_size(std::size_t sentences, Clock::duration taken) {
  if (taken < kBatchTime) {
    return std::clamp<std::size_t>(2 * sentences, 1, kMaxBatchSize);
  }
  return std::max<std::size_t>(1, sentences / static_cast<std::size_t>(taken / kBatchTime));
}

class Jobs {
 public:
  Jobs(const ParseCommand& command, const Grammar& grammar, const Constraints& constraints,
       Sentences& sentences, Console& console)
      : command_(command),
        grammar_(grammar),
        constraints_(constraints),
        sentences_(sentences),
        console_(console),
        output_(console, !console.results_on_terminal() && !sentences.typed() &&
                             isatty(STDERR_FILENO) != 0) {}

  Tally run() {
    {
      const std::vector<std::jthread> others = start_others();
      work();
    }
    if (failure_) {
      std::rethrow_exception(failure_);
    }
    return output_.tally();
  }

 private:
  std::vector<std::jthread> start_others() {
    const std::size_t arguments = command_.sentences.size();
    const std::size_t wanted = arguments == 0 ? command_.jobs : std::min(command_.jobs, arguments);
    std::vector<std::jthread> others;
    try {
      while (others.size() + 1 < wanted) {
        others.emplace_back([this] { work(); });
      }
    } catch (const std::system_error& error) {
      console_.remark(
          fmt::format("using {} of {} jobs: {}", others.size() + 1, wanted, error.what()));
    }
    return others;
  }

  void work() noexcept {
    try {
      parse_batches();
    } catch (const OutputEnded&) {
      output_.end();
    } catch (...) {
      std::call_once(failed_, [this] { failure_ = std::current_exception(); });
      output_.end();
    }
  }

  void parse_batches() {
    Reporter reporter(command_, grammar_, constraints_, sentences_, console_, output_);
    std::size_t size = 1;
    while (const std::optional<Batch> batch = sentences_.take(size)) {
      const interruption::Hold hold;
      const Clock::time_point start = Clock::now();
      Transcript transcript = {.turn = batch->turn};
      for (const Sentence& sentence : batch->sentences) {
        if (interruption::is_pending()) {
          break;
        }
        reporter.report(sentence, transcript);
        output_.relieve(transcript);
      }
      if (!batch->diagnostics.empty()) {
        transcript.tell(console_.describe(batch->diagnostics));
        transcript.tally.bad_lines += batch->bad_line ? 1 : 0;
      }
      size = next_batch_size(batch->sentences.size(), Clock::now() - start);
      transcript.is_last = interruption::is_pending();
      output_.finish(std::move(transcript));
    }
  }

  const ParseCommand& command_;
  const Grammar& grammar_;
  const Constraints& constraints_;
  Sentences& sentences_;
  Console& console_;
  OrderedOutput output_;
  std::once_flag failed_;
  std::exception_ptr failure_;
};

}  // namespace

Tally parse_all(const ParseCommand& command, const Grammar& grammar, const Constraints& constraints,
                Sentences& sentences, Console& console) {
  return Jobs(command, grammar, constraints, sentences, console).run();
}

}  // namespace ffddm
