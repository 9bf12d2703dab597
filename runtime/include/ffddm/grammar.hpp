// A compiled grammar.
#pragma once

#include <filesystem>
#include <memory>
#include <string>
#include <string_view>
#include <utility>

namespace ffddm {

/// The formats in which LCGR is saved.
enum class Form { text, json, binary };

/// Immutable, cheap to copy, and safe to share between threads.
class Grammar {
 public:
  /// Loads LCGR in any format, told apart by content. Throws InputError. The binary format is
  /// mapped into memory, so while the grammar lives its file may be replaced but not written into.
  static Grammar load(const std::filesystem::path& file);

  /// The same from memory. `name` stands for the file in messages.
  static Grammar from_lcgr(std::string_view bytes, const std::string& name = "<lcgr>");

  [[nodiscard]] std::string to_lcgr(Form form) const;

  /// Opaque.
  struct Data;

 private:
  friend struct Internals;
  explicit Grammar(std::shared_ptr<const Data> data) : data_(std::move(data)) {}

  std::shared_ptr<const Data> data_;
};

}  // namespace ffddm
