#include "postproc/assembly/scribing.hpp"

#include <absl/strings/str_cat.h>

#include <algorithm>
#include <array>
#include <tuple>

#include "postproc/assembly/assemble.hpp"

namespace steelpost::postproc::solid {
namespace {

using drivers::Mark;
using drivers::Scribe;
using kernel::Box;

constexpr std::array kTextHeightsMm{10.0, 6.0};
constexpr double kTextClearMm = 3;
constexpr double kShortestLineMm = 0.5;
constexpr double kJoinMm = 0.15;
constexpr double kSmoothCosine = 0.94;  // 20 degrees

// Halves go up by a clear margin, so that a rounding error in a place cannot part two equal pieces.
std::int64_t hundredths(double mm) { return kernel::nearest_integer(mm * 100 + 0.013); }
Point rounded(Point point) {
  return {static_cast<double>(hundredths(point.x)) / 100, static_cast<double>(hundredths(point.y)) / 100};
}

// A line ends at each corner, so that each side of an outline is an operation that the fitter can check.
void add_lines(Face face, std::vector<Segment> segments, std::vector<Scribe>& lines) {
  for (Segment& segment : segments) segment = {rounded(segment.from), rounded(segment.to)};
  std::erase_if(segments, [](Segment segment) { return segment.from == segment.to; });
  std::ranges::sort(segments, {},
                    [](Segment each) { return std::tuple(each.from.x, each.from.y, each.to.x, each.to.y); });
  const std::size_t known = lines.size();
  while (!segments.empty()) {
    const kernel::Edge* last = lines.size() > known ? &lines.back().path.back() : nullptr;
    const auto follows = [&](Segment each) { return last != nullptr && distance(each.from, last->to) <= kJoinMm; };
    auto next = std::ranges::find_if(segments, follows);
    const bool goes_on = next != segments.end() && next->to != last->to &&
                         dot(unit(last->to - last->from), unit(next->to - next->from)) > kSmoothCosine;
    if (next == segments.end()) next = segments.begin();
    const kernel::Edge edge{goes_on ? last->to : next->from, next->to, {}};
    if (!goes_on) lines.push_back({.face = face, .line = kContactLine});
    lines.back().path.push_back(edge);
    segments.erase(next);
  }
}

// The lines and marks of one face.
class FaceWriter {
 public:
  FaceWriter(Shaped host, Face face) : face_(face) {
    for (const Surface& surface : host.solid.surfaces) {
      if (surface.face != face) continue;
      for (const Polygon& polygon : surface.steel.polygons()) steel_.add(polygon);
    }
    const kernel::Section& section = host.part.section;
    for (const drivers::PartHole& hole : host.part.holes) {
      if (kernel::wall_seen_from(section, hole.face) == kernel::wall_seen_from(section, face))
        holes_.add(mouth_of(hole.hole));
    }
    taken_ = holes_;
    for (const Mark& mark : host.part.marks) {
      if (mark.face == face) taken_.add(rectangle(box_of(mark)));
    }
  }

  void add_outline(const Footprint& print, Scribing& scribing) {
    add_lines(face_, holes_.outside(print.lines), scribing.lines);
    for (const Polygon& polygon : print.area.polygons()) hidden_.add(polygon);
    for (const Segment line : print.lines) {
      const Point aside = unit(left_of(line.to - line.from)) * 0.5;
      taken_.add({line.from - aside, line.to - aside, line.to + aside, line.from + aside});
    }
  }

  // As near the footprint's middle as it finds room, and if it can, where it still shows once the guest is on.
  std::optional<Mark> add_mark(const std::string& text, const Box& around) {
    for (const bool must_show : {true, false}) {
      for (const double height_mm : kTextHeightsMm) {
        Mark mark{.face = face_, .height = {height_mm}, .text = text, .line = kContactLine};
        const Box own = box_of(mark);
        for (const Point low : places_for(own.size(), around)) {
          const Polygon room = rectangle(Box{low, low + own.size()}.grown(kTextClearMm - 1));
          if (steel_.shared_mm2(room) < area_mm2(room) - 1 || taken_.shared_mm2(room) > 0) continue;
          if (must_show && hidden_.shared_mm2(room) > 0) continue;
          taken_.add(room);
          mark.at = rounded(low - own.low);
          return mark;
        }
      }
    }
    return std::nullopt;
  }

 private:
  static Box box_of(const Mark& mark) {
    const double width_mm = 0.8 * mark.height.mm * static_cast<double>(drivers::glyphs_of(mark.text).size());
    Box box;
    for (const Point corner : rectangle({{}, {width_mm, mark.height.mm}}))
      box.include(mark.at + turned(corner, mark.angle));
    return box;
  }

  // For a text's lowest corner, the nearest first.
  static std::vector<Point> places_for(Point size, const Box& around) {
    const Point middle = (around.low + around.high - size) * 0.5;
    const auto steps = [](double centre, double low, double high, double own) {
      const double before = low - own - kTextClearMm;
      const double after = high + kTextClearMm;
      std::vector<double> values{centre, after, before, after + own + kTextClearMm, before - own - kTextClearMm};
      for (const double share : {0.25, 0.5, 0.75}) {
        values.push_back(centre + (after - centre) * share);
        values.push_back(centre + (before - centre) * share);
      }
      return values;
    };
    std::vector<Point> places;
    for (const double x : steps(middle.x, around.low.x, around.high.x, size.x)) {
      for (const double y : steps(middle.y, around.low.y, around.high.y, size.y)) places.push_back({x, y});
    }
    std::ranges::stable_sort(places, {}, [&](Point place) { return hundredths(distance(place, middle)); });
    return places;
  }

  Face face_;
  Region steel_;
  Region holes_;
  Region hidden_;  // under a guest
  Region taken_;   // by holes, lines and texts
};

struct Stand {
  const Guest* guest = nullptr;
  const Footprint* print = nullptr;
  Box box;

  [[nodiscard]] auto rank() const {
    return std::tuple(print->face, box.low.x, box.low.y, box.high.x, box.high.y, std::string_view(guest->mark));
  }
};

}  // namespace

std::string Scribing::key() const {
  std::string key;
  const auto add = [&](Point point) { absl::StrAppend(&key, hundredths(point.x), ",", hundredths(point.y), " "); };
  for (const Scribe& line : lines) {
    key += kernel::name_of(line.face);
    add(line.path.front().from);
    for (const kernel::Edge& edge : line.path) add(edge.to);
  }
  for (const Mark& mark : marks) {
    absl::StrAppend(&key, kernel::name_of(mark.face), mark.text.size(), ":", mark.text, " ");
    add(mark.at);
  }
  return key;
}

Scribing scribing_of(Shaped host, std::span<const Guest> guests) {
  std::vector<Stand> stands;
  for (const Guest& guest : guests) {
    for (const Footprint& print : guest.prints)
      stands.push_back({&guest, &print, {rounded(print.bounds().low), rounded(print.bounds().high)}});
  }
  std::ranges::stable_sort(stands, {}, &Stand::rank);
  Scribing scribing;
  for (auto first = stands.begin(); first != stands.end();) {
    const Face face = first->print->face;
    const auto end = std::find_if(first, stands.end(), [&](const Stand& each) { return each.print->face != face; });
    FaceWriter writer(host, face);
    for (const Stand& stand : std::span(first, end)) writer.add_outline(*stand.print, scribing);
    for (const Stand& stand : std::span(first, end)) {
      if (stand.guest->mark.empty()) continue;
      if (std::optional<Mark> mark = writer.add_mark(stand.guest->mark, stand.box)) {
        scribing.marks.push_back(std::move(*mark));
      } else {
        scribing.marks_without_room.push_back(stand.guest->mark);
      }
    }
    first = end;
  }
  std::erase_if(scribing.lines, [](const Scribe& line) { return kernel::length_mm(line.path) < kShortestLineMm; });
  return scribing;
}

}  // namespace steelpost::postproc::solid
