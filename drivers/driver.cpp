#include "drivers/driver.hpp"

#include "drivers/bar_bender/bar_bender.hpp"
#include "drivers/beam_line/beam_line.hpp"
#include "drivers/girder_welder/girder_welder.hpp"
#include "drivers/mesh_bender/mesh_bender.hpp"
#include "drivers/mesh_welder/mesh_welder.hpp"
#include "drivers/plate_table/plate_table.hpp"
#include "drivers/press_brake/press_brake.hpp"
#include "drivers/rules/shop_rules.hpp"
#include "drivers/stirrup_bender/stirrup_bender.hpp"

namespace steelpost::drivers {

std::vector<std::unique_ptr<Driver>> built_in_machines() {
  std::vector<std::unique_ptr<Driver>> machines;
  for (const auto make : {make_stirrup_bender, make_bar_bender, make_mesh_welder, make_mesh_bender, make_girder_welder,
                          make_beam_line, make_plate_table, make_press_brake}) {
    machines.push_back(make());
  }
  return machines;
}

Driver::Driver(const char* kind) : name(kind), shop(std::make_shared<ShopRules>()), kind_(kind) {}

std::vector<Setting> Driver::settings() {
  std::vector<Setting> all = own_settings();
  all.push_back({"tolerance_mm", "How far a piece may be from its order", &tolerance_mm, 0.05, 50});
  all.push_back({"tick_us", "The control cycle", &tick_us, 1000, 4000});
  return all;
}

Description Driver::blank_description() const {
  return {.name = name, .kind = kind_, .tick_us = static_cast<std::uint32_t>(tick_us), .tolerance_mm = tolerance_mm};
}

}  // namespace steelpost::drivers
