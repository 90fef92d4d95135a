#include "app/station/floor/coils.hpp"

#include <absl/strings/str_join.h>

#include <algorithm>

#include "app/station/base/site.hpp"
#include "drivers/rules/shop_rules.hpp"
#include "drivers/rules/supply.hpp"
#include "postproc/formats/text.hpp"

namespace steelpost::station::shop {
namespace {

std::string grade_of(std::string_view wire) {
  wire.remove_prefix(wire.find("mm") + 2);
  return std::string(wire.substr(std::min(wire.find_first_not_of(' '), wire.size())));
}

}  // namespace

Feed::Feed(std::string_view kind)
    : uses_coils(kind == "stirrup-bender" || kind == "mesh-welder" || kind == "girder-welder"),
      holds_one_size(kind == "stirrup-bender"),
      cuts_stock(kind == "bar-bender" || kind == "beam-line" || kind == "plate-table"),
      takes_corrections(kind == "stirrup-bender" || kind == "bar-bender") {}

double diameter_mm_of(std::string_view material) {
  const std::size_t unit = material.find("mm");
  if (unit == std::string_view::npos) return 0;
  std::string size(material.substr(0, unit));
  std::erase(size, ' ');
  std::ranges::replace(size, ',', '.');
  return std::max(0.0, postproc::parse_number(size).value_or(0));
}

Coils::Coils(Sql& sql, std::string_view machine, const drivers::ShopRules& rules) : machine_(machine), rules_(rules) {
  sql.each("SELECT material, coil, heat FROM coils WHERE machine = ? ORDER BY id", {machine},
           [&](const Row& row) { loaded_.push_back({row.text(0), row.text(1), row.text(2)}); });
}

// Many orders name no grade, and any will do for them.
bool Coils::fits(const Steel& steel, const std::string& material) const {
  const double diameter_mm = diameter_mm_of(material);
  if (diameter_mm == 0) return drivers::same_spelling(steel.material, material);
  if (!drivers::same_size({diameter_mm}, {diameter_mm_of(steel.material)})) return false;
  const std::string has = grade_of(steel.material);
  const std::string wants = grade_of(material);
  return has.empty() || wants.empty() || rules_.same_grade(has, wants);
}

std::vector<Steel> Coils::steel_for(const std::vector<std::string>& materials) const {
  std::vector<Steel> found;
  for (const std::string& material : materials) {
    const std::size_t before = found.size();
    for (const Steel& steel : loaded_) {
      if (fits(steel, material)) found.push_back({material, steel.coil, steel.heat});
    }
    if (found.size() == before) found.push_back({material, "", ""});
  }
  return found;
}

std::vector<std::string> Coils::missing(const std::vector<std::string>& materials) const {
  std::vector<std::string> lacking = materials;
  std::erase_if(lacking, [&](const std::string& material) {
    return std::ranges::any_of(loaded_, [&](const Steel& steel) { return fits(steel, material); });
  });
  return lacking;
}

std::string Coils::objection_to(const std::vector<std::string>& materials) const {
  const std::vector<std::string> lacking = missing(materials);
  if (lacking.empty() || loaded_.empty()) return "";
  const auto add_material = [](std::string* text, const Steel& steel) { *text += steel.material; };
  return "The work needs " + absl::StrJoin(lacking, " and ") + ", and " + machine_ + " has " +
         absl::StrJoin(loaded_, " and ", add_material) + ".";
}

void Coils::load(Sql& sql, const Steel& steel, Feed feed, bool is_beside) {
  if (!is_beside) unload(sql, feed.holds_one_size ? "" : steel.material);
  sql.run("DELETE FROM coils WHERE machine = ? AND material = ? AND coil = ?", {machine_, steel.material, steel.coil});
  sql.run("INSERT INTO coils (machine, material, coil, heat) VALUES (?, ?, ?, ?)",
          {machine_, steel.material, steel.coil, steel.heat});
  loaded_.push_back(steel);
  if (!feed.uses_coils) return;
  std::vector<std::pair<std::int64_t, std::string>> granted;
  sql.each("SELECT id, material FROM grants JOIN grant_steel ON grant_id = id WHERE machine = ? AND in_doubt = 0",
           {machine_}, [&](const Row& row) { granted.emplace_back(row.integer(0), row.text(1)); });
  for (const auto& [id, material] : granted) {
    if (fits(steel, material))
      sql.run("INSERT OR IGNORE INTO grant_steel VALUES (?, ?, ?, ?)", {id, material, steel.coil, steel.heat});
  }
}

void Coils::unload(Sql& sql, const std::string& material) {
  std::erase_if(loaded_, [&](const Steel& steel) {
    const bool goes = material.empty() || fits(steel, material);
    if (goes) sql.run("DELETE FROM coils WHERE machine = ? AND material = ?", {machine_, steel.material});
    return goes;
  });
}

Correction correction_of(Sql& sql, std::string_view machine, const Steel& steel) {
  Correction correction;
  sql.each("SELECT angle_deg, length_percent FROM corrections WHERE machine = ? AND diameter_mm = ? AND coil = ?",
           {machine, diameter_mm_of(steel.material), steel.coil},
           [&](const Row& row) { correction = {row.number(0), row.number(1)}; });
  return correction;
}

}  // namespace steelpost::station::shop
