#include "runtime/input/tokens.hpp"

#include <algorithm>
#include <map>
#include <set>
#include <stdexcept>
#include <tuple>
#include <utility>

#include "runtime/base/strings.hpp"
#include "runtime/base/unicode.hpp"
#include "runtime/input/ample.hpp"
#include "runtime/input/formats.hpp"

namespace ffddm {
namespace {

void make_well_formed(std::string& text) {
  if (!is_ascii(text)) {
    text = compose(replace_invalid_utf8(text));
  }
}

void make_well_formed(Token& token, std::size_t last_end) {
  make_well_formed(token.form);
  token.record = replace_invalid_utf8(token.record);
  token.form = normalize_spaces(token.form);
  for (Analysis& analysis : token.analyses) {
    make_well_formed(analysis.lemma);
    std::ranges::for_each(analysis.tags, [](std::string& tag) { make_well_formed(tag); });
  }
  if (token.start == 0 && token.end == 0) {
    token.start = last_end;
    token.end = last_end + 1;
  }
  if (!token.record.empty()) {
    try {
      read_ample_word(token.record);
    } catch (const BadLine& fault) {
      throw std::invalid_argument("the record of \"" + token.form + "\" is wrong: " + fault.what());
    }
  }
  if (token.form.empty()) {
    throw std::invalid_argument("a token is blank");
  }
  if (token.end <= token.start) {
    throw std::invalid_argument("the token \"" + token.form + "\" does not end after it starts");
  }
}

/// In order of start, and then of end.
std::vector<Token> merged(std::vector<Token> tokens) {
  std::ranges::stable_sort(tokens, {},
                           [](const Token& token) { return std::pair(token.start, token.end); });
  std::vector<Token> distinct;
  std::map<std::tuple<std::size_t, std::size_t, std::string>, std::size_t> places;
  std::set<std::tuple<std::size_t, std::string, std::vector<std::string>>> analyses;
  for (Token& token : tokens) {
    const auto [place, is_new] =
        places.try_emplace({token.start, token.end, token.form}, distinct.size());
    if (is_new) {
      distinct.push_back({std::move(token.form),
                          {},
                          token.start,
                          token.end,
                          token.from,
                          token.to,
                          {},
                          std::move(token.record)});
    }
    token.probabilities.resize(token.analyses.size(), 1);
    for (std::size_t i = 0; i < token.analyses.size(); ++i) {
      if (Analysis& analysis = token.analyses[i];
          analyses.emplace(place->second, analysis.lemma, analysis.tags).second) {
        distinct[place->second].analyses.push_back(std::move(analysis));
        distinct[place->second].probabilities.push_back(token.probabilities[i]);
      }
    }
  }
  return distinct;
}

}  // namespace

std::vector<Token> normalize(std::vector<Token> tokens) {
  if (tokens.empty()) {
    return tokens;
  }
  std::size_t last_end = 0;
  for (Token& token : tokens) {
    make_well_formed(token, last_end);
    last_end = token.end;
  }
  tokens = merged(std::move(tokens));
  std::set<std::size_t> reached{tokens.front().start};
  std::set<std::size_t> leads_on{std::ranges::max(tokens, {}, &Token::end).end};
  for (const Token& token : tokens) {
    if (reached.contains(token.start)) {
      reached.insert(token.end);
    }
  }
  if (!reached.contains(*leads_on.begin())) {
    throw std::invalid_argument("no token goes on from point " + std::to_string(*reached.rbegin()));
  }
  for (auto token = tokens.rbegin(); token != tokens.rend(); ++token) {
    if (reached.contains(token->start) && leads_on.contains(token->end)) {
      leads_on.insert(token->start);
    }
  }
  std::erase_if(tokens, [&](const Token& token) {
    return !leads_on.contains(token.start) || !leads_on.contains(token.end);
  });
  const std::vector<std::size_t> points(leads_on.begin(), leads_on.end());
  for (Token& token : tokens) {
    for (std::size_t* point : {&token.start, &token.end}) {
      *point = static_cast<std::size_t>(std::ranges::lower_bound(points, *point) - points.begin());
    }
  }
  return tokens;
}

std::vector<Token> tokens_in(std::string_view text, std::span<const std::string_view> parts) {
  std::vector<Token> tokens;
  const char* done = text.data();
  for (const std::string_view part : parts) {
    const std::size_t from =
        (tokens.empty() ? 0 : tokens.back().to) + count_code_points({done, part.data()});
    tokens.push_back({std::string(part),
                      {},
                      tokens.size(),
                      tokens.size() + 1,
                      from,
                      from + count_code_points(part)});
    done = part.data() + part.size();
  }
  return tokens;
}

std::vector<Token> with_characters(std::vector<Token> tokens) {
  std::vector<std::size_t> offsets{0};
  for (const std::string& form : forms_by_point(tokens)) {
    offsets.push_back(offsets.back() + count_code_points(form) + 1);
  }
  for (Token& token : tokens) {
    if (token.from == 0 && token.to == 0) {
      token.from = offsets[token.start];
      token.to = offsets[token.end] - 1;
    }
  }
  return tokens;
}

std::vector<std::string> forms_by_point(const std::vector<Token>& tokens) {
  std::vector<std::string> forms;
  for (const Token& token : tokens) {
    if (token.start == forms.size()) {
      forms.push_back(token.form);
    }
  }
  return forms;
}

std::string sentence_of(const std::vector<Token>& tokens) {
  std::string sentence;
  std::size_t point = 0;
  for (const Token& token : tokens) {
    if (token.start == point) {
      sentence.append(point == 0 ? "" : " ").append(token.form);
      point = token.end;
    }
  }
  return sentence;
}

}  // namespace ffddm
