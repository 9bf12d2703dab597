#include "src/readers/nltk/expressions.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <utility>
#include <vector>

#include "runtime/base/unicode.hpp"

namespace ffddm::nltk {
namespace {

/// With the structures around it, an expression must stay within FF-DDM's limit on brackets.
constexpr std::size_t kMaxHeight = 300;

/// From the tightest to the loosest.
enum class Level {
  prefix,
  application,
  equality,
  quantifier,
  merge,
  both,
  either,
  imply,
  iff,
  any
};

struct Operator {
  std::string_view sign;
  Form form;
  Level level;
};

constexpr std::array<Operator, 26> kOperators = {{
    {"\\", Form::lambda, Level::prefix},        {"-", Form::negation, Level::prefix},
    {"!", Form::negation, Level::prefix},       {"not", Form::negation, Level::prefix},
    {"=", Form::equality, Level::equality},     {"==", Form::equality, Level::equality},
    {"!=", Form::equality, Level::equality},    {"exists", Form::exists, Level::quantifier},
    {"exist", Form::exists, Level::quantifier}, {"some", Form::exists, Level::quantifier},
    {"all", Form::all, Level::quantifier},      {"forall", Form::all, Level::quantifier},
    {"iota", Form::iota, Level::quantifier},    {"+", Form::merge, Level::merge},
    {"&", Form::conjunction, Level::both},      {"^", Form::conjunction, Level::both},
    {"and", Form::conjunction, Level::both},    {"|", Form::disjunction, Level::either},
    {"or", Form::disjunction, Level::either},   {"->", Form::implication, Level::imply},
    {"=>", Form::implication, Level::imply},    {"implies", Form::implication, Level::imply},
    {"<->", Form::equivalence, Level::iff},     {"<=>", Form::equivalence, Level::iff},
    {"iff", Form::equivalence, Level::iff},     {"", Form::none, Level::any},
}};

/// What ends a name even without a space. The longer of two comes first.
constexpr std::array<std::string_view, 21> kSigns = {"<->", "<=>", "->", "=>", "==", "!=", "\\",
                                                     "-",   "!",   "=",  "&",  "^",  "|",  ".",
                                                     "(",   ")",   ",",  "+",  "[",  "]",  ":"};
constexpr std::size_t kDrtSigns = 4;

/// One letter, and then any digits.
bool is_variable_name(std::string_view name) {
  return !name.empty() && (name[0] | 0x20) >= 'a' && (name[0] | 0x20) <= 'z' &&
         name.find_first_not_of("0123456789", 1) == std::string_view::npos;
}

/// `<app(?f,?x)>` is an old spelling of `<?f(?x)>`, for variables of small letters only.
bool is_old_application(const std::vector<std::string_view>& tokens) {
  const auto is_variable = [](std::string_view token) {
    return token.size() > 1 && token[0] == '?' &&
           std::ranges::all_of(token.substr(1), [](char c) { return c >= 'a' && c <= 'z'; });
  };
  return tokens.size() == 7 && tokens[0] == "app" && tokens[1] == "(" && is_variable(tokens[2]) &&
         tokens[3] == "," && is_variable(tokens[4]) && tokens[5] == ")";
}

class ExpressionReader {
 public:
  ExpressionReader(std::string_view text, Dialect dialect, const Lines& lines, syntax::Tree& names)
      : is_drt_(dialect == Dialect::drt), lines_(lines), names_(names) {
    split(text);
  }

  Value read() {
    if (is_old_application(tokens_)) {
      tokens_ = {tokens_[2], tokens_[1], tokens_[4], tokens_[5], tokens_[6]};
    }
    Piece whole = expression(Level::any);
    if (!peek().empty()) {
      fail("an operator or '>'");
    }
    return std::move(whole.value);
  }

 private:
  struct Piece {
    Value value;
    std::size_t height = 0;
  };

  [[nodiscard]] std::size_t sign_length(std::string_view text) const {
    const auto* end = kSigns.end() - (is_drt_ ? 0 : kDrtSigns);
    const auto* sign =
        std::find_if(kSigns.begin(), end, [&](auto each) { return text.starts_with(each); });
    return sign == end ? 0 : sign->size();
  }

  /// The last token is empty.
  void split(std::string_view text) {
    for (std::size_t start = 0, end = 0; start < text.size(); start = end) {
      if (is_space(next_code_point(text, end))) {
        continue;
      }
      if (const std::size_t length = sign_length(text.substr(start)); length > 0) {
        end = start + length;
      } else {
        for (std::size_t next = end; end < text.size() && sign_length(text.substr(end)) == 0 &&
                                     !is_space(next_code_point(text, next));) {
          end = next;
        }
      }
      tokens_.push_back(text.substr(start, end - start));
    }
    tokens_.push_back(text.substr(text.size()));
  }

  [[nodiscard]] std::string_view peek(std::size_t ahead = 0) const {
    return tokens_[std::min(next_ + ahead, tokens_.size() - 1)];
  }
  [[nodiscard]] std::size_t offset() const { return peek().data() - lines_.text().data(); }

  [[nodiscard]] const Operator* next_operator() const {
    const auto* found = std::ranges::find(kOperators, peek(), &Operator::sign);
    return found == kOperators.end() || (found->form == Form::merge && !is_drt_) ? nullptr : found;
  }
  [[nodiscard]] bool is_at_name() const {
    return next_operator() == nullptr && sign_length(peek()) == 0 && !is_at_drs_keyword();
  }
  [[nodiscard]] bool is_at_drs_keyword() const {
    return is_drt_ && peek(1) == "(" && peek(2) == "[" && fold_case(peek()) == "drs";
  }

  bool accept(std::string_view sign) {
    const bool is_next = peek() == sign;
    next_ += is_next ? 1 : 0;
    return is_next;
  }
  void expect(std::string_view sign) {
    if (!accept(sign)) {
      fail(syntax::quote(sign));
    }
  }
  [[noreturn]] void fail(std::string_view wanted) const {
    throw Fault{offset(),
                fmt::format("expected {} in this logic expression, but {}", wanted,
                            peek().empty() ? "it ends here" : "found " + syntax::quote(peek()))};
  }
  void check_height(std::size_t height) const {
    if (height > kMaxHeight) {
      throw Fault{offset(), fmt::format("this expression is nested more than {} deep", kMaxHeight)};
    }
  }

  void add_part(Piece& whole, Piece part) const {
    whole.height = std::max(whole.height, part.height + 1);
    check_height(whole.height);
    whole.value.parts.push_back(std::move(part.value));
  }

  template <typename... Pieces>
  [[nodiscard]] Piece compound(Form form, Pieces... parts) const {
    Piece whole{{.kind = Kind::term, .at = lines_.at(offset()), .form = form}};
    (add_part(whole, std::move(parts)), ...);
    return whole;
  }

  /// Takes in the operators that bind more tightly than `level`.
  Piece expression(Level level) {
    check_height(++depth_);
    Piece left = operand();
    while (true) {
      const Operator* infix = next_operator();
      if (level >= Level::application && peek() == "(") {
        left = applied(std::move(left));
      } else if (infix != nullptr && infix->form > Form::negation && infix->level < level) {
        ++next_;
        left = compound(infix->form, std::move(left), expression(infix->level));
        if (infix->sign == "!=") {
          left = compound(Form::negation, std::move(left));
        }
      } else {
        --depth_;
        return left;
      }
    }
  }

  Piece operand() {
    if (is_at_drs_keyword()) {
      ++next_;
    }
    if (accept("(")) {
      Piece inner = is_drt_ && peek() == "[" ? box() : expression(Level::any);
      expect(")");
      return inner;
    }
    if (is_at_name()) {
      return predication();
    }
    const Operator* prefix = next_operator();
    if (prefix == nullptr || prefix->form > Form::negation) {
      fail("a name, '(', '\\', '-' or a quantifier");
    }
    ++next_;
    return prefix->form == Form::negation ? compound(prefix->form, expression(prefix->level))
                                          : binder(*prefix);
  }

  Piece name() {
    Piece piece{{Kind::string, lines_.at(offset()), names_.intern(peek())}};
    ++next_;
    return piece;
  }

  Piece predication() {
    Piece head = name();
    if (is_drt_ && accept(":")) {
      return compound(Form::proposition, std::move(head), expression(Level::quantifier));
    }
    return peek() == "(" ? applied(std::move(head)) : std::move(head);
  }

  Piece applied(Piece function) {
    expect("(");
    do {
      function = compound(Form::apply, std::move(function), expression(Level::any));
    } while (accept(","));
    expect(")");
    return function;
  }

  Piece bound_variable() {
    if (!is_variable_name(peek())) {
      fail("a variable (one letter, and then any digits)");
    }
    return name();
  }

  Piece binder(const Operator& sign) {
    std::vector<Piece> variables;
    do {
      variables.push_back(bound_variable());
    } while (is_at_name());
    accept(".");
    Piece body = expression(sign.level);
    for (; !variables.empty(); variables.pop_back()) {
      body = compound(sign.form, std::move(variables.back()), std::move(body));
    }
    return body;
  }

  /// The commas may be left out.
  Piece box() {
    Piece drs = compound(Form::drs);
    for (const bool of_referents : {true, false}) {
      Piece items = compound(Form::tuple);
      for (expect("["); !accept("]"); accept(",")) {
        add_part(items, of_referents ? bound_variable() : expression(Level::any));
      }
      add_part(drs, std::move(items));
      if (of_referents) {
        accept(",");
      }
    }
    return drs;
  }

  bool is_drt_;
  const Lines& lines_;
  syntax::Tree& names_;
  std::vector<std::string_view> tokens_;
  std::size_t next_ = 0;
  std::size_t depth_ = 0;
};

class NameResolver {
 public:
  explicit NameResolver(syntax::Tree& names) : names_(names) {}

  void resolve(Value& value) {
    if (value.kind == Kind::string) {
      return resolve_name(value);
    }
    const std::size_t outer = bound_.size();
    if (logic::is_binder(value.form)) {
      bound_.push_back(value.parts[0].name);
    } else {
      bind_referents(value.form == Form::implication ? value.parts[0] : value);
    }
    for (Value& part : value.parts) {
      resolve(part);
    }
    bound_.resize(outer);
  }

 private:
  /// Those of a box, or of boxes joined by `+`.
  void bind_referents(const Value& value) {
    if (value.form == Form::drs) {
      for (const Value& referent : value.parts[0].parts) {
        bound_.push_back(referent.name);
      }
    } else if (value.form == Form::merge) {
      bind_referents(value.parts[0]);
      bind_referents(value.parts[1]);
    }
  }

  void resolve_name(Value& value) {
    const std::string_view text = names_.text(value.name);
    if (text.size() > 1 && text.starts_with('?')) {
      value = {Kind::variable, value.at, names_.intern(text.substr(1))};
    } else if (text.starts_with('@') ||
               (is_variable_name(text) && std::ranges::find(bound_, value.name) == bound_.end())) {
      const Value identity{Kind::variable, value.at, names_.intern(fmt::format("_{}.id", text))};
      value = {
          .kind = Kind::term, .at = value.at, .form = Form::variable, .parts = {value, identity}};
    }
  }

  syntax::Tree& names_;
  std::vector<NameId> bound_;
};

}  // namespace

bool has_box(std::string_view line) {
  bool is_inside = false;
  char last = ' ';
  for (const char byte : line) {
    if (is_inside && last == '(' && byte == '[') {
      return true;
    }
    is_inside = is_inside
                    ? byte != '>' || last == '-'
                    : byte == '<' && std::string_view("=([{,+").find(last) != std::string::npos;
    last = byte == ' ' || byte == '\t' ? last : byte;
  }
  return false;
}

Value resolve_names(Value expression, syntax::Tree& names) {
  NameResolver(names).resolve(expression);
  if (expression.kind == Kind::term) {
    return expression;
  }
  return {.kind = Kind::term, .at = expression.at, .form = Form::name, .parts = {expression}};
}

Value read_expression(std::string_view text, Dialect dialect, const Lines& lines,
                      syntax::Tree& names) {
  Value expression = resolve_names(ExpressionReader(text, dialect, lines, names).read(), names);
  expression.at = lines.at(text.data() - lines.text().data() - 1);
  return expression;
}

}  // namespace ffddm::nltk
