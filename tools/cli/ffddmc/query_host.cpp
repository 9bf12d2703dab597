#include "tools/cli/ffddmc/query_host.hpp"

#include <algorithm>

#include "src/console/wrap.hpp"

namespace ffddm {
namespace {

constexpr std::size_t kBytesToWrite = 1 << 16;
constexpr std::uint64_t kSolutionsToPause = 20;
constexpr std::size_t kLeastWidth = 40;

}  // namespace

void QueryHost::print(std::string_view text) {
  pending_ += text;
  is_line_open_ = text.empty() ? is_line_open_ : !text.ends_with('\n');
  if (pending_.size() >= kBytesToWrite || console_.results_on_terminal()) {
    flush();
  }
}

void QueryHost::show(std::string_view line) {
  end_line();
  print((console_.results_on_terminal() ? query::wrap(line, std::max(console_.width(), kLeastWidth))
                                        : std::string(line)) +
        "\n");
}

void QueryHost::end_line() {
  if (is_line_open_) {
    print("\n");
  }
}

void QueryHost::flush() {
  try {
    if (!write_error_) {
      console_.write(pending_);
    }
  } catch (const InputError&) {
    write_error_ = std::current_exception();
  }
  pending_.clear();
}

void QueryHost::finish() {
  flush();
  if (write_error_) {
    std::rethrow_exception(write_error_);
  }
}

void QueryHost::before_message() {
  if (console_.results_on_terminal()) {
    end_line();
  }
  flush();
}

void QueryHost::trace(std::string_view line) {
  before_message();
  Console::tell(std::string(line) + "\n");
}

void QueryHost::report(const std::vector<Diagnostic>& diagnostics) {
  if (!diagnostics.empty()) {
    before_message();
    console_.tell(diagnostics);
  }
}

void QueryHost::remark(std::string_view message) {
  before_message();
  console_.remark(message);
}

bool QueryHost::is_interrupted() {
  return console_.closed() || write_error_ || LineEditor::is_interrupted();
}

bool QueryHost::wants_more(std::uint64_t solutions) {
  if (solutions >= max_solutions_) {
    return false;
  }
  if (editor_ == nullptr || solutions % kSolutionsToPause != 0) {
    return true;
  }
  flush();
  const std::optional<std::string> reply = editor_->ask("look for more? [Y/n] ");
  return reply && !is_interrupted() && (reply->empty() || reply->find_first_of("yY;") == 0);
}

}  // namespace ffddm
