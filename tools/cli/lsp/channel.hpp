// The protocol's messages on standard input and output, each after a header with its length.
#pragma once

#include <array>
#include <chrono>
#include <optional>
#include <string>
#include <string_view>

#include "runtime/base/files.hpp"
#include "tools/cli/program/console.hpp"

namespace ffddm::lsp {

class Channel {
 public:
  explicit Channel(Console& console);
  Channel(const Channel&) = delete;
  Channel& operator=(const Channel&) = delete;
  ~Channel();

  /// Until there is input, or `wake` is called, or that time has come. Reads all that has arrived.
  void wait(std::chrono::steady_clock::time_point until);
  /// On any thread.
  void wake() const;
  /// The editor has gone, though messages may be left.
  [[nodiscard]] bool is_closed() const { return has_ended_ || console_.closed(); }

  /// The next whole message that has been read. Whatever is not a header is passed over.
  std::optional<std::string> next();
  void send(std::string_view message);

 private:
  Console& console_;
  InputFile input_;
  std::string bytes_;
  bool has_ended_ = false;
  std::array<int, 2> alarm_{};
};

}  // namespace ffddm::lsp
