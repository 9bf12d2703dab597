// Parses a sentence, unpacks as many trees as were asked for, and writes its result and messages.
// Each thread has its own reporter.
#pragma once

#include <cstddef>
#include <memory>
#include <string_view>

#include "tools/cli/ffddm-parse/command.hpp"
#include "tools/cli/ffddm-parse/ordered_output.hpp"
#include "tools/cli/ffddm-parse/sentences.hpp"
#include "tools/cli/ffddm-parse/view.hpp"
#include "tools/cli/program/remarks.hpp"

namespace ffddm {

class Reporter {
 public:
  Reporter(const ParseCommand& command, const Grammar& grammar, const Constraints& constraints,
           const Sentences& sentences, const Console& console, OrderedOutput& output);

  void report(const Sentence& sentence, Transcript& transcript);

 private:
  /// The command's, with a watch for signals and for a sentence that keeps others waiting.
  ParserOptions parser_options();
  [[nodiscard]] bool is_interrupted() const;
  [[nodiscard]] std::size_t trees_wanted(const Parse& parse) const;
  [[nodiscard]] bool has_room(const Parse& parse, std::size_t trees) const;
  [[nodiscard]] TreeOptions tree_options() const;
  Parse parse_sentence(const Sentence& sentence, Unpacked& unpacked, Transcript& transcript);
  void unpack(const Parse& parse, Unpacked& unpacked, Transcript& transcript);
  void unpack_trees(const Parse& parse, Unpacked& unpacked, Transcript& transcript);
  /// The command's limits, with the time that the sentence has left.
  [[nodiscard]] Limits limits() const;
  void check_time(std::string_view work) const;
  void remark(const Sentence& sentence, const Parse& parse, const Unpacked& unpacked,
              Transcript& transcript) const;
  void tell(const Sentence& sentence, std::string_view message, Transcript& transcript) const;

  const ParseCommand& command_;
  Grammar grammar_;
  const Constraints& constraints_;
  const Sentences& sentences_;
  const Console& console_;
  OrderedOutput& output_;
  Parser parser_;
  std::unique_ptr<View> view_;
  double start_seconds_ = 0;
  /// What the sentence at hand may take beyond `--timeout`.
  double extra_seconds_ = 0;
  /// While a sentence is parsed: the answers before it, and how often the parser has looked up.
  Transcript* waiting_ = nullptr;
  std::size_t checkpoints_ = 0;
  /// An empty line stands between two lists of words.
  bool has_answered_ = false;
};

}  // namespace ffddm
