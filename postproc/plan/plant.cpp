#include "postproc/plan/plant.hpp"

#include "drivers/rules/shop_rules.hpp"
#include "postproc/formats/text.hpp"

namespace steelpost::postproc {

using drivers::Setting;

std::vector<Setting> Machine::settings() {
  std::vector<Setting> all{
      {"aliases", "What orders call it in their Machine field", &aliases},
      {"material_change_s", "To change coil or stock; counts when work is shared", &material_change_s, 0, 7200},
      {"link", "Its controller, as HOST:PORT or DEVICE@BAUD; the station simulates it without one", &link},
      {"link_key_file", "The key that the controller asks for", &link_key_file}};
  for (Setting& setting : driver->settings()) all.push_back(std::move(setting));
  if (takes_gcode()) std::ranges::move(gcode.settings(), std::back_inserter(all));
  return all;
}

bool Machine::answers_to(std::string_view wanted) const {
  const auto is_wanted = [&](std::string_view name) { return same_ignoring_case(name, wanted); };
  return is_wanted(driver->name) || std::ranges::any_of(aliases, is_wanted);
}

std::vector<Setting> MappedPath::settings() {
  return {{.key = "from",
           .comment = R"(As orders write it, such as '\\server\cad' or 'P:')",
           .field = &from,
           .required = true},
          {.key = "to", .comment = "That folder on this computer", .field = &to, .required = true}};
}

std::vector<Setting> Broker::settings() {
  return {{.key = "host", .comment = "Its name or address", .field = &host, .required = true},
          {"port", "Usually 1883, or 8883 with TLS", &port, 1, 65535},
          {"topic", "What every topic begins with", &topic},
          {"user", "Where the broker asks for a login", &user},
          {"password_file", "Holds that user's password", &password_file},
          {"ca_file", "The certificate authority; it turns TLS on", &ca_file}};
}

Plant::Plant() : rules(std::make_shared<drivers::ShopRules>()) {}

std::vector<Setting> Plant::settings() {
  std::vector<Setting> all;
  rules->add_settings(all);
  all.insert(
      all.end(),
      {{.key = "manual_work",
        .comment = "What people do here; a bar that needs other work is not made",
        .field = &manual_work,
        .choices = {"coupler", "thread", "spacer", "label", "colour", "anchor"}},
       {"units", "Of printed sheets, G-code and DXF", &units, 0, 0, {"mm", "inches"}},
       {"group_by", "What one job holds", &group_by, 0, 0, {"material", "element"}},
       {"stock_meshes", "What is done about those that BVBS names by type", &stock_meshes, 0, 0, {"weld", "pick"}},
       {"share_from_s", "Less work than this stays on the first kind of machine", &share_from_s, 0, 1e9},
       {"bundle_kg", "The heaviest bundle, for the tags", &bundle_kg, 1, 100'000},
       {"include_roots", "Folders in which includes may lie, besides the order's own", &include_roots},
       {"section", "Sections that models name, besides the built-in ones", &sections},
       {"broker", "MQTT brokers that the station reports to", &brokers},
       {"path_map", "Where the paths of other computers lead", &path_map}});
  return all;
}

Machine& Plant::add(std::unique_ptr<drivers::Driver> driver) {
  driver->shop = rules;
  return machines.emplace_back(Machine{std::move(driver)});
}

ReadSettings Plant::read_settings() const {
  const auto welds = [](const Machine& machine) { return machine.driver->kind() == std::string_view("mesh-welder"); };
  return {.path_map = {path_map.rows.begin(), path_map.rows.end()},
          .include_roots = include_roots,
          .sections = std::make_shared<const std::vector<SectionRow>>(sections.rows),
          .picks_stock_meshes = stock_meshes == "pick" || std::ranges::none_of(machines, welds)};
}

Plant built_in_plant() {
  Plant plant;
  for (auto& driver : drivers::built_in_machines()) plant.add(std::move(driver));
  return plant;
}

}  // namespace steelpost::postproc
