#pragma once

#include <map>
#include <string>
#include <vector>

namespace steelpost::postproc {

// From marks to names that are safe on any file system, and that differ even where case is ignored.
class FileNames {
 public:
  // "M1" for the mark M1, and then "m1~2" for m1. The caller adds the extension.
  std::string stem_for(const std::string& mark);

 private:
  std::map<std::vector<std::uint32_t>, std::size_t> uses_;
};

}  // namespace steelpost::postproc
