#include "src/readers/ffddm/drafts.hpp"

#include "src/readers/ffddm/form_scanner.hpp"

namespace ffddm::syntax {
namespace {

class DraftReader {
 public:
  DraftReader(std::span<const DraftToken> tokens, Tree& tree) : tokens_(tokens), tree_(tree) {}

  void read() {
    const std::size_t keyword = type() == Lexer::OPEN ? type(1) : 0;
    if (keyword < Lexer::DEFTYPE || keyword > Lexer::DEFSTART) {
      tree_.open(Kind::start, here());
    } else {
      next_ = 2;
      open_form(keyword);
    }
    while (next_ < tokens_.size()) {
      conditions();
      next_ += next_ < tokens_.size() ? 1 : 0;
    }
    close(tokens_.front().extent.begin);
  }

 private:
  /// 0 past the end.
  [[nodiscard]] std::size_t type(std::size_t ahead = 0) const {
    return next_ + ahead < tokens_.size() ? tokens_[next_ + ahead].type : 0;
  }
  [[nodiscard]] Location here() const {
    return type() != 0 ? tokens_[next_].extent.begin : tokens_.back().extent.end;
  }
  [[nodiscard]] bool is_at_word() const { return is_name(type()) || type() == Lexer::STRING; }
  static bool is_sign(std::size_t type) {
    return type >= Lexer::EQUALS && type <= Lexer::SATISFIES;
  }
  [[nodiscard]] bool is_at_value() const {
    return type() == Lexer::OPEN ? type(1) == Lexer::LIST
                                 : is_at_word() || type() == Lexer::LOCAL || is_opener(type());
  }
  static bool is_opener(std::size_t type) { return type != 0 && closer_of(type) != 0; }

  bool skip(std::size_t wanted) {
    const bool is_there = type() == wanted;
    next_ += is_there ? 1 : 0;
    return is_there;
  }

  /// The next token is the node's name, if it can be one.
  void open(Kind kind) {
    const bool is_named = type() != 0 && tokens_[next_].name != kNo<NameId>;
    tree_.open(kind, here(), is_named ? tokens_[next_].name : kNo<NameId>);
    next_ += is_named ? 1 : 0;
  }
  void close(Location begin) { tree_.close({begin, tokens_[next_ - 1].extent.end}); }
  void leaf(Kind kind) {
    const Location begin = here();
    open(kind);
    close(begin);
  }
  void leaves(Kind kind) {
    while (is_at_word()) {
      leaf(kind);
    }
  }
  /// One name, or several in parentheses.
  void group(Kind kind) {
    if (skip(Lexer::OPEN)) {
      leaves(kind);
      skip(Lexer::CLOSE);
    } else if (is_at_word()) {
      leaf(kind);
    }
  }

  void open_form(std::size_t keyword) {
    switch (keyword) {
      case Lexer::DEFTYPE:
        open(Kind::type);
        if (skip(Lexer::COLON) && skip(Lexer::ISA)) {
          group(Kind::supertype);
        }
        return leaves(Kind::feature);
      case Lexer::DEFIRREGULAR:
        next_ += is_at_word() ? 1 : 0;
        open(Kind::irregular);
        return leaves(Kind::text);
      case Lexer::DEFLETTERS:
      case Lexer::DEFSETTING:
        open(keyword == Lexer::DEFLETTERS ? Kind::letters : Kind::setting);
        return leaves(Kind::text);
      case Lexer::DEFSTART:
        tree_.open(Kind::start, tokens_.front().extent.begin);
        break;
      case Lexer::DEFWORD:
        open_entry();
        break;
      default:
        open(keyword == Lexer::DEFRULE      ? Kind::rule
             : keyword == Lexer::DEFLEXRULE ? Kind::lexical_rule
             : keyword == Lexer::DEFTOKEN   ? Kind::token
             : keyword == Lexer::DEFDDMACRO ? Kind::macro
                                            : Kind::constraint);
    }
    header();
    while (skip(Lexer::COLON)) {
      option();
    }
  }

  /// The first word of a list stands for them all.
  void open_entry() {
    const bool is_list = skip(Lexer::OPEN);
    open(Kind::word);
    while (is_list && is_at_word()) {
      ++next_;
    }
    skip(Lexer::CLOSE);
  }

  void header() {
    if (type() == Lexer::OPEN && !is_opener(type(1))) {
      ++next_;
      while (is_at_word()) {
        if (!skip(Lexer::ARROW)) {
          leaf(type() == Lexer::STRING ? Kind::terminal : Kind::variable);
        }
      }
      skip(Lexer::CLOSE);
    }
  }

  void option() {
    if (skip(Lexer::HEAD)) {
      return group(Kind::head);
    }
    const std::size_t keyword = type();
    open(Kind::option);
    if ((keyword == Lexer::PREFIX || keyword == Lexer::SUFFIX) && skip(Lexer::OPEN)) {
      while (type() == Lexer::OPEN && type(1) == Lexer::STRING) {
        group(Kind::text);
      }
      skip(Lexer::CLOSE);
    } else if (keyword == Lexer::WITHOUT || keyword == Lexer::RELATION ||
               keyword == Lexer::WEIGHT) {
      group(keyword == Lexer::WITHOUT ? Kind::feature : Kind::text);
    }
    tree_.close();
  }

  void conditions() {
    while (depth_ < kMaxDepth && (type() == Lexer::OPEN || is_at_value())) {
      ++depth_;
      is_at_value() ? equation() : condition();
      --depth_;
    }
  }

  void condition() {
    const Location begin = here();
    ++next_;
    if (is_name(type()) && !is_sign(type(1)) && type() != Lexer::OR && type() != Lexer::AND) {
      open(Kind::call);
      values();
    } else if (type() == Lexer::OR || type() == Lexer::AND) {
      tree_.open(type() == Lexer::OR ? Kind::any_of : Kind::all_of, begin);
      ++next_;
      conditions();
    } else {
      tree_.open(Kind::all_of, begin);
      while (is_at_value()) {
        equation();
      }
    }
    skip(Lexer::CLOSE);
    close(begin);
  }

  /// The type of the token after the next value, or 0.
  [[nodiscard]] std::size_t type_after_value() const {
    std::size_t ahead = 0;
    std::ptrdiff_t open = 0;
    do {
      open += is_opener(type(ahead)) ? 1 : is_closer(type(ahead)) ? -1 : 0;
    } while (type(++ahead) != 0 && open > 0 && !is_sign(type(ahead)));
    return type(ahead);
  }

  void equation() {
    const Location begin = here();
    const std::size_t sign = type_after_value();
    tree_.open(sign == Lexer::DIFFERS      ? Kind::difference
               : sign == Lexer::SATISFIES  ? Kind::test
               : sign == Lexer::OVERRIDDEN ? Kind::overriding
                                           : Kind::equation,
               begin);
    value();
    const bool has_sign = is_sign(type());
    next_ += has_sign ? 1 : 0;
    has_sign&& is_at_value() ? value() : tree_.leaf(Kind::anything, here());
    close(begin);
  }

  void values() {
    while (is_at_value()) {
      value();
    }
  }

  /// Takes at least one token.
  void value() {
    const Location begin = here();
    const std::size_t first = type();
    if (first == Lexer::ANYTHING || depth_ >= kMaxDepth) {
      tree_.open(Kind::anything, begin);
      ++next_;
    } else if (!is_opener(first)) {
      open(first == Lexer::LOCAL ? Kind::local_path : Kind::atom);
    } else {
      ++next_;
      ++depth_;
      open_bracket(first, begin);
      --depth_;
      skip(closer_of(first));
    }
    close(begin);
  }

  void open_bracket(std::size_t bracket, Location begin) {
    if (bracket == Lexer::OPEN_PATH) {
      open(type() == Lexer::LOCAL ? Kind::local_path : Kind::path);
      leaves(Kind::feature);
    } else if (bracket == Lexer::OPEN_STRUCTURE) {
      is_name(type()) && type(1) != Lexer::COLON ? open(Kind::structure)
                                                 : tree_.open(Kind::structure, begin);
      while (is_name(type())) {
        open(Kind::pair);
        const bool has_value = skip(Lexer::COLON) && is_at_value() && type(1) != Lexer::COLON;
        has_value ? value() : tree_.leaf(Kind::anything, here());
        tree_.close();
      }
    } else {
      tree_.open(bracket == Lexer::OPEN && skip(Lexer::LIST) ? Kind::list : Kind::choice, begin);
      values();
      if (skip(Lexer::BAR) && is_at_value()) {
        tree_.open(Kind::tail, here());
        value();
        tree_.close();
      }
    }
  }

  std::span<const DraftToken> tokens_;
  Tree& tree_;
  std::size_t next_ = 0;
  std::size_t depth_ = 0;
};

}  // namespace

void read_draft(std::span<const DraftToken> tokens, Tree& tree) {
  if (!tokens.empty()) {
    DraftReader(tokens, tree).read();
  }
}

}  // namespace ffddm::syntax
