#pragma once

#include <absl/status/statusor.h>

#include <filesystem>
#include <functional>

#include "postproc/formats/formats.hpp"

namespace steelpost::postproc {

inline constexpr std::uintmax_t kMostFileBytes = std::uintmax_t{1} << 30;

// The message of a failure is the cause alone, such as "it does not exist".
absl::StatusOr<std::string> read_file(const std::filesystem::path& path, std::uintmax_t most_bytes = kMostFileBytes);

struct InputFile {
  std::filesystem::path path;
  bool named = false;                  // by the user, and not only found in a folder
  std::filesystem::path input_folder;  // the one that the user named; empty for a file
};

// Each file once, however often it is named. Folders are walked in the order of their names, without hidden entries
// and without those for which `passes_over` holds.
std::vector<InputFile> list_inputs(const std::vector<std::string>& inputs,
                                   const std::function<bool(const std::filesystem::path&)>& passes_over, Order& order);

// `on_file` is told how many files are done. A file that another includes is no order of its own, and nor
// is the part of an assembly.
void read_inputs(const std::vector<InputFile>& files, Order& order, const std::function<void(std::size_t)>& on_file,
                 const ReadSettings& settings = {});

std::string source_name(const std::filesystem::path& path);

}  // namespace steelpost::postproc
