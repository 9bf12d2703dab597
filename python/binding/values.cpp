#include "python/binding/values.hpp"

#include <pybind11/stl.h>

#include <array>
#include <map>

#include "runtime/base/unicode.hpp"

namespace ffddm::python {
namespace {

namespace py = pybind11;
using namespace py::literals;

class FeatureWriter {
 public:
  py::object write(const Value& value) {
    if (value.kind == Value::Kind::reference) {
      const auto found = tagged_.find(value.tag);
      return found != tagged_.end() ? found->second : tagged_[value.tag] = make("Unknown");
    }
    py::object written = write_new(value);
    if (value.tag != 0) {
      tagged_[value.tag] = written;
    }
    return written;
  }

  template <typename Item>
  py::list write(const std::vector<Item>& items) {
    py::list list;
    for (const Item& item : items) {
      list.append(write(item));
    }
    return list;
  }

  py::object write(const OpenConstraint& constraint) {
    const py::list arguments = write(constraint.arguments);
    return make("OpenConstraint",
                constraint.macro.empty() ? py::none() : py::cast(constraint.macro), arguments,
                write(constraint.alternatives), constraint.truncated);
  }

  py::object write(const Alternative& alternative) {
    const py::list values = write(alternative.values);
    return make("Alternative", values, write(alternative.constraints));
  }

 private:
  template <typename... Arguments>
  py::object make(const char* name, const Arguments&... arguments) const {
    return classes_.attr(name)(arguments...);
  }

  py::object write_new(const Value& value) {
    switch (value.kind) {
      case Value::Kind::atom:
        return py::str(value.name);
      case Value::Kind::expression:
        return write_expression(value);
      case Value::Kind::choice:
        return make("OneOf", write(value.items));
      case Value::Kind::list:
        return write_list(value);
      case Value::Kind::structure:
        return write_structure(value);
      default:
        return make("Unknown");
    }
  }

  static py::tuple write_form(const LogicForm& form) {
    py::list parts;
    for (const LogicForm& part : form.parts) {
      parts.append(write_form(part));
    }
    return py::make_tuple(form.type, form.name, parts);
  }

  [[nodiscard]] py::object write_expression(const Value& value) const {
    py::object expression = make("Expression", value.name);
    expression.attr("_form") = write_form(*value.logic);
    return expression;
  }

  py::object write_list(const Value& value) {
    py::list items = write(value.items);
    if (!value.open) {
      return items;
    }
    const py::object rest = items.attr("pop")();
    // The rest is written apart because it is shared, but it may be known all the same.
    if (py::isinstance<py::list>(rest)) {
      return items + rest;
    }
    if (py::isinstance(rest, classes_.attr("OpenList"))) {
      return make("OpenList", items + rest.attr("items"), rest.attr("rest"));
    }
    return make("OpenList", items, rest);
  }

  py::object write_structure(const Value& value) {
    py::dict features;
    for (const Feature& feature : value.features) {
      features[py::str(feature.name)] = write(feature.value);
    }
    return make("Structure", features, value.types);
  }

  py::module_ classes_ = py::module_::import("ffddm._values");
  std::map<std::uint32_t, py::object> tagged_;
};

}  // namespace

py::list to_python(const std::vector<Diagnostic>& diagnostics) {
  constexpr std::array kSeverities = {"error", "warning", "note"};
  py::list list;
  for (const Diagnostic& each : diagnostics) {
    // A file's name may be any bytes.
    list.append(py::module_::import("ffddm._errors")
                    .attr("Diagnostic")(kSeverities.at(static_cast<std::size_t>(each.severity)),
                                        replace_invalid_utf8(each.file), each.line, each.column,
                                        replace_invalid_utf8(each.message),
                                        replace_invalid_utf8(to_string(each))));
  }
  return list;
}

py::tuple to_python(const Features& features) {
  FeatureWriter writer;
  const py::object value = writer.write(features.value);
  return py::make_tuple(value, writer.write(features.constraints));
}

py::dict to_python(const Choice& choice) {
  constexpr std::array kKinds = {"entry", "governor", "span"};
  py::dict features;
  for (const auto& [path, value] : choice.features) {
    features[py::str(path)] = value;
  }
  return py::dict("kind"_a = kKinds.at(static_cast<std::size_t>(choice.kind)),
                  "position"_a = choice.position, "last"_a = choice.last, "word"_a = choice.word,
                  "label"_a = choice.label, "entry"_a = choice.entry, "features"_a = features,
                  "governor"_a = choice.governor, "governor_word"_a = choice.governor_word,
                  "relation"_a = choice.relation, "count"_a = choice.count,
                  "accept"_a = choice.accept, "reject"_a = choice.reject, "stem"_a = choice.stem,
                  "rules"_a = choice.rules, "probability"_a = choice.probability);
}

}  // namespace ffddm::python
