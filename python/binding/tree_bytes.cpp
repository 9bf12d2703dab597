#include "python/binding/tree_bytes.hpp"

#include <array>
#include <cstring>
#include <set>
#include <stdexcept>
#include <type_traits>
#include <utility>

namespace ffddm::python {
namespace {

/// Change it with any change to what follows it.
constexpr std::string_view kTreeMark = "ffddm tree 1\n";

/// The bindings stop compiling when a record gains a member.
template <typename Record, typename Visit>
void visit_members(Record& record, Visit& visit) {
  using Plain = std::remove_const_t<Record>;
  const auto each = [&](auto&... members) { (visit(members), ...); };
  if constexpr (std::is_same_v<Plain, Tree>) {
    auto& [nodes, readings, more, ties, log_weight, probability, mrs, derivation] = record;
    each(nodes, readings, more, ties, log_weight, probability, mrs, derivation);
  } else if constexpr (std::is_same_v<Plain, Node>) {
    auto& [kind, label, rule, word, start, end, children, features, relation, governor, fields,
           is_lexical, is_guessed, form, category] = record;
    // Python asks for no fields.
    each(kind, label, rule, word, start, end, children, features, relation, governor, is_lexical,
         is_guessed, form, category);
  } else if constexpr (std::is_same_v<Plain, Value>) {
    auto& [kind, tag, name, types, features, items, open, logic] = record;
    each(kind, tag, name, types, features, items, open, logic);
  } else if constexpr (std::is_same_v<Plain, OpenConstraint>) {
    auto& [macro, arguments, alternatives, truncated] = record;
    each(macro, arguments, alternatives, truncated);
  } else if constexpr (std::is_same_v<Plain, LogicForm> || std::is_same_v<Plain, Tie::Place>) {
    auto& [first, second, third] = record;
    each(first, second, third);
  } else {
    auto& [first, second] = record;
    each(first, second);
  }
}

class TreeWriter {
 public:
  void operator()(std::string_view text) {
    (*this)(text.size());
    bytes.append(text);
  }
  void operator()(const std::string& text) { (*this)(std::string_view(text)); }
  void operator()(const std::shared_ptr<const LogicForm>& form) { write_if_there(form); }
  template <typename Item>
  void operator()(const std::optional<Item>& item) {
    write_if_there(item);
  }
  template <typename Item>
  void operator()(const std::vector<Item>& items) {
    (*this)(items.size());
    for (const Item& item : items) {
      (*this)(item);
    }
  }
  template <typename Item>
  void operator()(const Item& item) {
    if constexpr (std::is_floating_point_v<Item>) {
      std::array<char, sizeof item> raw{};
      std::memcpy(raw.data(), &item, sizeof item);
      bytes.append(raw.data(), raw.size());
    } else if constexpr (std::is_scalar_v<Item>) {
      auto number = static_cast<std::uint64_t>(item);
      for (; number >= 0x80; number >>= 7) {
        bytes += static_cast<char>(number | 0x80);
      }
      bytes += static_cast<char>(number);
    } else {
      visit_members(item, *this);
    }
  }

  std::string bytes{kTreeMark};

 private:
  template <typename Holder>
  void write_if_there(const Holder& holder) {
    (*this)(static_cast<bool>(holder));
    if (holder) {
      (*this)(*holder);
    }
  }
};

class TreeReader {
 public:
  explicit TreeReader(std::string_view bytes) : rest_(bytes) {
    require(take(kTreeMark.size()) == kTreeMark);
  }

  void operator()(std::string& text) { text = take(number()); }
  /// The names of the few types of logic last as long as the program. Python's lock is held.
  void operator()(std::string_view& type) {
    static std::set<std::string> types;
    type = *types.emplace(take(number())).first;
  }
  void operator()(std::shared_ptr<const LogicForm>& form) {
    if (number() != 0) {
      auto made = std::make_shared<LogicForm>();
      (*this)(*made);
      form = std::move(made);
    }
  }
  template <typename Item>
  void operator()(std::optional<Item>& item) {
    if (number() != 0) {
      (*this)(item.emplace());
    }
  }
  template <typename Item>
  void operator()(std::vector<Item>& items) {
    for (std::uint64_t left = number(); left > 0; --left) {
      (*this)(items.emplace_back());
    }
  }
  template <typename Item>
  void operator()(Item& item) {
    if constexpr (std::is_floating_point_v<Item>) {
      std::memcpy(&item, take(sizeof item).data(), sizeof item);
    } else if constexpr (std::is_scalar_v<Item>) {
      item = static_cast<Item>(number());
    } else {
      visit_members(item, *this);
    }
  }

 private:
  static void require(bool is_sound) {
    if (!is_sound) {
      throw std::invalid_argument("this tree is damaged, or was pickled by another version");
    }
  }

  std::string_view take(std::uint64_t size) {
    require(size <= rest_.size());
    return std::exchange(rest_, rest_.substr(size)).substr(0, size);
  }

  std::uint64_t number() {
    std::uint64_t result = 0;
    for (unsigned shift = 0;; shift += 7) {
      require(shift < 64);
      const auto byte = static_cast<unsigned char>(take(1).front());
      result |= std::uint64_t{byte & 0x7FU} << shift;
      if (byte < 0x80) {
        return result;
      }
    }
  }

  std::string_view rest_;
};

}  // namespace

std::string tree_to_bytes(const Tree& tree) {
  TreeWriter writer;
  writer(tree);
  return std::move(writer.bytes);
}

Tree tree_from_bytes(std::string_view bytes) {
  Tree tree;
  TreeReader{bytes}(tree);
  return tree;
}

}  // namespace ffddm::python
