#include "python/binding/ranking.hpp"

#include <pybind11/stl.h>

#include <string>
#include <vector>

#include "ffddm/training.hpp"
#include "python/binding/threads.hpp"
#include "python/binding/values.hpp"

namespace ffddm::python {
namespace {

namespace py = pybind11;

py::tuple train_on(const Grammar& grammar, const std::vector<std::string>& files,
                   const ParserOptions& parser, const py::dict& settings) {
  const py::object progress = settings["progress"];
  TrainingOptions options{.depth = settings["depth"].cast<std::size_t>(),
                          .heads = settings["heads"].cast<bool>(),
                          .variance = settings["variance"].cast<double>(),
                          .held_out = settings["held_out"].cast<double>(),
                          .parser = parser,
                          .encoding = settings["encoding"].cast<std::string>()};
  if (!progress.is_none()) {
    options.progress = [&progress](std::string_view line) {
      const py::gil_scoped_acquire lock;
      progress(line);
    };
  }
  const Training done = unlocked([&] {
    return train(grammar, {files.begin(), files.end()}, options);
  });
  return py::make_tuple(done.model, to_python(done.skipped), done.sentences, done.undecided,
                        done.held_out, done.accuracy, done.random_accuracy,
                        done.untrained_accuracy);
}

}  // namespace

void add_ranking(py::module_& module) {
  py::class_<Model>(module, "Model")
      .def(py::init([](const std::string& text, const Grammar& grammar, const std::string& name) {
        return unlocked([&] { return Model::from_text(text, grammar, name); });
      }))
      .def_static(
          "named_by",
          [](const Grammar& grammar) { return unlocked([&] { return Model::named_by(grammar); }); })
      .def("to_text", [](const Model& model) { return py::bytes(model.to_text()); })
      .def("warnings", [](const Model& model) { return to_python(model.warnings()); });
  module.def("train", &train_on);
}

}  // namespace ffddm::python
