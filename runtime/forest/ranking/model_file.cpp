// A model as JSON, with one feature a line.
#include <fmt/format.h>
#include <tsl/robin_set.h>

#include <algorithm>
#include <cmath>
#include <tuple>
#include <utility>

#include "runtime/base/decode.hpp"
#include "runtime/base/diagnostic.hpp"
#include "runtime/base/files.hpp"
#include "runtime/forest/ranking/mem_file.hpp"
#include "runtime/forest/ranking/model.hpp"
#include "runtime/lcgr/formats/json_records.hpp"
#include "runtime/lcgr/formats/quoting.hpp"
#include "runtime/lcgr/grammar_data.hpp"
#include "runtime/program/settings.hpp"

namespace ffddm {
namespace {

constexpr std::string_view kVersionKey = "ffddm_model";
constexpr std::uint32_t kModelVersion = 1;

class ModelReader {
 public:
  explicit ModelReader(Model::Data& model) : model_(model) {}

  void read(std::string_view text) {
    check_version(text);
    const auto read_item = [&](const std::string& key, const JsonValue& item) {
      if (key == "features") {
        read_feature(item);
      }
    };
    stream_json_object(text, {read_item, [&](const JsonValue& member) {
                                read_member(member);
                                return true;
                              }});
    for (const char* const key : {"grammar", "features"}) {
      if (!keys_.contains(key)) {
        throw missing_key(key, text.find('{'));
      }
    }
    model_.weights.resize(model_.features.size());
  }

  /// The names of the rules that it has weights for.
  [[nodiscard]] const tsl::robin_set<std::string>& rules() const { return rules_; }

 private:
  static void check_version(std::string_view text) {
    const std::optional<JsonValue> version =
        text.find('{') == text.find_first_not_of(" \t\n") && !text.empty()
            ? find_outer_member(text, kVersionKey)
            : std::nullopt;
    if (!version) {
      throw Misread(0, "this is not a model that 'ffddmc train' has made");
    }
    if (const std::uint32_t number = number_of(*version); number != kModelVersion) {
      throw Misread(version->offset,
                    fmt::format("this model has version {}, but this ffddm reads only version {}; "
                                "upgrade it or train again",
                                number, kModelVersion));
    }
  }

  void read_member(const JsonValue& member) {
    if (!keys_.insert(member.key).second) {
      throw repeated_key(member);
    }
    if (member.key == "grammar") {
      model_.fingerprint = string_of(member);
    } else if (member.key == "features") {
      items_of(member);
    } else if (member.key != kVersionKey) {
      throw unknown_key(member.key, member.offset);
    }
  }

  std::vector<std::uint32_t> names_of(std::span<const JsonValue> items) {
    std::vector<std::uint32_t> names;
    for (const JsonValue& item : items) {
      names.push_back(model_.features.add_name(string_of(item)));
    }
    return names;
  }

  static FeatureTrie::Root kind_of(const Record& record) {
    const auto& kinds = FeatureTrie::kKindNames;
    const auto* const found = std::ranges::find(kinds, string_of(record["kind"]));
    if (found == kinds.end()) {
      throw Misread(record["kind"].offset, "expected phrase, rule, tree, head, dependent or pair");
    }
    const auto kind = static_cast<FeatureTrie::Root>(found - kinds.begin());
    constexpr std::array<std::size_t, FeatureTrie::kAncestors> kParts{0, 1, 1, 2, 3, 4};
    const std::size_t parts = items_of(record["parts"]).size();
    if (kind == FeatureTrie::kTree ? parts < kParts.at(kind) : parts != kParts.at(kind)) {
      throw Misread(record["parts"].offset, "this kind of feature has another number of parts");
    }
    const bool has_ancestors = kind == FeatureTrie::kRule || kind == FeatureTrie::kTree;
    if (record.optional_items("ancestors").size() > (has_ancestors ? kMaxModelAncestors : 0)) {
      throw Misread(record["ancestors"].offset, "this feature cannot have so many ancestors");
    }
    return kind;
  }

  void read_feature(const JsonValue& value) {
    const Record record(value, {"kind", "parts", "ancestors", "weight"});
    const FeatureTrie::Root kind = kind_of(record);
    const std::span<const JsonValue> parts = items_of(record["parts"]);
    const double weight =
        read_real(expect(JsonValue::Kind::number, record["weight"], "a number").text)
            .value_or(2 * kMaxModelWeight);
    if (std::abs(weight) > kMaxModelWeight) {
      throw Misread(record["weight"].offset,
                    fmt::format("expected a number from -{0} to {0}", kMaxModelWeight));
    }
    const std::vector<std::uint32_t> ancestors = names_of(record.optional_items("ancestors"));
    const std::uint32_t node = model_.features.add_feature(kind, names_of(parts), ancestors);
    model_.weights.resize(model_.features.size());
    if (std::exchange(model_.weights[node], weight) != 0) {
      throw Misread(value.offset, "this feature is given twice");
    }
    if (!parts.empty() && !parts.front().text.starts_with('(')) {
      rules_.insert(parts.front().text);
    }
  }

  Model::Data& model_;
  tsl::robin_set<std::string> keys_;
  tsl::robin_set<std::string> rules_;
};

void check_grammar(Model::Data& model, tsl::robin_set<std::string> missing,
                   const std::string& name) {
  const Program& program = program_of(model.grammar);
  if (model.fingerprint == fingerprint_of(program)) {
    return;
  }
  const std::size_t all = missing.size();
  for (const Rule& rule : program.rules) {
    missing.erase(std::string(program.name(rule.name)));
  }
  const std::string lack =
      fmt::format("this grammar lacks {} of the model's {} rules", missing.size(), all);
  if (2 * missing.size() > all) {
    throw file_error(name, "this model was made for another grammar: " + lack);
  }
  model.warnings.push_back(
      {Diagnostic::Severity::warning, name, 0, 0,
       "this model was made for another grammar, or before this one's rules or words changed, and "
       "may rank badly" +
           (missing.empty() ? "" : ": " + lack)});
}

std::string line_of(const Model::Data& model, std::uint32_t node) {
  const auto [root, names] = model.features.path_to(node);
  std::string line = fmt::format(R"({{"kind":"{}","parts":[)", FeatureTrie::kKindNames.at(root));
  for (const std::uint32_t& name : names) {
    if (name == FeatureTrie::kEnd) {
      line += &name == &names.back() ? "" : R"(],"ancestors":[)";
    } else {
      line += line.back() == '[' ? "" : ",";
      append_quoted(line, model.features.text_of(name), Quoting::json);
    }
  }
  return line + fmt::format(R"(],"weight":{}}})", model.weights[node]);
}

}  // namespace

Model Model::load(const std::filesystem::path& file, const Grammar& grammar) {
  return from_text(read_bytes(file), grammar, file.string());
}

Model Model::from_text(std::string_view text, const Grammar& grammar, const std::string& name) {
  const auto model = std::make_shared<Data>(Data{grammar});
  std::string decoded = decode_text(text, name);
  ModelReader reader(*model);
  try {
    if (is_mem(decoded, name)) {
      read_mem(decoded, name, *model);
      return Model(model);
    }
    reader.read(decoded);
  } catch (const Misread& misread) {
    throw InputError({SourceFile(name, std::move(decoded)).at(misread.offset(), misread.what())});
  }
  check_grammar(*model, reader.rules(), name);
  return Model(model);
}

std::optional<Model> Model::named_by(const Grammar& grammar) {
  const Settings settings(program_of(grammar));
  const auto file = settings.values(setting::kModel);
  return file.empty() ? std::nullopt : std::optional(load(file.front(), grammar));
}

std::string Model::to_text() const {
  if (data_ && data_->mem) {
    return write_mem(*data_);
  }
  std::vector<std::string> lines;
  for (std::uint32_t node = 0; data_ && node < data_->weights.size(); ++node) {
    if (data_->weights[node] != 0) {
      lines.push_back(line_of(*data_, node));
    }
  }
  std::ranges::sort(lines);
  std::string text = fmt::format("{{\n  \"{}\": {},\n  \"grammar\": ", kVersionKey, kModelVersion);
  append_quoted(text, data_ ? data_->fingerprint : "", Quoting::json);
  text += ",\n  \"features\": [";
  for (const std::string& line : lines) {
    text.append(&line == lines.data() ? "\n    " : ",\n    ").append(line);
  }
  return text + "\n  ]\n}\n";
}

std::vector<Diagnostic> Model::warnings() const {
  return data_ ? data_->warnings : std::vector<Diagnostic>();
}

}  // namespace ffddm
