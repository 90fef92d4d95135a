#pragma once

#include <vector>

#include "app/station/store/database.hpp"

namespace steelpost::drivers {
struct ShopRules;
}

// The steel that is at each machine, and what first-piece checks have found out about it.
namespace steelpost::station::shop {

// What a kind of machine works from. A later stage, and the workbench, have none of these.
struct Feed {
  explicit Feed(std::string_view kind);

  bool uses_coils;
  bool holds_one_size;  // a new coil takes the place of whatever was there
  bool cuts_stock;
  bool takes_corrections;
};

// A coil, a bundle, or a row of the stock. `coil` and `heat` are empty where nobody has told them.
struct Steel {
  std::string material;
  std::string coil;
  std::string heat;
};

// Of "8 mm B500B"; 0 for what is no wire or round bar.
double diameter_mm_of(std::string_view material);

// What is loaded at one machine.
class Coils {
 public:
  Coils(Sql& sql, std::string_view machine, const drivers::ShopRules& rules);

  [[nodiscard]] const std::vector<Steel>& all() const { return loaded_; }
  // Under the names that the job has for them, and with an unknown heat where none is loaded.
  [[nodiscard]] std::vector<Steel> steel_for(const std::vector<std::string>& materials) const;
  [[nodiscard]] std::vector<std::string> missing(const std::vector<std::string>& materials) const;
  // Empty where the job may start: all of its coils are there, or nobody has ever told of a coil.
  [[nodiscard]] std::string objection_to(const std::vector<std::string>& materials) const;

  // `is_beside`: the other coils of that material stay. Pieces that are granted get this heat as well.
  void load(Sql& sql, const Steel& steel, Feed feed, bool is_beside);
  // All of them, for an empty `material`.
  void unload(Sql& sql, const std::string& material);

 private:
  [[nodiscard]] bool fits(const Steel& steel, const std::string& material) const;

  std::string machine_;
  const drivers::ShopRules& rules_;
  std::vector<Steel> loaded_;
};

// By how much pieces came out too open and too short, before it was allowed for.
struct Correction {
  double angle_deg = 0;
  double length_percent = 0;

  [[nodiscard]] bool is_none() const { return angle_deg == 0 && length_percent == 0; }
};

// Two shortfalls, one on top of the other.
constexpr double compound_percent(double first, double second) { return first + second - first * second / 100; }

Correction correction_of(Sql& sql, std::string_view machine, const Steel& steel);

}  // namespace steelpost::station::shop
