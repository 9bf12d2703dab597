#include "tools/cli/editing/claims.hpp"

#include <utility>

namespace ffddm::editing {
namespace {

class ClaimWriter {
 public:
  ClaimWriter(const Form& form, bool is_tdl, const Node* cursor, Claims& claims)
      : form_(form), is_tdl_(is_tdl), cursor_(cursor), claims_(claims) {}

  void write() {
    Branch& whole = claims_.branches.emplace_back();
    if (is_tdl_) {
      terms(*form_.node, claims_.roots.emplace_back(fresh()), whole);
    } else {
      for (const Node& child : form_.node->children()) {
        if (child.kind == Kind::variable) {
          claims_.roots.push_back(step("<", child));
        } else if (is_condition(child.kind)) {
          condition(child, whole);
        }
      }
    }
    const Kind kind = form_.node->kind;
    if ((kind == Kind::constraint || kind == Kind::type) && !claims_.roots.empty()) {
      whole.claims.push_back({Claim::Kind::type, claims_.roots[0], std::string(form_.name())});
    }
  }

 private:
  std::string fresh() { return '#' + std::to_string(++count_) + ' '; }
  [[nodiscard]] std::string name(const Node& node) const {
    return std::string(form_.reading->name_of(node));
  }
  [[nodiscard]] std::string step(const std::string& site, const Node& node) const {
    return site + name(node) + ' ';
  }

  bool is_cursor(const Node& node, const std::string& site, const Branch& branch) {
    if (&node == cursor_) {
      claims_.at_cursor = {&branch, site};
    }
    return &node == cursor_;
  }

  /// A further branch of the choice at this position.
  Branch& add_branch(Branch& outer, std::size_t choice) {
    outer.choices.resize(choice + 1);
    outer.choices[choice].push_back(&claims_.branches.emplace_back(Branch{&outer}));
    return claims_.branches.back();
  }

  void condition(const Node& node, Branch& branch) {
    const std::size_t choice = branch.choices.size();
    if (is_infix(node.kind)) {
      const Node* left = &node.first_child();
      const Node* right = &left->next_sibling();
      if (node.kind == Kind::equation && !is_path(left->kind)) {
        std::swap(left, right);
      }
      const std::string site = site_of(*left, branch);
      // The right side of any other sign need not hold.
      value(*right, site,
            node.kind == Kind::equation ? branch : claims_.branches.emplace_back(Branch{&branch}));
      return;
    }
    std::size_t position = 0;
    for (const Node& child : node.children()) {
      if (node.kind == Kind::call) {
        std::string site = site_of(child, branch);
        branch.claims.push_back({Claim::Kind::argument, std::move(site), name(node), position++});
      } else {
        condition(child, node.kind == Kind::any_of ? add_branch(branch, choice) : branch);
      }
    }
  }

  std::string site_of(const Node& node, Branch& branch) {
    if (!is_path(node.kind)) {
      std::string site = fresh();
      value(node, site, branch);
      return site;
    }
    std::string site = step(node.kind == Kind::path ? "<" : "?", node);
    for (const Node& feature : node.children()) {
      if (is_cursor(feature, site, branch)) {
        branch.claims.push_back({Claim::Kind::exists, site});
        return fresh();
      }
      site = feature.kind == Kind::feature ? step(site, feature) : site;
    }
    branch.claims.push_back({Claim::Kind::exists, site});
    return site;
  }

  void terms(const Node& parent, const std::string& site, Branch& branch) {
    for (const Node& term : parent.children()) {
      value(term, site, branch);
    }
  }

  void value(const Node& node, const std::string& site, Branch& branch) {
    const std::size_t choice = branch.choices.size();
    const bool is_named = !is_cursor(node, site, branch) && node.name != kNo<NameId>;
    if (is_path(node.kind)) {
      std::string other = site_of(node, branch);
      branch.claims.push_back({Claim::Kind::same, site, other});
      branch.claims.push_back({Claim::Kind::same, std::move(other), site});
    } else if (node.kind == Kind::list) {
      items(node, site, branch);
    } else if (node.kind == Kind::connective && is_tdl_) {
      items(node, site + "LIST ", branch);
    } else if (node.kind == Kind::choice || node.kind == Kind::connective) {
      for (const Node& child : node.children()) {
        value(child, site, add_branch(branch, choice));
      }
    } else if (node.kind == Kind::all_of || node.kind == Kind::tail) {
      terms(node, site, branch);
    } else {
      const auto kind = node.kind == Kind::atom ? Claim::Kind::atom : Claim::Kind::type;
      branch.claims.push_back({is_named ? kind : Claim::Kind::exists, site, name(node)});
      for (const Node& pair : node.children()) {
        terms(pair, is_cursor(pair, site, branch) ? fresh() : step(site, pair), branch);
      }
    }
  }

  void items(const Node& list, std::string site, Branch& branch) {
    constexpr std::size_t kLongestSite = 300;
    for (const Node& item : list.children()) {
      value(item, item.kind == Kind::tail ? site : site + (is_tdl_ ? "FIRST " : "first "), branch);
      site += is_tdl_ ? "REST " : "rest ";
      if (site.size() > kLongestSite) {
        site = fresh();
      }
    }
  }

  const Form& form_;
  bool is_tdl_;
  const Node* cursor_;
  Claims& claims_;
  std::size_t count_ = 0;
};

}  // namespace

Claims::Claims(const Form& form, bool is_tdl, const Node* cursor) {
  ClaimWriter(form, is_tdl, cursor, *this).write();
}

}  // namespace ffddm::editing
