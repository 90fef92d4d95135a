#include "drivers/girder_welder/girder_types.hpp"

#include "drivers/rules/shop_rules.hpp"
#include "drivers/rules/supply.hpp"

namespace steelpost::drivers::girder {
namespace {

void add_to_list(std::string& list, Words entry) { list += (list.empty() ? "" : ", ") + sentence(entry); }

}  // namespace

std::vector<Setting> Catalogue::Type::settings() {
  return {{.key = "name", .comment = "As orders give it", .field = &name, .required = true},
          {"aliases", "Its other names and article numbers", &aliases},
          {"grade", "Of all five wires; empty for the machine's", &grade},
          {"height_mm", "From the lowest point to the highest; 0 where each order gives it", &height_mm, 0, 1000},
          {"width_mm", "Over the bottom chords; here and below, 0 for the default", &width_mm, 0, 500},
          {"top_mm", "The top chord's diameter", &top_mm, 0, 40},
          {"bottom_mm", "The bottom chords' diameter", &bottom_mm, 0, 40},
          {"diagonal_mm", "The diagonals' diameter", &diagonal_mm, 0, 40},
          {"top_excess_mm", "Of the diagonals, above the top chord", &top_excess_mm, 0, 200},
          {"bottom_excess_mm", "Of the diagonals, below the bottom chords", &bottom_excess_mm, 0, 200},
          {"period_mm", "From one low point to the next", &period_mm, 0, 1000},
          {"shift_mm", "Of a shear girder's high point, as PXML's S", &shift_mm, -500, 500},
          {"flat_mm", "Of a shear girder's diagonal, as PXML's F", &flat_mm, 0, 1000}};
}

void Catalogue::add_settings(std::vector<Setting>& settings) {
  settings.insert(
      settings.end(),
      {{"grade", "Where neither order nor type gives one; empty for default_grade", &defaults_.grade},
       {"default_period_mm", "Where neither order nor type gives one", &defaults_.period_mm, 50, 1000},
       {"default_width_mm", "Where neither order nor type gives one", &defaults_.width_mm, 20, 500},
       {"default_top_mm", "The top chord, with a warning; 0 refuses such a girder", &defaults_.top_mm, 0, 40},
       {"default_bottom_mm", "The bottom chords, likewise", &defaults_.bottom_mm, 0, 40},
       {"default_diagonal_mm", "The diagonals, likewise", &defaults_.diagonal_mm, 0, 40},
       {"types", "The catalogue: what a girder's name stands for", &types_}});
}

const Catalogue::Type* Catalogue::find(const Girder& girder) const {
  for (const std::string& wanted : {girder.type, girder.article}) {
    const auto is_wanted = [&](const std::string& name) { return !wanted.empty() && same_spelling(name, wanted); };
    for (const Type& type : types_.rows) {
      if (is_wanted(type.name) || std::ranges::any_of(type.aliases, is_wanted)) return &type;
    }
  }
  return nullptr;
}

kernel::LatticeSection Catalogue::section_of(const Girder& girder, const Type& type, Remarks& remarks) const {
  const Length own_period{type.period_mm > 0 ? type.period_mm : defaults_.period_mm};
  const Length period = girder.period.mm > 0 ? girder.period : own_period;
  const double scale = period.mm / own_period.mm;
  if (!girder.is_for_shear || type.shift_mm != 0) return {period, {type.shift_mm * scale}, {type.flat_mm * scale}};
  remarks.warning("Assumed", 0,
                  {"is a shear girder with no Section, and is made with upright rising flanks: S is ", period * -0.5,
                   ". Give a Section, or its type's shift_mm in the plant file."});
  return {period, period * -0.5, {}};
}

Design Catalogue::design_of(const Girder& girder, const std::string& machine, Remarks& remarks) const {
  const Type* known = find(girder);
  const Type type = known != nullptr ? *known : Type{};
  std::string differing;
  std::string assumed;
  std::string missing;
  const auto given = [&](const char* what, Length ordered, double listed_mm) {
    if (ordered.mm > 0 && listed_mm > 0 && !same_size(ordered, {listed_mm}))
      add_to_list(differing, {what, " of ", ordered, " for ", Length{listed_mm}});
    return ordered.mm > 0 ? ordered : Length{listed_mm};
  };
  const auto needed = [&](const char* what, Length ordered, double Type::* figure) {
    if (const Length size = given(what, ordered, type.*figure); size.mm > 0) return size;
    const Length size{defaults_.*figure};
    size.mm > 0 ? add_to_list(assumed, {what, " of ", size}) : add_to_list(missing, {what});
    return size;
  };
  const kernel::GirderProfile& ordered = girder.profile;
  Design design{{needed("a height", ordered.height, &Type::height_mm), given("a width", ordered.width, type.width_mm),
                 given("a top excess", ordered.top_excess, type.top_excess_mm),
                 given("a bottom excess", ordered.bottom_excess, type.bottom_excess_mm),
                 needed("a top chord", ordered.top_diameter, &Type::top_mm),
                 needed("bottom chords", ordered.bottom_diameter, &Type::bottom_mm),
                 needed("diagonals", ordered.diagonal_diameter, &Type::diagonal_mm)},
                girder.sections,
                girder.grade};
  if (design.profile.width.mm == 0) design.profile.width = {defaults_.width_mm};
  if (design.grade.empty()) design.grade = type.grade.empty() ? defaults_.grade : type.grade;
  if (design.pattern.empty()) {
    given("a period", girder.period, type.period_mm);
    design.pattern = {section_of(girder, type, remarks)};
  }

  const std::string why = girder.type.empty() ? "names no type"
                          : known == nullptr
                              ? sentence({"is of the type \"", girder.type, "\", which ", machine, " does not list"})
                              : sentence({"is of the type \"", girder.type, "\", which is listed only in part"});
  const char* remedy = ". Give the figures in the order, or list the type under types in the plant file.";
  if (!missing.empty()) {
    remarks.error("UnknownGirderType", 0, {why, ", and lacks the size of ", missing, remedy});
  } else if (!assumed.empty()) {
    remarks.warning("UnknownGirderType", 0, {why, ", and is made with the plant's defaults: ", assumed, remedy});
  }
  if (!differing.empty()) {
    remarks.warning("GirderTypeDiffers", 0,
                    {"differs from its type \"", type.name, "\": it has ", differing,
                     ". It is made as ordered: check the order, and the plant file's types."});
  }
  return design;
}

}  // namespace steelpost::drivers::girder
