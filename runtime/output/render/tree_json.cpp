// A tree as JSON. A user's feature names are keys only inside "features", where no key is ours.
#include <span>

#include "ffddm/render.hpp"
#include "runtime/output/render/json.hpp"
#include "runtime/output/render/walk.hpp"

namespace ffddm {
namespace {

void write_value(JsonWriter& json, const Value& value);

void write_structure(JsonWriter& json, const Value& value) {
  json.open().key("type");
  if (value.types.size() == 1) {
    json.value(value.types[0]);
  } else {
    json.open().key("one_of").array(value.types).close();
  }
  json.key("features").open();
  for (const Feature& feature : value.features) {
    write_value(json.key(feature.name), feature.value);
  }
  json.close().close();
}

void write_list(JsonWriter& json, const Value& value) {
  if (!value.open || value.items.empty()) {
    json.array(value.items, write_value);
    return;
  }
  json.open().key("items").array(std::span(value.items).first(value.items.size() - 1), write_value);
  write_value(json.key("rest"), value.items.back());
  json.close();
}

void write_untagged(JsonWriter& json, const Value& value) {
  switch (value.kind) {
    case Value::Kind::any:
      json.null();
      break;
    case Value::Kind::atom:
      json.value(value.name);
      break;
    case Value::Kind::expression:
      json.open().member("expression", value.name).close();
      break;
    case Value::Kind::structure:
      write_structure(json, value);
      break;
    case Value::Kind::list:
      write_list(json, value);
      break;
    case Value::Kind::choice:
      json.open().key("one_of").array(value.items, write_value).close();
      break;
    case Value::Kind::reference:
      json.open().member("ref", value.tag).close();
      break;
  }
}

void write_value(JsonWriter& json, const Value& value) {
  if (value.tag == 0 || value.kind == Value::Kind::reference) {
    write_untagged(json, value);
    return;
  }
  write_untagged(json.open().member("tag", value.tag).key("value"), value);
  json.close();
}

void write_constraint(JsonWriter& json, const OpenConstraint& constraint);

void write_alternative(JsonWriter& json, const Alternative& alternative) {
  json.open().key("values").array(alternative.values, write_value);
  json.key("constraints").array(alternative.constraints, write_constraint).close();
}

void write_constraint(JsonWriter& json, const OpenConstraint& constraint) {
  json.open();
  if (!constraint.macro.empty()) {
    json.member("macro", constraint.macro);
  }
  json.key("arguments").array(constraint.arguments, write_value);
  if (constraint.macro.empty()) {
    json.key("alternatives").array(constraint.alternatives, write_alternative);
    json.member("more_alternatives", constraint.truncated);
  }
  json.close();
}

void write_reading(JsonWriter& json, const Features& reading) {
  write_feature_members(json.open(), reading);
  json.close();
}

void write_tie(JsonWriter& json, const Tie& tie, const Tree& tree) {
  json.open().key("places").open('[');
  for (const Tie::Place& place : tie.places) {
    const Node& node = tree.nodes.at(place.node);
    json.open().member("label", node.label).member("start", node.start).member("end", node.end);
    json.member("path", place.path)
        .key("values")
        .array(place.values, [&](JsonWriter&, const std::string& value) {
          value.empty() ? json.null() : json.value(value);
        });
    json.close();
  }
  json.close(']').member("more_values", tie.truncated).close();
}

/// All of a node but its daughters and what closes it.
void open_node(JsonWriter& json, const Node& node) {
  const bool is_phrase = node.kind == Node::Kind::phrase;
  json.open();
  if (node.kind != Node::Kind::literal) {
    json.member("label", node.label);
  }
  if (!node.category.empty()) {
    json.member("category", node.category);
  }
  json.member(is_phrase ? "rule" : "word", is_phrase ? node.rule : node.word);
  if (node.is_lexical || node.is_guessed) {
    json.member(node.is_lexical ? "lexical" : "guessed", true);
  }
  if (!node.form.empty()) {
    json.member("form", node.form);
  }
  json.member("start", node.start).member("end", node.end);
  if (!node.relation.empty()) {
    json.member("governor", node.governor).member("relation", node.relation);
  }
  if (node.features) {
    write_feature_members(json, *node.features);
  }
  if (is_phrase) {
    json.key("children").open('[');
  }
}

}  // namespace

void write_feature_members(JsonWriter& json, const Features& features) {
  write_value(json.key("value"), features.value);
  json.key("constraints").array(features.constraints, write_constraint);
}

std::string to_json(const Tree& tree) {
  std::string out;
  JsonWriter json(out);
  const auto enter = [&](const Node& node, bool /*is_first_daughter*/) { open_node(json, node); };
  const auto leave = [&](const Node& node) {
    if (node.kind == Node::Kind::phrase) {
      json.close(']');
    }
    if (&node == tree.nodes.data() && (!tree.readings.empty() || tree.more_readings)) {
      json.key("readings").array(tree.readings, write_reading);
      json.member("more_readings", tree.more_readings);
    }
    if (&node == tree.nodes.data() && !tree.ties.empty()) {
      json.key("ties").array(tree.ties,
                             [&](JsonWriter&, const Tie& tie) { write_tie(json, tie, tree); });
    }
    if (&node == tree.nodes.data() && !tree.mrs.empty()) {
      json.member("mrs", tree.mrs);
    }
    if (&node == tree.nodes.data() && tree.log_weight) {
      json.member("log_weight", *tree.log_weight).key("probability");
      tree.probability ? json.value(*tree.probability) : json.null();
    }
    json.close();
  };
  walk(tree, enter, leave);
  return out;
}

}  // namespace ffddm
