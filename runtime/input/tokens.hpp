// Puts an analyser's tokens in order.
#pragma once

#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "ffddm/input.hpp"

namespace ffddm {

/// Numbers the points from 0 without gaps, sorts the tokens by them, and keeps only those that lie
/// on a path from the first point to the last. Tokens with one form over one stretch become one, as
/// do equal analyses. Throws std::invalid_argument as Parser::parse_analysed does.
std::vector<Token> normalize(std::vector<Token> tokens);

/// A row of tokens, for parts that lie in the text in this order. Each knows its characters.
std::vector<Token> tokens_in(std::string_view text, std::span<const std::string_view> parts);

// These take tokens as `normalize` leaves them.

/// For each point but the last, the form of the shortest token that starts there.
std::vector<std::string> forms_by_point(const std::vector<Token>& tokens);
/// The forms along the path of the shortest tokens, with spaces between them.
std::string sentence_of(const std::vector<Token>& tokens);
/// Those that do not know their characters get them, as if a space lay at each point.
std::vector<Token> with_characters(std::vector<Token> tokens);

}  // namespace ffddm
