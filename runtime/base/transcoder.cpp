// iconv does the converting; this file picks the encoding and keeps errors in their place.
#include "runtime/base/transcoder.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstdint>
#include <utility>

#include "runtime/base/diagnostic.hpp"
#include "runtime/base/unicode.hpp"

namespace ffddm {
namespace {

using namespace std::string_view_literals;
using Pair = std::pair<std::string_view, std::string_view>;

constexpr char kNeverUtf8 = '\xFF';

constexpr std::array kByteOrderMarks = {
    Pair{"\xEF\xBB\xBF", "UTF-8"}, Pair{"\xFF\xFE\0\0"sv, "UTF-32LE"},
    Pair{"\0\0\xFE\xFF"sv, "UTF-32BE"}, Pair{"\xFF\xFE", "UTF-16LE"}, Pair{"\xFE\xFF", "UTF-16BE"}};

/// Python's and editors' names that iconv lacks. Its own Shift_JIS turns `\` into a yen sign.
constexpr std::array kAliases = {
    Pair{"utf8sig", "UTF-8"},     Pair{"latin1", "ISO-8859-1"},  Pair{"latin2", "ISO-8859-2"},
    Pair{"latin5", "ISO-8859-9"}, Pair{"latin9", "ISO-8859-15"}, Pair{"shiftjis", "CP932"},
    Pair{"sjis", "CP932"},        Pair{"macroman", "MACINTOSH"}, Pair{"utf16le", "UTF-16LE"},
    Pair{"utf16be", "UTF-16BE"},  Pair{"utf8", "UTF-8"}};

/// In lower case, without hyphens and underscores.
std::string bare_name(std::string_view name) {
  std::string bare = fold_case(name);
  std::erase_if(bare, [](char byte) { return byte == '-' || byte == '_' || byte == ' '; });
  return bare;
}

/// How many units, read with their high byte at `high`, are unlikely as two bytes of other text:
/// ASCII, the alphabets and kana. 0 if any is a control character.
std::size_t telling_units(std::string_view sample, std::size_t high) {
  std::size_t count = 0;
  for (std::size_t offset = 0; offset + 1 < sample.size(); offset += 2) {
    const auto page = static_cast<unsigned char>(sample[offset + high]);
    const auto low = static_cast<unsigned char>(sample[offset + 1 - high]);
    if (page == 0 && low < ' ' && !is_space(low) && low != 0x1A) {
      return 0;
    }
    count += (page < ' ' && !is_space(page)) || page == 0x30 ? 1 : 0;
  }
  return count;
}

std::string choose_encoding(std::string_view sample, std::string_view named) {
  for (const auto& [mark, encoding] : kByteOrderMarks) {
    if (sample.starts_with(mark)) {
      return std::string(encoding);
    }
  }
  const bool is_utf16 = bare_name(named) == "utf16";
  if (!is_utf16 && (!named.empty() || sample.find('\0') == std::string_view::npos)) {
    return std::string(named);
  }
  const std::size_t big = telling_units(sample, 0);
  const std::size_t little = telling_units(sample, 1);
  const std::size_t telling = std::max(big, little);
  if (is_utf16 || (big != little && telling >= 2 && telling * 5 >= sample.size())) {
    return big > little ? "UTF-16BE" : "UTF-16LE";
  }
  return {};
}

std::string iconv_name(const std::string& encoding) {
  const std::string bare = bare_name(encoding);
  const auto* alias = std::ranges::find(kAliases, bare, &Pair::first);
  return alias == kAliases.end() ? encoding : std::string(alias->second);
}

/// Null if there is no such encoding. A `//` suffix would have iconv drop bytes in silence.
iconv_t open_converter(const std::string& name) {
  std::string hyphenated = name;
  std::ranges::replace(hyphenated, '_', '-');
  if (!trim(name).empty() && name.find('/') == std::string::npos) {
    for (const std::string& spelling : {name, hyphenated}) {
      iconv_t converter = iconv_open("UTF-8", spelling.c_str());
      if (reinterpret_cast<std::intptr_t>(converter) != -1) {
        return converter;
      }
    }
  }
  return nullptr;
}

/// Converts a buffer's worth. 0 or the error number.
int convert_some(iconv_t converter, char** input, std::size_t* left, std::string& text) {
  std::array<char, 4096> buffer;
  char* output = buffer.data();
  std::size_t room = buffer.size();
  const int error = iconv(converter, input, left, &output, &room) == SIZE_MAX ? errno : 0;
  text.append(buffer.data(), output);
  return error;
}

}  // namespace

Transcoder::Transcoder(std::string_view sample, std::string_view named, const std::string& file)
    : encoding_(choose_encoding(sample.substr(0, kSampleBytes), named)) {
  const std::string name = iconv_name(encoding_);
  if (name.empty() || name == "UTF-8") {
    return;
  }
  converter_ = open_converter(name);
  if (converter_ == nullptr) {
    throw file_error(
        file, fmt::format("--encoding: there is no encoding '{}' (`iconv -l` lists them)", name));
  }
  const std::string bare = bare_name(name);
  unit_bytes_ = bare.starts_with("utf16") ? 2 : (bare.starts_with("utf32") ? 4 : 1);
}

Transcoder::~Transcoder() {
  if (converter_ != nullptr) {
    iconv_close(converter_);
  }
}

void Transcoder::convert(std::string_view bytes, std::string& text) {
  if (converter_ == nullptr) {
    text += bytes;
    return;
  }
  unfinished_ += bytes;
  char* input = unfinished_.data();
  std::size_t left = unfinished_.size();
  while (left > 0) {
    // glibc converts far more than fits and then starts over, so it gets little at a time.
    const std::size_t offered = std::min<std::size_t>(left, 1024);
    const bool last = offered == left;
    std::size_t unused = offered;
    const int error = convert_some(converter_, &input, &unused, text);
    left -= offered - unused;
    if (error == EILSEQ) {
      const std::size_t skipped = std::min(left, unit_bytes_);
      text += kNeverUtf8;
      input += skipped;
      left -= skipped;
    } else if (error == EINVAL && last) {
      break;
    }
  }
  unfinished_.erase(0, unfinished_.size() - left);
}

void Transcoder::finish(std::string& text) {
  if (converter_ != nullptr) {
    convert_some(converter_, nullptr, nullptr, text);
  }
  // DOS ends even a UTF-16 file with the single byte Ctrl-Z.
  if (!unfinished_.empty() && unfinished_ != "\x1A") {
    text += kNeverUtf8;
  }
  unfinished_.clear();
}

}  // namespace ffddm
