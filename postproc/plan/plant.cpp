#include "postproc/plan/plant.hpp"

#include <toml++/toml.h>

#include <charconv>
#include <numeric>
#include <set>

#include "postproc/formats/text.hpp"

namespace steelpost::postproc {
namespace {

using drivers::Driver;
using drivers::Point;
using drivers::Setting;

std::size_t edit_distance(std::string_view a, std::string_view b) {
  std::vector<std::size_t> row(b.size() + 1);
  std::iota(row.begin(), row.end(), 0U);
  for (const char letter : a) {
    std::size_t diagonal = row[0]++;
    for (std::size_t index = 1; index < row.size(); ++index) {
      const std::size_t best =
          std::min({row[index] + 1, row[index - 1] + 1, diagonal + (letter == b[index - 1] ? 0 : 1)});
      diagonal = std::exchange(row[index], best);
    }
  }
  return row.back();
}

std::string_view nearest(std::string_view word, const std::vector<std::string_view>& known) {
  const std::string capitals = upper_case(word.substr(0, 100));
  return *std::ranges::min_element(known, {},
                                   [&](std::string_view each) { return edit_distance(capitals, upper_case(each)); });
}

// A machine's name begins its jobs' file names.
bool is_plain_name(std::string_view name) {
  const auto plain = [](char each) {
    return std::isalnum(static_cast<unsigned char>(each)) != 0 || (each & 0x80) != 0 || each == '-' || each == '_' ||
           each == ' ' || each == '.';
  };
  return !name.empty() && name.size() <= 64 && name[0] != '.' && name[0] != '-' && std::ranges::all_of(name, plain);
}

class PlantReader {
 public:
  PlantReader(const std::string& name, Order& order) : name_(name), order_(order) {}

  Plant read(const toml::table& root) {
    for (const auto& [key, value] : root) {
      if (key != "machine")
        refuse(value, {"The key ", quoted(key.str()), " is unknown; the nearest known one is \"machine\"."});
    }
    const toml::array* machines = root["machine"].as_array();
    if (machines == nullptr || !machines->is_array_of_tables()) {
      refuse(root,
             {"The plant file lists no machine. Begin each with [[machine]]; \"steelpost plant\" prints an example."});
      return {};
    }
    for (const toml::node& machine : *machines) read_machine(*machine.as_table());
    return failed_ ? Plant{} : std::move(plant_);
  }

 private:
  void refuse(const toml::node& node, Words words) {
    failed_ = true;
    order_.refuse("BadPlant", name_, node.source().begin.line, words);
  }

  void read_machine(const toml::table& table) {
    Plant kinds = drivers::built_in_machines();
    const std::string kind = table["kind"].value_or(std::string());
    const auto found =
        std::ranges::find_if(kinds, [&](auto& driver) { return same_ignoring_case(driver->kind(), trimmed(kind)); });
    if (found == kinds.end()) {
      std::string known;
      for (const auto& driver : kinds) known += (known.empty() ? "" : ", ") + std::string(driver->kind());
      refuse(table.contains("kind") ? *table.get("kind") : table,
             {"A machine's kind is ", quoted(kind), "; this version has ", known, "."});
      return;
    }
    Driver& driver = *plant_.emplace_back(std::move(*found));
    if (const toml::node* name = table.get("name")) driver.name = name->value_or(std::string());
    const toml::node& name_node = table.contains("name") ? *table.get("name") : table;
    if (!is_plain_name(driver.name)) {
      refuse(name_node,
             {"The name ", quoted(driver.name), " must have 1 to 64 letters, digits, blanks, points, - or _."});
    } else if (!names_.insert(upper_case(driver.name)).second) {
      refuse(name_node, {"Two machines are named ", quoted(driver.name), ". Give each a name of its own."});
    }

    const std::vector<Setting> settings = driver.settings();
    std::vector<std::string_view> keys{"name", "kind"};
    for (const Setting& setting : settings) keys.emplace_back(setting.key);
    for (const auto& [key, value] : table) {
      const auto setting =
          std::ranges::find_if(settings, [&, name = key.str()](auto& each) { return name == each.key; });
      if (setting != settings.end()) {
        std::visit([&, node = &value](auto* field) { assign(*node, *setting, *field); }, setting->field);
      } else if (key != "name" && key != "kind") {
        refuse(value, {"A ", driver.kind(), " has no key ", quoted(key.str()), "; the nearest known one is ",
                       quoted(nearest(key.str(), keys)), "."});
      }
    }
  }

  void assign(const toml::node& node, const Setting& setting, double& field) {
    const double value = node.is_number() ? node.value_or(std::nan("")) : std::nan("");
    if (value >= setting.least && value <= setting.most) {
      field = value;
    } else {
      refuse(node, {setting.key, " takes numbers from ", setting.least, " to ", setting.most, ", without quotes."});
    }
  }

  void assign(const toml::node& node, const Setting& setting, int& field) {
    double value = field;
    assign(node, setting, value);
    field = static_cast<int>(value);
    if (field != value) refuse(node, {setting.key, " takes a whole number."});
  }

  void assign(const toml::node& node, const Setting& setting, Point& field) {
    const toml::array* pair = node.as_array();
    if (pair == nullptr || pair->size() != 2)
      return refuse(node, {setting.key, " takes pairs, such as [[3000, 1500]]."});
    assign((*pair)[0], setting, field.x);
    assign((*pair)[1], setting, field.y);
  }

  void assign(const toml::node& node, const Setting& setting, bool& field) {
    if (!node.is_boolean()) return refuse(node, {setting.key, " takes true or false, without quotes."});
    field = node.value_or(false);
  }

  void assign(const toml::node& node, const Setting& setting, std::string& field) {
    if (!node.is_string()) return refuse(node, {setting.key, " takes a text in quotes."});
    field = node.value_or(std::string());
  }

  void assign(const toml::node& node, const Setting& setting, drivers::Rows& /*field*/) {
    if (!node.is_array() || !node.as_array()->empty()) refuse(node, {setting.key, " is not read by this version."});
  }

  // A list that is built in empty means "any" when empty; the others need an entry.
  template <typename Entry>
  void assign(const toml::node& node, const Setting& setting, std::vector<Entry>& field) {
    const toml::array* list = node.as_array();
    if (list == nullptr || (list->empty() && !field.empty())) {
      return refuse(
          node, {setting.key, " takes a list in square brackets", field.empty() ? "." : ", with at least one entry."});
    }
    field.clear();
    for (const toml::node& entry : *list) assign(entry, setting, field.emplace_back());
  }

  const std::string& name_;
  Order& order_;
  Plant plant_;
  std::set<std::string> names_;
  bool failed_ = false;
};

std::string as_toml(double value) {
  std::array<char, 64> digits{};
  return {digits.data(), std::to_chars(digits.begin(), digits.end(), value, std::chars_format::fixed).ptr};
}

std::string as_toml(int value) { return std::to_string(value); }
std::string as_toml(bool value) { return value ? "true" : "false"; }
std::string as_toml(const std::string& text) { return '"' + text + '"'; }
std::string as_toml(const drivers::Rows& /*rows*/) { return "[]"; }

std::string as_toml(Point pair) { return "[" + as_toml(pair.x) + ", " + as_toml(pair.y) + "]"; }

template <typename Entry>
std::string as_toml(const std::vector<Entry>& list) {
  std::string text;
  for (const Entry& entry : list) text += (text.empty() ? "" : ", ") + as_toml(entry);
  return "[" + text + "]";
}

}  // namespace

Plant read_plant(const std::string& name, std::string bytes, Order& order) {
  try {
    return PlantReader(name, order).read(toml::parse(decode(std::move(bytes)).text));
  } catch (const toml::parse_error& error) {
    order.refuse("BadPlant", name, error.source().begin.line,
                 {"The plant file is not TOML: ", as_valid_utf8(error.description()), "."});
    return {};
  }
}

std::string plant_as_toml(const Plant& plant) {
  constexpr std::size_t kCommentColumn = 34;
  std::string text =
      "# A plant lists its own machines. A key that is left out has the value shown here.\n"
      "# These figures are assumed, and no maker's data: put in your machines' own.\n";
  for (const auto& driver : plant) {
    text += drivers::sentence({"\n[[machine]]\nname = \"", driver->name, "\"\nkind = \"", driver->kind(), "\"\n"});
    for (const Setting& setting : driver->settings()) {
      std::string line = drivers::sentence(
          {setting.key, " = ", std::visit([](auto* field) { return as_toml(*field); }, setting.field)});
      line.resize(std::max(kCommentColumn, line.size() + 2), ' ');
      text += drivers::sentence({line, "# ", setting.comment, "\n"});
    }
  }
  return text;
}

}  // namespace steelpost::postproc
