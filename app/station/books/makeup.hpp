#pragma once

#include <string>
#include <vector>

namespace steelpost::drivers {
class Driver;
class Workpiece;
}  // namespace steelpost::drivers

namespace steelpost::station {

// The wires and welds of one piece, in the terms of PXML's FbVal (3.14.4).
struct Makeup {
  struct Wire {
    const char* type = "Wr";
    std::string material;  // "10 mm B500B"
    double diameter_mm = 0;
    std::string grade;
    double length_mm = 0;
  };
  struct Weld {
    const char* type = "Wld";
    std::string figures;
  };

  std::string type;  // its MaterialType, where that is not just the name of its material
  std::string size;
  std::vector<Wire> wires;
  std::vector<Weld> welds;
};

// Of a bar or a part. It needs no geometry, so the order is not read again.
Makeup plain_makeup(const std::string& material, double length_mm, bool is_bar);
// Of a mesh or a girder, as that machine plans it. Empty where it is no welder, or cannot make it.
Makeup welded_makeup(const drivers::Driver& machine, const drivers::Workpiece& workpiece);

}  // namespace steelpost::station
