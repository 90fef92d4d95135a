#pragma once

#include <set>

#include "postproc/formats/bvbs/entry.hpp"
#include "postproc/formats/convert/pxml_tree.hpp"

namespace steelpost::postproc::pxml {

// Writes BVBS's entries. Each drawing is an Order. Its loose steel is one Product, and each mesh another, as only a
// Product can count meshes.
class Writer {
 public:
  // What PXML cannot hold is added to the entry's remarks. After an error, nothing of it is written.
  void write(bvbs::Entry& entry);
  [[nodiscard]] std::string text() const { return builder_.text(); }

 private:
  pugi::xml_node open_slab(const Item& item, std::uint64_t count);
  pugi::xml_node loose_steel(const Item& item, const char* type);
  std::string id_for(const Item& item);
  void write_bar(bvbs::Entry& entry);
  void write_mesh(const bvbs::Entry& entry);
  void write_girder(bvbs::Entry& entry);
  void write_support(const bvbs::Entry& entry);

  Builder builder_;
  pugi::xml_node order_;
  std::array<std::string, 3> drawing_;
  pugi::xml_node steel_;  // that takes the next loose item
  std::set<std::string> ids_;
};

}  // namespace steelpost::postproc::pxml
