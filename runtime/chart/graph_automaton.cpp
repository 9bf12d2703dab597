#include "runtime/chart/graph_automaton.hpp"

#include <algorithm>

#include "runtime/lcgr/index/presolved.hpp"

namespace ffddm {
namespace {

using graphs::kClash;
using graphs::Screen;
using ScreenSide = graphs::Screener::Side;

constexpr std::uint32_t kClosedScreen = 0;
/// A pending daughter is unified for good at this use of its remainder.
constexpr std::uint32_t kUsesToSettle = 3;
constexpr std::uint32_t kBitsBeforeRenewal = 16;

}  // namespace

GraphAutomaton::GraphAutomaton(const Grammar::Data& grammar, graphs::Stepper& stepper,
                               graphs::Screener& screener, LexicalSteps& lexical_steps,
                               bool quick_check)
    : BaseAutomaton(grammar),
      backbone_(grammar.index.backbone),
      stepper_(stepper),
      values_(stepper.values()),
      screener_(screener),
      lexical_steps_(lexical_steps),
      quick_check_(quick_check),
      rules_(grammar.program.rules.size(), kNotYet),
      stamps_{Screen::kBits} {
  screens_.push_back(Screen::closed());
  for (std::uint32_t id = 0; id < grammar.program.first_lexical_rule(); ++id) {
    if (const TermId remainder = rule(RuleId{id}); remainder != kNo<TermId>) {
      phrase_rules_.emplace_back(RuleId{id}, contents_[raw(remainder)].screen);
    }
  }
}

std::uint32_t GraphAutomaton::add_screen(const Cell* node, ScreenSide side) {
  screens_.push_back(screener_.screen(node, side, values_));
  stamps_.push_back(static_cast<std::uint16_t>(screener_.bits()));
  return static_cast<std::uint32_t>(stamps_.size() - 1);
}

const Screen& GraphAutomaton::latest(std::uint32_t screen, const Cell* node, ScreenSide side) {
  if (stamps_[screen] < screener_.bits()) {
    screens_[screen] = screener_.screen(node, side, values_);
    stamps_[screen] = static_cast<std::uint16_t>(screener_.bits());
  }
  return screens_[screen];
}

const Screen& GraphAutomaton::latest_of(TermId category) {
  return latest(contents_[raw(category)].screen, root_of(category), ScreenSide::category);
}

TermId GraphAutomaton::add_category(graphs::Value value, bool is_barred) {
  if (value == kClash) {
    return kNo<TermId>;
  }
  const auto [known, is_new] = terms_by_value_.try_emplace(
      pair_key(value, term_label(kNo<DotId>, is_barred)), TermId{size()});
  if (is_new) {
    work_done().cells += values_[value].size();
    contents_.push_back({value, add_screen(values_[value].data(), ScreenSide::category)});
    add_record({kNo<DotId>, kNo<RuleId>, is_barred});
  }
  return known->second;
}

TermId GraphAutomaton::add_remainder(graphs::Value value, const TermRecord& record) {
  if (value == kClash) {
    return kNo<TermId>;
  }
  const auto [known, is_new] = terms_by_value_.try_emplace(
      pair_key(value, term_label(record.dot, record.is_barred)), TermId{size()});
  if (is_new) {
    const Cell* const tuple = values_[value].data();
    contents_.push_back({value, add_screen(values_.argument(tuple, 1), ScreenSide::daughter)});
    add_screen(values_.argument(tuple, 2), ScreenSide::daughter);
    add_record(record);
  }
  return known->second;
}

TermId GraphAutomaton::entry(EntryId entry) {
  return add_category(stepper_.entry(entry), bars(entry));
}

TermId GraphAutomaton::entry(const AddedEntry& entry) {
  return add_category(stepper_.entry(entry), bars(entry));
}

TermId GraphAutomaton::as_phrase(TermId word) {
  return add_category(stepper_.as_phrase(value(word)), is_barred(word));
}

TermId GraphAutomaton::rule(RuleId rule) {
  TermId& known = rules_[raw(rule)];
  if (known == kNotYet) {
    known = add_remainder(stepper_.rule(rule), {backbone_.first_dots[rule], rule, bars(rule)});
  }
  return known;
}

TermId GraphAutomaton::apply_lexical(RuleId lexical_rule, TermId word) {
  const TermId remainder = rule(lexical_rule);
  if (remainder == kNo<TermId> || screen_of(remainder).clashes(screen_of(word))) {
    return kNo<TermId>;
  }
  const auto key = pair_key(raw(lexical_rule), value(word));
  if (const auto known = lexical_steps_.find(key); known != lexical_steps_.end()) {
    return add_category(known->second, is_barred(remainder));
  }
  ++work_done().unifications;
  graphs::Value result = kClash;
  if (Use use(stepper_, value(remainder)); use.join(1, value(word))) {
    result = use.word();
  } else {
    learn_from(remainder, word);
  }
  return add_category(lexical_steps_[key] = result, is_barred(remainder));
}

TermId GraphAutomaton::apply(TermId remainder, TermId category) {
  if (contents_[raw(remainder)].pending != kNo<TermId> &&
      ++contents_[raw(remainder)].uses == kUsesToSettle &&
      backbone_.dots[dot(remainder)].next == kNo<DotId>) {
    settle_pending(remainder);
  }
  if (value(remainder) == kClash) {
    return kNo<TermId>;
  }
  const Content rule = contents_[raw(remainder)];
  const TermRecord made{backbone_.dots[dot(remainder)].next, rule_of(remainder),
                        is_barred(remainder)};
  const bool has_pending = rule.pending != kNo<TermId>;
  if (!has_pending && made.dot != kNo<DotId>) {
    contents_.push_back({rule.value, rule.screen + 1, category, remainder});
    return add_record(made);
  }
  ++work_done().unifications;
  {
    Use use(stepper_, rule.value);
    if (has_pending &&
        (!join_pending(use, remainder) || screen_of(remainder).clashes(screen_of(category)))) {
      return kNo<TermId>;
    }
    if (use.join(has_pending ? 2 : 1, value(category))) {
      return made.dot == kNo<DotId> ? add_category(use.phrase(), made.is_barred)
                                    : add_remainder(use.rest(2), made);
    }
  }
  if (has_pending) {
    learn_from_pending(remainder, category);
  } else {
    learn_from(remainder, category);
  }
  return kNo<TermId>;
}

bool GraphAutomaton::join_pending(Use& use, TermId remainder) {
  Content& content = contents_[raw(remainder)];
  const std::uint32_t of_rule = contents_[raw(content.before)].screen + 1;
  if (!use.join(1, value(content.pending))) {
    content.screen = kClosedScreen;
    learn_from(content.before, content.pending);
    return false;
  }
  if (content.screen == of_rule) {
    latest(of_rule, values_.argument(root_of(remainder), 2), ScreenSide::daughter);
    content.screen = add_screen(use.asked(2), ScreenSide::daughter);
  } else if (stamps_[content.screen] + kBitsBeforeRenewal <= screener_.bits()) {
    latest(content.screen, use.asked(2), ScreenSide::daughter);
  }
  return true;
}

void GraphAutomaton::settle_pending(TermId remainder) {
  Use use(stepper_, value(remainder));
  if (join_pending(use, remainder) && use.is_sure()) {
    const graphs::Value rest = use.rest(1);
    Content& content = contents_[raw(remainder)];
    content = {rest, rest == kClash ? kClosedScreen : content.screen};
  }
}

// A screen is made again only when it has let something through that failed.
void GraphAutomaton::learn_from(TermId remainder, TermId category) {
  const Cell* const asked = values_.argument(root_of(remainder), 1);
  if (quick_check_ &&
      !latest(contents_[raw(remainder)].screen, asked, ScreenSide::daughter)
           .clashes(latest_of(category)) &&
      screener_.wants_failure()) {
    screener_.learn(asked, root_of(category), values_);
  }
}

void GraphAutomaton::learn_from_pending(TermId remainder, TermId category) {
  const Content& content = contents_[raw(remainder)];
  if (!quick_check_ || screen_of(remainder).clashes(latest_of(category)) ||
      !screener_.wants_failure()) {
    return;
  }
  Use use(stepper_, content.value);
  use.join(1, value(content.pending));
  if (!latest(content.screen, use.asked(2), ScreenSide::daughter).clashes(screen_of(category))) {
    screener_.learn(use.asked(2), root_of(category), values_);
  }
}

bool GraphAutomaton::fits_start(TermId category) {
  return std::ranges::any_of(stepper_.starts(), [&](graphs::Value start) {
    Use use(stepper_, start);
    return use.join(1, value(category)) && use.holds();
  });
}

const Signature& GraphAutomaton::signature(TermId /*term*/) const {
  static constexpr Signature kBlank = Signature::blank();
  return kBlank;
}

void GraphAutomaton::list_opened_rules(TermId category, std::vector<RuleId>& rules) {
  const Screen own = screen_of(category);
  for (const auto& [rule, screen] : phrase_rules_) {
    if (!screens_[screen].front().clashes(own.front()) && !screens_[screen].clashes(own)) {
      rules.push_back(rule);
    }
  }
}

std::uint32_t* GraphAutomaton::sift(Range waiting, TermId category, std::uint32_t* passed) {
  const Screen own = screen_of(category);
  const Screen::Front front = own.front();
  Screen::Front* const fronts = fronts_.data();
  std::uint32_t* last = passed;
  for (std::uint32_t i = waiting.first; i < waiting.first + waiting.count; ++i) {
    *last = i;
    last += fronts[i].clashes(front) ? 0 : 1;
  }
  for (const std::uint32_t i : std::span(passed, last)) {
    const Screen& screen = screen_of(waiting_[i]);
    fronts[i] = screen.front();
    *passed = i;
    passed += screen.clashes(own) ? 0 : 1;
  }
  return passed;
}

std::size_t GraphAutomaton::bytes() const {
  return BaseAutomaton::bytes() + stepper_.bytes() + footprint(lexical_steps_) +
         footprint(contents_) + footprint(terms_by_value_) + screens_.bytes() + footprint(stamps_);
}

}  // namespace ffddm
