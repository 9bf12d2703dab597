// The binary form: what is written loads back, and what is damaged does not.
#include <cstring>

#include "ffddm/compiler.hpp"
#include "ffddm/parser.hpp"
#include "runtime/lcgr/binary/layout.hpp"
#include "tests/drivers/catch.hpp"

using namespace ffddm;

namespace {

Grammar sample() {
  return compile_text(R"((deftype sign cat agr) (deftype agr num per)
    (deftype case) (deftype nom :isa case)
    (defstart (s) (<s cat> = s))
    (defrule gap (e ->) (<e cat> = e))
    (defrule clause (s -> np "do" e vp)
      (<s cat> = s <np cat> = np <e cat> = e <vp cat> = vp <np agr> = <vp agr> <s agr> = <vp agr>))
    (defword we (np) (<np> = [cat: np agr: [num: plural per: (list 1st case)]]))
    (defword 歩く (vp) (<vp cat> = vp) (or (<vp agr num> = {plural dual}) (<vp agr per> = 2nd))))")
      .grammar;
}

template <typename Change>
std::string with_header(std::string file, Change change) {
  binary::Header header{};
  std::memcpy(&header, file.data(), sizeof header);
  change(header);
  std::memcpy(file.data(), &header, sizeof header);
  return file;
}

std::string with_right_checksum(const std::string& file) {
  return with_header(file, [&](auto& header) { header.checksum = binary::checksum_of(file); });
}

}  // namespace

TEST_CASE("the binary form loads back to the same grammar") {
  const std::string file = sample().to_lcgr(Form::binary);
  const Grammar loaded = Grammar::from_lcgr(file);
  CHECK(loaded.to_lcgr(Form::text) == sample().to_lcgr(Form::text));
  CHECK(loaded.to_lcgr(Form::binary) == file);
  CHECK(Parser(loaded).parse("we do 歩く").count() == "1");
}

TEST_CASE("a file that is cut anywhere, or has any byte changed, is refused") {
  const std::string file = sample().to_lcgr(Form::binary);
  for (std::size_t at = 0; at < file.size(); ++at) {
    std::string changed = file;
    changed[at] = static_cast<char>(changed[at] ^ 0x10);
    CHECK_THROWS_AS(Grammar::from_lcgr(changed), InputError);
    CHECK_THROWS_AS(Grammar::from_lcgr(file.substr(0, at)), InputError);
  }
  CHECK_THROWS_AS(Grammar::from_lcgr(file + "x"), InputError);
}

TEST_CASE("a newer version says so") {
  const std::string file = with_header(sample().to_lcgr(Form::binary),
                                       [](auto& header) { header.version = binary::kVersion + 1; });
  CHECK_THROWS_WITH(Grammar::from_lcgr(file), Contains("newer"));
}

TEST_CASE("an index of another version is worked out afresh") {
  const std::string file = sample().to_lcgr(Form::binary);
  const std::string other = with_right_checksum(with_header(file, [](auto& header) {
    ++header.index_version;
    header.mother_count = 12345;
  }));
  CHECK(Grammar::from_lcgr(other).to_lcgr(Form::binary) == file);
}

TEST_CASE("a change under a forged checksum is refused or harmless") {
  const std::string file = sample().to_lcgr(Form::binary);
  std::size_t refused = 0;
  std::size_t parsed = 0;
  for (std::size_t at = sizeof(binary::Header); at < file.size(); ++at) {
    for (const int bit : {1, 4, 128}) {
      std::string changed = file;
      changed[at] = static_cast<char>(changed[at] ^ bit);
      try {
        const Parse parse =
            Parser(Grammar::from_lcgr(with_right_checksum(changed))).parse("we do 歩く");
        parsed += parse.trees().next() ? 1 : 0;
      } catch (const InputError&) {
        ++refused;
      }
    }
  }
  CHECK(refused > file.size());
  CHECK(parsed > 0);
}
