#include "postproc/formats/xnc/xnc.hpp"

#include <absl/strings/str_split.h>

#include "postproc/formats/dstv/item.hpp"
#include "postproc/formats/dstv/lines.hpp"
#include "postproc/formats/dstv/writer.hpp"
#include "postproc/formats/xml/xml.hpp"
#include "postproc/formats/xnc/names.hpp"
#include "postproc/formats/xnc/work.hpp"

namespace steelpost::postproc::xnc {
namespace {

using dstv::Document;
using dstv::Header;
using dstv::Qualified;
using dstv::Size;
using dstv::Text;

constexpr std::size_t kMostPlanes = 1000;

void set_size(Element& element, Size size, double value, Header& header) {
  header.size[size] = value;
  if (const dstv::Outcome error = dstv::check_size(size, value, dstv::exact_decimal(value), 0))
    element.fail(error->code, {"is not sound: ", error->cause});
}

void read_info_fields(Element& element, Document& document) {
  for (const InfoField& field : kInfoFields) {
    if (!element.is(field.element)) continue;
    if (std::optional<std::string> text = element.take(field.attribute))
      document.info.push_back({element.origin(), std::string(field.in_nc), std::move(*text)});
  }
  // The standard's list of attributes has lost this one.
  if (std::optional<std::string> text = element.take("plotted-at"))
    document.info.push_back({element.origin(), "GEZEICHNET AM", std::move(*text)});
  while (const std::optional<std::string> line = element.take("info")) {
    const std::size_t colon = line->find(':');
    document.info.push_back(
        {element.origin(), colon == std::string::npos ? "" : line->substr(0, colon), line->substr(colon + 1)});
  }
}

void read_cut(Element& job, Document& document) {
  std::optional<std::size_t> end;
  job.each({"side"}, [&](Element& side) {
    if (end) side.fail("BadXml", {"is the second of its mitre"});
    end = side.choice("end", Names<2>{"l", "r"});
  });
  if (!end) {
    dstv::CutLine cut;
    job.exactly(1, "point", [&](Element& point, std::size_t) { cut.at = point.vector(); });
    job.exactly(1, "vector", [&](Element& vector, std::size_t) { cut.outward = vector.vector(); });
    cut.origin = job.origin();
    document.cuts.push_back(std::move(cut));
    return;
  }
  job.each({"mitre"}, [&](Element& mitre) {
    const std::size_t place = 2 * mitre.choice("level", Names<2>{"f", "b"}) + *end;
    const auto size = static_cast<Size>(static_cast<std::size_t>(Size::web_start) + place);
    if (document.header.size[size] != 0) mitre.fail("BadValue", {"gives the ", name_of(size), " a second time"});
    set_size(mitre, size, mitre.required("a"), document.header);
  });
}

void read_fold(Element& job, Document& document) {
  dstv::FoldLine fold{.angle_deg = job.required("a"), .radius_mm = job.number("r")};
  // The standard's example calls the radius w.
  if (!fold.radius_mm) fold.radius_mm = job.number("w");
  job.exactly(2, "vertex",
              [&](Element& vertex, std::size_t index) { (index == 0 ? fold.from : fold.to) = vertex.point(); });
  fold.origin = job.origin();
  document.folds.push_back(std::move(fold));
}

void read_plane(Element& job, Document& document) {
  const double name = job.required("name");
  dstv::PlaneDefinition plane{.name = static_cast<std::uint32_t>(std::abs(name))};
  if (plane.name != name || std::ranges::count(document.planes, plane.name, &dstv::PlaneDefinition::name) > 0)
    job.fail("BadValue", {"has the name ", name, ", and needs a whole number that no other plane has"});
  if (document.planes.size() == kMostPlanes) job.fail("TooLarge", {"is past the limit of ", kMostPlanes, " planes"});
  job.exactly(3, "point", [&](Element& point, std::size_t index) { plane.points[index] = point.vector(); });
  plane.origin = job.origin();
  document.planes.push_back(std::move(plane));
}

void read_global(Element& list, Document& document) {
  if (list.is("st")) {
    list.each({"ptjob", "dsjob", "cijob"}, [&](Element& job) { read_info_fields(job, document); });
  } else if (list.is("mi")) {
    list.each({"pljob"}, [&](Element& job) { read_cut(job, document); });
  } else if (list.is("to")) {
    document.tolerances.push_back({list.origin(), list.number("min").value_or(0), list.number("max").value_or(0)});
  } else if (list.is("pr")) {
    list.each({"cojob"}, [&](Element& job) { read_path(job, dstv::PathKind::section_outer, {}, {}, document); });
  } else if (list.is("ca")) {
    list.each({"cajob"}, [&](Element& job) { read_fold(job, document); });
  } else {
    list.each({"pljob"}, [&](Element& job) { read_plane(job, document); });
  }
}

void read_unknown_blocks(Element& body, Document& document) {
  std::optional<std::size_t> open;
  while (auto found = body.take_either("block", "line")) {
    const dstv::Line code{found->second};
    if (found->first == 0 && code.looks_like_code() && !dstv::is_known_block(code)) {
      open = document.unknown.size();
      document.unknown.push_back({{body.line(), {}}, upper_case(code.text), {}});
    } else if (found->first == 1 && open) {
      document.unknown[*open].lines.push_back(std::move(found->second));
    } else {
      body.fail("BadValue",
                {"has the comment ", kExtraPrefix, "…", quoted(found->second), ", which is of no unknown block"});
    }
  }
}

void read_body(Element& body, Document& document) {
  Header& header = document.header;
  const bool is_plate = body.is("plate");
  dstv::Origin origin = body.origin();
  header.code_line = origin.line;
  document.closing = std::move(origin.comments);
  header.text[Text::profile] = body.text("name");
  header.text[Text::code] = is_plate ? "B" : dstv::kProfileCodes[body.choice("family", dstv::kProfileCodes)];
  for (std::size_t index = 0; index < kProfileSizes.size(); ++index) {
    const auto size = static_cast<Size>(index);
    const std::string_view name = (is_plate ? kPlateSizes : kProfileSizes)[index];
    set_size(body, size, size <= Size::height ? body.required(name) : body.number(name).value_or(0), header);
  }
  header.saw_length_mm = body.number("sawinglength");
  header.outer_radius_mm = body.number("flange-radius");
  if (header.saw_length_mm.value_or(0) < 0 || header.outer_radius_mm.value_or(0) < 0)
    body.fail("BadValue", {"has a sawinglength or a flange-radius below 0"});
  read_unknown_blocks(body, document);
  body.each({"global"}, [&](Element& global) {
    global.each({"st", "mi", "to", "pr", "ca", "pl"}, [&](Element& list) { read_global(list, document); });
  });
  read_work(body, document);
}

void read_part_info(Element& common, Document& document) {
  std::vector<std::string>& info = document.header.info;
  for (const std::string& line : std::vector<std::string>(absl::StrSplit(common.text("text"), '\n'))) {
    if (info.size() < dstv::kInfoLines) {
      info.emplace_back(trimmed(line));
    } else {
      document.info.push_back({{common.line(), {}}, "", std::string(trimmed(line))});
    }
  }
  // Blank lines before the first text are no part of a trimmed attribute.
  const auto blanks = static_cast<std::size_t>(std::clamp(common.number("blank-lines").value_or(0), 0.0, 3.0));
  info.insert(info.begin(), std::min(blanks, dstv::kInfoLines - info.size()), "");
  while (!info.empty() && info.back().empty()) info.pop_back();
}

void read_workpiece(Element& workpiece, Document& document) {
  Header& header = document.header;
  for (std::size_t index = 0; index < kTexts.size(); ++index) header.text.values[index] = workpiece.text(kTexts[index]);
  if (const dstv::Outcome error = dstv::read_count(workpiece.text("count"), 0, header.count))
    workpiece.fail(error->code, {"needs a count: ", error->cause});
  set_size(workpiece, Size::weight, workpiece.number("weightpm").value_or(0), header);
  set_size(workpiece, Size::surface, workpiece.number("surface").value_or(0), header);
  header.qualified[Qualified::mark_line] = kMarkLinesInNc[workpiece.choice("single-part-number", kMarkLines)];
  header.qualified[Qualified::positioning] = kPositioningsInNc[workpiece.choice("positioning", kPositionings)];
  workpiece.each({"part-info"}, [&](Element& info) {
    info.each({"common"}, [&](Element& common) { read_part_info(common, document); });
  });
  workpiece.each({"creator"}, [&](Element& creator) {
    for (std::size_t index = 0; index < kCreator.size(); ++index)
      header.qualified.values[index] = creator.take(kCreator[index]).value_or(header.qualified.values[index]);
  });
  header.origin = workpiece.origin();
  workpiece.each({"project"}, [&](Element& project) { read_info_fields(project, document); });
  std::size_t bodies = 0;
  workpiece.each({"profile", "plate"}, [&](Element& body) {
    if (++bodies == 1) read_body(body, document);
  });
  if (bodies != 1) workpiece.fail("BadXml", {"needs one <profile> or <plate>, and has ", bodies});
}

dstv::Reading read_root(pugi::xml_node root, const LineIndex& lines) {
  dstv::Reading reading;
  Scope scope{lines, reading, {}};
  {
    Element data(root, scope);
    if (!data.is("NC-DATA")) data.fail("BadXml", {"stands where XNC has <NC-DATA>"});
    data.take("version");
    reading.document.opening = data.origin().comments;
    data.exactly(1, "workpiece", [&](Element& workpiece, std::size_t) { read_workpiece(workpiece, reading.document); });
  }
  reading.document.closing.insert(reading.document.closing.end(), scope.comments.begin(), scope.comments.end());
  return reading;
}

}  // namespace

bool recognises(std::string_view head) { return head.starts_with('<') && xml::has_element(head, "NC-DATA"); }

std::vector<dstv::Reading> parse(const SourceText& source, Order& order) {
  std::vector<dstv::Reading> readings;
  if (!dstv::check_bytes(source, order)) return readings;
  const LineIndex lines(source.text);
  pugi::xml_document xml;
  // A line end within an attribute stays one: the header's four texts are parted by it.
  constexpr unsigned kFlags = (pugi::parse_default | pugi::parse_comments) & ~pugi::parse_wconv_attribute;
  const pugi::xml_parse_result parsed =
      xml.load_buffer(source.text.data(), source.text.size(), kFlags, pugi::encoding_utf8);
  if (!parsed) {
    const auto offset = static_cast<std::size_t>(parsed.offset);
    const bool is_cut_off = !xml::has_closing_tag(source.text, "NC-DATA");
    dstv::refuse_file({is_cut_off ? "CutOff" : "BadXml", lines.line_of(offset),
                       is_cut_off ? "it ends before its closing tag"
                                  : drivers::sentence({"its XML is broken (", parsed.description(), ")"})},
                      source, order);
    return readings;
  }
  if (const pugi::xml_node deep = xml::first_too_deep(xml); !deep.empty()) {
    dstv::refuse_file({"TooLarge", xml::line_of(deep, lines), xml::kNestsTooDeep}, source, order);
    return readings;
  }
  for (const pugi::xml_node root : xml.children()) {
    if (root.type() != pugi::node_element) continue;
    dstv::Reading reading = read_root(root, lines);
    if (reading.error && reading.document.header.origin.line == 0) {
      dstv::refuse_file(*reading.error, source, order);
    } else {
      readings.push_back(std::move(reading));
    }
  }
  for (pugi::xml_node last = xml.last_child(); last.type() == pugi::node_comment && !readings.empty();
       last = last.previous_sibling())
    readings.back().document.closing.push_back(as_valid_utf8(trimmed(last.value())));
  return readings;
}

void read(SourceText& source, Order& order) {
  for (const dstv::Reading& reading : parse(source, order)) dstv::add_item(reading, source, order);
}

}  // namespace steelpost::postproc::xnc
