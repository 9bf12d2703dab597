#include "tools/cli/editing/inference.hpp"

#include <algorithm>
#include <iterator>
#include <set>
#include <utility>

namespace ffddm::editing {
namespace {

/// In claims looked at. It is about a tenth of a second.
constexpr std::size_t kMostWork = 3'000'000;
constexpr std::size_t kWorkOfQuestion = 30;
constexpr std::size_t kMostSteps = 24;
constexpr std::size_t kMostFormsSampled = 2000;
constexpr int kHopsElsewhere = 2;

void narrow(Possible& types, const Possible& other) {
  if (other) {
    types = types ? check::intersection(*types, *other) : *other;
  }
}

/// Here nothing stands for no evidence.
void gather(Possible& types, const Possible& other) {
  if (types && other) {
    TypeSet both;
    std::ranges::set_union(*types, *other, std::back_inserter(both));
    types = std::move(both);
  } else if (other) {
    types = other;
  }
}

void widen(Possible& types, const Possible& other) {
  types&& other ? gather(types, other) : types.reset();
}

std::string_view first_step(std::string_view path) { return path.substr(0, path.find(' ')); }

}  // namespace

const Claims& Inference::claims_of(const Form& form) {
  return claims_.try_emplace(form.node, form, catalog_.is_tdl()).first->second;
}

Possible Inference::sure(const Branch& branch, const std::string& site, int hops) {
  if (const auto known = known_.find({&branch, site, hops}); known != known_.end()) {
    return known->second;
  }
  work_ += kWorkOfQuestion;
  if (work_ > kMostWork || static_cast<std::size_t>(std::ranges::count(site, ' ')) > kMostSteps) {
    return std::nullopt;
  }
  Possible types;
  for (std::size_t end = site.find(' ') + 1; end < site.size(); end = site.find(' ', end) + 1) {
    narrow(types, below(sure(branch, site.substr(0, end), hops), site.substr(end), hops));
  }
  for (const Branch* each = &branch; each != nullptr; each = each->outer) {
    narrow(types, stated(*each, branch, site, hops));
  }
  return known_[{&branch, site, hops}] = types;
}

Possible Inference::stated(const Branch& branch, const Branch& within, const std::string& site,
                           int hops) {
  Possible types;
  for (const Claim& claim : branch.claims) {
    narrow(types, stated_by(claim, within, site, hops));
  }
  for (const std::vector<const Branch*>& choice : branch.choices) {
    Possible any = TypeSet();
    for (std::size_t i = 0; i < choice.size() && any; ++i) {
      widen(any, stated(*choice[i], *choice[i], site, hops));
    }
    narrow(types, any);
  }
  return types;
}

// A name that is not declared says nothing.
Possible Inference::stated_by(const Claim& claim, const Branch& branch, const std::string& site,
                              int hops) {
  ++work_;
  if (claim.site.size() > site.size() && claim.site.starts_with(site)) {
    const TypeSet& holders =
        catalog_.holders(first_step(std::string_view(claim.site).substr(site.size())));
    work_ += holders.size() / kWorkOfQuestion;
    return holders.empty() ? Possible() : holders;
  }
  if (claim.kind == Claim::Kind::exists || !site.starts_with(claim.site)) {
    return std::nullopt;
  }
  const std::string path = site.substr(claim.site.size());
  if (claim.kind == Claim::Kind::same) {
    return hops > 0 ? sure(branch, claim.other + path, hops - 1) : Possible();
  }
  if (claim.kind == Claim::Kind::argument) {
    const std::vector<Form>& definitions = catalog_.macro(claim.other);
    Possible any = hops > 0 && !definitions.empty() ? TypeSet() : Possible();
    for (std::size_t i = 0; i < definitions.size() && any; ++i) {
      const Claims& claims = claims_of(definitions[i]);
      widen(any, claim.position < claims.roots.size()
                     ? sure(claims.branches[0], claims.roots[claim.position] + path, hops - 1)
                     : Possible());
    }
    return any;
  }
  if (claim.kind == Claim::Kind::atom && !catalog_.is_atomic(claim.other)) {
    return TypeSet();
  }
  const TypeId type = path.empty() ? catalog_.type(claim.other) : kNo<TypeId>;
  return type == kNo<TypeId> ? Possible() : catalog_.subtypes(type);
}

Possible Inference::below(const Possible& types, const std::string& path, int hops) {
  const TypeSet& holders = catalog_.holders(first_step(path));
  if (holders.empty()) {
    return std::nullopt;
  }
  const TypeSet owners = types ? check::intersection(*types, holders) : holders;
  work_ += owners.size();
  Possible any = TypeSet();
  for (const TypeId type : catalog_.most_general(owners)) {
    widen(any, any ? inherited(type, path, hops) : Possible());
  }
  return any;
}

Possible Inference::inherited(TypeId type, const std::string& path, int hops) {
  const std::tuple key{static_cast<const void*>(&catalog_.types()[type]), path, hops};
  if (const auto known = known_.find(key); known != known_.end()) {
    return known->second;
  }
  Possible types;
  for (const TypeId above : catalog_.ancestors(type)) {
    work_ += kWorkOfQuestion;
    for (const Form& form : catalog_.constraints(above)) {
      const Claims& claims = claims_of(form);
      if (!claims.roots.empty()) {
        narrow(types, stated(claims.branches[0], claims.branches[0], claims.roots[0] + path, hops));
      }
    }
  }
  return known_[key] = types;
}

Possible Inference::value_of(TypeId type, std::string_view feature) {
  return inherited(type, std::string(feature) + ' ', 0);
}

std::vector<Form> Inference::forms_with(std::string_view name) const {
  std::vector<Form> forms;
  for (const Form& form : catalog_.forms()) {
    const NameId wanted = form.reading->tree.find(name);
    const bool is_repeat = !forms.empty() && forms.back().reading == form.reading &&
                           forms.back().span() == form.span();
    if (wanted != kNo<NameId> && !is_repeat && forms.size() < kMostFormsSampled &&
        std::ranges::count(form.node->subtree(), wanted, &Node::name) > 0) {
      forms.push_back(form);
    }
  }
  return forms;
}

// The items of a list are told apart by the feature that has the list.
Possible Inference::usual_for_feature(const Spot& spot) {
  const std::string& site = spot.site;
  std::size_t start = site.size();
  std::string_view feature;
  do {
    start = site.rfind(' ', start - 2) + 1;
    feature = first_step(std::string_view(site).substr(start));
  } while (start > 0 && (feature == "first" || feature == "rest"));
  if (start == 0) {
    return std::nullopt;
  }
  const Possible owner = sure(*spot.branch, site.substr(0, start), kHopsElsewhere);
  const std::string step = ' ' + std::string(feature) + ' ';
  Possible seen;
  for (const Form& form : forms_with(feature)) {
    for (const Branch& branch : claims_of(form).branches) {
      for (const Claim& claim : branch.claims) {
        const std::size_t at = claim.site.find(step);
        if (at == std::string::npos) {
          continue;
        }
        const std::string parent = claim.site.substr(0, at + 1);
        Possible shared = sure(branch, parent, 0);
        narrow(shared, owner);
        if (!shared || !shared->empty()) {
          gather(seen, sure(branch, parent + site.substr(start), kHopsElsewhere));
        }
      }
    }
  }
  const TypeId namesake =
      start + feature.size() + 1 == site.size() ? catalog_.type(feature) : kNo<TypeId>;
  return !seen && namesake != kNo<TypeId> ? catalog_.subtypes(namesake) : seen;
}

// A macro's variable is like what its calls give it, and any other is like the rules' categories.
Possible Inference::usual_for_variable(const Form& form, std::size_t position,
                                       const std::string& path, int hops) {
  Possible seen;
  if (form.node->kind != Kind::macro) {
    std::size_t sampled = 0;
    for (const Form& other : catalog_.forms()) {
      const Kind kind = other.node->kind;
      if (is_rule(kind) || kind == Kind::start ||
          (kind == Kind::word && ++sampled < kMostFormsSampled)) {
        const Claims& claims = claims_of(other);
        for (const std::string& root : claims.roots) {
          gather(seen, sure(claims.branches[0], root + path, kHopsElsewhere));
        }
      }
    }
    return seen;
  }
  for (const Form& other : forms_with(form.name())) {
    const Claims& claims = claims_of(other);
    if (other.node->kind == Kind::macro && other.name() == form.name() &&
        position < claims.roots.size()) {
      gather(seen, sure(claims.branches[0], claims.roots[position] + path, kHopsElsewhere));
    }
    for (const Branch& branch : claims.branches) {
      for (const Claim& claim : branch.claims) {
        if (claim.kind == Claim::Kind::argument && claim.other == form.name() &&
            claim.position == position && hops > 0) {
          gather(seen, usual(other, claims, {&branch, claim.site + path}, hops - 1));
        }
      }
    }
  }
  return seen;
}

Possible Inference::usual(const Form& form, const Claims& claims, const Spot& spot, int hops) {
  work_ += kWorkOfQuestion * kWorkOfQuestion;
  Possible types = sure(*spot.branch, spot.site, kHopsElsewhere);
  if (types || work_ > kMostWork || (types = usual_for_feature(spot))) {
    return types;
  }
  const auto root = std::ranges::find_if(
      claims.roots, [&](const std::string& each) { return spot.site.starts_with(each); });
  for (const Branch* each = spot.branch; each != nullptr && hops > 0; each = each->outer) {
    for (const Claim& claim : each->claims) {
      if (!types && claim.kind == Claim::Kind::same && spot.site.starts_with(claim.site)) {
        const std::string other = claim.other + spot.site.substr(claim.site.size());
        types = usual(form, claims, {spot.branch, other}, hops - 1);
      } else if (!types && claim.kind == Claim::Kind::argument && root == claims.roots.end() &&
                 spot.site.starts_with(claim.site) && !catalog_.macro(claim.other).empty()) {
        types = usual_for_variable(catalog_.macro(claim.other).front(), claim.position,
                                   spot.site.substr(claim.site.size()), hops - 1);
      }
    }
  }
  if (types || root == claims.roots.end()) {
    return types;
  }
  return usual_for_variable(form, static_cast<std::size_t>(root - claims.roots.begin()),
                            spot.site.substr(root->size()), hops);
}

// The nearest evidence comes first, in case the work runs out.
Possible Inference::likely(const Form& form, const Claims& claims, const Spot& spot) {
  Possible types;
  for (const int hops : {0, 1, 2, 4, 8}) {
    narrow(types, sure(*spot.branch, spot.site, hops));
  }
  work_ = 0;
  return types || catalog_.is_tdl() ? types : usual(form, claims, spot, kHopsElsewhere + 1);
}

std::vector<std::string> Inference::atoms_of(std::string_view feature) {
  const std::string step = ' ' + std::string(feature) + ' ';
  std::set<std::string> atoms;
  for (const Form& form : forms_with(feature)) {
    for (const Branch& branch : claims_of(form).branches) {
      for (const Claim& claim : branch.claims) {
        if (claim.kind == Claim::Kind::atom && claim.site.ends_with(step)) {
          atoms.insert(claim.other);
        }
      }
    }
  }
  return {atoms.begin(), atoms.end()};
}

}  // namespace ffddm::editing
