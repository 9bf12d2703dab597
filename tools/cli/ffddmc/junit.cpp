#include "tools/cli/ffddmc/junit.hpp"

#include <fmt/format.h>

#include "runtime/base/files.hpp"
#include "runtime/base/unicode.hpp"
#include "runtime/terms/cell.hpp"
#include "tools/cli/ffddmc/sources.hpp"

namespace ffddm {
namespace {

/// For an attribute or for text. XML has no way to write most control characters, so they are
/// spelt out as for a terminal.
std::string escape(std::string_view text) {
  std::string xml;
  for (std::size_t offset = 0; offset < text.size();) {
    const char32_t code = next_code_point(text, offset);
    if (code == '&' || code == '<' || code == '>' || code == '"' || code == '\t' || code == '\n') {
      xml += fmt::format("&#{};", static_cast<unsigned>(code));
    } else if (code < ' ') {
      xml += printable(std::string(1, static_cast<char>(code)));
    } else {
      append_code_point(xml, code == 0xFFFE || code == 0xFFFF ? kReplacementCharacter : code);
    }
  }
  return xml;
}

std::string totals(const std::array<std::size_t, 4>& counts) {
  const auto [passed, failed, limited, skipped] = counts;
  return fmt::format(R"(tests="{}" failures="{}" errors="{}")", passed + failed + limited + skipped,
                     failed, limited);
}

std::string outcome_element(Verdict verdict, std::string_view details) {
  if (verdict == Verdict::skipped) {
    return "<skipped/>";
  }
  return fmt::format(R"(<{0} message="{1}">{2}</{0}>)",
                     verdict == Verdict::failed ? "failure" : "error",
                     escape(details.substr(0, details.find('\n'))), escape(details));
}

}  // namespace

JunitReport::JunitReport(const TestCommand& command) : file_(command.junit) {
  refuse_to_overwrite(file_, Output::junit, {&command.grammar, 1});
  refuse_to_overwrite(file_, Output::junit, command.suites);
}

void JunitReport::add(const Suite& suite, const SuiteLine& line, Verdict verdict,
                      std::string_view details) {
  if (sections_.empty() || sections_.back().suite != &suite) {
    sections_.push_back({&suite});
  }
  Section& section = sections_.back();
  ++section.counts[raw(verdict)];
  ++counts_[raw(verdict)];
  section.cases += fmt::format(R"(    <testcase name="{0}" classname="{1}")", escape(line.sentence),
                               escape(suite.name));
  section.cases += verdict == Verdict::passed
                       ? "/>\n"
                       : fmt::format(">{}</testcase>\n", outcome_element(verdict, details));
}

void JunitReport::write() const {
  std::string xml =
      fmt::format("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites {}>\n", totals(counts_));
  for (const Section& section : sections_) {
    xml += fmt::format(
        "  <testsuite name=\"{0}\" file=\"{0}\" {1} skipped=\"{2}\">\n{3}  </testsuite>\n",
        escape(section.suite->name), totals(section.counts), section.counts[raw(Verdict::skipped)],
        section.cases);
  }
  replace_file(file_, xml + "</testsuites>\n");
}

}  // namespace ffddm
