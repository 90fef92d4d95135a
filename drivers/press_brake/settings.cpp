#include "drivers/press_brake/settings.hpp"

namespace steelpost::drivers::brake {

std::vector<Setting> Strength::settings() {
  return {{.key = "grade", .comment = "How the grade's name begins", .field = &grade, .required = true},
          {"yield_mpa", "Its real yield stress, which sets the springback", &yield_mpa, 50, 1500},
          {"tensile_mpa", "Its real tensile strength, which sets the force", &tensile_mpa, 50, 2000}};
}

Settings::Settings() {
  strengths.rows = {{"S235", 290, 420}, {"S275", 320, 470}, {"S355", 400, 540}, {"S460", 510, 630}, {"S690", 760, 850}};
}

std::vector<Setting> Settings::settings() {
  return {{"max_length_mm", "The longest fold", &most_length_mm, 100, 20'000},
          {"max_thickness_mm", "The thickest plate", &most_thickness_mm, 0.5, 100},
          {"max_force_kn", "Of the ram", &most_force_kn, 10, 100'000},
          {"max_fold_deg", "The sharpest fold under load, as a change of direction", &most_angle_deg, 10, 160},
          {"max_die_mm", "The widest opening of a die", &most_die_mm, 4, 1000},
          {"dies_mm", "The openings of its V dies; empty for every one", &dies_mm, 2, 1000},
          {"punch_radii_mm", "The noses of its punches; empty for every one", &punch_radii_mm, 0, 500},
          {"punch_angle_deg", "Between a punch's two flanks", &press.punch_angle.deg, 10, 170},
          {"punch_thickness_mm", "Above those flanks", &press.punch_thickness.mm, 2, 300},
          {"punch_height_mm", "From its tip to the ram", &press.punch_height.mm, 20, 1500},
          {"gooseneck_mm", "How far its gooseneck punches give way; 0 for none", &press.gooseneck.mm, 0, 500},
          {"ram_thickness_mm", "From front to back", &press.ram_thickness.mm, 10, 1000},
          {"die_wall_mm", "On each side of a die's opening", &press.die_wall.mm, 1, 300},
          {"die_height_mm", "From its shoulders to the bed", &press.die_height.mm, 10, 1000},
          {"bed_thickness_mm", "From front to back", &press.bed_thickness.mm, 10, 2000},
          {"work_height_mm", "Of the shoulders above the floor", &press.floor_depth.mm, 200, 3000},
          {"min_gauge_mm", "The nearest that the back gauge comes to the die's centre", &press.least_gauge.mm, 1, 500},
          {"max_gauge_mm", "The farthest", &press.most_gauge.mm, 50, 10'000},
          {"gauge_lift_mm", "How far its fingers go above and below the die", &press.most_gauge_height.mm, 0, 2000},
          {"press_speed_mm_s", "Of the ram in the plate", &press_mm_s, 1, 100},
          {"handling_s", "To lay the plate and tread the pedal", &handling_s, 0.1, 600},
          {"tool_change_s", "To change die or punch", &tool_change_s, 0.1, 3600},
          {"yield_mpa", "Of a grade that is not listed", &other_grades.yield_mpa, 50, 1500},
          {"tensile_mpa", "Of a grade that is not listed", &other_grades.tensile_mpa, 50, 2000},
          {"strengths", "The steel that it folds", &strengths}};
}

}  // namespace steelpost::drivers::brake
