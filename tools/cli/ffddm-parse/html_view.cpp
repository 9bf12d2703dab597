// A sentence on the page of `--format html`: its JSON, in an element that the page's script reads.
// It is that of `--format json`, but its trees share their equal parts.
#include "tools/cli/ffddm-parse/shared_json.hpp"
#include "tools/cli/ffddm-parse/view.hpp"

namespace ffddm {
namespace {

/// A sentence gets more trees than the usual number until they reach either of these.
constexpr std::size_t kRoomInBytes = 4'000'000;
constexpr std::size_t kRoomInTrees = 2000;

/// Only `<` can end the element or start a comment in it, and in JSON it is always within a string.
void append_inert(std::string& out, std::string_view json) {
  for (const char byte : json) {
    if (byte == '<') {
      out += R"(\u003c)";
    } else if (byte != '\n') {
      out += byte;
    }
  }
}

class HtmlView : public View {
 public:
  [[nodiscard]] TreeOptions::Nodes features() const override { return json_->features(); }
  [[nodiscard]] bool shows_dependencies() const override { return false; }
  [[nodiscard]] bool has_room(std::size_t trees) const override {
    return trees < kRoomInTrees && trees_.bytes() < kRoomInBytes;
  }
  /// The text, and its parts as the keys of a table.
  [[nodiscard]] std::size_t bytes() const override { return 4 * trees_.bytes(); }

  void open(const Parse& parse, std::string& out) const override {
    trees_ = {};
    std::string json;
    json_->open(parse, json);
    out += R"(<script type="application/json">)";
    append_inert(out, json);
  }

  [[nodiscard]] std::string tree(const Tree& tree, std::size_t index,
                                 const Parse& /*parse*/) const override {
    std::string out = index == 0 ? "" : ",";
    append_inert(out, trees_.write(to_json(tree)));
    return out;
  }

  void close(const Parse& parse, const Unpacked& unpacked, std::string& out) const override {
    std::string json;
    json_->close(parse, unpacked, json);
    append_inert(out, json);
    out += "</script>\n";
  }

 private:
  std::unique_ptr<View> json_ = json_view();
  /// Of the sentence at hand.
  mutable SharedJson trees_;
};

}  // namespace

std::unique_ptr<View> html_view() { return std::make_unique<HtmlView>(); }

}  // namespace ffddm
