#include <filesystem>
#include <set>
#include <sstream>

#include "drivers/rules/shop_rules.hpp"
#include "drivers/workbench/workbench.hpp"
#include "postproc/formats/text.hpp"
#include "postproc/plan/plant.hpp"
#include "postproc/plan/plant_text.hpp"
#include "postproc/plan/table_reader.hpp"

namespace steelpost::postproc {
namespace {

using drivers::Setting;

constexpr double kLeastYieldMpa = 200;

// A machine's name begins its jobs' file names.
bool is_plain_name(std::string_view name) {
  const auto plain = [](char each) {
    return std::isalnum(static_cast<unsigned char>(each)) != 0 || (each & 0x80) != 0 || each == '-' || each == '_' ||
           each == ' ' || each == '.';
  };
  return !name.empty() && name.size() <= 64 && name[0] != '.' && name[0] != '-' && std::ranges::all_of(name, plain);
}

std::string in_quotes(std::string_view text) { return quoted(text); }

class PlantReader {
 public:
  PlantReader(const std::string& name, Order& order) : name_(name), tables_(name, order) {}

  Plant read(const toml::table& root) {
    const std::vector<Setting> settings = plant_.settings();
    for (const Setting& setting : settings) {
      if (!std::holds_alternative<drivers::Rows*>(setting.field)) tables_.top_keys.emplace_back(setting.key);
    }
    tables_.read(root, settings, "The plant file", {"machine"});
    if (!tables_.failed()) check_grades(root);
    if (!tables_.failed()) check_sections(root);
    for (std::string& folder : plant_.include_roots) anchor(folder, *root.get("include_roots"));
    for (MappedPath& mapping : plant_.path_map.rows) {
      if (!tables_.failed()) anchor(mapping.to, *root.get("path_map"));
    }
    if (!tables_.failed()) check_brokers(root);

    const toml::array* machines = root["machine"].as_array();
    if (machines != nullptr && machines->is_array_of_tables()) {
      for (const toml::node& machine : *machines) read_machine(*machine.as_table());
    } else if (root.empty() || root.contains("machine")) {
      tables_.refuse(root.empty() ? root : *root.get("machine"),
                     {"The plant file lists no machine. Begin each with [[machine]]; \"steelpost plant\" prints an "
                      "example."});
    } else {
      for (auto& driver : drivers::built_in_machines()) plant_.add(std::move(driver));
    }
    return tables_.failed() ? Plant{} : std::move(plant_);
  }

 private:
  // A relative folder starts from the plant file's, wherever steelpost is run.
  void anchor(std::string& folder, const toml::node& node) {
    if (folder.empty())
      return tables_.refuse(node, {"A folder's name is empty. Write \".\" for the plant file's own."});
    std::error_code ignored;
    folder = (std::filesystem::absolute(name_, ignored).parent_path() / folder).lexically_normal();
  }

  void check_brokers(const toml::table& root) {
    for (std::size_t index = 0; index < plant_.brokers.rows.size(); ++index) {
      Broker& broker = plant_.brokers.rows[index];
      const toml::node& node = *root["broker"][index].node();
      const auto is_special = [](unsigned char letter) { return letter == '+' || letter == '#' || letter < ' '; };
      if (broker.topic.empty() || broker.topic.starts_with('$') || std::ranges::any_of(broker.topic, is_special)) {
        tables_.refuse(node, {"Nothing can be published under the topic ", in_quotes(broker.topic),
                              ". Write one such as \"plant/hall-2\", without +, # or a leading $."});
      }
      if (broker.user.empty() && !broker.password_file.empty())
        tables_.refuse(node, {"The broker has a password_file and no user. Add the user."});
      for (std::string* file : {&broker.password_file, &broker.ca_file}) {
        if (!file->empty()) anchor(*file, node);
      }
    }
  }

  void check_sections(const toml::table& root) {
    // Sloping flanges and rounded toes are not in a row's sizes.
    constexpr double kMostOff = 0.03;
    std::set<std::string> names;
    for (std::size_t index = 0; index < plant_.sections.rows.size(); ++index) {
      SectionRow& row = plant_.sections.rows[index];
      row.shape = upper_case(row.shape);
      std::string fault = fault_of(row, kMostOff);
      if (!names.insert(plain_section_name(row.name)).second) fault = "an earlier one has that name";
      if (!fault.empty())
        tables_.refuse(*root["section"][index].node(),
                       {"The section ", in_quotes(row.name), " is wrong: ", fault, ". Correct it."});
    }
  }

  void check_grades(const toml::table& root) {
    const drivers::ShopRules& rules = *plant_.rules;
    for (std::size_t index = 0; index < rules.grades.rows.size(); ++index) {
      const drivers::Grade& grade = rules.grades.rows[index];
      const toml::node& node = *root["grade"][index].node();
      if (grade.yield_mpa > 0 && grade.yield_mpa < kLeastYieldMpa)
        tables_.refuse(node, {"A grade's yield_mpa is 0, or at least ", kLeastYieldMpa, "."});
      std::vector<std::string> spellings = grade.spellings;
      spellings.push_back(grade.name);
      for (const std::string& spelling : spellings) {
        const drivers::Grade* first = rules.find_grade(spelling);
        if (first == &grade) continue;
        tables_.refuse(node, {in_quotes(spelling), " stands for both ", first->name, " and ", grade.name,
                              ". Keep it under one grade."});
      }
    }
    if (const toml::node* node = root.get("default_grade")) check_is_known(*node);
  }

  // A misspelt grade would match no order, and nobody would see why.
  void check_is_known(const toml::node& grade) {
    const std::string_view spelling = trimmed(grade.value_or(std::string_view()));
    if (spelling.empty() || plant_.rules->grades.rows.empty() || plant_.rules->find_grade(spelling) != nullptr) return;
    tables_.refuse(grade, {"The grade ", quoted(spelling), " is in no [[grade]] table. Add it there, or correct it."});
  }

  void read_machine(const toml::table& table) {
    auto kinds = drivers::built_in_machines();
    kinds.push_back(drivers::make_workbench());
    const std::string kind = table["kind"].value_or(std::string());
    const auto found =
        std::ranges::find_if(kinds, [&](auto& driver) { return same_ignoring_case(driver->kind(), trimmed(kind)); });
    if (found == kinds.end()) {
      std::string known;
      for (const auto& driver : kinds) known += (known.empty() ? "" : ", ") + std::string(driver->kind());
      return tables_.refuse(table.contains("kind") ? *table.get("kind") : table,
                            {"A machine's kind is ", in_quotes(kind), "; this version has ", known, "."});
    }
    Machine& machine = plant_.add(std::move(*found));
    read_name(table, machine.driver->name);
    tables_.read(table, machine.settings(), drivers::sentence({"A ", machine.driver->kind()}),
                 {"name", "kind", "modbus"});
    if (const toml::node* modbus = table.get("modbus")) read_modbus(*modbus, machine);
    if (!machine.link_key_file.empty()) anchor(machine.link_key_file, table);
    for (const auto& [key, value] : table) {
      // A press brake's strengths name how a grade begins, and no grade.
      if (!value.is_array_of_tables() || key == "strengths") continue;
      for (const toml::node& row : *value.as_array()) {
        if (const toml::node* grade = row.as_table()->get("grade")) check_is_known(*grade);
      }
    }
  }

  void read_name(const toml::table& table, std::string& name) {
    const toml::node& node = table.contains("name") ? *table.get("name") : table;
    if (&node != &table) name = node.value_or(std::string());
    if (!is_plain_name(name)) {
      tables_.refuse(node,
                     {"The name ", in_quotes(name), " must have 1 to 64 letters, digits, blanks, points, - or _."});
    } else if (!names_.insert(upper_case(name)).second) {
      tables_.refuse(node, {"Two machines are named ", in_quotes(name), ". Give each a name of its own."});
    }
  }

  // The controller checks the values, against the signals that its machine has.
  void read_modbus(const toml::node& node, Machine& machine) {
    const toml::table* table = node.as_table();
    if (table == nullptr) return tables_.refuse(node, {"modbus takes a table, under the heading [machine.modbus]."});
    tables_.read(*table, {}, "[machine.modbus]",
                 {"host", "port", "unit", "stale_ms", "drives_on", "heartbeat", "emergency_stop_ok", "setpoints",
                  "positions", "outputs", "inputs"});
    for (const char* key : {"setpoints", "positions", "outputs", "inputs"}) {
      if (const toml::node* names = table->get(key); names != nullptr && !names->is_table())
        tables_.refuse(*names, {key, " takes a table of names, such as { feed = 0 }."});
    }
    toml::table printed = *table;
    printed.is_inline(false);
    std::ostringstream text;
    text << toml::toml_formatter(toml::table{{"machine", toml::table{{"modbus", printed}}}}, toml::format_flags::none);
    machine.modbus_toml = text.str();
  }

  const std::string& name_;
  TableReader tables_;
  Plant plant_;
  std::set<std::string> names_;
};

}  // namespace

Plant read_plant(const std::string& name, std::string bytes, Order& order) {
  const std::optional<std::string> text = as_strict_toml(name, std::move(bytes), order);
  if (!text) return {};
  try {
    return PlantReader(name, order).read(toml::parse(*text));
  } catch (const toml::parse_error& error) {
    order.refuse("BadPlant", name, error.source().begin.line,
                 {"The plant file is not TOML: ", as_valid_utf8(error.description()), "."});
    return {};
  }
}

}  // namespace steelpost::postproc
