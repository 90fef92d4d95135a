#pragma once

#include <absl/status/statusor.h>

#include <filesystem>

#include "postproc/formats/formats.hpp"

namespace steelpost::postproc::pxml {

// The canonical path of the file that an Include in `folder` names, on this computer. It lies in `input_folder`, in
// one of the settings' roots, or where they map a path to. A failure's message gives the cause and the remedy.
absl::StatusOr<std::filesystem::path> find_included(std::string_view written, const std::filesystem::path& folder,
                                                    const std::filesystem::path& input_folder,
                                                    const ReadSettings& settings);

}  // namespace steelpost::postproc::pxml
