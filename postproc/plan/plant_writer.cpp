#include <absl/strings/str_format.h>

#include <charconv>

#include "drivers/units.hpp"
#include "postproc/plan/inch_keys.hpp"
#include "postproc/plan/plant.hpp"

namespace steelpost::postproc {
namespace {

using drivers::Rows;
using drivers::sentence;
using drivers::Setting;

std::string as_toml(double value) {
  std::array<char, 64> digits{};
  return {digits.data(), std::to_chars(digits.begin(), digits.end(), value, std::chars_format::fixed).ptr};
}

std::string as_toml(int value) { return std::to_string(value); }
std::string as_toml(bool value) { return value ? "true" : "false"; }
std::string as_toml(kernel::Point pair) { return "[" + as_toml(pair.x) + ", " + as_toml(pair.y) + "]"; }

std::string as_toml(const std::string& text) {
  std::string safe = "\"";
  for (const char letter : text) {
    if (letter == '"' || letter == '\\') safe += '\\';
    const bool is_control = static_cast<unsigned char>(letter) < ' ' || letter == '\x7F';
    safe += is_control ? absl::StrFormat("\\u%04X", letter) : std::string(1, letter);
  }
  return safe + '"';
}

template <typename Entry>
std::string as_toml(const std::vector<Entry>& list) {
  std::string text;
  for (const Entry& entry : list) text += (text.empty() ? "" : ", ") + as_toml(entry);
  return "[" + text + "]";
}

std::string commented(std::string line, const Setting& setting) {
  constexpr std::size_t kCommentColumn = 34;
  line.resize(std::max(kCommentColumn, line.size() + 2), ' ');
  line += sentence({"# ", setting.comment});
  for (const char* choice : setting.choices)
    line += sentence({choice == setting.choices.front() ? ": " : ", ", choice});
  return line + '\n';
}

// False where six decimals of an inch would not read back as the same length.
bool to_inches(double& value) {
  const double mm = std::exchange(value, std::round(value / drivers::kMmPerInch * 1e6) / 1e6);
  return drivers::mm_of_inches(value) == mm;
}

bool to_inches(kernel::Point& pair) { return to_inches(pair.x) && to_inches(pair.y); }

template <typename Field>
bool to_inches(Field& field) {
  if constexpr (std::is_same_v<Field, std::vector<double>> || std::is_same_v<Field, std::vector<kernel::Point>>) {
    return std::ranges::all_of(field, [](auto& entry) { return to_inches(entry); });
  } else {
    return false;
  }
}

template <typename Field>
std::string assignment(const char* key, const Field& field, drivers::Units units) {
  Field in_inches = field;
  const std::string inch_key = inch_key_of(key);
  if (units.inches && !inch_key.empty() && to_inches(in_inches)) return inch_key + " = " + as_toml(in_inches);
  return sentence({key, " = ", as_toml(field)});
}

std::string value_lines(const std::vector<Setting>& settings, const char* prefix, drivers::Units units) {
  std::string text;
  for (const Setting& setting : settings) {
    std::visit(
        [&]<typename Field>(Field* field) {
          if constexpr (!std::is_same_v<Field, Rows>)
            text += commented(prefix + assignment(setting.key, *field, units), setting);
        },
        setting.field);
  }
  return text;
}

// Tables come after the plain keys. A list without entries shows an empty one as a comment, to fill in.
std::string table_lines(const std::vector<Setting>& settings, const char* parent, drivers::Units units) {
  std::string text = value_lines(settings, "", units);
  for (const Setting& setting : settings) {
    if (!std::holds_alternative<Rows*>(setting.field)) continue;
    Rows& rows = *std::get<Rows*>(setting.field);
    const char* prefix = rows.size() == 0 ? "# " : "";
    rows.resize(std::max<std::size_t>(rows.size(), 1));
    for (std::size_t row = 0; row < rows.size(); ++row) {
      text += '\n' + commented(sentence({prefix, "[[", parent, setting.key, "]]"}), setting);
      text += value_lines(rows.settings_of(row), prefix, units);
    }
  }
  return text;
}

}  // namespace

std::string plant_as_toml(Plant plant) {
  std::string text =
      "# A plant lists its own machines. A key that is left out has the value shown here.\n"
      "# A key with _mm may be written with _in instead, and then takes inches.\n"
      "# These figures are assumed, and no maker's data: put in your machines' own.\n\n";
  text += table_lines(plant.settings(), "", plant.shop_units());
  for (Machine& machine : plant.machines) {
    text +=
        sentence({"\n[[machine]]\nname = \"", machine.driver->name, "\"\nkind = \"", machine.driver->kind(), "\"\n"});
    text += table_lines(machine.settings(), "machine.", plant.shop_units());
    if (!machine.modbus_toml.empty()) text += '\n' + machine.modbus_toml + '\n';
  }
  return text;
}

}  // namespace steelpost::postproc
