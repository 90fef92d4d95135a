#pragma once

#include <map>

#include "drivers/shapes/assembly.hpp"
#include "postproc/formats/pss/piece.hpp"

// A model's members, and where they stand.
namespace steelpost::postproc::pss {

struct Position {
  Record record;  // a MEMBER
  std::string mark;
  std::string name;
  MemberShape shape;
  Remarks remarks;
  std::size_t first_item = 0;  // then one for each further piece
  std::uint64_t located = 0;
  std::uint64_t loose = 0;

  [[nodiscard]] bool is_bought() const { return shape.pieces.empty() && !remarks.failed(); }
};

struct Location {
  Record record;  // a MEMBER_LOCATION
  std::string mark;
  std::string name;
  bool is_group = false;
  Position* position = nullptr;  // null for a group, and with a fault
  Location* parent = nullptr;
  // The top of its assembly. It is null where the chain of parents is broken.
  Location* root = nullptr;
  bool holds_member = false;  // directly
  bool is_attached = false;   // to a member, at any remove
  std::optional<Pose> pose;   // of its member, in the root's
  std::optional<Fault> fault;
  double surface_mm2 = 0;  // of its member, or of all in a group
};

// A weld that is made in the shop, within one assembly.
struct ShopSeam {
  drivers::Seam seam;
  std::vector<const Location*> joins;
};

struct Structure {
  // In the file's order. Neither grows once it is filled.
  std::vector<Position> positions;
  std::vector<Location> locations;
  std::map<std::uint64_t, Location*> location_by_id;
  std::map<const Location*, std::vector<ShopSeam>> seams_by_root;  // for look-up only
};

// Fills the locations, given the positions.
void locate(Model& model, Structure& structure);

// Adds the lists of bolts, welds and coatings to the order, and the seams to the structure.
void list_connections(Model& model, Structure& structure);

// Adds an item for each different assembly, with `pattern`'s source and order, and gives their indices. Each position
// has its items already, and gets its count of loose pieces.
std::vector<std::size_t> add_assemblies(Model& model, Structure& structure, const Item& pattern);

}  // namespace steelpost::postproc::pss
