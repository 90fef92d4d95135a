#include "postproc/sections/sections.hpp"

#include <re2/re2.h>

#include <algorithm>
#include <map>
#include <numbers>

#include "drivers/remarks.hpp"
#include "drivers/workpiece.hpp"
#include "postproc/formats/text.hpp"

namespace steelpost::postproc {
namespace {

using kernel::Point;

constexpr double kLargestMm = 10'000;
// What a fillet of radius 1 adds to a corner, and how far its centroid is from both sides.
constexpr double kFilletArea = 1 - std::numbers::pi / 4;
constexpr double kFilletCentroid = 0.2234;

struct Name {
  std::string series;
  std::vector<double> sizes;

  [[nodiscard]] std::string text() const {
    std::string all = series;
    for (const double& size : sizes) all += (&size == sizes.data() ? "" : "X") + drivers::sentence({size});
    std::erase(all, ',');
    return all;
  }
};

std::string squeezed(std::string_view name) {
  static const RE2 kTimes("[*×/]");
  static const RE2 kDiameter("[Øø⌀]");
  std::string text = upper_case(name);
  RE2::GlobalReplace(&text, kTimes, "X");
  RE2::GlobalReplace(&text, kDiameter, "");
  std::ranges::replace(text, ',', '.');
  std::erase_if(text, [](char letter) { return letter == ' ' || letter == '-' || letter == '_' || letter == '\t'; });
  return text;
}

std::optional<Name> parsed(const std::string& text) {
  static const RE2 kName(R"(([A-Z]+)([0-9.]+)(?:X([0-9.]+))?(?:X([0-9.]+))?([A-Z]*))");
  static const std::map<std::string, std::string> kSeries{
      {"IPB", "HEB"},   {"IPBL", "HEA"},    {"IPBLL", "HEAA"}, {"IPBV", "HEM"}, {"I", "IPN"},   {"INP", "IPN"},
      {"U", "UPN"},     {"UNP", "UPN"},     {"SHS", "RHS"},    {"QR", "RHS"},   {"QRO", "RHS"}, {"RR", "RHS"},
      {"RRO", "RHS"},   {"MSH", "RHS"},     {"M", "RHS"},      {"QHP", "RHS"},  {"RHP", "RHS"}, {"HFSHS", "RHS"},
      {"HFRHS", "RHS"}, {"CFSHS", "CFRHS"}, {"RO", "CHS"},     {"ROHR", "CHS"}, {"KHP", "CHS"}, {"HFCHS", "CHS"},
      {"CFCHS", "CHS"}, {"RU", "RD"},       {"RUND", "RD"},    {"D", "RD"},     {"R", "RD"},    {"HQ", "RHS"},
      {"HR", "RHS"},    {"QHS", "RHS"}};
  Name name;
  std::array<std::string, 3> sizes;
  std::string suffix;
  if (!RE2::FullMatch(text, kName, &name.series, &sizes[0], &sizes[1], &sizes[2], &suffix)) return std::nullopt;
  for (const std::string& size : sizes) {
    if (!size.empty()) name.sizes.push_back(parse_number(size).value_or(0));
  }
  if (name.series == "MSH" && name.sizes.size() == 2 && name.sizes[0] != std::floor(name.sizes[0])) name.series = "CHS";
  name.series += suffix;
  if (const auto usual = kSeries.find(name.series); usual != kSeries.end()) name.series = usual->second;
  if ((name.series == "L" || name.series.ends_with("RHS")) && name.sizes.size() == 2) {
    name.sizes = {name.sizes[0], name.sizes[0], name.sizes[1]};
  }
  return name;
}

std::optional<SectionRow> sized_by(const Name& name) {
  const std::vector<double>& mm = name.sizes;
  if (name.series == "RD" && mm.size() == 1) return SectionRow{name.text(), "RU", mm[0]};
  if (name.series == "CHS" && mm.size() == 2) return SectionRow{name.text(), "RO", mm[0], 0, mm[1]};
  if (mm.size() != 3) return std::nullopt;
  // The radii are the usual ones of EN 10056, and those that EN 10210 and EN 10219 calculate with.
  const double cold_factor = mm[2] <= 6 ? 2 : mm[2] <= 10 ? 2.5 : 3;
  if (name.series == "L") return SectionRow{name.text(), "L", mm[0], mm[1], mm[2], 0, mm[2]};
  if (name.series == "RHS") return SectionRow{name.text(), "M", mm[0], mm[1], mm[2], 0, 1.5 * mm[2]};
  if (name.series == "CFRHS") return SectionRow{name.text(), "M", mm[0], mm[1], mm[2], 0, cold_factor * mm[2]};
  return std::nullopt;
}

struct Moments {
  double area_mm2 = 0;
  Point moment_mm3;

  void add(double area, Point at) {
    area_mm2 += area;
    moment_mm3 = moment_mm3 + at * area;
  }
  void add_plate(Point low, Point high) { add((high.x - low.x) * (high.y - low.y), (low + high) * 0.5); }
  // `into` points from the corner into the fillet, and `sign` is -1 for a corner that is rounded off.
  void add_fillet(Point corner, Point into, double radius_mm, double sign = 1) {
    add(sign * kFilletArea * radius_mm * radius_mm, corner + into * (kFilletCentroid * radius_mm));
  }
};

}  // namespace

std::vector<drivers::Setting> SectionRow::settings() {
  return {{.key = "name", .comment = "As models name it", .field = &name, .required = true},
          {"spellings", "Other names for it", &spellings},
          {"shape", "DSTV's profile code", &shape, 0, 0, {"I", "U", "L", "T", "M", "RO", "RU"}, true},
          {"height_mm", "Along the web or the first leg; a diameter", &height_mm, 1, kLargestMm, {}, true},
          {"width_mm", "Across the flange or the second leg", &width_mm, 0, kLargestMm},
          {"web_mm", "The thickness of the web, the wall or the legs", &web_mm, 0, kLargestMm},
          {"flange_mm", "The flange's mean thickness; 0 for the web's", &flange_mm, 0, kLargestMm},
          {"radius_mm", "At the root, or outside at a box's corners", &radius_mm, 0, kLargestMm},
          {"centroid_mm", "From a channel's back; 0 to have it worked out", &centroid_mm, 0, kLargestMm},
          {"kg_per_m", "As published; the sizes are checked against it", &kg_per_m, 0.01, 100'000, {}, true}};
}

std::string plain_section_name(std::string_view name) {
  const std::string text = squeezed(name);
  const std::optional<Name> known = parsed(text);
  return known ? known->text() : text;
}

std::optional<SectionRow> find_section(std::string_view name, std::span<const SectionRow> own) {
  static const std::map<std::string, const SectionRow*> kBuiltIn = [] {
    std::map<std::string, const SectionRow*> by_name;
    for (const SectionRow& row : built_in_sections()) by_name.emplace(plain_section_name(row.name), &row);
    return by_name;
  }();
  const std::string wanted = plain_section_name(name);
  const auto is_wanted = [&](const std::string& spelling) { return plain_section_name(spelling) == wanted; };
  for (const SectionRow& row : own) {
    if (is_wanted(row.name) || std::ranges::any_of(row.spellings, is_wanted)) return row;
  }
  if (const auto found = kBuiltIn.find(wanted); found != kBuiltIn.end()) return *found->second;
  const std::optional<Name> sizes = parsed(wanted);
  return sizes ? sized_by(*sizes) : std::nullopt;
}

SectionFigures figures_of(const SectionRow& row) {
  const double height = row.height_mm;
  const double width = row.outer_width_mm();
  const double web = row.web_mm;
  const double flange = row.flange_thickness_mm();
  const double radius = row.radius_mm;
  const Point middle{width / 2, height / 2};
  const double rounding_mm = (2 - std::numbers::pi / 2) * radius;
  const double box_mm = 2 * (height + width);
  if (row.is_round()) {
    const double bore = row.shape == "RO" ? height - 2 * web : 0;
    return {std::numbers::pi / 4 * (height * height - bore * bore), middle, std::numbers::pi * height};
  }
  if (row.shape == "M") {
    // Hot-finished corners are t inside where they are 1.5 t outside. Cold-formed ones are concentric.
    const double inner = std::max(radius - web, radius <= 1.501 * web ? radius / 1.5 : 0);
    const double corners = 4 * kFilletArea * (radius * radius - inner * inner);
    return {height * width - (height - 2 * flange) * (width - 2 * web) - corners, middle, box_mm - 4 * rounding_mm};
  }
  if (row.shape == "I") {
    return {2 * width * flange + (height - 2 * flange) * web + 4 * kFilletArea * radius * radius, middle,
            box_mm + 2 * (width - web) - 4 * rounding_mm};
  }
  Moments sum;
  if (row.shape == "T") {
    sum.add_plate({0, height - flange}, {width, height});
    sum.add_plate({(width - web) / 2, 0}, {(width + web) / 2, height - flange});
    for (const double side : {-1.0, 1.0})
      sum.add_fillet({(width + side * web) / 2, height - flange}, {side, -1}, radius);
    return {sum.area_mm2, sum.moment_mm3 * (1 / sum.area_mm2), box_mm - 2 * rounding_mm};
  }
  sum.add_plate({0, 0}, {web, height});
  sum.add_plate({web, 0}, {width, flange});
  sum.add_fillet({web, flange}, {1, 1}, radius);
  if (row.shape == "L") {
    sum.add_fillet({web, height}, {-1, -1}, radius / 2, -1);
    sum.add_fillet({width, flange}, {-1, -1}, radius / 2, -1);
    return {sum.area_mm2, sum.moment_mm3 * (1 / sum.area_mm2), box_mm - 2 * rounding_mm};
  }
  sum.add_plate({web, height - flange}, {width, height});
  sum.add_fillet({web, height - flange}, {1, -1}, radius);
  if (row.centroid_mm > 0) {
    // The flanges slope as DIN 1026 has it: by 8 % about the middle of the width, or by 5 % about that of the outstand.
    const double slope = height <= 300 ? 0.08 : 0.05;
    const double thinner_mm = height <= 300 ? slope * web / 2 : 0;
    const double outstand_mm = width - web;
    sum.area_mm2 -= 2 * outstand_mm * thinner_mm;
    // The slope opens each corner, which shrinks its fillet. The toes are rounded with half the root's radius.
    const kernel::Angle half_turn = (kernel::Angle{90} - kernel::arc_tangent(slope, 1)) * 0.5;
    const double fillet = kernel::tangent(half_turn) - half_turn.radians();
    sum.area_mm2 += 2 * radius * radius * (0.75 * fillet - kFilletArea);
  }
  const double back_mm = row.centroid_mm > 0 ? row.centroid_mm : sum.moment_mm3.x / sum.area_mm2;
  return {sum.area_mm2, {back_mm, middle.y}, box_mm + 2 * (width - web) - 2 * rounding_mm};
}

std::string fault_of(const SectionRow& row, double share) {
  const bool has_two_flanges = row.shape != "L" && row.shape != "T";
  const double webs_mm = row.web_mm * (row.shape == "M" || row.shape == "RO" ? 2 : 1);
  const double least_mm = std::min(row.height_mm, row.outer_width_mm());
  const bool has_walls =
      row.shape == "RU" || (row.web_mm >= 0.1 && row.flange_mm >= 0 && webs_mm < row.outer_width_mm() &&
                            row.flange_thickness_mm() * (has_two_flanges ? 2 : 1) < row.height_mm);
  if (least_mm < 1 || std::max(row.height_mm, row.width_mm) > kLargestMm || !has_walls || row.radius_mm < 0 ||
      2 * row.radius_mm > least_mm) {
    return drivers::sentence({"a height of ", row.height_mm, ", a width of ", row.outer_width_mm(), ", a web of ",
                              row.web_mm, ", a flange of ", row.flange_thickness_mm(), " and a radius of ",
                              kernel::Length{row.radius_mm}, " make no section of shape ", row.shape});
  }
  const double kg_per_m = figures_of(row).area_mm2 * 1000 * drivers::kSteelKgPerMm3;
  if (row.kg_per_m == 0 || std::abs(kg_per_m / row.kg_per_m - 1) <= share) return "";
  return drivers::sentence({"its sizes weigh ", kg_per_m, " kg a metre, which is more than ", 100 * share,
                            " % off its ", row.kg_per_m, " kg"});
}

}  // namespace steelpost::postproc
