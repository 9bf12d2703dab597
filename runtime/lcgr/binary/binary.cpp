#include "runtime/lcgr/binary/binary.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cstddef>
#include <cstring>
#include <span>
#include <utility>
#include <vector>

#include "runtime/base/diagnostic.hpp"
#include "runtime/base/files.hpp"
#include "runtime/lcgr/binary/bounds.hpp"
#include "runtime/lcgr/binary/layout.hpp"
#include "runtime/program/validate.hpp"
#include "runtime/terms/block_table.hpp"

namespace ffddm {

using binary::Extent;
using binary::Header;

std::uint64_t binary::checksum_of(std::string_view file) {
  return hash_bytes(file.substr(offsetof(Header, index_version)));
}

namespace {

constexpr std::size_t kAlignment = 8;

template <typename Row>
std::string_view bytes_of(std::span<const Row> rows) {
  return {reinterpret_cast<const char*>(rows.data()), rows.size_bytes()};
}

/// The first version has no structure that is shorter than its functor, and the first two have no
/// table of the atoms that tokens may name.
std::uint32_t binary_version_for(const Grammar::Data& grammar) {
  const Program& program = grammar.program;
  return std::max({version_for(program),
                   std::ranges::any_of(program.functors, &Functor::sorted) ? 2U : 1U,
                   grammar.lexicon.atoms.empty() ? 1U : binary::kVersionWithWords});
}

/// Makes tables of a file's bytes, which are aligned and outlive them.
class Loader {
 public:
  Loader(std::string_view file, const std::string& name) : file_(file), name_(name) {}

  Grammar load(std::shared_ptr<const void> owner) {
    check_header();
    auto data = std::make_shared<Grammar::Data>();
    data->storage = std::move(owner);
    data->program.start = header_.start;
    data->program.unchecked_file = name_;
    binary::for_each_program_table(*data, header_.version, [&](auto& table) { borrow(table); });
    require(is_within_bounds(data->program), "a number is out of range");
    if (header_.version > 1) {
      find_reserved(data->program);
    }
    if (const auto fault = find_fault(data->program)) {
      throw_damaged(name_, fault->message);
    }
    if (header_.index_version == binary::kIndexVersion) {
      data->index.backbone.mother_count = header_.mother_count;
      binary::for_each_index_table(*data, header_.version, [&](auto& table) { borrow(table); });
      binary::for_each_presolved_table(data->presolved, [&](auto& table) { borrow(table); });
      require(is_within_bounds(data->lexicon, data->program) &&
                  is_within_bounds(data->index, data->program),
              "a number in its index is out of range");
      data->index.backbone.type_fields = data->index.quick_check.type_fields();
    } else {
      add_indexes(*data);
    }
    return Internals::make<Grammar>(std::move(data));
  }

 private:
  void require(bool holds, std::string_view otherwise) const {
    if (!holds) {
      throw_damaged(name_, otherwise);
    }
  }

  void check_header() {
    require(file_.size() >= sizeof header_, "it is cut short");
    std::memcpy(&header_, file_.data(), sizeof header_);
    require(header_.byte_order == binary::kByteOrder, "its byte order is not this machine's");
    if (header_.version > binary::kVersion) {
      throw file_error(name_,
                       fmt::format("this is LCGR version {}, from a newer ffddm; this one reads "
                                   "up to version {}",
                                   header_.version, binary::kVersion));
    }
    require(header_.version != 0, "it has no version");
    require(file_.size() >= header_.file_bytes, "it is cut short");
    require(file_.size() == header_.file_bytes, "it has bytes after its end");
    require(binary::checksum_of(file_) == header_.checksum, "its checksum is wrong");
    require(header_.table_count <= (file_.size() - sizeof header_) / sizeof(Extent),
            "its directory is too long");
  }

  template <typename Row, typename Id>
  void borrow(Table<Row, Id>& table) {
    require(next_table_ < header_.table_count, "a table is missing");
    Extent extent{};
    std::memcpy(&extent, file_.data() + sizeof header_ + next_table_++ * sizeof extent,
                sizeof extent);
    require(extent.offset % kAlignment == 0 && extent.offset <= file_.size() &&
                extent.bytes <= file_.size() - extent.offset && extent.bytes % sizeof(Row) == 0 &&
                extent.bytes / sizeof(Row) < UINT32_MAX,
            "a table lies outside it");
    table = Table<Row, Id>::borrow(
        {reinterpret_cast<const Row*>(file_.data() + extent.offset), extent.bytes / sizeof(Row)});
  }

  std::string_view file_;
  const std::string& name_;
  Header header_{};
  std::size_t next_table_ = 0;
};

}  // namespace

std::string write_binary(const Grammar::Data& grammar, const Presolved& presolved) {
  std::vector<std::string_view> tables;
  const auto collect = [&](const auto& table) { tables.push_back(bytes_of(table.rows())); };
  const std::uint32_t version = binary_version_for(grammar);
  binary::for_each_program_table(grammar, version, collect);
  binary::for_each_index_table(grammar, version, collect);
  binary::for_each_presolved_table(presolved, collect);

  std::vector<Extent> directory;
  std::size_t size = sizeof(Header) + tables.size() * sizeof(Extent);
  for (const std::string_view table : tables) {
    directory.push_back({size, table.size()});
    size += (table.size() + kAlignment - 1) / kAlignment * kAlignment;
  }
  std::string file(size, '\0');
  std::memcpy(file.data() + sizeof(Header), directory.data(), directory.size() * sizeof(Extent));
  for (std::size_t i = 0; i < tables.size(); ++i) {
    tables[i].copy(file.data() + directory[i].offset, tables[i].size());
  }
  Header header{.byte_order = binary::kByteOrder,
                .version = version,
                .file_bytes = size,
                .index_version = binary::kIndexVersion,
                .table_count = static_cast<std::uint32_t>(tables.size()),
                .start = grammar.program.start,
                .mother_count = grammar.index.backbone.mother_count};
  binary::kMagic.copy(header.magic.data(), header.magic.size());
  std::memcpy(file.data(), &header, sizeof header);
  header.checksum = binary::checksum_of(file);
  std::memcpy(file.data(), &header, sizeof header);
  return file;
}

bool looks_like_binary(std::string_view bytes) { return bytes.starts_with(binary::kMagic); }

Grammar read_binary(std::string_view bytes, const std::string& name) {
  const std::shared_ptr<std::uint64_t[]> copy =
      std::make_unique_for_overwrite<std::uint64_t[]>(bytes.size() / kAlignment + 1);
  std::memcpy(copy.get(), bytes.data(), bytes.size());
  return Loader({reinterpret_cast<const char*>(copy.get()), bytes.size()}, name).load(copy);
}

std::optional<Grammar> map_binary(const std::filesystem::path& file) {
  const auto mapped = map_file(file, binary::kMagic);
  return mapped ? std::optional(Loader(*mapped, file.string()).load(mapped)) : std::nullopt;
}

}  // namespace ffddm
