// The format for people: the count, then each tree with its root's features and its readings.
#include <fmt/format.h>

#include <algorithm>

#include "ffddm/render.hpp"
#include "runtime/base/unicode.hpp"
#include "runtime/forest/parse_data.hpp"
#include "runtime/lcgr/grammar_data.hpp"
#include "runtime/output/render/folding.hpp"
#include "runtime/output/render/line.hpp"
#include "runtime/output/render/mrs_text.hpp"
#include "runtime/output/render/notation.hpp"
#include "runtime/output/render/numbers.hpp"
#include "runtime/output/render/spacing.hpp"
#include "runtime/program/settings.hpp"
#include "tools/cli/ffddm-parse/view.hpp"

namespace ffddm {
namespace {

constexpr std::size_t kIndent = 2;

/// A count may have any number of digits. It is at least `amount`.
std::string subtract(std::string count, std::size_t amount) {
  for (auto digit = count.rbegin(); digit != count.rend() && amount > 0; ++digit) {
    const int difference = *digit - '0' - static_cast<int>(amount % 10);
    amount = amount / 10 + (difference < 0 ? 1 : 0);
    *digit = static_cast<char>('0' + (difference + 10) % 10);
  }
  return count.substr(std::min(count.find_first_not_of('0'), count.size() - 1));
}

std::string counted(std::string_view count, std::string_view noun) {
  return fmt::format("{} {}{}", count == "inf" ? "infinitely many" : count, noun,
                     count == "1" ? "" : "s");
}

std::string verdict(const Parse& parse) {
  switch (parse.status()) {
    case Status::unknown_word:
      if (std::ranges::all_of(parse.unknown_words(), &UnknownWord::is_dropped)) {
        break;
      }
      return parse.unknown_words().size() == 1 ? "0 parses (unknown word)"
                                               : "0 parses (unknown words)";
    case Status::limit:
      return "? parses (limit reached)";
    case Status::parsed:
    case Status::no_parse:
      break;
  }
  return counted(parse.count(), "parse");
}

bool says_nothing(const Features& features) {
  return features.value.kind == Value::Kind::any && features.constraints.empty();
}

/// A line for each place, and a column for each way to resolve the tie.
Lines tie_lines(const Tie& tie, const Tree& tree, const Parse& parse) {
  const Spacing spacing(parse);
  Lines rows(tie.places.size());
  const auto add_column = [&](const auto& cell_of) {
    const std::size_t column = std::ranges::max(rows, {}, &Line::width).width() + kIndent;
    for (std::size_t i = 0; i < rows.size(); ++i) {
      rows[i].pad_to(column).add(cell_of(tie.places[i], tree.nodes[tie.places[i].node]));
    }
  };
  add_column([&](const Tie::Place&, const Node& node) {
    return Line('"' + spacing.text(node.start, node.end) + '"', Ink::word);
  });
  add_column([](const Tie::Place& place, const Node& node) {
    return Line('<' + node.label + (place.path.empty() ? "" : " ") + place.path + '>', Ink::label);
  });
  for (std::size_t way = 0; way < tie.places.front().values.size(); ++way) {
    add_column([&](const Tie::Place& place, const Node&) {
      return Line(place.values[way].empty() ? "_" : spell(place.values[way]));
    });
  }
  rows.emplace(rows.begin(),
               tie.truncated ? "Between the phrases, one of these columns holds, or one of more:"
                             : "Between the phrases, one of these columns holds:",
               Ink::faint);
  return rows;
}

class TextView : public View {
 public:
  TextView(const TextStyle& style, bool shows_weights, std::string path)
      : margin_(style),
        body_(style),
        reading_(style),
        shows_weights_(shows_weights),
        path_(std::move(path)) {
    body_.indent += kIndent;
    reading_.indent += 2 * kIndent;
  }

  [[nodiscard]] TreeOptions::Nodes features() const override { return TreeOptions::Nodes::root; }

  void open(const Parse& parse, std::string& out) const override {
    Line(verdict(parse) + ":", Ink::strong)
        .add(" ")
        .add(parse.sentence(), Ink::word)
        .write(out, margin_);
  }

  [[nodiscard]] std::string tree(const Tree& tree, std::size_t index,
                                 const Parse& parse) const override {
    std::string out = "\n";
    if (parse.count() != "1" || shows_weights_) {
      Line heading(fmt::format("tree {}", index + 1), Ink::strong);
      if (tree.probability) {
        heading.add(fmt::format("  probability {:.4g}", *tree.probability), Ink::faint);
      }
      if (tree.log_weight && shows_weights_) {
        heading.add("  weight " + as_weight(*tree.log_weight), Ink::faint);
      }
      heading.write(out, margin_);
      out += '\n';
    }
    out += to_text(tree, body_);
    if (!tree.mrs.empty()) {
      out += '\n' + to_text(mrs_lines(tree.mrs, room(body_)), body_);
    }
    if (const Node& root = tree.nodes[0]; root.features) {
      append_features(*root.features, root.label, Settings(program_of(parse.grammar())), out);
    }
    for (const Tie& tie : tree.ties) {
      out += '\n' + to_text(tie_lines(tie, tree, parse), body_);
    }
    append_readings(tree, out);
    return out;
  }

  void close(const Parse& parse, const Unpacked& unpacked, std::string& out) const override {
    if (unpacked.explanation) {
      out += '\n' + to_text(*unpacked.explanation, body_) + '\n';
    }
    if (unpacked.more && (unpacked.trees > 0 || !unpacked.choices)) {
      out += unpacked.trees > 0 ? "\n" : "";
      const std::string note = unpacked.limit.empty()
                                   ? omitted_trees(parse, unpacked.trees)
                                   : "The other trees are not shown: a limit was reached.";
      Line(note, Ink::faint).write(out, margin_);
    }
    if (unpacked.choices && parse.status() == Status::parsed && parse.count() != "1") {
      append_choices(*unpacked.choices, parse, out);
    }
    out += parse.status() == Status::parsed ? "\n" : "";
  }

 private:
  /// Nothing if there is no such part. A feature's own name may have a dot, or small letters.
  [[nodiscard]] std::optional<Value> part_of(const Features& whole) const {
    std::string spaced = path_;
    std::ranges::replace(spaced, '.', ' ');
    for (const std::string& path : {path_, spaced, upper_case(spaced)}) {
      if (std::optional<Value> part = whole.at(path)) {
        return part;
      }
    }
    return std::nullopt;
  }

  void append_features(Features features, const std::string& label, const Settings& settings,
                       std::string& out) const {
    constexpr std::size_t kFeaturesShown = 60;
    if (!path_.empty()) {
      std::optional<Value> part = part_of(features);
      out += '\n';
      Line(part ? "At " + path_ + ":" : "Nothing is known of the root at " + path_ + ".",
           Ink::faint)
          .write(out, body_);
      features = {part ? std::move(*part) : Value()};
    }
    bool is_partial = false;
    if (settings.has(setting::kFold) && features.constraints.empty()) {
      Folded folded = fold(features.value, kFeaturesShown, settings.values(setting::kFold));
      features.value = std::move(folded.value);
      is_partial = folded.is_partial;
    }
    if (!says_nothing(features)) {
      out += (path_.empty() ? "\n" : "") + to_text(features, label, body_);
    }
    if (is_partial) {
      Line("What ends in … is folded; --at PATH opens it, and --format html has it all.",
           Ink::faint)
          .write(out, body_);
    }
  }

  void append_choices(const std::vector<Choice>& choices, const Parse& parse,
                      std::string& out) const {
    out += '\n';
    if (choices.empty()) {
      Line("These parses have the same entries, governors and spans; --max-trees N shows them.",
           Ink::faint)
          .write(out, margin_);
      return;
    }
    out += to_text(choices, parse, body_) + '\n';
    Line("To choose, give --constraints a file of lines such as these:", Ink::faint)
        .write(out, margin_);
    Line(choices.front().accept, Ink::faint).write(out, body_);
    Line(choices.back().reject, Ink::faint).write(out, body_);
  }

  void append_readings(const Tree& tree, std::string& out) const {
    const std::size_t count = tree.readings.size();
    for (std::size_t i = 0; i < count; ++i) {
      out += '\n';
      const char* more = tree.more_readings ? "more than " : "";
      Line(fmt::format("reading {} of {}{}", i + 1, more, count), Ink::strong).write(out, body_);
      out += to_text(tree.readings[i], tree.nodes[0].label, reading_);
    }
    if (tree.more_readings) {
      out += '\n';
      Line(fmt::format("Only the first {} readings are shown.", count), Ink::faint)
          .write(out, body_);
    }
  }

  TextStyle margin_;
  TextStyle body_;
  TextStyle reading_;
  bool shows_weights_;
  std::string path_;
};

}  // namespace

std::unique_ptr<View> text_view(const TextStyle& style, bool shows_weights, std::string path) {
  return std::make_unique<TextView>(style, shows_weights, std::move(path));
}

std::string omitted_trees(const Parse& parse, std::size_t shown) {
  if (parse.count() == "inf") {
    return fmt::format("Shown: the {} {} of infinitely many trees; use --max-trees N for more.",
                       data_of(parse).is_weighted() ? "heaviest" : "smallest", shown);
  }
  return counted(subtract(std::string(parse.count()), shown), shown == 0 ? "tree" : "more tree") +
         " not shown; use --max-trees N or --all-trees.";
}

}  // namespace ffddm
