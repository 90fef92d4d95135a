#include "postproc/plan/stock_names.hpp"

#include <re2/re2.h>

#include <algorithm>
#include <map>
#include <set>

#include "drivers/plate_table/table_settings.hpp"
#include "drivers/rules/shop_rules.hpp"
#include "drivers/stock/bar_cutter.hpp"
#include "drivers/stock/cutting_layout.hpp"
#include "drivers/stock/nest_layout.hpp"
#include "postproc/formats/decimal.hpp"
#include "postproc/formats/text.hpp"

namespace steelpost::postproc {
namespace {

// A section and a grade, each in its one spelling.
using Steel = std::pair<std::string, std::string>;

std::string plain_section(const std::string& name) {
  static const RE2 kRound(R"((?:RD|DIA|DM)?([\d.]+)(?:MM)?)");
  std::string plain = plain_section_name(name);
  if (std::string size; RE2::FullMatch(plain, kRound, &size)) return "RD" + decimal(parse_number(size).value_or(0), 2);
  return plain;
}

// Both may hold blanks, so each blank is tried as the one between them.
std::vector<Steel> readings_of(const std::string& material, const drivers::ShopRules& shop) {
  constexpr std::size_t kMostReadings = 16;
  std::vector<Steel> readings{{plain_section(material), ""}};
  for (std::size_t at = material.find(' '); at != std::string::npos && readings.size() < kMostReadings;
       at = material.find(' ', at + 1)) {
    const std::string before = material.substr(0, at);
    const std::string after = material.substr(at + 1);
    readings.emplace_back(plain_section(before), shop.plain_grade(after));
    readings.emplace_back(plain_section(after), shop.plain_grade(before));
  }
  return readings;
}

// The steels that some items are made of.
class Wanted {
 public:
  explicit Wanted(const drivers::ShopRules& shop) : shop_(shop) {}

  void add(const std::string& material) {
    if (!materials_.insert(material).second) return;
    for (Steel& steel : readings_of(material, shop_)) steels_.emplace(std::move(steel), material);
  }

  bool takes(const std::string& material) {
    const auto [entry, is_new] = answers_.try_emplace(material);
    if (is_new) {
      entry->second = std::ranges::any_of(readings_of(material, shop_),
                                          [&](const Steel& steel) { return steels_.contains(steel); });
    }
    return entry->second;
  }

  // One of the same section and another grade, or none.
  [[nodiscard]] std::string nearest(const std::string& material) const {
    for (const auto& [section, grade] : readings_of(material, shop_)) {
      const auto found = steels_.lower_bound({section, ""});
      const bool is_section = find_section(section, {}) || section.starts_with("PL");
      if (is_section && found != steels_.end() && found->first.first == section) return found->second;
    }
    return "";
  }

 private:
  const drivers::ShopRules& shop_;
  std::set<std::string> materials_;
  std::map<Steel, std::string> steels_;
  std::map<std::string, bool> answers_;
};

bool fits_a_table(const drivers::StockRow& plate, const Plant& plant) {
  return std::ranges::any_of(plant.machines, [&](const Machine& machine) {
    const drivers::plates::Settings* table = drivers::plates::settings_of(*machine.driver);
    return table != nullptr && table->takes_plate({plate.length.mm, plate.width.mm});
  });
}

// By length and width. A bar has no width.
using Bought = std::map<std::pair<double, double>, std::uint64_t>;

void note_bought(const Bought& bought, const std::string& material, const std::string& source, Order& order) {
  std::string list;
  for (const auto& [size_mm, count] : bought) {
    const auto [length_mm, width_mm] = size_mm;
    list += drivers::sentence({list.empty() ? "" : ", ", count});
    list += width_mm > 0 ? drivers::sentence({" of ", length_mm, " × ", kernel::Length{width_mm}})
                         : drivers::sentence({" × ", kernel::Length{length_mm}});
  }
  if (list.empty()) return;
  order.note(Severity::hint, "StockShort", source, 0,
             {"Besides the ", material, " on hand, the plan takes ", list, ". Order them, or add them to the stock."});
}

void note_nest(const drivers::NestLayout& nest, Order& order) {
  if (!nest.fault.empty()) {
    order.note(Severity::warning, "NestRefused", nest.machine, 0,
               {"The nest of ", nest.material, " fails its check: ", nest.fault,
                ". The parts lie in plain columns instead, which takes more plate. Please report this order."});
  }
  Bought bought;
  for (const drivers::NestLayout::Sheet& sheet : nest.sheets) {
    if (nest.has_stock_on_hand && !sheet.is_from_yard) bought[{sheet.size.x, sheet.size.y}] += sheet.repeat;
  }
  note_bought(bought, nest.material, nest.machine, order);
}

}  // namespace

StockSpelling::StockSpelling(std::span<const drivers::Lot> lots, const drivers::Driver& machine, drivers::Yard& yard)
    : yard_(yard) {
  if (yard.rows.empty() || lots.empty()) return;
  Wanted wanted(*machine.shop);
  for (const drivers::Lot& lot : lots) wanted.add(lot.recipe->material);
  for (std::size_t index = 0; index < yard.rows.size(); ++index) {
    std::string& material = yard.rows[index].material;
    if (wanted.takes(material)) own_.emplace_back(index, std::exchange(material, lots.front().recipe->material));
  }
}

StockSpelling::~StockSpelling() {
  for (auto& [index, material] : own_) yard_.rows[index].material = std::move(material);
}

void note_unused_stock(const StockFile& file, const Plant& plant, const std::vector<Assignment>& assignments,
                       Order& order) {
  if (file.rows.empty()) return;
  Wanted bars(*plant.rules);
  Wanted plates(*plant.rules);
  for (const Assignment& assignment : assignments) {
    if (assignment.machine == nullptr) continue;
    if (dynamic_cast<const drivers::BarCutter*>(assignment.machine) != nullptr) bars.add(assignment.recipe->material);
    if (std::string_view(assignment.machine->kind()) == "plate-table") plates.add(assignment.recipe->material);
  }
  std::set<std::pair<std::string, bool>> told;
  for (std::size_t index = 0; index < file.rows.size(); ++index) {
    const drivers::StockRow& row = file.rows[index];
    const bool is_plate = row.width.mm > 0;
    Wanted& wanted = is_plate ? plates : bars;
    if (is_plate && wanted.takes(row.material) && !fits_a_table(row, plant)) {
      order.note(Severity::hint, "StockUnused", file.name, file.lines[index],
                 {"This plate of ", row.length.mm, " × ", row.width,
                  " fits no plate table with its length along the table. Check its sizes, and the table's sheets_mm."});
    }
    if (wanted.takes(row.material) || !told.emplace(row.material, is_plate).second) continue;
    const std::string nearest = wanted.nearest(row.material);
    const bool has_stray_width = is_plate && bars.takes(row.material);
    order.note(nearest.empty() && !has_stray_width ? Severity::info : Severity::hint, "StockUnused", file.name,
               file.lines[index],
               {"No item is cut from the ", is_plate ? "plates" : "bars", " of ", postproc::quoted(row.material),
                " in stock.", has_stray_width ? " A bar's row has no width." : "",
                nearest.empty() ? ""
                                : " The order has " + postproc::quoted(nearest) +
                                      "; if that is the same, add the spelling to the grade in the plant file."});
  }
}

void note_cutting(const drivers::PlanContext& context, Order& order) {
  for (const auto& plan : context.cutting_plans) {
    const std::string& source = plan->job.empty() ? plan->machine : plan->job;
    if (!plan->fault.empty()) {
      order.note(Severity::warning, "PlanRefused", source, 0,
                 {"The cutting plan for ", plan->material, " fails its check, as ", plan->fault,
                  ". The plain plan is used. Please report this."});
    }
    Bought bought;
    for (const drivers::CuttingLayout::Bar& bar : plan->bars) {
      if (plan->has_stock_on_hand && !bar.row) bought[{bar.length_mm, 0}] += bar.repeat;
    }
    note_bought(bought, plan->material, source, order);
  }
  for (const auto& nest : context.nests) note_nest(*nest, order);
}

}  // namespace steelpost::postproc
