// A sentence on the page of `--format html`: its JSON, in an element that the page's script reads.
#include "tools/cli/ffddm-parse/view.hpp"

namespace ffddm {
namespace {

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

  void open(const Parse& parse, std::string& out) const override {
    std::string json;
    json_->open(parse, json);
    out += R"(<script type="application/json">)";
    append_inert(out, json);
  }

  [[nodiscard]] std::string tree(const Tree& tree, std::size_t index,
                                 const Parse& parse) const override {
    std::string out;
    append_inert(out, json_->tree(tree, index, parse));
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
};

}  // namespace

std::unique_ptr<View> html_view() { return std::make_unique<HtmlView>(); }

}  // namespace ffddm
