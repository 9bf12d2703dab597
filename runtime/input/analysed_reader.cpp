#include "runtime/input/analysed_reader.hpp"

#include <algorithm>
#include <stdexcept>

#include "runtime/base/decode.hpp"
#include "runtime/base/diagnostic.hpp"
#include "runtime/base/unicode.hpp"
#include "runtime/input/ample.hpp"
#include "runtime/input/formats.hpp"
#include "runtime/input/tokens.hpp"

namespace ffddm {

std::optional<AnalysedLines> AnalysedReader::read(std::string_view line, std::uint64_t number,
                                                  std::vector<Diagnostic>& faults) {
  if (format_ == InputFormat::ana) {
    return read_ample_line(line, number, faults);
  }
  const bool is_conllu = format_ == InputFormat::conllu;
  if (is_conllu && trim(line).empty()) {
    return finish(faults);
  }
  if (sentence_.is_faulty) {
    return std::nullopt;
  }
  sentence_.line = sentence_.tokens.empty() ? number : sentence_.line;
  try {
    add_line(line, number);
  } catch (const BadLine& fault) {
    faults.push_back(fault_at(line, number, fault.offset(), fault.what()));
    return skip(number);
  } catch (const std::invalid_argument& fault) {
    faults.push_back(fault_at(line, number, 0, fault.what()));
    return skip(number);
  }
  return is_conllu ? std::nullopt : std::optional(std::exchange(sentence_, {}));
}

void AnalysedReader::add_line(std::string_view line, std::uint64_t number) {
  if (format_ == InputFormat::conllu) {
    read_conllu_line(line, sentence_.tokens);
  } else if (format_ == InputFormat::yy) {
    sentence_.tokens = normalize(read_yy_line(line));
  } else {
    const std::uint64_t opened = std::exchange(open_blank_, 0);
    bool is_in_blank = opened != 0;
    sentence_.tokens = normalize(read_apertium_line(line, is_in_blank));
    if (is_in_blank) {
      open_blank_ = opened != 0 && line.find(']') == std::string_view::npos ? opened : number;
    }
  }
}

std::optional<AnalysedLines> AnalysedReader::read_ample_line(std::string_view line,
                                                             std::uint64_t number,
                                                             std::vector<Diagnostic>& faults) {
  std::optional<AnalysedLines> ended;
  if (opens_ample_word(line) && std::exchange(has_word_, true)) {
    ended = end_record(false, faults);
  }
  record_line_ = record_.empty() ? number : record_line_;
  record_.append(line).append("\n");
  return ended;
}

std::optional<AnalysedLines> AnalysedReader::end_record(bool is_last,
                                                        std::vector<Diagnostic>& faults) {
  const std::string record = std::exchange(record_, {});
  sentence_.line = sentence_.unread.empty() ? record_line_ : sentence_.line;
  sentence_.unread += record;
  try {
    const AmpleWord word = read_ample_word(record);
    Token& token = sentence_.tokens.emplace_back(Token{.form = word.form, .record = record});
    for (const AmpleAnalysis& analysis : word.analyses) {
      token.analyses.push_back(analysis.plain());
    }
  } catch (const BadLine& fault) {
    faults.push_back(SourceFile(name_, record).at(fault.offset(), fault.what()));
    faults.back().line += record_line_ - 1;
    sentence_.is_faulty = true;
  }
  if (!is_last && !ends_sentence(record)) {
    return std::nullopt;
  }
  AnalysedLines sentence = std::exchange(sentence_, {});
  sentence.tokens =
      sentence.is_faulty ? std::vector<Token>() : normalize(std::move(sentence.tokens));
  sentence.unread.resize(sentence.is_faulty ? sentence.unread.size() : 0);
  return sentence;
}

std::optional<AnalysedLines> AnalysedReader::skip(std::uint64_t number) {
  if (format_ == InputFormat::ana) {
    sentence_.is_faulty = true;
    record_.append("\n");
    return std::nullopt;
  }
  sentence_ = {.line = number, .is_faulty = true};
  return format_ == InputFormat::conllu ? std::nullopt
                                        : std::optional(std::exchange(sentence_, {}));
}

std::optional<AnalysedLines> AnalysedReader::finish(std::vector<Diagnostic>& faults) {
  if (format_ == InputFormat::ana) {
    return trim(record_).empty() ? std::nullopt : end_record(true, faults);
  }
  if (const std::uint64_t line = std::exchange(open_blank_, 0); line != 0) {
    faults.push_back(
        fault_at("", line, 0, "a '[' on this line is never closed, and so hides all that follows"));
    return skip(line);
  }
  AnalysedLines sentence = std::exchange(sentence_, {});
  sentence.tokens = normalize(std::move(sentence.tokens));
  return sentence.tokens.empty() && !sentence.is_faulty ? std::nullopt
                                                        : std::optional(std::move(sentence));
}

Diagnostic AnalysedReader::fault_at(std::string_view line, std::uint64_t number, std::size_t offset,
                                    std::string message) const {
  Diagnostic fault = SourceFile(name_, std::string(line)).at(offset, std::move(message));
  fault.line = number;
  return fault;
}

std::vector<std::vector<Token>> read_analysed(std::string_view text, InputFormat format,
                                              const std::string& name) {
  const std::string decoded = decode_text(text, name, "UTF-8", nullptr, accents_of(format));
  AnalysedReader reader(format, name);
  std::vector<Diagnostic> faults;
  std::vector<std::vector<Token>> sentences;
  const auto keep = [&](std::optional<AnalysedLines> sentence) {
    if (sentence && !sentence->tokens.empty()) {
      sentences.push_back(std::move(sentence->tokens));
    }
  };
  std::uint64_t number = 0;
  for (std::size_t start = 0; start < decoded.size();) {
    const std::size_t end = std::min(decoded.find('\n', start), decoded.size());
    keep(reader.read(std::string_view(decoded).substr(start, end - start), ++number, faults));
    start = end + 1;
  }
  keep(reader.finish(faults));
  if (!faults.empty()) {
    throw InputError(std::move(faults));
  }
  return sentences;
}

}  // namespace ffddm
