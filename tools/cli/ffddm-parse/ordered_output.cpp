#include "tools/cli/ffddm-parse/ordered_output.hpp"

#include <fmt/format.h>

#include <utility>

#include "tools/cli/program/interruption.hpp"

namespace ffddm {
namespace {

/// A transcript is printed at this size if it is its turn, and waits for its turn at the larger.
constexpr std::size_t kPieceBytes = std::size_t{64} << 10;
constexpr std::size_t kMaxTranscriptBytes = std::size_t{4} << 20;
constexpr std::size_t kMaxParkedBytes = std::size_t{16} << 20;
constexpr std::chrono::milliseconds kProgressInterval(200);
constexpr std::string_view kEraseLine = "\r\x1b[K";

std::size_t bytes_of(const Transcript& transcript) {
  std::size_t bytes = sizeof transcript + transcript.results.capacity();
  for (const Transcript::Message& message : transcript.messages) {
    bytes += sizeof message + message.text.capacity();
  }
  return bytes;
}

}  // namespace

OrderedOutput::OrderedOutput(Console& console, bool show_progress)
    : console_(console), progress_wanted_(show_progress) {}

OrderedOutput::~OrderedOutput() { clear_progress(); }

void OrderedOutput::relieve(Transcript& transcript) {
  throw_if_ended();
  const std::size_t size = transcript.results.size();
  if (size < kPieceBytes || (size < kMaxTranscriptBytes && transcript.turn != turn_)) {
    return;
  }
  std::unique_lock lock(mutex_);
  advanced_.wait(lock, [&] { return ended_ || transcript.turn == turn_; });
  print(transcript);
}

void OrderedOutput::print_so_far(Transcript& transcript) {
  if (transcript.turn == turn_) {
    const std::lock_guard lock(mutex_);
    print(transcript);
  }
}

void OrderedOutput::finish(Transcript transcript) {
  const std::size_t bytes = bytes_of(transcript);
  std::unique_lock lock(mutex_);
  advanced_.wait(lock, [&] {
    return ended_ || transcript.turn == turn_ || parked_bytes_ + bytes <= kMaxParkedBytes;
  });
  throw_if_ended();
  if (transcript.turn != turn_) {
    parked_bytes_ += bytes;
    parked_.emplace(transcript.turn, std::move(transcript));
    return;
  }
  print(transcript);
  for (++turn_; !parked_.empty() && parked_.begin()->first == turn_; ++turn_) {
    parked_bytes_ -= bytes_of(parked_.begin()->second);
    print(parked_.begin()->second);
    parked_.erase(parked_.begin());
  }
  show_progress();
  advanced_.notify_all();
}

void OrderedOutput::end() {
  const std::lock_guard lock(mutex_);
  ended_ = true;
  advanced_.notify_all();
}

void OrderedOutput::print(Transcript& transcript) {
  throw_if_ended();
  const std::string_view results = transcript.results;
  std::size_t written = 0;
  const auto write_up_to = [&](std::size_t offset) {
    console_.write(results.substr(written, offset - written));
    written = offset;
    if (console_.closed()) {
      throw OutputEnded();
    }
  };
  tally_.add(std::exchange(transcript.tally, {}));
  for (const Transcript::Message& message : transcript.messages) {
    write_up_to(message.offset);
    clear_progress();
    Console::tell(message.text);
  }
  write_up_to(results.size());
  transcript.results.clear();
  transcript.messages.clear();
  if (transcript.is_last) {
    clear_progress();
    interruption::end_program();
  }
}

void OrderedOutput::throw_if_ended() const {
  if (ended_) {
    throw OutputEnded();
  }
}

void OrderedOutput::show_progress() {
  if (!progress_wanted_) {
    return;
  }
  const auto now = std::chrono::steady_clock::now();
  if (now - last_progress_ >= kProgressInterval) {
    const std::chrono::duration<double> elapsed = now - started_;
    Console::tell(
        fmt::format("{}sentences: {} ({:.0f} a second), parsed: {}", kEraseLine, tally_.sentences,
                    static_cast<double>(tally_.sentences) / elapsed.count(), tally_.parsed));
    last_progress_ = now;
    progress_showing_ = true;
  }
}

void OrderedOutput::clear_progress() {
  if (std::exchange(progress_showing_, false)) {
    Console::tell(kEraseLine);
  }
}

}  // namespace ffddm
