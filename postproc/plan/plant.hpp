#pragma once

#include "drivers/driver.hpp"
#include "drivers/emit/gcode_settings.hpp"
#include "drivers/units.hpp"
#include "postproc/formats/formats.hpp"
#include "postproc/sections/sections.hpp"

namespace steelpost::postproc {

// A driver, and what the plant file says about it besides.
struct Machine {
  std::unique_ptr<drivers::Driver> driver;
  std::vector<std::string> aliases;
  double material_change_s = 20;  // assumed, for a wire changer
  std::string modbus_toml;        // kept only to be printed: the controller reads it by itself
  drivers::GcodeSettings gcode;   // of a plate table
  std::string link;               // of its controller, for the station; empty for a simulated machine
  std::string link_key_file;

  std::vector<drivers::Setting> settings();
  [[nodiscard]] bool takes_gcode() const { return std::string_view(driver->kind()) == "plate-table"; }
  // By its name or an alias, in any case.
  [[nodiscard]] bool answers_to(std::string_view wanted) const;
};

struct MappedPath : PathMapping {
  std::vector<drivers::Setting> settings();
};

// An MQTT broker that the station reports to.
struct Broker {
  std::string host;
  int port = 1883;
  std::string topic = "steelpost";
  std::string user;
  std::string password_file;
  std::string ca_file;

  std::vector<drivers::Setting> settings();
};

struct Plant {
  Plant();

  std::vector<Machine> machines;
  std::shared_ptr<drivers::ShopRules> rules;  // each driver has it too
  std::vector<std::string> manual_work{"coupler", "thread", "spacer", "label", "colour", "anchor"};
  std::string units = "mm";
  std::string group_by = "material";
  std::string stock_meshes = "weld";
  double share_from_s = 900;
  double bundle_kg = 1000;
  std::vector<std::string> include_roots;
  drivers::RowsOf<MappedPath> path_map;
  drivers::RowsOf<SectionRow> sections;
  drivers::RowsOf<Broker> brokers;

  // The keys outside [[machine]].
  std::vector<drivers::Setting> settings();
  Machine& add(std::unique_ptr<drivers::Driver> driver);

  [[nodiscard]] bool empty() const { return machines.empty(); }
  [[nodiscard]] bool groups_by_element() const { return group_by == "element"; }
  [[nodiscard]] drivers::Units shop_units() const { return {units == "inches"}; }
  [[nodiscard]] ReadSettings read_settings() const;
};

Plant built_in_plant();

// Every fault in the file is a finding of `order`, and then the plant is empty. `name` is also the file's path, from
// which its relative folders are found.
Plant read_plant(const std::string& name, std::string bytes, Order& order);

// Commented TOML that `read_plant` reads back.
std::string plant_as_toml(Plant plant);

}  // namespace steelpost::postproc
