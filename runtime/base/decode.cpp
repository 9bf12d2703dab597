// Bytes pass through a Transcoder, are cut into lines, and are then checked by a Decoder. A whole
// file goes to the Decoder at once, and a stream one line at a time.
#include "runtime/base/decode.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <optional>
#include <utility>

#include "runtime/base/diagnostic.hpp"
#include "runtime/base/files.hpp"
#include "runtime/base/transcoder.hpp"
#include "runtime/base/unicode.hpp"
#include "runtime/base/western.hpp"

namespace ffddm {
namespace {

constexpr std::size_t kNowhere = std::string_view::npos;
constexpr std::size_t kMaxLineBytes = std::size_t{64} << 20;
constexpr std::string_view kByteOrderMark = "\xEF\xBB\xBF";
constexpr char kCtrlZ = '\x1A';
constexpr std::string_view kAdvice =
    "save it as UTF-8, or name its encoding with --encoding (such as Shift_JIS, EUC-JP, KOI8-R, "
    "ISO-8859-2 or Windows-1252)";

bool is_line_end(char byte) { return byte == '\n' || byte == '\r'; }

/// Makes every line end LF. Drops the byte order mark of any line, as joined files have several.
void unify_lines(std::string& text) {
  if (text.find('\r') == kNowhere && text.find(kByteOrderMark) == kNowhere) {
    return;
  }
  std::string unified;
  unified.reserve(text.size());
  for (std::string_view rest = text; !rest.empty();) {
    if (rest.starts_with(kByteOrderMark)) {
      rest.remove_prefix(kByteOrderMark.size());
    }
    const std::string_view line(rest.begin(), std::ranges::find_if(rest, is_line_end));
    unified += line;
    rest.remove_prefix(line.size());
    if (!rest.empty()) {
      unified += '\n';
      rest.remove_prefix(rest.starts_with("\r\n") ? 2 : 1);
    }
  }
  text = std::move(unified);
}

/// Line ends may follow it.
void drop_final_ctrl_z(std::string& text) {
  const std::size_t end = text.find_last_not_of('\n') + 1;
  if (end > 0 && text[end - 1] == kCtrlZ) {
    const std::size_t begin = text.find_last_not_of(kCtrlZ, end - 1) + 1;
    text.erase(begin, end - begin);
  }
}

/// Makes valid, composed UTF-8 of the successive parts of one file, which are whole lines.
class Decoder {
 public:
  /// `encoding` is that of the Transcoder which the text has been through.
  Decoder(std::string name, std::string encoding, std::vector<Diagnostic>* warnings,
          Accents accents)
      : name_(std::move(name)),
        encoding_(std::move(encoding)),
        warnings_(warnings),
        accents_(accents) {}

  void decode(std::string& text, std::uint64_t first_line) {
    first_line_ = first_line;
    if (const std::size_t nul = text.find('\0'); nul != kNowhere) {
      throw InputError({at(text, nul,
                           "a NUL byte: this is not a text file, or else its encoding (such as "
                           "UTF-16LE) must be named with --encoding")});
    }
    if (is_ascii(text)) {
      return;
    }
    const std::size_t bad = first_invalid_utf8(text);
    if (bad != kNowhere && !encoding_.empty()) {
      throw InputError(
          {at(text, bad,
              fmt::format("this is not valid {}: the file is damaged, or --encoding should name "
                          "another encoding",
                          encoding_))});
    }
    if (bad == kNowhere && !(seen_western_ && reads_as_western(text))) {
      seen_utf8_ = true;
      if (accents_ == Accents::composed) {
        text = compose(text);
      }
    } else {
      decode_western(text, bad);
    }
  }

  /// Only the first warning about a file is kept.
  void warn(std::string_view text, std::size_t offset, std::string message) {
    if (warnings_ != nullptr) {
      warnings_->push_back(at(text, offset, std::move(message)));
      warnings_->back().severity = Diagnostic::Severity::warning;
      warnings_ = nullptr;
    }
  }

 private:
  /// For a line of a Western file that happens to be valid UTF-8.
  [[nodiscard]] bool reads_as_western(std::string_view text) const {
    WesternEvidence evidence = evidence_;
    evidence.weigh(text);
    return evidence.verdict() != WesternEvidence::Verdict::other;
  }

  void decode_western(std::string& text, std::size_t bad) {
    WesternEvidence evidence = evidence_;
    const std::size_t odd = evidence.weigh(text);
    const WesternEvidence::Verdict verdict = evidence.verdict();
    if (bad != kNowhere && (seen_utf8_ || verdict == WesternEvidence::Verdict::other)) {
      const std::size_t place = odd == kNowhere || seen_utf8_ ? bad : std::max(odd, bad);
      throw InputError({at(text, place,
                           fmt::format("the encoding is ambiguous: byte 0x{:02X} is not UTF-8, and "
                                       "the file does not read as Latin-1 either; {}",
                                       static_cast<unsigned char>(text[place]), kAdvice))});
    }
    if (verdict != WesternEvidence::Verdict::western) {
      warn(text, odd == kNowhere ? bad : odd,
           fmt::format("the encoding is ambiguous: the file is not UTF-8, and was read as "
                       "Windows-1252; if that is wrong, {}",
                       kAdvice));
    }
    evidence_ = evidence;
    seen_western_ = true;
    text = windows_1252_to_utf8(text);
  }

  [[nodiscard]] Diagnostic at(std::string_view text, std::size_t offset,
                              std::string message) const {
    constexpr std::size_t kContextBytes = 1024;
    offset = std::min(offset, text.size());
    const std::string before = replace_invalid_utf8(text.substr(0, offset));
    const SourceFile file(name_, before + replace_invalid_utf8(text.substr(offset, kContextBytes)));
    Diagnostic diagnostic = file.at(before.size(), std::move(message));
    diagnostic.line += static_cast<std::uint32_t>(first_line_ - 1);
    return diagnostic;
  }

  std::string name_;
  std::string encoding_;
  std::vector<Diagnostic>* warnings_;
  Accents accents_;
  std::uint64_t first_line_ = 1;
  WesternEvidence evidence_;
  bool seen_utf8_ = false;
  bool seen_western_ = false;
};

/// Other encodings are hardly ever valid UTF-8 by chance, so --encoding was meant for another file.
void warn_if_utf8(std::string_view bytes, std::string_view text, const std::string& encoding,
                  Decoder& decoder) {
  if (!encoding.empty() && !is_ascii(bytes) && first_invalid_utf8(bytes) == kNowhere) {
    const auto [raw, converted] = std::ranges::mismatch(bytes, text);
    if (raw != bytes.end() && (*raw & 0x80) != 0) {
      decoder.warn(
          {}, 0,
          fmt::format("the file looks like UTF-8, but was read as {} because of --encoding",
                      encoding));
    }
  }
}

}  // namespace

std::string decode_text(std::string_view bytes, const std::string& name, std::string_view encoding,
                        std::vector<Diagnostic>* warnings, Accents accents) {
  Transcoder transcoder(bytes, encoding, name);
  Decoder decoder(name, transcoder.encoding(), warnings, accents);
  std::string text;
  transcoder.convert(bytes, text);
  transcoder.finish(text);
  warn_if_utf8(bytes, text, transcoder.encoding(), decoder);
  unify_lines(text);
  drop_final_ctrl_z(text);
  decoder.decode(text, 1);
  return text;
}

std::string read_text(const std::filesystem::path& path, std::string_view encoding,
                      std::vector<Diagnostic>* warnings) {
  return decode_text(read_bytes(path), path.string(), encoding, warnings);
}

struct LineReader::State {
  /// Reads once, or until the encoding can be told.
  void read() {
    std::string bytes;
    ended = !file->read_some(bytes);
    if (!transcoder) {
      while (!ended && bytes.size() < kSampleBytes && std::ranges::none_of(bytes, is_line_end)) {
        ended = !file->read_some(bytes);
      }
      transcoder.emplace(bytes, encoding, file->name());
      decoder.emplace(file->name(), transcoder->encoding(), warnings, accents);
    }
    text.erase(0, begin);
    end -= begin;
    begin = 0;
    const std::size_t old_size = text.size();
    transcoder->convert(bytes, text);
    warn_if_utf8(bytes, std::string_view(text).substr(old_size), transcoder->encoding(), *decoder);
    if (ended) {
      transcoder->finish(text);
    }
  }

  /// Moves `end` to the end of the line at `begin`, or of what there is.
  void find_end() {
    if (after_return && begin < text.size()) {
      after_return = false;
      begin += text[begin] == '\n' ? 1 : 0;
      end = begin;
    }
    const std::string_view rest = std::string_view(text).substr(end);
    end += static_cast<std::size_t>(std::ranges::find_if(rest, is_line_end) - rest.begin());
  }

  [[nodiscard]] bool has_line() const { return ended || end < text.size(); }

  /// Drops what is left of a line that was too long. One that has no end ends the input.
  void skip_long_line() {
    for (std::size_t skipped = 0; !has_line(); find_end()) {
      skipped += end - begin;
      begin = end;
      if (skipped > kMaxFileBytes) {
        throw file_error(file->name(), "the line goes on past 1 GB; the rest is not read");
      }
      read();
    }
    pass_line();
  }

  void pass_line() {
    const bool last = end == text.size();
    after_return = !last && text[end] == '\r';
    end += last ? 0 : 1;
    begin = end;
    find_end();
  }

  void wait_for_line() {
    try {
      if (std::exchange(in_long_line, false)) {
        skip_long_line();
      }
      while (!has_line() && end - begin <= kMaxLineBytes) {
        read();
        find_end();
      }
    } catch (const InputError&) {
      ended = true;
      begin = end = text.size();
      throw;
    }
    if (end - begin > kMaxLineBytes) {
      in_long_line = true;
      throw InputError({{.file = file->name(),
                         .line = static_cast<std::uint32_t>(++line_number),
                         .message = "the line is longer than the limit of 64 MB"}});
    }
  }

  std::optional<InputFile> file;
  std::string encoding;
  std::vector<Diagnostic>* warnings = nullptr;
  Accents accents = Accents::composed;
  std::optional<Transcoder> transcoder;
  std::optional<Decoder> decoder;

  /// Transcoded input, in which the next line lies from `begin` to `end`.
  std::string text;
  std::size_t begin = 0;
  std::size_t end = 0;
  /// The last line ended in CR, and whether LF follows is not known yet.
  bool after_return = false;
  bool in_long_line = false;
  bool ended = false;
  std::uint64_t line_number = 0;
};

LineReader::LineReader(const std::filesystem::path& path, std::string_view encoding,
                       std::vector<Diagnostic>* warnings, Accents accents)
    : state_(std::make_unique<State>()) {
  if (path == "-") {
    state_->file.emplace();
  } else {
    state_->file.emplace(path);
  }
  state_->encoding = encoding;
  state_->warnings = warnings;
  state_->accents = accents;
}

LineReader::LineReader(LineReader&& other) noexcept = default;
LineReader& LineReader::operator=(LineReader&& other) noexcept = default;
LineReader::~LineReader() = default;

bool LineReader::next(std::string& line) {
  State& state = *state_;
  state.wait_for_line();
  line.assign(state.text, state.begin, state.end - state.begin);
  const bool last = state.end == state.text.size();
  state.pass_line();

  if (line.starts_with(kByteOrderMark)) {
    line.erase(0, kByteOrderMark.size());
  }
  // To learn whether this is the last line would mean waiting for the next.
  drop_final_ctrl_z(line);
  if (last && line.empty()) {
    return false;
  }
  ++state.line_number;
  if (state.decoder) {
    state.decoder->decode(line, state.line_number);
  }
  return true;
}

std::uint64_t LineReader::line_number() const { return state_->line_number; }
const std::string& LineReader::name() const { return state_->file->name(); }
bool LineReader::buffered() const { return !state_->in_long_line && state_->has_line(); }

}  // namespace ffddm
