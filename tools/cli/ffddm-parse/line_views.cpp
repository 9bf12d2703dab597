// The formats for programs, which have a line for each sentence or for each tree.
#include "ffddm/render.hpp"
#include "runtime/base/unicode.hpp"
#include "runtime/output/render/json.hpp"
#include "tools/cli/ffddm-parse/view.hpp"

namespace ffddm {
namespace {

class CountView : public View {
 public:
  explicit CountView(bool on_terminal) : on_terminal_(on_terminal) {}

  void open(const Parse& parse, std::string& out) const override {
    out.append(parse.count()).append(": ");
    if (on_terminal_) {
      out += printable(parse.sentence());
    } else {
      out += parse.sentence();
    }
    out += '\n';
  }

 private:
  bool on_terminal_;
};

class BracketsView : public View {
 public:
  [[nodiscard]] std::string tree(const Tree& tree, std::size_t /*index*/,
                                 const Parse& /*parse*/) const override {
    return to_brackets(tree) + '\n';
  }
};

/// For what a tree has as one line of text.
class MemberView : public View {
 public:
  MemberView(std::string Tree::*member, TreeOptions::Nodes features)
      : member_(member), features_(features) {}

  [[nodiscard]] TreeOptions::Nodes features() const override { return features_; }

  [[nodiscard]] std::string tree(const Tree& tree, std::size_t /*index*/,
                                 const Parse& /*parse*/) const override {
    return tree.*member_ + '\n';
  }

 private:
  std::string Tree::*member_;
  TreeOptions::Nodes features_;
};

class JsonView : public View {
 public:
  [[nodiscard]] TreeOptions::Nodes features() const override { return TreeOptions::Nodes::all; }

  void open(const Parse& parse, std::string& out) const override {
    JsonWriter json(out);
    write_parse_members(json.open(), parse);
    json.key("trees").open('[');
  }

  [[nodiscard]] std::string tree(const Tree& tree, std::size_t index,
                                 const Parse& /*parse*/) const override {
    return index == 0 ? to_json(tree) : ',' + to_json(tree);
  }

  void close(const Parse& /*parse*/, const Unpacked& unpacked, std::string& out) const override {
    JsonWriter json(out);
    json.close(']').member("more_trees", unpacked.more).member_or_null("limit", unpacked.limit);
    if (unpacked.explanation) {
      json.key("explanation").raw(to_json(*unpacked.explanation));
    }
    if (!unpacked.unconstrained_count.empty()) {
      json.member("unconstrained_count", unpacked.unconstrained_count);
    }
    if (unpacked.inconsistency) {
      json.key("removed_by").raw(to_json(*unpacked.inconsistency));
    }
    if (unpacked.choices) {
      json.key("choices").raw(to_json(*unpacked.choices));
    }
    if (!unpacked.forest.empty()) {
      json.key("forest").raw(unpacked.forest);
    }
    out += "}\n";
  }
};

class AnaView : public View {
 public:
  void open(const Parse& parse, std::string& out) const override { out += parse.disambiguated(); }
};

}  // namespace

std::unique_ptr<View> ana_view() { return std::make_unique<AnaView>(); }

std::unique_ptr<View> json_view() { return std::make_unique<JsonView>(); }

std::unique_ptr<View> brackets_view() { return std::make_unique<BracketsView>(); }

std::unique_ptr<View> mrs_view() {
  return std::make_unique<MemberView>(&Tree::mrs, TreeOptions::Nodes::root);
}

std::unique_ptr<View> derivation_view() {
  return std::make_unique<MemberView>(&Tree::derivation, TreeOptions::Nodes::none);
}

std::unique_ptr<View> count_view(bool on_terminal) {
  return std::make_unique<CountView>(on_terminal);
}

}  // namespace ffddm
