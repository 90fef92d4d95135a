#include "postproc/formats/convert/pxml_writer.hpp"

#include "drivers/shapes/bent_mesh.hpp"
#include "postproc/formats/decimal.hpp"
#include "postproc/formats/pxml/points.hpp"
#include "postproc/order/unroll.hpp"

namespace steelpost::postproc::pxml {
namespace {

using kernel::BarSegment;
using Kind = bvbs::Entry::Kind;

// A spiral segment has its radius in L, and rises by L sin(RotX) in a turn. It has no twist or straight of its own
// (PXML 3.10.16.10).
void add_spiral(pugi::xml_node bar, const BarSegment& arc, bool is_last) {
  if (arc.twist.deg != 0) add_segment(bar, {.twist = arc.twist});
  const double rise_mm = arc.bend.deg < 0 ? -arc.pitch.mm : arc.pitch.mm;
  add_segment(bar, {.twist = kernel::arc_sine(rise_mm / arc.radius.mm), .bend = arc.bend, .length = arc.radius},
              "spiral");
  if (arc.length.mm > 0 || !is_last) add_segment(bar, {.length = arc.length});
}

pugi::xml_node add_wire(pugi::xml_node steel, const drivers::Wire& wire, Vector start, kernel::Point heading) {
  const pugi::xml_node bar = steel.append_child("Bar");
  add_text(bar, "ShapeMode", "realistic");
  add_integer(bar, "ReinforcementType", wire.layer);
  add_text(bar, "SteelQuality", wire.grade);
  add_integer(bar, "PieceCount", 1);
  add_number(bar, "Diameter", wire.diameter.mm);
  add_number(bar, "X", start.x);
  add_number(bar, "Y", start.y);
  add_number(bar, "Z", start.z);
  add_number(bar, "RotZ", kernel::angle_between({1, 0}, heading).deg);
  return bar;
}

// A BVBS mesh is bent in one direction: a bent wire's plane stands upright, and a straight one lies level.
void add_finished_wire(pugi::xml_node steel, const drivers::Wire& wire, const drivers::BentWire& bent) {
  const Pose start = start_of(bent);
  const kernel::Point along{start.x_axis.x, start.x_axis.y};
  const kernel::Point heading = bent.bends.empty() ? along : kernel::Point{start.y_axis.y, -start.y_axis.x};
  pugi::xml_node bar = add_wire(steel, wire, start.origin, heading);
  std::vector<BarSegment> segments = bent.segments;
  segments.front().bend = kernel::arc_tangent(start.x_axis.z, dot(along, unit(heading)));
  if (!bent.bends.empty() && !bent.is_carried) {
    kernel::Length middle = segments[bent.main_leg].length * 0.5;
    for (const BarSegment& before : std::span(segments).first(bent.main_leg)) middle = middle + before.length;
    const pugi::xml_node mark = bar.append_child("WeldingPoint");
    add_number(mark, "Position", middle.mm);
    add_integer(mark, "WeldingPointType", kMainSegment);
  }
  for (const BarSegment& segment : segments) add_segment(bar, segment);
}

void add_wires(pugi::xml_node steel, const drivers::Mesh& mesh) {
  for (std::size_t index = 0; index < mesh.wires.size(); ++index) {
    const drivers::Wire& wire = mesh.wires[index];
    if (mesh.bent != nullptr) {
      add_finished_wire(steel, wire, mesh.bent->wires[index]);
    } else {
      add_segment(add_wire(steel, wire, {wire.from.x, wire.from.y, wire.height.mm}, wire.to - wire.from),
                  {.length = wire.length()});
    }
  }
}

// PXML has a field for spacers alone.
std::string work_without_a_field(const Item& item) {
  std::string words;
  for (const ManualWork& work : item.extras->manual_work) {
    if (work.kind != ManualWork::Kind::spacer) words += (words.empty() ? "" : ", ") + describe(work);
  }
  return words;
}

void add_manual_work(pugi::xml_node bar, const Item& item) {
  for (const ManualWork& work : item.extras->manual_work) {
    const bool is_spacer = work.kind == ManualWork::Kind::spacer;
    const pugi::xml_node node = bar.append_child(is_spacer ? "Spacer" : kEndWorkTag);
    add_text(node, "Type", work.type);
    if (is_spacer) {
      add_number(node, "Position", work.position.mm);
    } else {
      add_text(node, "Maker", work.maker);
      add_text(node, "Kind", postproc::name_of(work.kind));
      add_text(node, "End", work.place == ManualWork::Place::start ? "start" : "finish");
    }
  }
}

}  // namespace

void Writer::write(bvbs::Entry& entry) {
  if (entry.remarks.failed()) return;
  switch (entry.kind) {
    case Kind::bar: return write_bar(entry);
    case Kind::drawn_mesh:
    case Kind::stock_mesh: return write_mesh(entry);
    case Kind::girder: return write_girder(entry);
    case Kind::support: return write_support(entry);
  }
}

pugi::xml_node Writer::open_slab(const Item& item, std::uint64_t count) {
  if (const std::array drawing{item.order, item.context->drawing, item.context->revision};
      order_.empty() || drawing != drawing_) {
    drawing_ = drawing;
    order_ = builder_.add(builder_.root(), "Order", "", item.line);
    add_text(order_, "OrderNo", item.order);
    add_text(order_, "DrawingNo", item.context->drawing);
    add_text(order_, "DrawingRevision", item.context->revision);
  }
  steel_ = {};
  pugi::xml_node product = builder_.add(order_, "Product", "", item.line);
  add_integer(product, "PieceCount", static_cast<std::int64_t>(count));
  return product.append_child("Slab");
}

pugi::xml_node Writer::loose_steel(const Item& item, const char* type) {
  const bool goes_on = drawing_ == std::array{item.order, item.context->drawing, item.context->revision} &&
                       std::string_view(steel_.attribute("Type").value()) == type;
  if (!goes_on) steel_ = add_table(open_slab(item, 1), "Steel", "", type);
  return steel_;
}

// A GlobalID is unique, and a position is not.
std::string Writer::id_for(const Item& item) {
  std::string id = item.id;
  while (!id.empty() && !ids_.insert(id).second) id += "-" + std::to_string(item.line);
  return id;
}

void Writer::write_bar(bvbs::Entry& entry) {
  const Item& item = entry.item;
  const auto& shape = item.workpiece.as<drivers::Bar>();
  kernel::Length tightest{kFarthestMm};
  for (const BarSegment& segment : std::span(shape.segments).subspan(1)) {
    if (!segment.rolled) tightest = std::min(tightest, segment.radius);
    if (std::abs(segment.pitch.mm) <= segment.radius.mm) continue;
    return entry.remarks.error("NotConverted", 0,
                               {"is left out: its pitch of ", std::abs(segment.pitch.mm), " mm is above its radius of ",
                                segment.radius, ", which PXML cannot hold. Keep the BVBS."});
  }
  const std::string work = work_without_a_field(item);
  if (!work.empty()) {
    entry.remarks.warning("NotConverted", 0,
                          {"has work that PXML cannot hold: ", work,
                           ". Programs other than steelpost find it only in the Note: see that it is done."});
  }
  const pugi::xml_node bar = builder_.add(loose_steel(item, "none"), "Bar", id_for(item), item.line);
  add_text(bar, "ShapeMode", "realistic");
  add_text(bar, "SteelQuality", item.grade);
  add_integer(bar, "PieceCount", static_cast<std::int64_t>(item.count));
  add_number(bar, "Diameter", shape.diameter.mm);
  add_text(bar, "Pos", item.mark);
  add_text(bar, "Note", item.extras->note + (item.extras->note.empty() || work.empty() ? "" : "; ") + work);
  if (tightest.mm > 0 && tightest.mm < kFarthestMm)
    add_number(bar, "BendingDevice", (tightest * 2 - shape.diameter).mm);
  add_manual_work(bar, item);
  for (const BarSegment& segment : shape.segments) {
    if (segment.rolled) {
      add_spiral(bar, segment, &segment == &shape.segments.back());
    } else {
      add_segment(bar, segment);
    }
  }
}

void Writer::write_mesh(const bvbs::Entry& entry) {
  const Item& item = entry.item;
  const pugi::xml_node steel = add_table(open_slab(item, item.count), "Steel", id_for(item), "mesh");
  add_text(steel, "Name", item.mark);
  add_text(steel, "GenericInfo01", entry.article);
  if (const auto* mesh = item.workpiece.find<drivers::Mesh>()) {
    if (mesh->density_percent > 0) add_integer(steel, "WeldingDensity", mesh->density_percent);
    add_wires(steel, *mesh);
  } else {
    add_text(steel, "GenericInfo02", item.grade);
    add_text(steel, "MeshType",
             "8#StandardSheet:" + entry.article + "#Length:" + decimal(entry.length.mm, 1) +
                 "#Width:" + decimal(entry.width.mm, 1));
  }
}

void Writer::write_girder(bvbs::Entry& entry) {
  if (!entry.item.grade.empty()) {
    entry.remarks.warning("NotConverted", 0,
                          {"is written without its grade, which a PXML Girder cannot hold. Give it to its type in the "
                           "plant file."});
  }
  const Item& item = entry.item;
  const pugi::xml_node girder = builder_.add(loose_steel(item, "none"), "Girder", id_for(item), item.line);
  add_integer(girder, "PieceCount", static_cast<std::int64_t>(item.count));
  add_number(girder, "X", item.at.x);
  add_number(girder, "Y", item.at.y);
  add_number(girder, "Z", item.at.z);
  add_text(girder, "GirderName", entry.article);
  add_number(girder, "Length", entry.length.mm);
  add_number(girder, "AngleToX", item.heading.deg);
  add_number(girder, "Height", entry.height.mm);
  add_number(girder, "Weight", entry.weight_kg);
  add_number(girder, "Width", entry.width.mm);
}

void Writer::write_support(const bvbs::Entry& entry) {
  const Item& item = entry.item;
  const pugi::xml_node bar = builder_.add(loose_steel(item, "extiron"), "Bar", id_for(item), item.line);
  add_integer(bar, "PieceCount", static_cast<std::int64_t>(item.count));
  add_text(bar, "ArticleNo", entry.article);
  add_number(bar, "ExtIronWeight", entry.weight_kg);
  add_text(bar, "Pos", item.mark);
  add_text(bar, "Note", "height " + decimal(entry.height.mm, 1) + " mm");
  add_segment(bar, {.length = entry.length});
}

}  // namespace steelpost::postproc::pxml
