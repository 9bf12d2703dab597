#include "runtime/chart/chart.hpp"

#include <algorithm>
#include <utility>

namespace ffddm {
namespace {

constexpr std::uint32_t kNodesBetweenCheckpoints = 256;
constexpr std::uint32_t kRowsBetweenCheckpoints = 1024;
/// More links than this at one position no longer lie close enough together.
constexpr std::size_t kLinksToGather = 1000;

template <typename Row>
std::uint32_t count(const std::vector<Row>& rows) {
  return static_cast<std::uint32_t>(rows.size());
}

}  // namespace

Chart::Chart(BaseAutomaton& automaton, const Parser::Shortcuts& shortcuts,
             std::function<void()> checkpoint)
    : automaton_(automaton),
      backbone_(automaton.grammar().index.backbone),
      checkpoint_(std::move(checkpoint)),
      moves_(automaton, checkpoint_),
      words_(automaton, moves_),
      filter_(backbone_, shortcuts) {}

bool Chart::fill(const Lattice& lattice, Patience patience, Forest& forest,
                 Statistics& statistics) {
  forest = moves_.empty_phrases().forest;
  forest.close_position(0);
  forest_ = &forest;
  tokens_ = count(lattice.tokens);
  edges_ = 0;
  most_edges_ = 0;
  crowd_ = {};
  edges_from_.resize(tokens_);
  most_position_bytes_ = 0;
  earlier_unifications_ = automaton_.work().unifications;
  waiting_at_.assign(tokens_ + 1, {});
  waiting_.clear();
  automaton_.clear_waiting();
  items_.resize(0);

  const std::span<const Arc> arcs = words_.begin(lattice);
  filter_.begin_sentence(tokens_);
  for (const Arc& arc : arcs) {
    filter_.add_word(arc.start, moves_.of_word(arc, lattice).moves->begins);
  }
  std::vector<std::uint32_t> roots;
  for (auto arc = arcs.begin(); arc != arcs.end();) {
    const std::uint32_t end = arc->end;
    filter_.move_to(end_ = end);
    std::fill_n(edges_from_.begin(), end, 0);
    const std::uint32_t nodes_before = forest.node_count();
    const std::size_t links_before = forest.link_count();
    for (; arc != arcs.end() && arc->end == end; ++arc) {
      edges_ += words_.add(arc - arcs.begin(), forest, [&](TermId word, Piece left, Piece right) {
        add(word, row_of(word), arc->start, left, right, 0);
      });
    }
    if (!fill_position(patience)) {
      return false;
    }
    if (forest.link_count() - links_before > kLinksToGather) {
      forest.gather_links(nodes_before, links_before);
    }
    if (end == tokens_) {
      roots = find_roots();
    }
    close_position(end);
    forest.close_position(end);
  }
  const EmptyPhrases& empty = moves_.empty_phrases();
  for (const auto [category, piece] : empty.categories) {
    if (tokens_ == 0 && automaton_.accepts(category)) {
      roots.push_back(piece.number());
    }
  }
  statistics.edges = edges_;
  statistics.items = forest.node_count() - empty.forest.node_count() - edges_;
  statistics.links = forest.link_count() - empty.forest.link_count();
  forest.add_top(roots);
  forest_ = nullptr;
  return true;
}

// Last in, first out: endless growth within one span then runs into its limit at once.
bool Chart::fill_position(Patience patience) {
  if (words_.are_apart()) {
    first_phrase_ = forest_->node_count();
    for (const Found& word : found_) {
      nodes_[std::size_t{rows_[raw(word.term)]} * tokens_ + word.start] = kAbsent;
    }
  }
  while (!agenda_.empty()) {
    const Found next = found_[agenda_.back()];
    agenda_.pop_back();
    if (next.node % kNodesBetweenCheckpoints == 0) {
      checkpoint_();
      if (automaton_.work().unifications - earlier_unifications_ > patience.unifications &&
          most_edges_ >= patience.edges) {
        return false;
      }
    }
    if (automaton_.dot(next.term) == kNo<DotId>) {
      ++edges_;
      if (end_ - next.start >= Crowd::kFewestWords) {
        most_edges_ = std::max(most_edges_, ++edges_from_[next.start]);
      }
      begin_rules(next);
      extend_items(next);
    } else {
      skip_empty_daughters(next);
    }
  }
  return true;
}

void Chart::begin_rules(const Found& edge) {
  for (Move& move : moves_.of_term(edge.term)) {
    if (edge.node < first_phrase_ && words_.cannot_make(move)) {
      continue;
    }
    if (filter_.is_awaited(edge.start, move.dot) && filter_.can_follow(move.dot)) {
      add_wordless(moves_.make(edge.term, move), edge, move.piece, Piece::node(edge.node));
    }
  }
}

void Chart::extend_items(const Found& edge) {
  std::uint32_t* const first = passed_.data();
  for (const std::uint32_t i :
       std::span(first, automaton_.sift(waiting_at_[edge.start], edge.term, first))) {
    if (!filter_.can_follow(waiting_[i].dot)) {
      continue;
    }
    const TermId result = automaton_.advance(waiting_[i].remainder, edge.term);
    if (result == kNo<TermId>) {
      continue;
    }
    const std::uint32_t row = row_of(result);
    const Range items = waiting_[i].items;
    for (const Item item : items_.rows().subspan(items.first, items.count)) {
      add(result, row, item.start, Piece::node(item.node), Piece::node(edge.node), 0);
    }
  }
}

void Chart::skip_empty_daughters(const Found& item) {
  if (moves_.empty_phrases().categories.empty()) {
    return;
  }
  for (Move& move : moves_.of_term(item.term)) {
    if (filter_.can_follow(move.dot)) {
      add_wordless(moves_.make(item.term, move), item, Piece::node(item.node), move.piece);
    }
  }
}

inline void Chart::add_wordless(TermId term, const Found& from, Piece left, Piece right) {
  if (term != kNo<TermId>) {
    term = automaton_.after_wordless_steps(term, from.depth + 1, *forest_, left);
  }
  if (term != kNo<TermId>) {
    add(term, row_of(term), from.start, left, right, from.depth + 1);
  }
}

inline std::uint32_t Chart::row_of(TermId term) {
  if (raw(term) >= rows_.size()) {
    rows_.resize(automaton_.size(), kAbsent);
  }
  std::uint32_t& row = rows_[raw(term)];
  if (row == kAbsent) {
    row = count(terms_);
    terms_.push_back(term);
    if (terms_.size() % kRowsBetweenCheckpoints == 0) {
      checkpoint_();
    }
    if (nodes_.size() < terms_.size() * tokens_) {
      nodes_.resize(terms_.size() * tokens_, kAbsent);
    }
  }
  return row;
}

inline void Chart::add(TermId term, std::uint32_t row, std::uint32_t start, Piece left, Piece right,
                       std::uint32_t depth) {
  std::uint32_t& node = nodes_[std::size_t{row} * tokens_ + start];
  if (node == kAbsent) {
    node = forest_->add_node();
    agenda_.push_back(count(found_));
    found_.push_back({term, start, node, depth});
  }
  forest_->add_link(node, left, right);
}

std::vector<std::uint32_t> Chart::find_roots() {
  std::vector<std::uint32_t> roots;
  for (const Found& edge : found_) {
    if (edge.start == 0 && automaton_.dot(edge.term) == kNo<DotId> &&
        automaton_.accepts(edge.term)) {
      roots.push_back(edge.node);
    }
  }
  return roots;
}

// Groups the items by remainder with a counting sort, and clears the rows for the next position.
void Chart::close_position(std::uint32_t end) {
  most_position_bytes_ = std::max(most_position_bytes_, position_bytes());
  crowd();
  next_item_.assign(terms_.size(), 0);
  for (const Found& found : found_) {
    ++next_item_[rows_[raw(found.term)]];
  }
  const std::uint32_t first_waiting = count(waiting_);
  auto item_count = static_cast<std::uint32_t>(items_.size());
  for (std::uint32_t row = 0; row < terms_.size(); ++row) {
    if ((row + 1) % kRowsBetweenCheckpoints == 0) {
      checkpoint_();
    }
    const DotId dot = automaton_.dot(terms_[row]);
    if (dot == kNo<DotId> || !filter_.can_begin(backbone_.dots[dot].daughter_class)) {
      next_item_[row] = kAbsent;
      continue;
    }
    const Range items{item_count, std::exchange(next_item_[row], item_count)};
    item_count += items.count;
    waiting_.push_back({terms_[row], backbone_.dots[dot], items});
    automaton_.add_waiting(terms_[row]);
    filter_.await(end, backbone_.dots[dot].daughter_class);
  }
  waiting_at_[end] = {first_waiting, count(waiting_) - first_waiting};
  passed_.resize(std::max<std::size_t>(passed_.size(), waiting_at_[end].count));

  items_.resize(item_count);
  for (const Found& found : found_) {
    const std::uint32_t row = rows_[raw(found.term)];
    nodes_[std::size_t{row} * tokens_ + found.start] = kAbsent;
    if (next_item_[row] != kAbsent) {
      items_[next_item_[row]++] = {found.start, found.node};
    }
  }
  for (const TermId term : terms_) {
    rows_[raw(term)] = kAbsent;
  }
  terms_.clear();
  found_.clear();
}

const Crowd& Chart::crowd() {
  if (most_edges_ >= Crowd::kFewestEdges && most_edges_ > crowd_.edges) {
    const auto start = static_cast<std::uint32_t>(std::ranges::find(edges_from_, most_edges_) -
                                                  edges_from_.begin());
    crowd_ = {start, end_, most_edges_};
    for (const Found& found : found_) {
      if (found.start == start && automaton_.dot(found.term) == kNo<DotId> &&
          crowd_.sample.size() < Crowd::kMostSampled) {
        crowd_.sample.push_back(found.term);
      }
    }
  }
  return crowd_;
}

std::size_t Chart::position_bytes() const {
  return footprint(found_) + footprint(agenda_) +
         terms_.size() * (tokens_ + 2) * sizeof(std::uint32_t);
}

std::size_t Chart::sentence_bytes() const {
  return (forest_ == nullptr ? 0 : forest_->bytes()) +
         std::max(position_bytes(), most_position_bytes_) + items_.bytes() + footprint(waiting_) +
         waiting_.size() * sizeof(Signature);
}

}  // namespace ffddm
