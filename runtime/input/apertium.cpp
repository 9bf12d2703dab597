// Apertium's stream, as lt-proc writes it (wiki.apertium.org/wiki/Apertium_stream_format).
//
//   ^saw/saw<n><sg>/see<vblex><past>$        saw, (n sg)   and   see, (vblex past)
//   ^took out/take<vblex><past># out$        take out, (vblex past)
//   ^can't/can<vaux><pres>+not<adv>$         can, (vaux pres +not adv)
//   ^blork/*blork$                           no analysis
#include <utility>

#include "runtime/base/unicode.hpp"
#include "runtime/input/formats.hpp"

namespace ffddm {
namespace {

class StreamLine {
 public:
  StreamLine(std::string_view line, bool& is_in_blank) : line_(line), is_in_blank_(is_in_blank) {}

  std::vector<Token> read() && {
    while (at_ < line_.size()) {
      if (is_in_blank_) {
        skip_blank();
      } else if (accept('^')) {
        read_unit();
      } else if (accept('[')) {
        is_in_blank_ = true;
      } else if (line_[at_] == '$') {
        throw BadLine(at_, "this '$' closes no '^'");
      } else {
        read_between_units();
      }
    }
    return std::move(tokens_);
  }

 private:
  bool accept(char sign) {
    const bool is_next = at_ < line_.size() && line_[at_] == sign;
    at_ += is_next ? 1 : 0;
    return is_next;
  }

  /// Up to one of the signs or the end of the line, without the backslashes that escape.
  std::string read_until(std::string_view signs) {
    std::string text;
    for (; at_ < line_.size() && signs.find(line_[at_]) == std::string_view::npos; ++at_) {
      if (line_[at_] == '\\' && ++at_ == line_.size()) {
        throw BadLine(at_ - 1, "this backslash escapes nothing");
      }
      text += line_[at_];
    }
    return text;
  }

  /// A blank that is bound to a word has two brackets at each end.
  void skip_blank() {
    read_until("]");
    is_in_blank_ = !accept(']');
    accept(']');
  }

  /// The analyser passes on what its alphabet lacks, such as `$`, and that may matter.
  void read_between_units() {
    const std::string text = read_until("^[$ \t");
    if (!trim(text).empty()) {
      tokens_.push_back({text});
    }
    while (accept(' ') || accept('\t')) {
    }
  }

  void read_unit() {
    const std::size_t opening = at_ - 1;
    const std::size_t first = at_;
    Token token{read_until("/$^")};
    if (!line_.substr(at_).starts_with('/')) {
      // A tagger has left the one analysis, without the form.
      at_ = first;
      const bool is_unknown = accept('*');
      token.analyses.push_back(read_analysis());
      token.form = token.analyses.front().lemma;
      token.analyses.resize(is_unknown ? 0 : 1);
    }
    while (accept('/')) {
      const bool is_unknown = line_.substr(at_).starts_with('*');
      Analysis analysis = read_analysis();
      if (!is_unknown || !analysis.tags.empty()) {
        token.analyses.push_back(std::move(analysis));
      }
    }
    if (!accept('$')) {
      throw BadLine(opening, "this '^' is never closed by a '$'");
    }
    if (trim(token.form).empty()) {
      throw BadLine(opening, "this token has no form");
    }
    tokens_.push_back(std::move(token));
  }

  Analysis read_analysis() {
    const std::size_t first = at_;
    Analysis analysis{read_until("</$^")};
    while (at_ < line_.size() &&
           std::string_view("/$^").find(line_[at_]) == std::string_view::npos) {
      const std::size_t opening = at_;
      if (accept('<')) {
        analysis.tags.push_back(read_until("<>/$^"));
        if (!accept('>')) {
          throw BadLine(opening, "this '<' is never closed");
        }
      } else if (accept('#')) {
        analysis.lemma += read_until("<+/$^");
      } else if (line_[at_] == '+') {
        analysis.tags.push_back(read_until("<#/$^"));
      } else {
        throw BadLine(at_, "expected a tag, '+', '#', '/' or '$'");
      }
    }
    if (at_ == first && at_ < line_.size()) {
      throw BadLine(at_, "an analysis is missing here");
    }
    return analysis;
  }

  std::string_view line_;
  bool& is_in_blank_;
  std::size_t at_ = 0;
  std::vector<Token> tokens_;
};

}  // namespace

std::vector<Token> read_apertium_line(std::string_view line, bool& is_in_blank) {
  return StreamLine(line, is_in_blank).read();
}

}  // namespace ffddm
