#pragma once

#include <pugixml.hpp>

#include "postproc/formats/unitechnik/blocks.hpp"

namespace steelpost::postproc::unitechnik {

// What HEADER__ and SLABDATE say. Only the names matter for making steel: a figure that is no number is left out.
class Heading {
 public:
  Heading(const Block& header, const Block& element);

  void write_order(pugi::xml_node order) const;
  void write_product(pugi::xml_node product) const;
  void write_slab(pugi::xml_node slab) const;

  [[nodiscard]] std::string order_name() const;
  [[nodiscard]] std::string element_name() const;
  // The PXML file that holds the element in its stead (PXML 1.6), and the line that says so. 0 where there is none.
  [[nodiscard]] std::pair<std::string, std::uint32_t> delegate() const;

 private:
  // The block's lines count from its keyword. Empty where lost or added lines leave that in doubt.
  [[nodiscard]] std::string header_text(std::size_t line) const;
  void add_figure(pugi::xml_node parent, const char* name, std::size_t first, std::size_t last) const;

  const Block& header_;
  std::vector<Line> header_lines_;
  std::vector<Line> element_lines_;
};

}  // namespace steelpost::postproc::unitechnik
