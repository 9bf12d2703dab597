#include "src/readers/tdl/generic_writer.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <optional>

#include "runtime/program/reserved.hpp"

namespace ffddm::tdl {
namespace {

class GenericWriter {
 public:
  GenericWriter(const Grammar& grammar, Types& types, Names& names, ValueWriter& values,
                syntax::Tree& tree, Report& report)
      : grammar_(grammar),
        names_(names),
        values_(values),
        tree_(tree),
        report_(report),
        graph_(grammar, types, names),
        whole_(grammar, types, names) {}

  /// What PET's `posmapping` says, which pairs each tag with an entry, and where a name's form
  /// goes.
  void read_tags(Configuration& configuration) {
    const auto words = configuration.words("posmapping");
    if (words.size() % 2 != 0) {
      report_.error(words.back().at, "posmapping has pairs of a tag and an entry, as in NN $noun");
    }
    for (std::size_t i = 0; i + 1 < words.size(); i += 2) {
      const std::string_view name = words[i + 1].text;
      const NameId key = names_.type(name.substr(name.starts_with('$') ? 1 : 0));
      const auto entry = grammar_.instances.entries_by_key.find(key);
      if (entry == grammar_.instances.entries_by_key.end() ||
          grammar_.instances.all[entry->second].status != Status::generic_entry) {
        report_.warning(words[i + 1].at, "the grammar has no generic entry " + names_.quoted(key));
      }
      tags_[key].push_back(words[i]);
    }
    for (const Configuration::Word& word : configuration.words("lex-carg-path")) {
      constant_path_.push_back(names_.feature(word.text));
    }
  }

  void write_for_tokens(const Definition& entry) {
    graph_.load(entry);
    open(entry);
    values_.write_for_token(graph_, {Graph::kRoot, entry.name}, entry.at());
    tree_.close();
  }

  /// Without any `posmapping`, every tag will do.
  void write_for_tags(const Definition& entry) {
    if (!tags_.empty() && !tags_.contains(entry.key)) {
      return;
    }
    graph_.load(entry);
    const bool has_form = takes_form(entry);
    open(entry);
    tree_.leaf(Kind::option, entry.at(), tree_.intern(syntax::options::kUnknown));
    values_.write_for_token(graph_, {Graph::kRoot, entry.name}, entry.at());
    write_tags(entry);
    if (has_form) {
      write_form(entry);
    }
    tree_.close();
  }

 private:
  using Kind = syntax::Kind;

  void open(const Definition& entry) {
    tree_.open(Kind::token, entry.at(), tree_.intern(".*"));
    tree_.leaf(Kind::variable, entry.at(), entry.name);
  }

  /// Whether its relation has a constant argument that nothing fills.
  bool takes_form(const Definition& entry) {
    whole_.load(entry);
    Graph::Id value = Graph::kRoot;
    for (const NameId feature : constant_path_) {
      whole_.add_inherited(value);
      if (value = whole_.filler(value, feature); value == Graph::kNone) {
        return false;
      }
    }
    return value != Graph::kRoot && whole_[value].string == kNo<NameId>;
  }

  void write_tags(const Definition& entry) {
    const Location at = entry.at();
    tree_.open(Kind::equation, at);
    tree_.leaf(Kind::local_path, at, tree_.intern("tags"));
    if (tags_.empty()) {
      tree_.leaf(Kind::anything, at);
      tree_.close();
      return;
    }
    tree_.open(Kind::list, at);
    tree_.open(Kind::choice, at);
    for (const auto& [tag, where] : tags_.at(entry.key)) {
      tree_.leaf(Kind::atom, where, tree_.intern(tag));
    }
    tree_.close();
    tree_.open(Kind::tail, at);
    tree_.leaf(Kind::anything, at);
    tree_.close();
    tree_.close();
    tree_.close();
  }

  void write_form(const Definition& entry) {
    const Location at = entry.at();
    tree_.open(Kind::equation, at);
    tree_.open(Kind::path, at, entry.name);
    for (const NameId feature : constant_path_) {
      tree_.leaf(Kind::feature, at, feature);
    }
    tree_.leaf(Kind::feature, at, tree_.intern(reserved::kStringFeature));
    tree_.close();
    tree_.leaf(Kind::local_path, at, tree_.intern("form"));
    tree_.close();
  }

  const Grammar& grammar_;
  Names& names_;
  ValueWriter& values_;
  syntax::Tree& tree_;
  Report& report_;
  /// What the entry at hand says itself, and the same with what it inherits.
  Graph graph_;
  Graph whole_;
  /// By entry.
  std::map<NameId, std::vector<Configuration::Word>> tags_;
  std::vector<NameId> constant_path_;
};

}  // namespace

void write_generic_entries(const Grammar& grammar, Types& types, Configuration& configuration,
                           bool maps_tokens, Names& names, ValueWriter& values, syntax::Tree& tree,
                           Report& report) {
  std::optional<GenericWriter> writer;
  for (const Definition& entry : grammar.instances.all) {
    if (entry.status != Status::generic_entry || report.is_full()) {
      continue;
    }
    if (!writer) {
      writer.emplace(grammar, types, names, values, tree, report);
      if (!maps_tokens) {
        writer->read_tags(configuration);
      }
    }
    try {
      maps_tokens ? writer->write_for_tokens(entry) : writer->write_for_tags(entry);
    } catch (const IllFormed& fault) {
      report.error(fault.at, fault.message, fault.notes);
    }
  }
}

}  // namespace ffddm::tdl
