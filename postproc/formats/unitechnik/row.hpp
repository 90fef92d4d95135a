#pragma once

#include "postproc/formats/unitechnik/blocks.hpp"

namespace steelpost::postproc::unitechnik {

// A line that is cut by its columns, which count from 1. Its `layout` has a blank in each column between two fields,
// and a 0 in each that is never blank. It ends in ~ where more may follow.
class Row {
 public:
  Row(Line line, std::string_view layout);

  // Its fields stand in their columns, and nothing follows them.
  [[nodiscard]] bool fits() const { return fits_; }
  // An error unless it fits.
  bool check(const char* what, Remarks& remarks) const;
  [[nodiscard]] std::string text(std::size_t first, std::size_t last) const;
  // A field that is no number gives an error, and counts as 0.
  double number(std::size_t first, std::size_t last, Remarks& remarks) const;
  // One without a sign or decimals.
  std::int64_t whole(std::size_t first, std::size_t last, Remarks& remarks) const;

  const Line line;

 private:
  [[nodiscard]] std::string_view columns(std::size_t first, std::size_t last) const;
  [[nodiscard]] bool fits(std::string_view layout) const;
  void refuse(std::size_t first, std::size_t last, Remarks& remarks) const;

  std::vector<std::size_t> starts_;  // of each character; empty where a column is a byte
  bool fits_ = false;
};

}  // namespace steelpost::postproc::unitechnik
