// Where an output may go. It replaces only a file of its own kind, so that a mistyped command costs
// no grammar, suite or other work.
#pragma once

#include <filesystem>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "runtime/base/files.hpp"
#include "tools/cli/program/console.hpp"

namespace ffddm {

/// A grammar's files, and the arguments after them. The first is the grammar's and the last is not,
/// whatever their names; those between are if they are named as sources.
std::pair<std::vector<std::string>, std::vector<std::string>> split_arguments(
    const std::string& first, const std::vector<std::string>& others);

enum class Output { lcgr, ffddm, junit, model };

/// Throws InputError if `output` is one of the inputs, or a file that has something in it, unless
/// its extension or its content shows it to be an earlier output of this kind.
void refuse_to_overwrite(const std::string& output, Output kind,
                         std::span<const std::string> inputs);

/// `-` is standard output.
inline void write_output(const std::string& output, std::string_view bytes, Console& console) {
  output == "-" ? console.write(bytes) : replace_file(output, bytes);
}

}  // namespace ffddm
