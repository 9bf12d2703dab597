#include "src/analysis/generate/listing.hpp"

#include <tsl/robin_set.h>

#include <algorithm>
#include <string>

namespace ffddm::generate {
namespace {

enum class NodeId : std::uint32_t {};
enum class ClassId : std::uint32_t {};

/// Every sentence of one length, packed. No node is empty, and each is part of some sentence.
class SentenceForest {
 public:
  static constexpr NodeId kTop{0};

  struct Way {
    NodeId left;
    /// kNo if the left part is all there is.
    NodeId right;
  };
  struct Node {
    std::vector<Way> ways;
    std::vector<ClassId> classes;
  };

  SentenceForest(const Lengths& lengths, std::uint32_t length,
                 const std::function<void(std::size_t)>& checkpoint)
      : lengths_(lengths), nodes_(1) {
    for (const TermId root : lengths.roots(length)) {
      add_way(kTop, {node_of({root, length}), kNo<NodeId>});
    }
    while (!pending_.empty()) {
      checkpoint(bytes());
      const auto [node, phrase] = pending_.back();
      pending_.pop_back();
      expand(node, phrase);
    }
    find_classes();
  }

  const Node& operator[](NodeId node) const { return nodes_[raw(node)]; }
  const std::vector<std::string_view>& operator[](ClassId id) const { return classes_[raw(id)]; }
  /// With the columns that will be made from it.
  [[nodiscard]] std::size_t bytes() const {
    return 2 * nodes_.size() * sizeof(Node) + 4 * way_count_ * sizeof(Way);
  }

 private:
  NodeId add_node() {
    nodes_.emplace_back();
    return static_cast<NodeId>(nodes_.size() - 1);
  }

  void add_way(NodeId node, Way way) {
    nodes_[raw(node)].ways.push_back(way);
    ++way_count_;
  }

  NodeId node_of(Phrase phrase) {
    const auto [known, is_new] =
        ids_.try_emplace(pair_key(raw(phrase.term), phrase.length), kNo<NodeId>);
    if (is_new) {
      known.value() = add_node();
      pending_.emplace_back(known->second, phrase);
    }
    return known->second;
  }

  void expand(NodeId node, Phrase phrase) {
    lengths_.for_each_split(phrase, [&](Phrase left, Phrase right) {
      const NodeId first = node_of(left.length == 0 ? right : left);
      add_way(node, {first, left.length == 0 || right.length == 0 ? kNo<NodeId> : node_of(right)});
    });
    for (const std::string_view word : lengths_.words(phrase)) {
      add_word(node, tokens_of(word));
    }
  }

  /// `new york` becomes a chain of tokens, so that it meets `new` followed by `york`.
  void add_word(NodeId node, const std::vector<std::string_view>& tokens) {
    for (const std::string_view token : std::span(tokens).first(tokens.size() - 1)) {
      const Way way{add_node(), add_node()};
      places_[token].push_back(way.left);
      add_way(node, way);
      node = way.right;
    }
    places_[tokens.back()].push_back(node);
  }

  void find_classes() {
    std::map<std::vector<NodeId>, ClassId> ids;
    for (const auto& [token, nodes] : places_) {
      const auto [known, is_new] = ids.try_emplace(nodes, static_cast<ClassId>(classes_.size()));
      if (is_new) {
        classes_.emplace_back();
        for (const NodeId node : nodes) {
          nodes_[raw(node)].classes.push_back(known->second);
        }
      }
      classes_[raw(known->second)].push_back(token);
    }
  }

  const Lengths& lengths_;
  std::vector<Node> nodes_;
  std::size_t way_count_ = 0;
  PairMap<NodeId> ids_;
  std::vector<std::pair<NodeId, Phrase>> pending_;
  /// The nodes that each token can be.
  std::map<std::string_view, std::vector<NodeId>> places_;
  std::vector<std::vector<std::string_view>> classes_;
};

class Lister {
 public:
  Lister(const SentenceForest& forest, std::uint32_t length, const Sink& sink)
      : forest_(forest), sink_(sink), columns_(length), row_(length) {}

  bool run() {
    columns_[0].waiting[SentenceForest::kTop];
    unpredicted_.push_back(SentenceForest::kTop);
    return list_from(0);
  }

 private:
  /// A node that began at `start`, and what it needs after the part that it waits for.
  struct Item {
    NodeId node;
    std::uint32_t start;
    NodeId next;
  };
  struct Column {
    tsl::robin_map<NodeId, std::vector<Item>> waiting;
    /// The classes that can come here, and the nodes that each would finish.
    std::map<ClassId, std::vector<NodeId>> scans;
  };

  bool list_from(std::uint32_t position) {
    predict(position);
    for (const auto& [token_class, nodes] : columns_[position].scans) {
      row_[position] = token_class;
      const bool is_last = position + 1 == row_.size();
      if (!is_last) {
        complete(nodes, position);
      }
      if (!(is_last ? spell_from(0) : list_from(position + 1))) {
        return false;
      }
    }
    return true;
  }

  void await(NodeId part, std::uint32_t position, Item item) {
    std::vector<Item>& items = columns_[position].waiting[part];
    if (items.empty()) {
      unpredicted_.push_back(part);
    }
    items.push_back(item);
  }

  void predict(std::uint32_t position) {
    while (!unpredicted_.empty()) {
      const NodeId node = unpredicted_.back();
      unpredicted_.pop_back();
      for (const auto [left, right] : forest_[node].ways) {
        await(left, position, {node, position, right});
      }
      for (const ClassId token_class : forest_[node].classes) {
        columns_[position].scans[token_class].push_back(node);
      }
    }
  }

  /// Begins the next column, given the nodes that the token at `position` finishes.
  void complete(const std::vector<NodeId>& scanned, std::uint32_t position) {
    columns_[position + 1] = {};
    tsl::robin_set<std::uint64_t, PairHash> seen;
    std::vector<std::pair<NodeId, std::uint32_t>> finished;
    const auto finish = [&](NodeId node, std::uint32_t start) {
      if (seen.insert(pair_key(raw(node), start)).second) {
        finished.emplace_back(node, start);
      }
    };
    for (const NodeId node : scanned) {
      finish(node, position);
    }
    while (!finished.empty()) {
      const auto [node, start] = finished.back();
      finished.pop_back();
      for (const Item item : columns_[start].waiting.at(node)) {
        if (item.next == kNo<NodeId>) {
          finish(item.node, item.start);
        } else {
          await(item.next, position + 1, {item.node, item.start, kNo<NodeId>});
        }
      }
    }
  }

  bool spell_from(std::size_t position) {
    if (position == row_.size()) {
      return sink_(std::string_view(text_).substr(1));
    }
    const std::size_t before = text_.size();
    return std::ranges::all_of(forest_[row_[position]], [&](std::string_view token) {
      text_.append(" ").append(token);
      const bool wants_more = spell_from(position + 1);
      text_.resize(before);
      return wants_more;
    });
  }

  const SentenceForest& forest_;
  const Sink& sink_;
  std::vector<Column> columns_;
  std::vector<NodeId> unpredicted_;
  std::vector<ClassId> row_;
  std::string text_;
};

}  // namespace

bool list_sentences(const Lengths& lengths, std::uint32_t length, const Sink& sink,
                    const std::function<void(std::size_t)>& checkpoint) {
  const SentenceForest forest(lengths, length, checkpoint);
  return Lister(forest, length, sink).run();
}

}  // namespace ffddm::generate
