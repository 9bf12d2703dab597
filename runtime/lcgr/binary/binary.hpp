// The binary format of a grammar (docs/lcgr.md): its tables as they lie in memory, so that loading
// is mapping the file and checking it.
#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <string_view>

#include "ffddm/grammar.hpp"
#include "runtime/lcgr/index/presolved.hpp"

namespace ffddm {

std::string write_binary(const Grammar::Data& grammar, const Presolved& presolved);

/// Whether the bytes open as the binary format does. They may still be faulty.
bool looks_like_binary(std::string_view bytes);

/// Reads a copy of the bytes. `name` is the file's name in messages. Throws InputError.
Grammar read_binary(std::string_view bytes, const std::string& name);

/// Nothing, unless the file is a regular one in the binary format. Throws InputError if it is
/// faulty.
std::optional<Grammar> map_binary(const std::filesystem::path& file);

}  // namespace ffddm
