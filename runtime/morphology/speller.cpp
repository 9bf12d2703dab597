#include "runtime/morphology/speller.hpp"

#include <algorithm>
#include <utility>

namespace ffddm {
namespace {

/// Appends the text with one affix in the place of another, if it has that.
void replace_affix(std::string_view text, const Affix& old, const Affix& fresh,
                   std::vector<std::string>& out) {
  ClassLetters letters;
  if (const std::optional<std::string> rest = old.strip(text, letters)) {
    fresh.attach(*rest, letters, out);
  }
}

/// The same at both ends, where the two old affixes must not overlap.
void replace_affixes(std::string_view rest, const ClassLetters& suffix_letters,
                     const Affix& fresh_suffix, const Affix& old_prefix, const Affix& fresh_prefix,
                     std::vector<std::string>& out) {
  if (old_prefix.letters() + fresh_prefix.letters() == 0) {
    fresh_suffix.attach(rest, suffix_letters, out);
    return;
  }
  std::vector<std::string> fronts;
  replace_affix(rest, old_prefix, fresh_prefix, fronts);
  for (const std::string& front : fronts) {
    fresh_suffix.attach(front, suffix_letters, out);
  }
}

template <typename Item>
void sort_without_repeats(std::vector<Item>& items) {
  std::ranges::sort(items);
  items.erase(std::unique(items.begin(), items.end()), items.end());
}

}  // namespace

bool is_plain(const Program& program, const LexicalRule& rule) {
  const auto changes_nothing = [&](Range range) {
    const auto pairs = program.respellings[range];
    return pairs.size() == 1 && program.name(pairs[0].from).empty() &&
           program.name(pairs[0].to).empty();
  };
  return rule.irregulars.count == 0 && changes_nothing(rule.prefixes) &&
         changes_nothing(rule.suffixes);
}

Speller::Speller(const Program& program, Fold fold) : first_rule_(program.first_lexical_rule()) {
  const auto read_pairs = [&](Range range, Affix::End end) {
    std::vector<Pair> pairs;
    for (const auto [from, to] : program.respellings[range]) {
      pairs.push_back({Affix(program, from, end, fold), Affix(program, to, end, fold)});
    }
    return pairs;
  };
  const auto text_of = [&](SymbolId word) {
    return fold != nullptr ? fold(program.name(word)) : std::string(program.name(word));
  };
  for (const LexicalRule& rule : program.lexical_rules) {
    const auto id = static_cast<RuleId>(first_rule_ + rules_.size());
    rules_.push_back({id, read_pairs(rule.prefixes, Affix::End::front),
                      read_pairs(rule.suffixes, Affix::End::back), rule.every_pair != 0,
                      is_plain(program, rule)});
    Pairs& added = rules_.back();
    const auto are_alike = [&](const std::vector<Pair>& pairs) {
      return std::ranges::all_of(pairs, [&](const Pair& pair) {
        return !pair.from.has_mark() && !pair.to.has_mark() &&
               (added.every_pair || pair.from.letters() == pairs.front().from.letters());
      });
    };
    for (const Pair& suffix : added.suffixes) {
      added.last_bytes += suffix.to.outer_bytes().empty() ? '\0' : suffix.to.outer_bytes().back();
    }
    added.has_no_rivals = are_alike(added.prefixes) && are_alike(added.suffixes);
    for (const auto [stem, form] : program.respellings[rule.irregulars]) {
      by_stem_.push_back({text_of(stem), id, text_of(form)});
      by_form_.push_back({text_of(form), id, text_of(stem)});
    }
  }
  sort_without_repeats(by_stem_);
  sort_without_repeats(by_form_);
}

std::span<const Speller::Irregular> Speller::find(const std::vector<Irregular>& rows,
                                                  std::string_view known) {
  const auto key = [](const Irregular& row) { return std::string_view(row.known); };
  const auto first = std::ranges::lower_bound(rows, known, {}, key);
  return {first, std::ranges::upper_bound(first, rows.end(), known, {}, key)};
}

std::vector<const Speller::Pair*> Speller::fitting(const std::vector<Pair>& pairs, bool every_pair,
                                                   std::string_view stem) {
  std::vector<const Pair*> found;
  std::size_t longest = 0;
  for (const Pair& pair : pairs) {
    if (ClassLetters letters; pair.from.may_be_on(stem) && pair.from.strip(stem, letters)) {
      found.push_back(&pair);
      longest = std::max(longest, pair.from.letters());
    }
  }
  std::erase_if(found,
                [&](const Pair* pair) { return !every_pair && pair->from.letters() < longest; });
  return found;
}

std::vector<std::string> Speller::spell(RuleId rule, std::string_view stem) const {
  std::vector<std::string> forms;
  for (const Irregular& irregular : find(by_stem_, stem)) {
    if (irregular.rule == rule) {
      forms.push_back(irregular.other);
    }
  }
  if (!forms.empty()) {
    return forms;
  }
  const Pairs& pairs = rules_[raw(rule) - first_rule_];
  const std::vector<const Pair*> prefixes = fitting(pairs.prefixes, pairs.every_pair, stem);
  for (const Pair* suffix : fitting(pairs.suffixes, pairs.every_pair, stem)) {
    ClassLetters letters;
    const std::string rest = suffix->from.strip(stem, letters).value_or("");
    for (const Pair* prefix : prefixes) {
      replace_affixes(rest, letters, suffix->to, prefix->from, prefix->to, forms);
    }
  }
  std::erase_if(forms, [](const std::string& form) {
    return form.empty() || form.front() == ' ' || form.back() == ' ';
  });
  sort_without_repeats(forms);
  return forms;
}

std::vector<Speller::Source> Speller::sources_of(std::string_view form, Fit fit) const {
  std::vector<Source> sources;
  for (const Irregular& irregular : find(by_form_, form)) {
    sources.push_back({irregular.rule, irregular.other});
  }
  std::vector<std::string> stems;
  for (const Pairs& pairs : rules_) {
    stems.clear();
    for (std::size_t i = 0; !pairs.is_plain && i < pairs.suffixes.size(); ++i) {
      const Pair& suffix = pairs.suffixes[i];
      if ((pairs.last_bytes[i] != '\0' && !form.ends_with(pairs.last_bytes[i])) ||
          !suffix.to.may_be_on(form)) {
        continue;
      }
      ClassLetters letters;
      const std::optional<std::string> rest = suffix.to.strip(form, letters);
      for (const Pair& prefix : rest ? pairs.prefixes : std::span<const Pair>()) {
        replace_affixes(rest.value_or(""), letters, suffix.from, prefix.to, prefix.from, stems);
      }
    }
    for (std::string& stem : stems) {
      const bool is_sure =
          fit == Fit::loose || (pairs.has_no_rivals && find(by_stem_, stem).empty());
      if (!stem.empty() && (is_sure || std::ranges::count(spell(pairs.rule, stem), form) > 0)) {
        sources.push_back({pairs.rule, std::move(stem)});
      }
    }
  }
  sort_without_repeats(sources);
  return sources;
}

std::vector<std::string> Speller::without_prefix(std::string_view beginning) const {
  std::vector<std::string> earlier;
  for (const Pairs& pairs : rules_) {
    for (const Pair& prefix : pairs.prefixes) {
      if (prefix.from.letters() + prefix.to.letters() > 0) {
        replace_affix(beginning, prefix.to, prefix.from, earlier);
      }
    }
  }
  return earlier;
}

bool Speller::begins_irregular(std::string_view beginning) const {
  const auto next = std::ranges::lower_bound(
      by_form_, beginning, {}, [](const Irregular& row) { return std::string_view(row.known); });
  return next != by_form_.end() && next->known.starts_with(beginning);
}

}  // namespace ffddm
