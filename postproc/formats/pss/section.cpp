#include <re2/re2.h>

#include <map>

#include "postproc/formats/pss/piece.hpp"
#include "postproc/formats/text.hpp"

namespace steelpost::postproc::pss {
namespace {

using kernel::SectionKind;

constexpr Attribute kType{2, "TYP"};
constexpr Attribute kDefinition{3, "DEF"};
constexpr Attribute kName{4, "BEZ"};
constexpr Attribute kSeries{5, "REIHE"};
constexpr Attribute kHeight{6, "H"};
constexpr Attribute kWidth{7, "B"};
constexpr Attribute kWeb{8, "TS"};
constexpr Attribute kFlange{9, "TG"};
constexpr Attribute kRadius{10, "R1"};
constexpr Attribute kLip{22, "C"};
constexpr std::size_t kMostComposed = 100;

std::string_view type_of(const Record& section) {
  return section.choice(
      kType, {"I", "L", "U", "B", "RU", "RO", "M", "C", "T", "Z", "KA", "KF", "KQ", "CCS", "PL1", "PL2", "SO", "CSE"});
}

// The part's Y points up and its Z to the left, and `axis` is where the member's x lies in them.
Pose upright(Point axis) { return {{0, -axis.y, axis.x}, {1, 0, 0}, {0, 0, -1}, {0, 1, 0}}; }

// Backs are on the left and heels at the bottom. The part's x is the member's wherever the shape allows it.
Pose pose_of(const SectionRow& row, Point centroid) {
  const auto [across, up] = centroid;
  if (row.shape == "U") return {{0, across, -up}, {1, 0, 0}, {0, 0, 1}, {0, -1, 0}};
  if (row.shape == "T") return {{0, -across, up - row.height_mm}, {1, 0, 0}, {0, 1, 0}, {0, 0, 1}};
  if (row.shape != "L") return upright({up, across});
  if (row.height_mm == row.width_mm) return {{0, across, up}, {1, 0, 0}, {0, -1, 0}, {0, 0, -1}};
  return {{0, across, up}, {-1, 0, 0}, {0, 0, -1}, {0, -1, 0}};
}

// Some exporters write 0 and '' for what they do not know.
bool gives(const Record& section, Attribute size) { return section.number_or(size, 0) != 0; }
bool has_own_series(const Record& section) { return !section.text(kSeries).empty(); }

// The standard lets a name overrule the sizes, but they may be what the designer meant.
void compare_with_name(const Record& section, const SectionRow& row, Remarks& remarks) {
  const std::string has = "has " + section.title();
  if (has_own_series(section) && !gives(section, kHeight)) {
    return remarks.warning("Assumed", section.line(),
                           {has, " of the designer's own series, but without sizes. It is made as the standard ",
                            row.name, ": give H, B, TS and TG if it differs."});
  }
  const auto fits = [&](Attribute size) {
    const double mm = section.number_or(size, 0);
    return mm == 0 || std::abs(mm - row.height_mm) <= 1 || std::abs(mm - row.outer_width_mm()) <= 1;
  };
  if (fits(kHeight) && (row.is_round() || fits(kWidth))) return;
  remarks.warning("Assumed", section.line(),
                  {has, " with an H and B that are not the ", row.height_mm, " and ", Length{row.outer_width_mm()},
                   " of ", row.name, ". The name holds: give it a REIHE if the sizes are meant."});
}

SectionRow row_of(const Record& section, std::string_view type, std::span<const SectionRow> own_rows,
                  Remarks& remarks) {
  const std::string name = section.text(kName);
  const std::string shape(type == "C" ? "U" : type);
  std::optional<SectionRow> row = find_section(name, own_rows);
  // RR and MSH name tubes as well as square sections.
  static const RE2 kTube(R"((?i)(?:RR|MSH)[ -]*([0-9.,]+ *[X*] *[0-9.,]+))");
  if (std::string sizes; shape == "RO" && (!row || row->shape != shape) && RE2::FullMatch(name, kTube, &sizes))
    row = find_section("CHS" + sizes, own_rows);
  // A name of the designer's own series is no standard one, whatever it looks like.
  if (gives(section, kHeight) && (!row || has_own_series(section) || (row->kg_per_m == 0 && gives(section, kWeb)))) {
    row = SectionRow{name, shape, section.size(kHeight).mm};
    if (!row->is_round()) row->width_mm = section.size(kWidth).mm;
    if (shape != "RU") row->web_mm = section.size(gives(section, kWeb) || !gives(section, kFlange) ? kWeb : kFlange).mm;
    row->flange_mm = row->is_round() ? 0 : section.number_or(kFlange, 0);
    row->radius_mm = section.number_or(kRadius, 0);
  }
  if (!row) {
    section.fail("UnknownSection", {"names ", postproc::quoted(name), ", which is in no table, and gives no sizes. ",
                                    "Add it to the plant file as a [[section]]."});
  }
  if (row->shape != shape) {
    section.fail("BadSection", {"is of type ", type, ", but ", postproc::quoted(name), " is of type ", row->shape,
                                ". Correct one of them."});
  }
  if (const std::string fault = fault_of(*row, 1); !fault.empty()) {
    section.fail("BadSection", {"is impossible: ", fault, ". Correct its sizes."});
  }
  compare_with_name(section, *row, remarks);
  return *row;
}

Piece rolled(const Record& section, std::string_view type, std::span<const SectionRow> own_rows, Remarks& remarks) {
  static const std::map<std::string_view, SectionKind> kKinds{
      {"I", SectionKind::i_beam}, {"U", SectionKind::channel}, {"C", SectionKind::lipped_channel},
      {"L", SectionKind::angle},  {"T", SectionKind::tee},     {"M", SectionKind::box},
      {"RO", SectionKind::tube},  {"RU", SectionKind::round}};
  const SectionRow row = row_of(section, type, own_rows, remarks);
  SectionFigures figures = figures_of(row);
  if (type == "C" && row.kg_per_m == 0) {
    const double lips_mm2 = 2 * std::max(0.0, section.number_or(kLip, 0) - row.flange_thickness_mm()) * row.web_mm;
    figures.area_mm2 += lips_mm2;
    figures.centroid.x += (row.width_mm - row.web_mm / 2 - figures.centroid.x) * lips_mm2 / figures.area_mm2;
  }
  Piece piece{.in_member = pose_of(row, figures.centroid), .girth_mm = figures.girth_mm};
  drivers::Part& part = piece.part;
  part.section = {kKinds.at(type), {row.height_mm}, {row.outer_width_mm()}, {row.flange_thickness_mm()}, {row.web_mm}};
  if (type == "T") std::swap(part.section.height, part.section.width);
  if (type == "L" && row.height_mm == row.width_mm) std::swap(part.section.flange, part.section.web);
  part.profile = row.name;
  (type == "M" ? part.outer_radius : part.root_radius) = {row.radius_mm};
  // A hot-finished corner is not concentric.
  if (type == "M" && row.radius_mm == 1.5 * row.web_mm) part.root_radius = {row.web_mm};
  part.stated_kg_per_m = row.kg_per_m > 0 ? row.kg_per_m : figures.area_mm2 * 1000 * drivers::kSteelKgPerMm3;
  return piece;
}

// A name such as BL10 gives the thickness, and one such as FL100X10 the width too.
Piece plate(const Record& section) {
  static const RE2 kSizes(R"((?:BL|BLECH|FL|FLA|FLT|FB|BFL|BRFL|PL|PLT|FLAT|TRBL|TBL|RIBL)([0-9.]+)(?:X([0-9.]+))?)");
  std::string first;
  std::string second;
  const bool is_named = RE2::FullMatch(plain_section_name(section.text(kName)), kSizes, &first, &second);
  double thickness_mm = parse_number(first).value_or(0);
  double width_mm = parse_number(second).value_or(0);
  if (!is_named || (has_own_series(section) && (gives(section, kHeight) || gives(section, kWeb)))) {
    if (!gives(section, kHeight) && !gives(section, kWeb)) {
      section.fail("UnknownSection", {"names ", postproc::quoted(section.text(kName)),
                                      ", which gives no thickness. Name it as BL10 or FL100X10, or give H and B."});
    }
    thickness_mm = section.size(gives(section, kWeb) ? kWeb : kHeight).mm;
    width_mm = section.number_or(gives(section, kWeb) && !gives(section, kWidth) ? kHeight : kWidth, 0);
  }
  if (width_mm > 0 && width_mm < thickness_mm) std::swap(width_mm, thickness_mm);
  if (width_mm == 0 && section.number_or(kWidth, 0) != 0) width_mm = section.size(kWidth).mm;
  if (thickness_mm < 0.1 || thickness_mm > 1000 || width_mm < 0 || width_mm > 1e5) {
    section.fail("BadSection", {"is a plate of ", width_mm, " × ", Length{thickness_mm}, ". Correct its sizes."});
  }
  Piece piece{.in_member = upright({width_mm / 2, thickness_mm / 2}), .lacks_width = width_mm == 0};
  piece.part.section = {SectionKind::plate, {width_mm}, {}, {}, {thickness_mm}};
  piece.part.profile = section.text(kName);
  piece.part.stated_kg_per_m = thickness_mm * 1e6 * drivers::kSteelKgPerMm3;
  return piece;
}

// Both sides of a centre line, with mitred corners.
Contour thickened(Contour line, Length thickness) {
  Contour ring;
  for (int side = 0; side < 2; ++side, kernel::reverse(line)) {
    const auto beside = [&](Point at, Point in, Point out) {
      return at - left_of(in + out) * (thickness.mm / 2 / std::max(0.1, 1 + dot(in, out)));
    };
    for (std::size_t index = 0; index < line.size(); ++index) {
      const Edge& edge = line[index];
      const Point before = index == 0 ? edge.direction_at(0) : line[index - 1].direction_at(1);
      const Point after = index + 1 == line.size() ? edge.direction_at(1) : line[index + 1].direction_at(0);
      ring.push_back(
          {beside(edge.from, before, edge.direction_at(0)), beside(edge.to, edge.direction_at(1), after), edge.sweep});
    }
    ring.push_back({ring.back().to, line.back().to * 2 - ring.back().to, {}});
  }
  return ring;
}

// In a polyline's x and z, which are the member's -y and z.
std::vector<Contour> contours_of(const Record& section, std::string_view type, Remarks& remarks) {
  if (type == "PL2")
    return {thickened(path_of(section.follow(kDefinition, {"POLYLINE"}), remarks), section.size(kWeb))};
  if (type == "Z") {
    const double up = (section.size(kHeight).mm - section.size(kWeb).mm) / 2;
    const double out = section.size(kWidth).mm - section.size(kWeb).mm / 2;
    return {thickened({{{-out, -up}, {0, -up}, {}}, {{0, -up}, {0, up}, {}}, {{0, up}, {out, up}, {}}},
                      section.size(kWeb))};
  }
  std::vector<Contour> contours;
  if (type != "PL1") return contours;
  const Record list = section.follow(kDefinition, {"POLYLINE_LIST"});
  for (const Record& ring : list.follow_all(kPolylines, {"POLYLINE"})) contours.push_back(ring_of(ring, remarks));
  if (contours.empty()) list.fail("BadSection", {"is empty. List the section's outline first."});
  return contours;
}

Piece special(const Record& section, std::string_view type, Remarks& remarks) {
  if (type == "CSE") {
    section.fail("NotSupported",
                 {"is idealised for statics, and has no real shape. Give the member its real section."});
  }
  Piece piece;
  drivers::Part& part = piece.part;
  part.profile = section.text(kName);
  part.section_contours = contours_of(section, type, remarks);
  if (part.section_contours.empty() && !section.has(kHeight)) {
    section.fail("UnknownSection", {"names ", postproc::quoted(part.profile), ", and gives no sizes. Give H and B."});
  }
  kernel::Box box;
  if (part.section_contours.empty()) {
    for (const double half : {-0.5, 0.5}) box.include(Point{section.size(kWidth).mm, section.size(kHeight).mm} * half);
  } else {
    box = kernel::bounds_of(part.section_contours.front());
  }
  double area_mm2 = 0;
  for (Contour& contour : part.section_contours) {
    const auto in_part = [&](Point point) { return Point{box.high.y - point.y, box.high.x - point.x}; };
    for (Edge& edge : contour) edge = {in_part(edge.from), in_part(edge.to), -edge.sweep};
    kernel::orient(contour, &contour == part.section_contours.data());
    area_mm2 += kernel::area_mm2(contour);
  }
  const Length web{std::max(0.0, section.number_or(kWeb, 0))};
  part.section = {
      SectionKind::special, {box.size().y}, {box.size().x}, {std::max(0.0, section.number_or(kFlange, web.mm))}, web};
  if (area_mm2 == 0) area_mm2 = std::max(0.0, section.number_or({28, "A"}, 0));
  part.stated_kg_per_m = area_mm2 * 1000 * drivers::kSteelKgPerMm3;
  piece.in_member = upright({box.high.y, box.high.x});
  piece.girth_mm = part.section_contours.empty() ? 2 * (box.size().x + box.size().y)
                                                 : kernel::length_mm(part.section_contours.front());
  return piece;
}

Piece piece_of(const Record& section, std::span<const SectionRow> own_rows, Remarks& remarks) {
  const std::string_view type = type_of(section);
  const bool is_special =
      type == "Z" || type == "SO" || type == "CSE" || type.starts_with('K') || type.starts_with("PL");
  Piece piece = type == "B"  ? plate(section)
                : is_special ? special(section, type, remarks)
                             : rolled(section, type, own_rows, remarks);
  for (const Face face : {Face::v, Face::o, Face::u, Face::h}) {
    if (kernel::has_wall(piece.part.section, face)) piece.part.walls.push_back({.face = face});
  }
  return piece;
}

}  // namespace

std::vector<Piece> pieces_of(const Record& section, std::span<const SectionRow> own_rows, Remarks& remarks) {
  if (type_of(section) != "CCS") return {piece_of(section, own_rows, remarks)};
  const Record whole = section.follow(kDefinition, {"COMPOSITE_CROSS_SECTION"});
  const std::vector<Record> sections = whole.follow_all({2, "CS"}, {"CROSS_SECTION"});
  const std::vector<double> ys = whole.numbers({3, "CS_Y"});
  const std::vector<double> zs = whole.numbers({4, "CS_Z"});
  const std::vector<double> turns = whole.numbers({5, "CS_ALPHA"});
  const std::vector<std::string_view> mirrors = whole.choices({6, "CS_SP"});
  const std::size_t count = sections.size();
  // Only those that differ from the member's are given.
  std::vector<std::optional<Record>> materials = whole.follow_each({7, "CS_MA"}, {"MATERIAL"});
  if (std::ranges::none_of(materials, [](const auto& each) { return each.has_value(); }))
    materials.assign(count, std::nullopt);
  if (count == 0 || count > kMostComposed || ys.size() != count || zs.size() != count || turns.size() != count ||
      mirrors.size() != count || materials.size() != count) {
    whole.fail("BadEntity", {"needs 1 to ", kMostComposed, " sections, and an entry for each in its other lists."});
  }
  std::vector<Piece> pieces;
  for (std::size_t index = 0; index < count; ++index) {
    if (type_of(sections[index]) == "CCS") {
      const std::string names = "is composed of " + sections[index].title();
      if (sections[index].id() == section.id()) whole.fail_in_circle({names, ", which leads back to it. Correct CS."});
      whole.fail("BadSection", {names, ", which is composite itself. List its sections instead."});
    }
    Piece& piece = pieces.emplace_back(piece_of(sections[index], own_rows, remarks));
    if (const std::optional<Record>& material = materials[index]) piece.part.grade = material->text({2, "BEZ"});
    // The mirror image of a bar is the same bar, seen from its other end.
    const Pose mirror = mirrors[index] == "MIRRORED" ? Pose{{}, {-1, 0, 0}, {0, -1, 0}} : Pose{};
    piece.in_member = Pose{{0, ys[index], zs[index]}} * mirror * Pose::about_x({turns[index]}) * piece.in_member;
  }
  return pieces;
}

}  // namespace steelpost::postproc::pss
