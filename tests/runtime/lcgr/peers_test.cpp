// Other programs read what we write: SWI-Prolog the text, and a schema validator the JSON.
#include <fmt/format.h>
#include <unistd.h>

#include <algorithm>
#include <cstdio>
#include <filesystem>
#include <fstream>
#include <sstream>

#include "runtime/lcgr/formats/formats.hpp"
#include "tests/drivers/catch.hpp"
#include "tests/runtime/lcgr/samples.hpp"

using namespace ffddm;

namespace {

/// All that the command prints, errors too, when it is given a file with these bytes.
std::string output_of(const std::string& command, const std::string& bytes) {
  const auto path = std::filesystem::temp_directory_path() / fmt::format("lcgr-{}", getpid());
  std::ofstream(path, std::ios::binary) << bytes;
  FILE* pipe = popen(fmt::format("{} '{}' 2>&1 </dev/null", command, path.string()).c_str(), "r");
  REQUIRE(pipe != nullptr);
  std::string output;
  for (int c = std::fgetc(pipe); c != EOF; c = std::fgetc(pipe)) {
    output += static_cast<char>(c);
  }
  pclose(pipe);
  std::filesystem::remove(path);
  return output;
}

/// Consults the text form, and runs a goal of questions.pl.
std::string ask_prolog(const Program& program, const std::string& question) {
  return output_of(fmt::format("LC_ALL=C swipl -q -f none -g 'questions:ask({})' -t halt "
                               "tests/runtime/lcgr/questions.pl --",
                               question),
                   write_text(program));
}

std::string run_python(const std::string& arguments, const std::string& json) {
  return output_of(FFDDM_TEST_PYTHON " tests/runtime/lcgr/check_json.py " + arguments, json);
}

std::string as_hex(const std::string& text) {
  std::string hex;
  for (const char c : text) {
    hex += fmt::format("{:02x}", static_cast<unsigned char>(c));
  }
  return hex;
}

}  // namespace

TEST_CASE("SWI-Prolog finds the three signs of the paper's walk") {
  CHECK(ask_prolog(samples::paper(), "signs(walk)") ==
        "sign(verb,agr(sing,'1st'),sign(A,agr(sing,'1st'),B))\n"
        "sign(verb,agr(sing,'2nd'),sign(A,agr(sing,'2nd'),B))\n"
        "sign(verb,agr(plural,A),sign(B,agr(plural,A),C))\n");
}

TEST_CASE("In SWI-Prolog a predicate without clauses fails, and lists are lists") {
  CHECK(ask_prolog(samples::hierarchy(), "solutions(root(_))") == "root(head(verb,A,'3'))\n");
  CHECK(ask_prolog(samples::hierarchy(), "solutions(lists(_,_,_))") ==
        "lists([],[a,[]|A],[b|'[]'])\n");
}

TEST_CASE("In SWI-Prolog no term contains itself") {
  CHECK(ask_prolog(samples::doubling(2), "solutions(p(X,X))").empty());
}

TEST_CASE("SWI-Prolog sees every character of an atom, and runs a macro of any name") {
  std::vector<std::string> names = samples::awkward_names();
  std::istringstream built_in(ask_prolog(samples::named({}), "own_names"));
  for (std::string name; std::getline(built_in, name);) {
    if (name != "calls" && name != "spelt" && std::ranges::find(names, name) == names.end()) {
      names.push_back(name);
    }
  }
  REQUIRE(names.size() > 500);
  std::istringstream answers(ask_prolog(samples::named(names), "spellings"));
  for (const std::string& name : names) {
    std::string answer;
    std::getline(answers, answer);
    CAPTURE(name);
    REQUIRE(answer == as_hex(name));
  }
}

TEST_CASE("SWI-Prolog builds long, deep and shared terms from the text") {
  CHECK(ask_prolog(samples::long_list(100'000), "depth(p(X),X,2)") == "100000\n");
  CHECK(ask_prolog(samples::deep(100'000, false), "depth(p(X),X,1)") == "100000\n");
  CHECK(ask_prolog(samples::doubling(200), "depth(p(X,_),X,1)") == "199\n");
  CHECK(ask_prolog(samples::doubling(200), "depth(p(_,X),X,2)") == "200\n");
}

TEST_CASE("SWI-Prolog keeps an equation on a head argument that another equation mentions") {
  CHECK(ask_prolog(samples::doubling_in_head(60), "depth(p(X,_,_),X,1)") == "60\n");
}

TEST_CASE("The JSON fits the schema, and loads after another program has rewritten it") {
  for (const Program& program :
       {samples::paper(), samples::hierarchy(), samples::named(samples::awkward_names()),
        samples::doubling(60), samples::deep(200, false), samples::deep(200, true)}) {
    const std::string rewritten = run_python("docs/lcgr.schema.json", write_json(program));
    REQUIRE_THAT(rewritten, StartsWith("{"));
    CHECK(write_text(read_lcgr(rewritten, "g")) == write_text(program));
  }
}

TEST_CASE("The schema refuses a term of no known shape") {
  std::string json = write_json(samples::paper());
  json.insert(json.find(R"("var":"A")"), R"("list":[],)");
  CHECK(run_python("docs/lcgr.schema.json", json) == "invalid\n");
}
