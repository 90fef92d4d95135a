#pragma once

#include <absl/status/statusor.h>

#include "postproc/formats/pxml/file.hpp"

// What one Include takes from another file (PXML 1.6). A failure's message gives the cause and the remedy.
namespace steelpost::postproc::pxml {

struct IncludeFilter {
  std::string table;
  std::string column;
  std::string condition;  // a regular expression for the whole value
};

struct Directive {
  std::string path;  // empty for an Include that is null
  std::vector<IncludeFilter> filters;
  // The file is a list of steel, whose tables are only the translation's. All that matches is taken, not the first.
  bool takes_all = false;
};

// A plain path, or the complex form: as XML in the text, or as elements.
absl::StatusOr<Directive> read_directive(Node include);
// Without its folders, as far as even a faulty Include tells it.
std::string file_name_in(Node include);

// Copies the first match in `included` to `target`, and fills the empty fields of it and of all above it. Gives
// NotFound where nothing matches. `work_left` is shared by all the includes of an input, which could multiply.
absl::Status merge(File& file, Node target, const File& included, const Directive& directive, bool ignore_case,
                   std::int64_t& work_left);

}  // namespace steelpost::postproc::pxml
