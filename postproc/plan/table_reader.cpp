#include "postproc/plan/table_reader.hpp"

#include <deque>

#include "drivers/rules/shop_rules.hpp"
#include "drivers/units.hpp"
#include "postproc/formats/text.hpp"
#include "postproc/plan/inch_keys.hpp"

namespace steelpost::postproc {
namespace {

using drivers::Rows;
using drivers::Setting;

std::string_view nearest(std::string_view word, const std::vector<std::string_view>& known) {
  return *std::ranges::min_element(known, {},
                                   [&](std::string_view each) { return edits_between(word.substr(0, 100), each); });
}

bool holds(const std::vector<std::string_view>& keys, std::string_view key) {
  return std::ranges::find(keys, key) != keys.end();
}

bool holds_lengths(const Setting& setting) {
  return std::holds_alternative<double*>(setting.field) ||
         std::holds_alternative<std::vector<double>*>(setting.field) ||
         std::holds_alternative<std::vector<kernel::Point>*>(setting.field);
}

}  // namespace

void TableReader::refuse(const toml::node& node, Words words) {
  failed_ = true;
  order_.refuse("BadPlant", file_, node.source().begin.line, words);
}

void TableReader::read(const toml::table& table, const std::vector<Setting>& settings, const std::string& owner,
                       const std::vector<std::string_view>& other_keys) {
  read_values(table, settings, owner, other_keys);
  check_ranges(table, settings);
  for (const Setting& setting : settings) {
    const auto* rows = std::get_if<Rows*>(&setting.field);
    if (rows != nullptr && table.contains(setting.key)) read_rows(*table.get(setting.key), setting, **rows);
  }
}

void TableReader::read_values(const toml::table& table, const std::vector<Setting>& settings, const std::string& owner,
                              const std::vector<std::string_view>& other_keys) {
  std::vector<std::string_view> keys = other_keys;
  std::deque<std::string> inch_keys;
  for (Setting setting : settings) {
    keys.emplace_back(setting.key);
    in_inches_ = false;
    if (std::string key = inch_key_of(setting.key); !key.empty() && holds_lengths(setting)) {
      keys.emplace_back(inch_keys.emplace_back(std::move(key)));
      in_inches_ = table.contains(keys.back());
    }
    if (in_inches_) {
      if (const toml::node* twin = table.get(setting.key))
        refuse(*twin, {owner, " has both ", setting.key, " and ", keys.back(), ". Keep one of them."});
      setting.key = inch_keys.back().c_str();
    }
    const toml::node* node = table.get(setting.key);
    if (node == nullptr) {
      if (setting.required) refuse(table, {owner, " needs the key ", quoted(setting.key), "."});
      continue;
    }
    std::visit(
        [&]<typename Field>(Field* field) {
          if constexpr (!std::is_same_v<Field, Rows>) assign(*node, setting, *field);
        },
        setting.field);
  }
  for (const auto& [key, value] : table) {
    if (holds(keys, key.str())) continue;
    if (holds(top_keys, key.str())) {
      refuse(value,
             {quoted(key.str()), " holds for the whole plant. Move it to the top, before the first [[...]] line."});
    } else {
      refuse(value, {owner, " has no key ", quoted(key.str()), "; the nearest known one is ",
                     quoted(nearest(key.str(), keys)), "."});
    }
  }
}

// A "min_" above its "max_" would refuse every item, with a sentence that makes no sense.
void TableReader::check_ranges(const toml::table& table, const std::vector<Setting>& settings) {
  for (const Setting& low : settings) {
    const std::string_view key = low.key;
    if (!key.starts_with("min_") || !std::holds_alternative<double*>(low.field)) continue;
    const std::string high_key = "max_" + std::string(key.substr(4));
    const auto high = std::ranges::find_if(settings, [&](const Setting& each) { return each.key == high_key; });
    if (high == settings.end() || !std::holds_alternative<double*>(high->field)) continue;
    const double least = *std::get<double*>(low.field);
    const double most = *std::get<double*>(high->field);
    if (least <= most) continue;
    for (const std::string& given : {std::string(key), inch_key_of(key), high_key, inch_key_of(high_key)}) {
      if (!table.contains(given)) continue;
      refuse(*table.get(given), {key, " is ", least, ", and ", high_key, " only ", most, ". Correct one of them."});
      break;
    }
  }
}

void TableReader::read_rows(const toml::node& node, const Setting& setting, Rows& rows) {
  const toml::array* list = node.as_array();
  if (list == nullptr || !(list->empty() || list->is_array_of_tables())) {
    return refuse(node, {setting.key,
                         " takes a list of tables, each under a heading in double square brackets; "
                         "\"steelpost plant\" prints an example."});
  }
  rows.resize(list->size());
  for (std::size_t row = 0; row < list->size(); ++row) {
    read_values(*(*list)[row].as_table(), rows.settings_of(row), drivers::sentence({"An entry of ", setting.key}), {});
  }
}

void TableReader::assign(const toml::node& node, const Setting& setting, double& field) {
  double value = node.is_number() ? node.value_or(std::nan("")) : std::nan("");
  if (in_inches_)
    value = drivers::mm_of_inches(drivers::parse_inches(node.value_or(std::string_view())).value_or(value));
  if (value >= setting.least && value <= setting.most) {
    field = value;
  } else if (in_inches_) {
    const drivers::Units inches{true};
    refuse(node, {setting.key, " takes inches from ", inches.length(setting.least), " to ", inches.length(setting.most),
                  R"(, as a number, or in quotes as "13/16", "1-1/8" or "40'".)"});
  } else {
    refuse(node, {setting.key, " takes numbers from ", setting.least, " to ", setting.most, ", without quotes."});
  }
}

void TableReader::assign(const toml::node& node, const Setting& setting, int& field) {
  double value = field;
  assign(node, setting, value);
  field = static_cast<int>(value);
  if (field != value) refuse(node, {setting.key, " takes a whole number."});
}

void TableReader::assign(const toml::node& node, const Setting& setting, kernel::Point& field) {
  const toml::array* pair = node.as_array();
  if (pair == nullptr || pair->size() != 2) return refuse(node, {setting.key, " takes pairs, such as [[3000, 1500]]."});
  assign((*pair)[0], setting, field.x);
  assign((*pair)[1], setting, field.y);
}

void TableReader::assign(const toml::node& node, const Setting& setting, bool& field) {
  if (!node.is_boolean()) return refuse(node, {setting.key, " takes true or false, without quotes."});
  field = node.value_or(false);
}

void TableReader::assign(const toml::node& node, const Setting& setting, std::string& field) {
  if (!node.is_string()) return refuse(node, {setting.key, " takes text in quotes."});
  field = trimmed(node.value_or(std::string_view()));
  if (field.empty() && setting.required) refuse(node, {setting.key, " must not be empty."});
  if (setting.choices.empty()) return;
  std::string choices;
  for (const char* choice : setting.choices) {
    if (drivers::same_spelling(choice, field)) {
      field = choice;
      return;
    }
    choices += (choices.empty() ? "" : ", ") + quoted(choice);
  }
  refuse(node, {setting.key, " is ", quoted(std::string_view(field)), "; it takes ", choices, "."});
}

// A list of numbers that is built in empty means "any" when empty; the others need an entry.
template <typename Entry>
void TableReader::assign(const toml::node& node, const Setting& setting, std::vector<Entry>& field) {
  const bool needs_entry = setting.required || (!field.empty() && !std::is_same_v<Entry, std::string>);
  const toml::array* list = node.as_array();
  if (list == nullptr || (list->empty() && needs_entry)) {
    return refuse(node,
                  {setting.key, " takes a list in square brackets", needs_entry ? ", with at least one entry." : "."});
  }
  field.clear();
  for (const toml::node& entry : *list) assign(entry, setting, field.emplace_back());
}

}  // namespace steelpost::postproc
