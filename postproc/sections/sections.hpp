#pragma once

#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "drivers/setting.hpp"

// Rolled sections by their names, for orders that give no sizes.
namespace steelpost::postproc {

// The height runs along the web, or along an angle's first leg. A tube's or a round bar's is its diameter.
struct SectionRow {
  std::string name;
  std::string shape;  // as DSTV's profile code: I, U, L, T, M, RO or RU
  double height_mm = 0;
  double width_mm = 0;
  double web_mm = 0;     // also the wall of a hollow section, and both legs of an angle
  double flange_mm = 0;  // 0 for as thick as the web; the mean, where it slopes
  double radius_mm = 0;  // at the root, or outside at the corners of a box
  double kg_per_m = 0;   // as published; 0 where only the sizes are known
  std::vector<std::string> spellings;
  double centroid_mm = 0;  // from the back of a channel; 0 to have it worked out

  std::vector<drivers::Setting> settings();
  [[nodiscard]] bool is_round() const { return shape == "RO" || shape == "RU"; }
  [[nodiscard]] double outer_width_mm() const { return is_round() ? height_mm : width_mm; }
  [[nodiscard]] double flange_thickness_mm() const { return flange_mm > 0 ? flange_mm : web_mm; }
};

std::span<const SectionRow> built_in_sections();

// One spelling for each section: "HEB400" of "HE 400 B" and "IPB400", "L80X80X8" of "L 80x8".
std::string plain_section_name(std::string_view name);

// The plant's `own` rows come first. An angle or a hollow section that is in no table is as large as its name says.
std::optional<SectionRow> find_section(std::string_view name, std::span<const SectionRow> own);

// What the sizes come to, with the radii.
struct SectionFigures {
  double area_mm2 = 0;
  kernel::Point
      centroid;  // across the width and up the height, from the back of the web or the heel; a tee's flange is up
  double girth_mm = 0;  // round the outside
};

SectionFigures figures_of(const SectionRow& row);

// Why the sizes make no section, or do not weigh what the row says to within `share`. Empty for a sound row.
std::string fault_of(const SectionRow& row, double share);

}  // namespace steelpost::postproc
