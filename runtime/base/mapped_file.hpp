// A file that is mapped into memory for reading.
#pragma once

#include <filesystem>
#include <memory>
#include <string_view>

namespace ffddm {

class MappedFile {
 public:
  /// Null, unless it is a regular file that opens with `magic` and can be mapped. Whoever reads the
  /// file in the ordinary way instead will say what is wrong with it.
  static std::shared_ptr<const MappedFile> open(const std::filesystem::path& file,
                                                std::string_view magic);

  MappedFile(void* start, std::size_t size) : start_(start), size_(size) {}
  MappedFile(const MappedFile&) = delete;
  MappedFile& operator=(const MappedFile&) = delete;
  ~MappedFile();

  [[nodiscard]] std::string_view bytes() const { return {static_cast<const char*>(start_), size_}; }

 private:
  void* start_;
  std::size_t size_;
};

}  // namespace ffddm
