#pragma once

#include "postproc/formats/formats.hpp"

// Orders as their readers leave them, and the shapes of their bars.
namespace steelpost::test {

struct Read {
  explicit Read(const std::string& text, const postproc::ReadSettings& settings = {});

  // The codes of its warnings and errors, with a blank between them.
  [[nodiscard]] std::string codes() const;
  // Of every finding, each on a line.
  [[nodiscard]] std::string messages() const;
  [[nodiscard]] const postproc::Item& item(std::size_t index = 0) const;
  [[nodiscard]] const drivers::Bar& bar(std::size_t index = 0) const;
  [[nodiscard]] const drivers::Mesh& mesh(std::size_t index = 0) const;

  postproc::Order order;
};

// Closes a BVBS record with the guideline's checksum plus `excess`, and a line end.
std::string closed(const std::string& body, int excess = 0);
// Two pieces of 12 mm on a mandrel of 48 mm, at position 7.
std::string bvbs_bar(const std::string& blocks, const std::string& type = "BF2D");

// A Unitechnik file of the element W-12, in which `blocks` start on this line.
inline constexpr std::uint32_t kFirstUniLine = 26;
std::string unitechnik(const std::string& blocks, const std::string& element_texts = "\n");
std::string uni_block(const std::string& keyword, const std::string& lines);
std::string uni_mesh(const std::string& blocks);

struct Expanded {
  std::vector<kernel::BarLeg> legs;
  double cut_mm = 0;
};
Expanded expanded(const drivers::Bar& bar);

// Points at equal shares of the centre line's length.
std::vector<postproc::Vector> points_along(const drivers::Bar& bar, int count);
// How far one bar is from the other, however they lie. A mirror image is another bar.
double shape_difference_mm(const drivers::Bar& a, const drivers::Bar& b);

// Empty, and a skip, without the shared files.
std::string corpus_path(const std::string& relative);

}  // namespace steelpost::test
