// Files and their encodings. Each case of decoding goes through both readers.
#include <fcntl.h>
#include <unistd.h>

#include <array>
#include <cstdlib>

#include "runtime/base/decode.hpp"
#include "runtime/base/files.hpp"
#include "tests/drivers/catch.hpp"

namespace ffddm {
namespace {

namespace fs = std::filesystem;
using namespace std::string_literals;

struct Folder {
  Folder() {
    std::string name = fs::temp_directory_path() / "ffddm-XXXXXX";
    REQUIRE(mkdtemp(name.data()) != nullptr);
    path = name;
  }
  ~Folder() { fs::remove_all(path); }

  fs::path path;
};

struct Pipe {
  Pipe() { REQUIRE(pipe(ends.data()) == 0); }
  ~Pipe() {
    close(ends[0]);
    close(ends[1]);
  }

  [[nodiscard]] std::string path() const { return "/dev/fd/" + std::to_string(ends[0]); }
  void send(std::string_view bytes) const {
    REQUIRE(write(ends[1], bytes.data(), bytes.size()) == std::ssize(bytes));
  }
  void finish() { close(std::exchange(ends[1], -1)); }

  std::array<int, 2> ends{};
};

/// The text, after `warning: ` if there was one; or the error's place.
template <typename Read>
std::string outcome(const Read& read) {
  try {
    std::vector<Diagnostic> warnings;
    const std::string text = read(&warnings);
    for (const Diagnostic& warning : warnings) {
      CHECK_THAT(warning.message, Contains("--encoding"));
    }
    return (warnings.empty() ? "" : "warning: ") + text;
  } catch (const InputError& error) {
    const Diagnostic& first = error.diagnostics().at(0);
    CHECK_THAT(first.message, Contains("--encoding"));
    return "error " + std::to_string(first.line) + ":" + std::to_string(first.column);
  }
}

std::string decoded(const std::string& bytes, std::string_view encoding = {}) {
  const Folder folder;
  const fs::path path = folder.path / "text";
  replace_file(path, bytes);
  std::string whole = outcome([&](auto* warnings) { return read_text(path, encoding, warnings); });
  CHECK(whole == outcome([&](auto* warnings) {
          LineReader reader(path, encoding, warnings);
          std::string text;
          for (std::string line; reader.next(line);) {
            text += line + '\n';
          }
          return text;
        }));
  return whole;
}

std::string utf16(std::u16string_view text, bool big_endian) {
  std::string bytes;
  for (const char16_t unit : text) {
    bytes += static_cast<char>(big_endian ? unit >> 8 : unit);
    bytes += static_cast<char>(big_endian ? unit : unit >> 8);
  }
  return bytes;
}

TEST_CASE("marks, line ends, a final Ctrl-Z and decomposed accents give the clean text") {
  CHECK(decoded("").empty());
  CHECK(decoded("\uFEFFa\r\n\r\ne\u0301\r\uFEFFb\n\x1A") == "a\n\né\nb\n");
  CHECK(decoded("a\x1A\r\n") == "a\n");
  CHECK(decode_text("a\x1A", "f") == "a");
}

TEST_CASE("UTF-16 is read in both orders, with or without a mark") {
  const bool big = GENERATE(false, true);
  CHECK(decoded(utf16(u"\uFEFF上𠮷\r\n", big)) == "上𠮷\n");
  CHECK(decoded(utf16(u"he walks\r\n", big) + "\x1A") == "he walks\n");
  CHECK(decoded(utf16(u"健が愛する\n", big)) == "健が愛する\n");
  CHECK(decoded(utf16(u"он идёт\n", big), "utf-16") == "он идёт\n");
  CHECK(decoded(utf16(u"\uFEFFa\nb\xD800z\n", big)) == "error 2:2");
  CHECK(decoded(utf16(u"\uFEFFa\nb", big) + "c") == "error 2:2");
}

TEST_CASE("a character or a line end may straddle two reads") {
  std::u16string wide = u"\uFEFF";
  std::string clean;
  for (int count = 0; count < 40'000; ++count) {
    wide += u"𠮷a\r\n";
    clean += "𠮷a\n";
  }
  CHECK((decoded(utf16(wide, false)) == clean));
}

TEST_CASE("Western text in Latin-1 or Windows-1252 is read without a word") {
  CHECK(decoded("# Ljungl\xF6"
                "f \xA9 2001\n") == "# Ljunglöf © 2001\n");
  CHECK(decoded("\xE0 l\x92\xE9t\xE9\xA0\xBB\n") == "à l’été\u00A0»\n");
  CHECK(decoded("\xC4pfel\ngro\xDF\x93\n") == "Äpfel\ngroß“\n");
  CHECK(decoded("\xBFqu\xE9 a\xF1o?\n") == "¿qué año?\n");
}

TEST_CASE("accents that fit no one Western language draw a warning") {
  CHECK(decoded("\xF8\xEDk\xE1 \xE8lov\xECk\n") == "warning: øíká èlovìk\n");
  CHECK(decoded("\xF8\xEDk\xE1\n", "latin-2") == "říká\n");
}

TEST_CASE("bytes that are neither UTF-8 nor Western are an error at their place") {
  CHECK(decoded("a\nb \x8C\x92\x82\xAA\n") == "error 2:3");  // Shift_JIS
  CHECK(decoded("\xB7\xF2\xA4\xAC\n") == "error 1:1");       // EUC-JP
  CHECK(decoded("\xCF\xCE \xD4\xD5\xD4\n") == "error 1:1");  // KOI8-R
  CHECK(decoded("by\xB3o\n") == "error 1:3");                // ISO-8859-2
  CHECK(decoded("café\nné \xE9t\n") == "error 2:4");
  CHECK(decoded("caf\xC3\n") == "error 1:4");
  CHECK(decoded("he walks\nshe\0 walks\n"s) == "error 2:4");
  CHECK(decoded("\177ELF\2\1\1\0\0\0\0\0"s) == "error 1:8");
}

TEST_CASE("a named encoding is obeyed unless the file has a mark") {
  CHECK(decoded("\\w \x8C\x92\x82\xAA~\n", "Shift_JIS") == "\\w 健が~\n");
  CHECK(decoded("\xB7\xF2\xA4\xAC\n", "euc_jp") == "健が\n");
  CHECK(decoded("\xCF\xCE\n", "KOI8-R") == "он\n");
  CHECK(decoded("\uFEFF健\n", "Shift_JIS") == "健\n");
  CHECK(decoded("é\n", "latin-1") == "warning: Ã©\n");
  CHECK(decoded("a\n\xB7\xF2\xA4\n", "EUC-JP") == "error 2:2");
  CHECK(decoded("caf\xE9\n", "utf-8") == "error 1:4");
  CHECK(decoded("a\n", "no-such-encoding") == "error 0:0");
  CHECK(decoded("a\n", "ASCII//IGNORE") == "error 0:0");
}

TEST_CASE("a line from a pipe is given at once, and a bad line loses no other") {
  Pipe pipe;
  LineReader reader(pipe.path());
  std::string line;
  pipe.send("a\r");
  CHECK((reader.next(line) && line == "a" && !reader.buffered()));
  pipe.send("\nb\n\x81\nc");
  CHECK((reader.next(line) && line == "b" && reader.buffered()));
  CHECK_THROWS_AS(reader.next(line), InputError);
  CHECK_FALSE(reader.buffered());
  pipe.finish();
  CHECK((reader.next(line) && line == "c" && reader.line_number() == 4));
  CHECK_FALSE(reader.next(line));
}

TEST_CASE("a line without an end is refused") {
  LineReader reader("/dev/zero");
  std::string line;
  CHECK_THROWS_WITH(reader.next(line), Contains("64 MB"));
  CHECK_THROWS_WITH(reader.next(line), Contains("the rest is not read"));
  CHECK_FALSE(reader.next(line));
}

TEST_CASE("reading takes a pipe, and says why it cannot take something else") {
  Pipe pipe;
  pipe.send("abc");
  pipe.finish();
  CHECK(read_bytes(pipe.path()) == "abc");

  const Folder folder;
  CHECK_THROWS_WITH(read_bytes(folder.path), Contains("Is a directory"));
  CHECK_THROWS_WITH(read_bytes(folder.path / "none"), Contains("No such file"));
  replace_file(folder.path / "huge", "");
  fs::resize_file(folder.path / "huge", kMaxFileBytes + 1);
  CHECK_THROWS_WITH(read_bytes(folder.path / "huge"), Contains("1 GB"));
}

TEST_CASE("replacing a file keeps its mode and its links, and leaves nothing beside it") {
  const Folder folder;
  const fs::path file = folder.path / "file";
  const fs::path link = folder.path / "link";
  fs::create_symlink("file", link);
  replace_file(link, "a longer text");
  fs::permissions(file, fs::perms::owner_all);
  replace_file(link, "new");
  CHECK(read_bytes(file) == "new");
  CHECK(fs::status(file).permissions() == fs::perms::owner_all);
  CHECK(fs::is_symlink(link));
  CHECK(std::distance(fs::directory_iterator(folder.path), {}) == 2);
  CHECK_THROWS_WITH(replace_file(folder.path, "x"), Contains("Is a directory"));
  CHECK_THROWS_WITH(replace_file(folder.path / "none/file", "x"), Contains("No such file"));
}

TEST_CASE("an open descriptor is written to, not replaced") {
  const Folder folder;
  const fs::path file = folder.path / "log";
  replace_file(file, "old ");
  const int descriptor = open(file.c_str(), O_WRONLY | O_APPEND);
  replace_file("/dev/fd/" + std::to_string(descriptor), "new");
  close(descriptor);
  CHECK(read_bytes(file) == "old new");
}

}  // namespace
}  // namespace ffddm
