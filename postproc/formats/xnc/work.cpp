#include "postproc/formats/xnc/work.hpp"

#include "postproc/formats/xnc/names.hpp"

namespace steelpost::postproc::xnc {
namespace {

using dstv::Document;
using dstv::Level;
using dstv::PathKind;
using dstv::Reference;

Reference reference_of(Element& element, Reference otherwise = Reference::none) {
  const auto own = static_cast<Reference>(element.choice("reference", kReferences));
  return own == Reference::none ? otherwise : own;
}

Level level_of(Element& list, const Document& document) {
  const std::string name = list.text("level");
  for (std::size_t index = 0; index < kLevels.size(); ++index) {
    if (same_ignoring_case(name, kLevels[index])) return {static_cast<dstv::Face>(index), {}};
  }
  for (std::uint32_t index = 0; index < document.planes.size(); ++index) {
    if (parse_number(name) == document.planes[index].name) return {dstv::Face::v, index};
  }
  list.fail("BadValue", {"has level=", quoted(name), ", and needs f, t, b, r or the name of a plane"});
  return {};
}

kernel::Point vertex_of(Element& job) {
  kernel::Point at;
  job.exactly(1, "vertex", [&](Element& vertex, std::size_t) { at = vertex.point(); });
  return at;
}

void read_hole(Element& job, const Level& level, Document& document) {
  // The standard's own list has "-puch".
  constexpr Names<8> kSpelt{"", "+drill", "+burn", "+punch", "-drill", "-burn", "-punch", "-puch"};
  dstv::HoleLine hole{.level = level, .at = vertex_of(job), .reference = reference_of(job)};
  hole.process = static_cast<drivers::HoleProcess>(std::min(job.choice("quality", kSpelt), kQualities.size() - 1));
  hole.diameter_mm = job.is("pmjob") ? job.number("diameter").value_or(0) : job.required("diameter");
  hole.depth_mm = job.is("bhjob") ? job.required("depth") : job.number("depth").value_or(0);
  if (job.is("bhjob") && hole.depth_mm == 0) job.fail("BadValue", {"is a blind hole of no depth"});
  if (job.is("stjob")) hole.kind = job.choice("direction", Names<3>{"", "r", "l"}) == 2 ? 'l' : 'g';
  if (job.is("pmjob")) hole.kind = 'm';
  if (job.is("shjob")) hole.kind = 's';
  if (job.is("shjob") || job.is("ohjob")) hole.angle_deg = job.number("angle").value_or(0);
  if (job.is("ohjob")) {
    hole.is_slot = true;
    hole.stretch = {job.number("width").value_or(0), job.number("height").value_or(0)};
    hole.kind = std::array{'\0', 'g', 'l', 'm', 's'}[job.choice("kind", Names<5>{"", "g", "l", "m", "s"})];
  }
  hole.origin = job.origin();
  document.holes.push_back(std::move(hole));
}

void read_segment(Element& segment, bool may_have_bevels, dstv::PathLine& line) {
  segment.each({"fillet"}, [&](Element& fillet) {
    if (line.radius_mm != 0) fillet.fail("BadXml", {"is the second of its edge"});
    line.radius_mm = fillet.required("r", true);
  });
  if (!may_have_bevels) return;
  segment.each({"chamfer"}, [&](Element& chamfer) {
    constexpr std::size_t kMostBevels = 8;
    const dstv::BevelPair pair{chamfer.required("phi"), chamfer.required("y")};
    if (pair.angle_deg != 0 || pair.height_mm != 0) line.bevels.push_back(pair);
    if (line.bevels.size() > kMostBevels)
      chamfer.fail("TooLarge", {"is past the limit of ", kMostBevels, " on an edge"});
  });
}

// The standard's example spells the attribute "loaction".
PathKind location_of(Element& cojob) {
  const auto found = cojob.take_either("location", "loaction");
  const std::string word = found ? upper_case(found->second) : "";
  if (word != "INNER" && word != "OUTER") cojob.fail("BadValue", {"needs a location that is inner or outer"});
  return word == "INNER" ? PathKind::inner : PathKind::outer;
}

void read_mark(Element& job, const Level& level, Document& document) {
  dstv::MarkLine mark{.level = level, .at = vertex_of(job), .reference = reference_of(job)};
  mark.angle_deg = job.number("angle").value_or(0);
  mark.height_mm = job.number("text-height").value_or(0);
  mark.flag = std::array{'\0', 'r', 'z'}[job.choice("trans", Names<3>{"", "r", "z"})];
  mark.text = job.text("text");
  mark.origin = job.origin();
  document.marks.push_back(std::move(mark));
}

void read_camber(Element& list, const Level& level, Document& document) {
  if (level.plane) list.fail("BadValue", {"needs the level f, t, b or r"});
  list.each({"dijob"}, [&](Element& job) {
    job.each({"vertex"},
             [&](Element& vertex) { document.camber.push_back({vertex.origin(), level.face, vertex.point()}); });
  });
}

// The standard's overview has the lines right in the list, and its text has them in a pmjob.
void read_scribes(Element& list, const Level& level, Document& document) {
  list.each({"pmjob", "cojob"}, [&](Element& job) {
    const PathKind kind = job.choice("type", Names<3>{"", "pm", "po"}) == 2 ? PathKind::powder : PathKind::punched;
    if (job.is("cojob")) return read_path(job, kind, level, Reference::none, document);
    const Reference reference = reference_of(job);
    job.each({"cojob"}, [&](Element& cojob) { read_path(cojob, kind, level, reference, document); });
  });
}

}  // namespace

void read_path(Element& cojob, PathKind kind, const Level& level, Reference reference, Document& document) {
  dstv::Path path{kind, level, {}};
  const bool is_contour = kind == PathKind::outer;
  if (!path.is_scribe() && location_of(cojob) == PathKind::inner)
    path.kind = is_contour ? PathKind::inner : PathKind::section_inner;
  if (!path.is_section()) reference = reference_of(cojob, reference);
  std::optional<std::size_t> last_vertex;
  cojob.each({"vertex", "segment", is_contour ? "notch" : "vertex"}, [&](Element& child) {
    if (child.is("segment")) {
      if (!last_vertex) return child.fail("BadXml", {"has no vertex before it"});
      return read_segment(child, is_contour, path.lines[*last_vertex]);
    }
    if (!path.is_section()) reference = reference_of(child, reference);
    dstv::PathLine line{.origin = child.origin(), .at = child.point(child.is("notch")), .reference = reference};
    if (child.is("notch")) {
      line.radius_mm = child.number("r", true).value_or(0);
      line.notch = child.choice("type", Names<3>{"t", "r", "w"}) == 0 ? 't' : 'w';
    } else {
      last_vertex = path.lines.size();
    }
    path.lines.push_back(std::move(line));
  });
  if (path.lines.empty()) return cojob.fail("BadXml", {"has no vertex"});
  document.paths.push_back(std::move(path));
}

void read_work(Element& body, Document& document) {
  body.each({"hl", "ol", "si", "di", "pm"}, [&](Element& list) {
    const Level level = level_of(list, document);
    if (list.is("hl")) {
      list.each({"hljob", "hjob", "stjob", "bhjob", "shjob", "ohjob", "pmjob"},
                [&](Element& job) { read_hole(job, level, document); });
    } else if (list.is("ol")) {
      list.each({"cojob"}, [&](Element& job) { read_path(job, PathKind::outer, level, Reference::none, document); });
    } else if (list.is("si")) {
      list.each({"sijob"}, [&](Element& job) { read_mark(job, level, document); });
    } else if (list.is("di")) {
      read_camber(list, level, document);
    } else {
      read_scribes(list, level, document);
    }
  });
}

}  // namespace steelpost::postproc::xnc
