#include "python/binding/generator.hpp"

#include <pybind11/stl.h>

#include <optional>
#include <string>

#include "ffddm/generate.hpp"
#include "python/binding/threads.hpp"

namespace ffddm::python {

void add_generator(pybind11::module_& module) {
  pybind11::class_<Realizations>(module, "Realizations")
      .def("next", [](Realizations& self) { return unlocked([&] { return self.next(); }); })
      .def("remarks", &Realizations::remarks);
  pybind11::class_<Generator>(module, "Generator")
      .def(pybind11::init([](const Grammar& grammar, std::optional<std::uint32_t> max_words,
                             const Limits& limits, const std::optional<Model>& model) {
        return Generator(grammar, {max_words, limits, model.value_or(Model())});
      }))
      .def("from_value",
           [](Generator& self, const std::string& value, const std::string& path) {
             return unlocked([&] { return self.from_value(value, path); });
           })
      .def("from_mrs",
           [](Generator& self, const std::string& mrs) {
             return unlocked([&] { return self.from_mrs(mrs); });
           })
      .def("paraphrase", [](Generator& self, const std::string& sentence, const std::string& path) {
        return unlocked([&] { return self.paraphrase(sentence, path); });
      });
}

}  // namespace ffddm::python
