#include "tools/cli/lsp/channel.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <poll.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <charconv>
#include <system_error>

namespace ffddm::lsp {
namespace {

constexpr std::string_view kLength = "content-length:";

/// npos if no header of a length begins from `start` on.
std::size_t find_header(std::string_view bytes, std::size_t start) {
  const auto is_alike = [](char byte, char wanted) {
    return byte == wanted || (byte >= 'A' && byte - 'A' + 'a' == wanted);
  };
  const auto* const found =
      std::search(bytes.begin() + start, bytes.end(), kLength.begin(), kLength.end(), is_alike);
  return found == bytes.end() ? std::string_view::npos
                              : static_cast<std::size_t>(found - bytes.begin());
}

/// Where a header begins in what should be JSON, whose strings cannot have a line end; else npos.
std::size_t find_intruder(std::string_view body) {
  constexpr std::string_view kHeader = "Content-Length: ";
  for (std::size_t at = body.find(kHeader); at < body.size(); at = body.find(kHeader, at + 1)) {
    const std::size_t end = body.find_first_not_of("0123456789", at + kHeader.size());
    if (end < body.size() && body[end] == '\r') {
      return at;
    }
  }
  return std::string_view::npos;
}

}  // namespace

Channel::Channel(Console& console) : console_(console) {
  if (::pipe(alarm_.data()) != 0) {
    throw std::system_error(errno, std::generic_category());
  }
  ::fcntl(alarm_[1], F_SETFL, O_NONBLOCK);
}

Channel::~Channel() {
  ::close(alarm_[0]);
  ::close(alarm_[1]);
}

void Channel::wake() const {
  // If the pipe is full, the alarm has been raised already.
  [[maybe_unused]] const auto written = ::write(alarm_[1], "!", 1);
}

void Channel::wait(std::chrono::steady_clock::time_point until) {
  constexpr int kMostReads = 256;
  const auto left =
      std::chrono::ceil<std::chrono::milliseconds>(until - std::chrono::steady_clock::now());
  int timeout = static_cast<int>(std::max<std::chrono::milliseconds::rep>(left.count(), 0));
  std::array<pollfd, 2> sources{{{STDIN_FILENO, POLLIN, 0}, {alarm_[0], POLLIN, 0}}};
  for (int reads = 0; reads < kMostReads && !has_ended_ && ::poll(sources.data(), 2, timeout) > 0;
       ++reads) {
    if (sources[1].revents != 0) {
      std::array<char, 256> ignored{};
      [[maybe_unused]] const auto count = ::read(alarm_[0], ignored.data(), ignored.size());
    }
    has_ended_ = sources[0].revents != 0 && !input_.read_some(bytes_);
    timeout = 0;
  }
}

std::optional<std::string> Channel::next() {
  for (std::size_t header = 0; (header = find_header(bytes_, header)) != std::string::npos;
       ++header) {
    // The headers end with an empty line, and a line may end in a bare LF.
    std::size_t body = header;
    do {
      body = bytes_.find('\n', body) + 1;
    } while (body > 0 && bytes_.compare(body, 1, "\n") != 0 &&
             bytes_.compare(body, 2, "\r\n") != 0);
    if (body == 0) {
      return std::nullopt;
    }
    body = bytes_.find('\n', body) + 1;
    const std::size_t digits = bytes_.find_first_not_of(" \t", header + kLength.size());
    std::size_t length = 0;
    if (std::from_chars(&bytes_[digits], &bytes_[body], length).ec != std::errc() ||
        length > kMaxFileBytes) {
      continue;
    }
    // A length that is too large must not swallow the messages that follow.
    const std::string_view rest = std::string_view(bytes_).substr(body, length);
    length = std::min(length, find_intruder(rest));
    if (rest.size() < length) {
      return std::nullopt;
    }
    std::string message(rest.substr(0, length));
    bytes_.erase(0, body + length);
    return message;
  }
  bytes_.erase(0, bytes_.size() - std::min(bytes_.size(), kLength.size()));
  return std::nullopt;
}

void Channel::send(std::string_view message) {
  console_.write(fmt::format("Content-Length: {}\r\n\r\n{}", message.size(), message));
}

}  // namespace ffddm::lsp
