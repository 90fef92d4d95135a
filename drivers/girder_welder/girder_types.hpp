#pragma once

#include "drivers/driver.hpp"
#include "drivers/shapes/girder.hpp"

namespace steelpost::drivers::girder {

// A girder with every figure that its order leaves to the plant.
struct Design {
  kernel::GirderProfile profile;  // but for the bend radius
  std::vector<kernel::LatticeSection> pattern;
  std::string grade;
};

// The plant's girder types. A figure comes from the order, or else from its type, or else from the defaults.
class Catalogue {
 public:
  // The keys `types` and `default_...`.
  void add_settings(std::vector<Setting>& settings);
  [[nodiscard]] Design design_of(const Girder& girder, const std::string& machine, Remarks& remarks) const;

 private:
  // A figure of 0 is not given.
  struct Type {
    std::string name;
    std::vector<std::string> aliases;
    std::string grade;
    double height_mm = 0;
    double width_mm = 0;
    double top_mm = 0;
    double bottom_mm = 0;
    double diagonal_mm = 0;
    double top_excess_mm = 0;
    double bottom_excess_mm = 0;
    double period_mm = 0;
    double shift_mm = 0;
    double flat_mm = 0;

    std::vector<Setting> settings();
  };

  [[nodiscard]] const Type* find(const Girder& girder) const;
  [[nodiscard]] kernel::LatticeSection section_of(const Girder& girder, const Type& type, Remarks& remarks) const;

  RowsOf<Type> types_;
  Type defaults_{.width_mm = 80, .top_mm = 8, .bottom_mm = 5, .diagonal_mm = 5, .period_mm = 200};
};

}  // namespace steelpost::drivers::girder
