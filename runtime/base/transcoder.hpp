// Converts an encoding that is known, from its name or from a file's first bytes, to UTF-8.
#pragma once

#include <iconv.h>

#include <cstddef>
#include <string>
#include <string_view>

namespace ffddm {

/// How much of a file's beginning a Transcoder looks at.
inline constexpr std::size_t kSampleBytes = 4096;

class Transcoder {
 public:
  /// A byte order mark at the start of `sample` decides; then `named`, if it is not empty; then
  /// evident UTF-16. Throws InputError about `file` if there is no encoding of that name.
  Transcoder(std::string_view sample, std::string_view named, const std::string& file);
  Transcoder(const Transcoder&) = delete;
  Transcoder& operator=(const Transcoder&) = delete;
  ~Transcoder();

  /// Empty if it is not known; bytes then pass unchanged.
  [[nodiscard]] const std::string& encoding() const { return encoding_; }

  /// Appends the next piece of the file to `text`; a piece may end inside a character. What cannot
  /// be converted comes out as invalid UTF-8, so that the reader can say where it is.
  void convert(std::string_view bytes, std::string& text);
  /// Call at the end of the file.
  void finish(std::string& text);

 private:
  std::string encoding_;
  /// Null when there is nothing to convert.
  iconv_t converter_ = nullptr;
  std::size_t unit_bytes_ = 1;
  /// The beginning of a character whose end has not come yet.
  std::string unfinished_;
};

}  // namespace ffddm
