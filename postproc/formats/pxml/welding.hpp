#pragma once

#include "drivers/shapes/mesh.hpp"
#include "postproc/formats/pxml/bar.hpp"

// What a Steel block says about the welding of its mesh (PXML 3.9.2 to 3.9.9, 3.10.15).
namespace steelpost::postproc::pxml {

struct WeldingFields {
  Node density;
  Node border;
  Node to_turn;
};

// `mesh` has each piece of each wire among `bars`, in their order. `item` is the mesh's own.
void read_welding(Node steel, const WeldingFields& fields, std::span<const BarEntry> bars, const Item& item,
                  const Document& document, drivers::Mesh& mesh, Remarks& remarks);

// From a MeshType such as "8#StandardSheet:R188A#Length:2100#Width:1375". The wires give a size that it does not.
Picking picking_of(Node mesh_type, const drivers::Mesh* mesh, const Document& document, Remarks& remarks);

}  // namespace steelpost::postproc::pxml
