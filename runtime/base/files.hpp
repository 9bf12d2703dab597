// Bytes in and out of files. Every failure is an InputError with the system's reason.
#pragma once

#include <cstddef>
#include <filesystem>
#include <memory>
#include <string>
#include <string_view>

namespace ffddm {

inline constexpr std::size_t kMaxFileBytes = std::size_t{1} << 30;

/// With its dot, and case-folded.
std::string extension_of(const std::filesystem::path& path);

/// The same for all the names of one file.
std::filesystem::path identity_of(const std::filesystem::path& path);

/// All of a file, a pipe or a device, up to kMaxFileBytes.
std::string read_bytes(const std::filesystem::path& path);

/// The file's bytes, mapped into memory for as long as the pointer lives. Null, unless it is a
/// regular file that opens with `magic`; reading it in the ordinary way will then say what is
/// wrong.
std::shared_ptr<const std::string_view> map_file(const std::filesystem::path& path,
                                                 std::string_view magic);

/// Replaces the file whole or leaves it alone. Keeps its mode, and follows symbolic links.
/// What is not a regular file, such as /dev/null or a pipe, is written to directly.
void replace_file(const std::filesystem::path& path, std::string_view bytes);

/// Whether the name stands for a descriptor that is open already, as /dev/stdout does.
bool is_open_descriptor(const std::filesystem::path& path);

/// Returns 0, or the number of the error.
int write_all(int descriptor, std::string_view bytes);

/// A file that is open for reading a piece at a time.
class InputFile {
 public:
  /// Standard input, named `<stdin>`.
  InputFile();
  explicit InputFile(const std::filesystem::path& path);
  InputFile(const InputFile&) = delete;
  InputFile& operator=(const InputFile&) = delete;
  ~InputFile();

  [[nodiscard]] const std::string& name() const { return name_; }
  /// 0 unless it is a regular file.
  [[nodiscard]] std::size_t size() const;
  /// Appends what has arrived, and waits only if nothing has. False at the end.
  bool read_some(std::string& bytes);

 private:
  std::string name_;
  int descriptor_;
  bool owned_;
};

}  // namespace ffddm
