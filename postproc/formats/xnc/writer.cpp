#include <map>
#include <pugixml.hpp>
#include <set>
#include <sstream>

#include "postproc/formats/dstv/writer.hpp"
#include "postproc/formats/text.hpp"
#include "postproc/formats/xnc/names.hpp"
#include "postproc/formats/xnc/nodes.hpp"
#include "postproc/formats/xnc/xnc.hpp"

namespace steelpost::postproc::xnc {
namespace {

using dstv::Document;
using dstv::Header;
using dstv::PathKind;
using dstv::Qualified;
using dstv::Size;

std::string_view word_for(dstv::Reference reference) { return kReferences[static_cast<std::size_t>(reference)]; }

class Writer {
 public:
  Writer(const Document& document, Node root) : document_(document) {
    add_comments(root, document.opening);
    workpiece_ = add(root, "workpiece", document.header.origin);
    write_header(document.header);
    body_ = workpiece_.append_child(document.header.text[dstv::Text::code] == "B" ? "plate" : "profile");
    write_body(document.header);
    global_ = body_.append_child("global");
    for (const dstv::InfoLine& line : document.info) write_info(line);
    write_global();
    for (const dstv::HoleLine& hole : document.holes) write_hole(hole);
    for (const dstv::Path& path : document.paths) write_path(path);
    for (const dstv::MarkLine& mark : document.marks) write_mark(mark);
    for (const dstv::CamberLine& point : document.camber)
      add_point(child(list("di", {point.face, {}}), "dijob"), "vertex", point.at, point.origin);
    if (global_.first_child().empty()) body_.remove_child(global_);
  }

 private:
  Node list(const char* name, const dstv::Level& level) {
    const std::string word = level.plane ? std::to_string(document_.planes[*level.plane].name)
                                         : std::string(kLevels[static_cast<std::size_t>(level.face)]);
    Node& node = lists_[name + word];
    if (node.empty()) set(node = body_.append_child(name), "level", word);
    return node;
  }

  void write_header(const Header& header) {
    for (std::size_t index = 0; index < kTexts.size(); ++index)
      set(workpiece_, kTexts[index], header.text.values[index]);
    set(workpiece_, "count", std::to_string(header.count));
    set(workpiece_, "weightpm", header.size[Size::weight]);
    set(workpiece_, "surface", header.size[Size::surface]);
    set_optional(workpiece_, "single-part-number",
                 kMarkLines[dstv::place_of(header.qualified[Qualified::mark_line], kMarkLinesInNc).value_or(0)]);
    set_optional(
        workpiece_, "positioning",
        kPositionings[dstv::place_of(header.qualified[Qualified::positioning], kPositioningsInNc).value_or(0)]);
    std::string info;
    for (const std::string& line : header.info) info += line + "\n";
    if (!trimmed(info).empty()) {
      const Node common = workpiece_.append_child("part-info").append_child("common");
      set(common, "text", trimmed(info));
      set_optional(common, "blank-lines", static_cast<double>(info.find_first_not_of('\n')), false);
    }
    for (std::size_t index = 0; index < kCreator.size(); ++index) {
      const std::string& text = header.qualified.values[index];
      if (!text.empty()) set(child(workpiece_, "creator"), kCreator[index], text);
    }
  }

  void write_body(const Header& header) {
    const bool is_plate = header.text[dstv::Text::code] == "B";
    set(body_, "name", header.text[dstv::Text::profile]);
    if (!is_plate) set(body_, "family", header.text[dstv::Text::code]);
    for (std::size_t index = 0; index < kProfileSizes.size(); ++index) {
      const auto size = static_cast<Size>(index);
      if (!is_plate || size <= Size::height || size == Size::web_thickness) {
        set(body_, (is_plate ? kPlateSizes : kProfileSizes)[index], header.size[size]);
      } else {
        set_optional(body_, kPlateSizes[index], header.size[size], false);
      }
    }
    if (header.saw_length_mm)
      set_optional(body_, "sawinglength", dstv::exact_decimal(*header.saw_length_mm), !is_plate);
    if (header.outer_radius_mm)
      set_optional(body_, "flange-radius", dstv::exact_decimal(*header.outer_radius_mm), !is_plate);
    for (const dstv::UnknownBlock& block : document_.unknown) {
      add_comments(body_, block.origin.comments);
      set_extra(body_, "block", block.code);
      for (const std::string& line : block.lines) set_extra(body_, "line", line);
    }
    add_comments(body_, document_.closing);
  }

  void write_info(const dstv::InfoLine& line) {
    const auto* field = std::ranges::find_if(
        kInfoFields, [&](const InfoField& each) { return same_ignoring_case(each.in_nc, line.name); });
    const bool has_place =
        field != kInfoFields.end() && used_fields_.insert(std::string(field->element).append(field->attribute)).second;
    Node node;
    if (has_place && field->element != "project") {
      node = child(global_, "st").append_child(std::string(field->element).c_str());
    } else {
      node = workpiece_.child("project");
      if (node.empty()) node = workpiece_.insert_child_before("project", body_);
    }
    add_comments(node, line.origin.comments);
    if (has_place) return set(node, field->attribute, line.text);
    set_extra(node, "info", line.name + ":" + line.text);
  }

  void write_global() {
    for (std::size_t index = 0; index < 4; ++index) {
      const double angle_deg = document_.header.size.values[static_cast<std::size_t>(Size::web_start) + index];
      if (angle_deg == 0) continue;
      Node job = child(global_, "mi").append_child("pljob");
      set(job.append_child("side"), "end", index % 2 == 0 ? "l" : "r");
      const Node mitre = job.append_child("mitre");
      set(mitre, "a", angle_deg);
      set(mitre, "level", index < 2 ? "f" : "b");
    }
    for (const dstv::CutLine& cut : document_.cuts) {
      const Node job = add(child(global_, "mi"), "pljob", cut.origin);
      add_vector(job, "point", cut.at);
      add_vector(job, "vector", cut.outward);
    }
    for (const dstv::ToleranceLine& line : document_.tolerances) {
      const Node tolerance = add(global_, "to", line.origin);
      set(tolerance, "min", line.least_mm);
      set(tolerance, "max", line.most_mm);
    }
    for (const dstv::FoldLine& fold : document_.folds) {
      const Node job = add(child(global_, "ca"), "cajob", fold.origin);
      set(job, "a", fold.angle_deg);
      if (fold.radius_mm) set(job, "r", *fold.radius_mm);
      for (const kernel::Point at : {fold.from, fold.to}) add_point(job, "vertex", at);
    }
    for (const dstv::PlaneDefinition& plane : document_.planes) {
      const Node job = add(child(global_, "pl"), "pljob", plane.origin);
      set(job, "name", std::to_string(plane.name));
      for (const kernel::Vector at : plane.points) add_vector(job, "point", at);
    }
  }

  void write_hole(const dstv::HoleLine& hole) {
    const bool is_thread = !hole.is_slot && (hole.kind == 'g' || hole.kind == 'l');
    const std::string_view name = hole.is_slot         ? "ohjob"
                                  : is_thread          ? "stjob"
                                  : hole.kind == 's'   ? "shjob"
                                  : hole.kind == 'm'   ? "pmjob"
                                  : hole.depth_mm != 0 ? "bhjob"
                                                       : "hljob";
    const Node job = add(list("hl", hole.level), std::string(name).c_str(), hole.origin);
    set_optional(job, "reference", word_for(hole.reference));
    if (name == "pmjob") {
      set_optional(job, "diameter", hole.diameter_mm, false);
    } else {
      set(job, "diameter", hole.diameter_mm);
    }
    set_optional(job, "depth", hole.depth_mm, !is_thread && name != "pmjob");
    set_optional(job, "width", hole.stretch.x);
    set_optional(job, "height", hole.stretch.y);
    set_optional(job, "angle", hole.angle_deg);
    if (is_thread) set(job, "direction", hole.kind == 'l' ? "l" : "r");
    if (hole.is_slot && hole.kind != 0) set_extra(job, "kind", {&hole.kind, 1});
    set_optional(job, "quality", kQualities[static_cast<std::size_t>(hole.process)], name == "hljob");
    add_point(job, "vertex", hole.at);
  }

  Node open_path(const dstv::Path& path) {
    const std::string_view reference = word_for(path.lines.front().reference);
    if (!path.is_scribe()) {
      const Node job = (path.is_section() ? child(global_, "pr") : list("ol", path.level)).append_child("cojob");
      set_optional(job, "reference", reference);
      set(job, "location", path.kind == PathKind::outer || path.kind == PathKind::section_outer ? "outer" : "inner");
      return job;
    }
    const std::string_view type = path.kind == PathKind::powder ? "po" : "pm";
    Node scribes = list("pm", path.level);
    for (Node job : scribes.children()) {
      if (job.attribute("type").value() == type && job.attribute("reference").value() == reference)
        return job.append_child("cojob");
    }
    Node job = scribes.append_child("pmjob");
    set_optional(job, "reference", reference);
    set(job, "type", type);
    return job.append_child("cojob");
  }

  void write_path(const dstv::Path& path) {
    Node job = open_path(path);
    dstv::Reference reference = path.lines.front().reference;
    for (const dstv::PathLine& line : path.lines) {
      const Node point = add_point(job, line.notch == 0 ? "vertex" : "notch", line.at, line.origin);
      if (std::exchange(reference, line.reference) != line.reference)
        set_extra(point, "reference", word_for(reference));
      if (line.notch != 0) {
        set_optional(point, "r", line.radius_mm);
        set(point, "type", line.notch == 't' ? "t" : "r");
      } else if (line.radius_mm != 0 || !line.bevels.empty()) {
        Node segment = job.append_child("segment");
        if (line.radius_mm != 0) set(segment.append_child("fillet"), "r", line.radius_mm);
        for (const dstv::BevelPair& pair : line.bevels) {
          const Node chamfer = segment.append_child("chamfer");
          set(chamfer, "y", pair.height_mm);
          set(chamfer, "phi", pair.angle_deg);
        }
      }
    }
  }

  void write_mark(const dstv::MarkLine& mark) {
    const Node job = add(list("si", mark.level), "sijob", mark.origin);
    set_optional(job, "reference", word_for(mark.reference));
    set(job, "text-height", mark.height_mm);
    set(job, "text", mark.text);
    set_optional(job, "angle", mark.angle_deg);
    if (mark.flag != 0) set(job, "trans", {&mark.flag, 1});
    add_point(job, "vertex", mark.at);
  }

  const Document& document_;
  Node workpiece_;
  Node body_;
  Node global_;
  std::map<std::string, Node> lists_;  // by name and level
  std::set<std::string> used_fields_;
};

}  // namespace

std::string text_of(const Document& document) {
  pugi::xml_document xml;
  const Node root = xml.append_child("NC-DATA");
  set(root, "xmlns", "urn:dstv:nc");
  const Writer writer(document, root);
  std::ostringstream unicode;
  xml.save(unicode, "  ", pugi::format_indent | pugi::format_no_declaration, pugi::encoding_utf8);
  std::string text = "<?xml version=\"1.0\" encoding=\"ISO-8859-1\"?>\n";
  for (const std::uint32_t glyph : drivers::glyphs_of(unicode.str()))
    text += glyph < 0x80 ? std::string(1, static_cast<char>(glyph)) : "&#" + std::to_string(glyph) + ";";
  return text;
}

}  // namespace steelpost::postproc::xnc
