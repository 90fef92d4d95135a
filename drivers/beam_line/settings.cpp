#include "drivers/beam_line/settings.hpp"

#include <algorithm>
#include <array>

namespace steelpost::drivers::beam {
namespace {

using kernel::SectionKind;

constexpr std::array kCodes{"I", "U", "L", "M", "C", "T", "RO", "RU", "SO"};
constexpr std::array kKinds{SectionKind::i_beam, SectionKind::channel,        SectionKind::angle,
                            SectionKind::box,    SectionKind::lipped_channel, SectionKind::tee,
                            SectionKind::tube,   SectionKind::round,          SectionKind::special};

// The capacity falls evenly from one point to the next, and stays at the last.
Angle steepest(std::vector<Point> capacity, double needed_percent, double most_deg) {
  std::ranges::stable_sort(capacity, {}, &Point::x);
  Point last{0, 100};
  if (needed_percent > last.y) return {};
  for (const Point next : capacity) {
    if (next.y < needed_percent) {
      return {std::min(most_deg, last.x + (next.x - last.x) * (last.y - needed_percent) / (last.y - next.y))};
    }
    last = next;
  }
  return {most_deg};
}

}  // namespace

std::vector<Setting> StockSection::settings() {
  return {{"name", "As the stock list calls it; it plays no part in matching", &name, 0, 0, {}, true},
          {"code", "As in a DSTV header", &code, 0, 0, {kCodes.begin(), kCodes.end()}, true},
          {"grade", "Empty for every grade", &grade},
          {"height_mm", "Or the diameter", &height_mm, 1, 3000, {}, true},
          {"width_mm", "Of the flange; not for a round section", &width_mm, 0, 3000},
          {"flange_mm", "Its thickness; the web's where it is 0", &flange_mm, 0, 500},
          {"web_mm", "Its thickness, or the wall's", &web_mm, 0, 500},
          {"lengths_mm", "Empty for stock_lengths_mm", &lengths_mm, 500, 40'000}};
}

kernel::Section StockSection::section() const {
  const auto index = static_cast<std::size_t>(std::ranges::find(kCodes, code) - kCodes.begin());
  kernel::Section section{kKinds[std::min(index, kKinds.size() - 1)],
                          {height_mm},
                          {width_mm},
                          {flange_mm > 0 ? flange_mm : web_mm},
                          {web_mm}};
  if (kernel::is_round(section)) section.width = section.height;
  return section;
}

std::vector<Setting> Settings::settings() {
  std::vector<Setting> all{
      {"stock_lengths_mm", "The bars that can be had", &stock_lengths_mm, 500, 40'000},
      {"size_match_mm", "Sections whose height and width differ by no more are one stock", &size_match_mm, 0, 2},
      {"thickness_match_mm", "The same for their walls, and for a diameter", &thickness_match_mm, 0, 0.5},
      {"kerf_mm", "The saw's", &kerf_mm, 0, 20},
      {"trim_mm", "Sawn off each new bar, kerf included", &trim_mm, 0, 500},
      {"dead_zone_mm", "The tail that the gripper holds", &dead_zone_mm, 0, 5000},
      {"shortest_part_mm", "The shortest part that the clamps hold", &shortest_part_mm, 0, 10'000},
      {"max_length_mm", "The longest part", &most_length_mm, 100, 40'000},
      {"max_height_mm", "The highest section", &most_height_mm, 20, 3000},
      {"max_width_mm", "The widest flange", &most_width_mm, 20, 1500},
      {"max_web_mitre_deg", "How far the saw swings; steeper ends are burnt", &most_web_mitre_deg, 0, 70},
      {"max_flange_mitre_deg", "How far the saw tilts; 0 where it cannot", &most_flange_mitre_deg, 0, 70},
      {"mitre_capacity", "[degrees, per cent of max_height_mm or max_width_mm] that the saw still takes",
       &mitre_capacity, 0, 100},
      {"saw_rate_cm2_min", "The area sawn in a minute", &saw_cm2_min, 5, 2000},
      {"torch_behind_saw_mm", "Where the torch stands", &torch_behind_mm, 0, 5000},
      {"drills_behind_saw_mm", "Where the spindles and their probes stand", &drills_behind_mm, 0, 5000},
      {"marker_behind_saw_mm", "Where the marker stands", &marker_behind_mm, 0, 5000}};
  head.add_settings(all);
  all.push_back({"sections", "The sections in stock; none for every section", &sections});
  return all;
}

double slant_of(const kernel::Mitre& mitre) {
  const double web = kernel::tangent(mitre.web);
  const double flange = kernel::tangent(mitre.flange);
  return std::sqrt(1 + web * web + flange * flange);
}

Length Settings::kerf_along(const kernel::Mitre& mitre) const { return {kerf_mm * slant_of(mitre)}; }

kernel::Mitre Settings::steepest_for(const kernel::Section& section) const {
  return {steepest(mitre_capacity, 100 * section.height.mm / most_height_mm, most_web_mitre_deg),
          steepest(mitre_capacity, 100 * section.width.mm / most_width_mm, most_flange_mitre_deg)};
}

double Settings::sawing_s(double area_mm2, const kernel::Mitre& mitre) const {
  return area_mm2 * slant_of(mitre) / (saw_cm2_min * 100 / 60);
}

}  // namespace steelpost::drivers::beam
