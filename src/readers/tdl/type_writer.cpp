#include "src/readers/tdl/type_writer.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace ffddm::tdl {
namespace {

class TypeWriter {
 public:
  TypeWriter(const Grammar& grammar, Types& types, Names& names, ValueWriter& values,
             syntax::Tree& tree, Report& report)
      : grammar_(grammar),
        types_(types),
        names_(names),
        values_(values),
        tree_(tree),
        report_(report),
        graph_(grammar, types, names),
        is_kept_(types.size()),
        needs_(types.size()) {}

  void write(std::span<const Type> named) {
    find_kept(named);
    for (Type type = kTop + 1; type < types_.size() && !report_.is_full(); ++type) {
      if (is_kept_[type]) {
        declare(type);
      }
      for (const Type parent : types_.parents(type)) {
        needs_[type].push_back({parent, types_.at(type), true});
      }
      if (const Definition* const definition = types_.definition(type)) {
        for (const Part& part : definition->parts) {
          constrain(type, part);
        }
      }
    }
    find_endless();
  }

 private:
  /// A value of one type is also of another, or holds one of it.
  struct Need {
    Type type;
    Location at;
    bool is_parent;
  };
  struct Visit {
    Type type;
    std::size_t next = 0;
  };

  void find_kept(std::span<const Type> named) {
    std::vector<Type> agenda(named.begin(), named.end());
    for (const Definitions* const definitions : {&grammar_.types, &grammar_.instances}) {
      for (const Definition& definition : definitions->all) {
        for (const Part& part : definition.parts) {
          for (const Fact& fact : grammar_.facts_of(part)) {
            if (fact.kind == Fact::Kind::type &&
                (fact.value != 0 || definitions == &grammar_.instances)) {
              agenda.push_back(*types_.find(fact.name));
            }
          }
        }
      }
    }
    std::vector<std::vector<Type>> children(types_.size());
    for (Type type = kTop + 1; type < types_.size(); ++type) {
      std::ranges::for_each(types_.parents(type),
                            [&](Type parent) { children[parent].push_back(type); });
      if (!types_.own_features(type).empty()) {
        agenda.push_back(type);
      }
    }
    while (!agenda.empty()) {
      const Type type = agenda.back();
      agenda.pop_back();
      if (type != kTop && !is_kept_[type]) {
        is_kept_[type] = true;
        agenda.insert(agenda.end(), children[type].begin(), children[type].end());
      }
    }
  }

  void declare(Type type) {
    tree_.open(syntax::Kind::type, types_.at(type), types_.name(type));
    for (const Type parent : types_.parents(type)) {
      if (is_kept_[parent]) {
        tree_.leaf(syntax::Kind::supertype, types_.at(type), types_.name(parent));
      }
    }
    for (const NameId feature : types_.own_features(type)) {
      tree_.leaf(syntax::Kind::feature, types_.feature(feature)->at, feature);
    }
    tree_.close();
  }

  void constrain(Type type, const Part& part) {
    try {
      graph_.clear(type, part.at);
      graph_.add(part);
    } catch (const IllFormed& fault) {
      report_.error(fault.at, fault.message, fault.notes);
      return;
    }
    for (Graph::Id value = Graph::kRoot + 1; value < graph_.size(); ++value) {
      if (graph_.resolve(value) == value) {
        needs_[type].push_back({graph_[value].type, graph_[value].at, false});
      }
    }
    values_.write_constraint(graph_, part.at);
  }

  /// The compiler would miss a loop through a value that is left out.
  void find_endless() {
    enum class State : std::uint8_t { waiting, on_path, done };
    std::vector<State> states(types_.size());
    for (Type start = kTop; start < types_.size(); ++start) {
      std::vector<Visit> path(states[start] == State::waiting ? 1 : 0, {start});
      while (!path.empty()) {
        Visit& visit = path.back();
        states[visit.type] = visit.next < needs_[visit.type].size() ? State::on_path : State::done;
        if (states[visit.type] == State::done) {
          path.pop_back();
        } else if (const Type next = needs_[visit.type][visit.next++].type;
                   states[next] == State::waiting) {
          path.push_back({next});
        } else if (states[next] == State::on_path) {
          report_endless({std::ranges::find(path, next, &Visit::type), path.end()});
          return;
        }
      }
    }
  }

  void report_endless(std::vector<Visit> loop) {
    constexpr std::size_t kMostShown = 8;
    const auto need_of = [&](const Visit& visit) { return needs_[visit.type][visit.next - 1]; };
    const auto name = [&](Type type) { return names_.quoted(types_.name(type)); };
    const auto holds = [&](const Visit& each) { return !need_of(each).is_parent; };
    std::rotate(loop.begin(), std::ranges::find_if(loop, holds), loop.end());
    std::string text = "every " + name(loop.front().type);
    std::vector<syntax::Note> notes;
    for (const Visit& visit : std::span(loop).first(std::min(loop.size(), kMostShown))) {
      const Need need = need_of(visit);
      text += fmt::format("{} {} {}", &visit == loop.data() ? "" : ", which",
                          need.is_parent ? "is below" : "holds a value of type", name(need.type));
      if (&visit != loop.data()) {
        notes.push_back({need.at, fmt::format("this says so of {}", name(visit.type))});
      }
    }
    report_.error(need_of(loop.front()).at,
                  fmt::format("this constraint forces an infinite value: {}{}", text,
                              loop.size() > kMostShown ? ", and so on" : ""),
                  notes);
  }

  const Grammar& grammar_;
  Types& types_;
  Names& names_;
  ValueWriter& values_;
  syntax::Tree& tree_;
  Report& report_;
  Graph graph_;
  /// By type.
  std::vector<bool> is_kept_;
  std::vector<std::vector<Need>> needs_;
};

}  // namespace

void write_types(const Grammar& grammar, Types& types, std::span<const Type> named, Names& names,
                 ValueWriter& values, syntax::Tree& tree, Report& report) {
  TypeWriter(grammar, types, names, values, tree, report).write(named);
}

}  // namespace ffddm::tdl
