#include "postproc/formats/pxml/girder.hpp"

#include "postproc/formats/pxml/alloc.hpp"

namespace steelpost::postproc::pxml {
namespace {

using drivers::GirderPoint;
using kernel::Length;

// Of a girder's sections, and of its points.
constexpr std::size_t kMostRows = 1000;

// The values of GirderType.
constexpr std::int64_t kShearGirder = 2;
constexpr std::int64_t kLeftVersaGirder = 7;
constexpr std::int64_t kRightVersaGirder = 8;

class GirderReader {
 public:
  GirderReader(Node node, const Document& document, GirderEntry& entry)
      : node_(node), document_(document), entry_(entry), girder_(entry.girder), remarks_(entry.remarks) {}

  void read() {
    read_fields();
    for (const Node child : node_.children()) {
      if (girder_.sections.size() > kMostRows || girder_.points.size() > kMostRows) break;
      if (is(child, "Section")) read_section(child);
      if (is(child, "AnchorBar")) read_anchor(child);
      if (is(child, "GirderExt")) read_extension(child);
    }
    if (girder_.sections.size() > kMostRows || girder_.points.size() > kMostRows)
      remarks_.error("TooLarge", 0, {"has more than ", kMostRows, " sections or points. Split it."});
  }

 private:
  Length size(Node field) { return {document_.number(field, 0, kFarthestMm, remarks_)}; }
  Length place(Node field) { return {document_.number(field, -kFarthestMm, kFarthestMm, remarks_)}; }

  void read_fields() {
    struct {
      Node count, x, y, z, name, article, length, heading, manual, height, width, top_excess, bottom_excess, weight,
          top, bottom, diagonal, type, mounting, machine, period, offset;
    } field;
    document_.read_row(node_,
                       {{"PieceCount", &field.count},
                        {"X", &field.x},
                        {"Y", &field.y},
                        {"Z", &field.z},
                        {"GirderName", &field.name},
                        {"ArticleNo", &field.article},
                        {"Length", &field.length},
                        {"AngleToX", &field.heading},
                        {"NoAutoProd", &field.manual},
                        {"Height", &field.height},
                        {"Width", &field.width},
                        {"TopExcess", &field.top_excess},
                        {"BottomExcess", &field.bottom_excess},
                        {"Weight", &field.weight},
                        {"TopFlangeDiameter", &field.top},
                        {"BottomFlangeDiameter", &field.bottom},
                        {"DiagonalWireDiameter", &field.diagonal},
                        {"GirderType", &field.type},
                        {"MountingType", &field.mounting},
                        {"Machine", &field.machine},
                        {"Period", &field.period},
                        {"PeriodOffset", &field.offset}},
                       remarks_, {"Section", "AnchorBar", "GirderExt", "ContentIPTable"});
    entry_.count = document_.piece_count(field.count, node_, remarks_);
    entry_.not_to_be_made = document_.flag(field.manual, remarks_);
    entry_.at = {place(field.x).mm, place(field.y).mm, place(field.z).mm};
    girder_.start = {entry_.at.x, entry_.at.y};
    girder_.heading = {document_.number(field.heading, -kMostDeg, kMostDeg, remarks_)};
    girder_.type = as_valid_utf8(text_of(field.name));
    girder_.article = as_valid_utf8(text_of(field.article));
    girder_.length = size(field.length);
    girder_.profile = {size(field.height), size(field.width),  size(field.top_excess), size(field.bottom_excess),
                       size(field.top),    size(field.bottom), size(field.diagonal)};
    girder_.period = size(field.period);
    girder_.offset = place(field.offset);
    // It only informs, so a wrong one keeps nothing from being made.
    girder_.stated_kg = parse_number(text_of(field.weight)).value_or(0);
    entry_.extras.machine = machine_in(field.machine);
    if (field.length.empty()) remarks_.error("MissingValue", 0, {"has no Length. Add it."});
    read_type(field.type);
    read_mounting(field.mounting);
  }

  void read_type(Node field) {
    const std::int64_t type = document_.integer(field, 0, 1e9, remarks_).value_or(0);
    girder_.is_for_shear = type == kShearGirder;
    if (type == kLeftVersaGirder || type == kRightVersaGirder) {
      remarks_.warning("Assumed", document_.line_of(field),
                       {"is a ", type == kLeftVersaGirder ? "left" : "right",
                        "-sided Versa girder, whose form PXML does not give. It is made alike on both sides: check "
                        "that against the drawing."});
    } else if (type == 4 || type == 5 || type > kRightVersaGirder) {
      remarks_.warning("NotHonoured", document_.line_of(field),
                       {"has the GirderType ", type, ", which PXML does not define. It is made by its other figures."});
    }
  }

  void read_mounting(Node field) {
    const std::int64_t mounting = document_.integer(field, 0, 1e9, remarks_).value_or(0);
    if (mounting == 1) entry_.extras.note = "To be fixed by hand";
    if (mounting == 2) entry_.extras.note = "To be placed by hand";
    if (mounting > 2) entry_.extras.note = drivers::sentence({"Mounting type ", mounting});
  }

  void read_section(Node node) {
    Node length;
    Node shift;
    Node flat;
    document_.read_row(node, {{"L", &length}, {"S", &shift}, {"F", &flat}}, remarks_);
    girder_.sections.push_back({size(length), place(shift), size(flat)});
    if (girder_.sections.back().length.mm == 0 && !remarks_.failed())
      remarks_.error("MissingValue", document_.line_of(node), {"has a Section with no length. Give its L."});
  }

  // False, with a warning, where it lies off the girder.
  bool add_point(const GirderPoint& point) {
    if (point.at.mm >= 0 && point.at <= girder_.length) {
      girder_.points.push_back(point);
      return true;
    }
    if (++points_off_ == 1) {
      remarks_.warning("OffBar", point.line,
                       {"has its ", name_of(point.kind), " at ", point.at, ", and runs from 0 to ", girder_.length,
                        ". Check its Position."});
    }
    return false;
  }

  void add_manual_work(ManualWork::Kind kind, const GirderPoint& point, std::string type) {
    if (!add_point(point) && points_off_ > kMostRows) return;
    entry_.extras.manual_work.push_back(
        {.kind = kind, .position = point.at, .type = std::move(type), .line = point.line});
  }

  void read_anchor(Node node) {
    Node type;
    Node length;
    Node position;
    document_.read_row(node, {{"Type", &type}, {"Length", &length}, {"Position", &position}}, remarks_);
    const std::string name = as_valid_utf8(text_of(type));
    add_manual_work(ManualWork::Kind::anchor,
                    {.kind = GirderPoint::Kind::anchor, .at = place(position), .line = document_.line_of(node)},
                    drivers::sentence({name.empty() ? "" : "type " + name + ", ", size(length), " long"}));
  }

  void read_extension(Node node) {
    Node position;
    Node first;
    Node second;
    document_.read_row(node, {{"Position", &position}, {"Val0", &first}, {"Val1", &second}}, remarks_,
                       {"Type", "Flags", "Val2", "Val3"});
    const std::string type = type_of(node);
    // In the order of the kinds.
    constexpr std::array kTypes{"SplicePos", "FixingPos", "GirderGripPos", "MeshGripPos", "SupportPos"};
    const auto* known = std::ranges::find_if(kTypes, [&](const char* each) { return same_ignoring_case(each, type); });
    GirderPoint point{.at = place(position), .line = document_.line_of(node)};
    if (known != kTypes.end()) point.kind = static_cast<GirderPoint::Kind>(known - kTypes.begin());
    if (point.kind == GirderPoint::Kind::support) return add_manual_work(ManualWork::Kind::spacer, point, "(support)");
    if (point.kind == GirderPoint::Kind::splice) {
      point.omitted = place(first);
      point.overlap = place(second);
    }
    if (add_point(point) && known == kTypes.end()) {
      remarks_.warning(
          "NotHonoured", point.line,
          {"has a GirderExt of the type ", quoted(type), ", which PXML does not define. It is only drawn."});
    }
  }

  Node node_;
  const Document& document_;
  GirderEntry& entry_;
  drivers::Girder& girder_;
  Remarks& remarks_;
  std::size_t points_off_ = 0;
};

// A girder is staggered as a straight bar in its place would be (PXML 3.12.2).
void place_in_allocs(std::span<GirderEntry> entries, std::span<const Node> bars, std::span<const Node> allocs,
                     const Document& document) {
  std::vector<BarEntry> guides;
  for (const Node bar : bars) guides.push_back(read_bar(bar, document));
  std::vector<BarEntry> stand_ins;
  for (const GirderEntry& entry : entries) {
    stand_ins.push_back({.bar = {.segments = {{.length = entry.girder.length}}},
                         .line = entry.line,
                         .count = entry.count,
                         .at = entry.at,
                         .heading = entry.girder.heading});
  }
  Remarks about_places;
  stagger_girders(stand_ins, guides, allocs, document, about_places);
  append(entries.front().remarks, as_warnings(about_places));
  for (std::size_t index = 0; index < entries.size(); ++index) {
    entries[index].extras.stagger = std::move(stand_ins[index].extras.stagger);
    append(entries[index].remarks, stand_ins[index].remarks);
  }
}

}  // namespace

std::vector<GirderEntry> read_girders(std::span<const Node> girders, std::span<const Node> bars,
                                      std::span<const Node> allocs, const Document& document) {
  std::vector<GirderEntry> entries;
  for (const Node node : girders) {
    GirderReader(node, document, entries.emplace_back(GirderEntry{.line = document.line_of(node)})).read();
  }
  if (!entries.empty() && std::ranges::any_of(allocs, is_for_girders)) place_in_allocs(entries, bars, allocs, document);
  return entries;
}

}  // namespace steelpost::postproc::pxml
