// Tells Latin-1 and Windows-1252 text from other bytes that are not UTF-8.
//
// Almost any bytes are valid Windows-1252, so the test is whether they read as words. Western text
// has an accent here and there among ASCII letters (`déjà`). Misread Cyrillic or Japanese has whole
// words of them (`ÐÒÉ×ÅÔ`), and misread Polish has symbols inside words (`by³a`).
#pragma once

#include <bitset>
#include <cstddef>
#include <string>
#include <string_view>

namespace ffddm {

/// The evidence from one file, which may come a line at a time.
class WesternEvidence {
 public:
  enum class Verdict { western, doubtful, other };

  /// Returns the offset of the byte that best shows what is odd about `bytes`, or npos.
  std::size_t weigh(std::string_view bytes);
  [[nodiscard]] Verdict verdict() const;

 private:
  /// Counted in runs of bytes outside ASCII.
  std::size_t likely_ = 0;
  std::size_t odd_ = 0;
  bool impossible_ = false;
  std::bitset<256> letters_;
};

/// Whether each byte outside ASCII is an accented letter of the DOS code page 850, among others
/// that are not accented.
bool reads_as_dos(std::string_view bytes);

std::string windows_1252_to_utf8(std::string_view bytes);

}  // namespace ffddm
