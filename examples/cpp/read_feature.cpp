// Prints the value at a path in each parse:  read_feature my.lcgrb "they walk" "agr num"
#include <ffddm/parser.hpp>
#include <iostream>

int main(int argc, char** argv) try {
  if (argc != 4) {
    throw std::invalid_argument("usage: read_feature COMPILED-GRAMMAR SENTENCE PATH");
  }
  ffddm::Parser parser(ffddm::Grammar::load(argv[1]));
  const ffddm::Parse parse = parser.parse(argv[2]);
  std::cout << "parses: " << parse.count() << '\n';
  ffddm::Trees trees = parse.trees();
  for (int shown = 0; shown < 10; ++shown) {
    if (const std::optional<ffddm::Tree> tree = trees.next()) {
      const std::optional<ffddm::Value> value = tree->nodes.front().features->at(argv[3]);
      std::cout << (value && value->kind == ffddm::Value::Kind::atom ? value->name : "?") << '\n';
    }
  }
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 2;
}
