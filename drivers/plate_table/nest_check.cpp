#include "drivers/plate_table/nest_check.hpp"

#include <map>

namespace steelpost::drivers::plates {
namespace {

// An arc is measured along chords that are at most half of this from it.
constexpr double kSlackMm = 0.02;
constexpr double kRounding = 1e-9;

// All within `radius_mm` of a straight line.
struct Capsule {
  Point from;
  Point to;
  double radius_mm = 0;
  kernel::Box box;
};

// All that one piece's tools touch. Its ordered outline is no part of that: the torch leaves it at a notch.
struct Body {
  std::size_t turn_to_be_cut = 0;
  const PlacedPart* part = nullptr;
  std::vector<Capsule> capsules;
  kernel::Box box;

  void add(const Edge& edge, double radius_mm) {
    const double rise_mm = edge.length_mm() * edge.sweep.magnitude().radians() / 8;
    const int chords = static_cast<int>(std::max(1.0, std::ceil(std::sqrt(2 * rise_mm / kSlackMm))));
    Point from = edge.from;
    for (int chord = 1; chord <= chords; ++chord) {
      const Point to = chord == chords ? edge.to : edge.point_at(1.0 * chord / chords);
      kernel::Box around{from, from};
      around.include(to);
      capsules.push_back({from, to, radius_mm, around.grown(radius_mm)});
      box.include(capsules.back().box);
      from = to;
    }
  }

  void add(const Task& task, Length thickness) {
    if (const auto* drilling = std::get_if<Drilling>(&task.work)) {
      add({drilling->at, drilling->at + drilling->travel}, drilling->diameter.mm / 2);
    } else if (const auto* punching = std::get_if<Punching>(&task.work)) {
      for (const Point at : punching->strokes) add({at, at}, punching->diameter.mm / 2);
    } else if (const auto* burning = std::get_if<Burning>(&task.work)) {
      const double kerf_mm = burning->row.kerf_mm;
      const double radius_mm =
          burning->tilt.deg == 0 ? kerf_mm / 2 : kerf_mm + thickness.mm * kernel::tangent(burning->tilt.magnitude());
      for (const TorchPath& path : burning->paths) {
        add({path.front().from, path.front().from}, kerf_mm);
        for (const Edge& edge : path) add(edge, radius_mm);
      }
    }
  }
};

double apart_mm(const Capsule& a, const Capsule& b) {
  const auto parts = [](const Capsule& line, const Capsule& ends) {
    return cross(line.to - line.from, ends.from - line.from) * cross(line.to - line.from, ends.to - line.from) < 0;
  };
  const double centres_mm =
      parts(a, b) && parts(b, a) && a.box.meets(b.box)
          ? 0
          : std::min({distance_to_segment(a.from, b.from, b.to), distance_to_segment(a.to, b.from, b.to),
                      distance_to_segment(b.from, a.from, a.to), distance_to_segment(b.to, a.from, a.to)});
  return centres_mm - a.radius_mm - b.radius_mm;
}

class Checker {
 public:
  Checker(std::span<const Lot> lots, const Settings& settings) : lots_(lots), settings_(settings) {}

  [[nodiscard]] std::string fault_on(const SheetPlan& sheet) const {
    std::vector<Body> bodies;
    for (const PlacedPart& part : sheet.parts) {
      Body body{bodies.size(), &part};
      for (const Task& task : part.tasks) body.add(task, sheet.thickness);
      if (body.capsules.empty()) return name_of(body) + " is not cut";
      if (!is_turned_rightly(part)) return name_of(body) + " is turned in a way that the plant file forbids";
      const kernel::Box needed = body.box.grown(settings_.margin_mm - kSlackMm);
      if (needed.low.x < 0 || needed.low.y < 0 || needed.high.x > sheet.size.x || needed.high.y > sheet.size.y) {
        return name_of(body) + " reaches into the margin";
      }
      bodies.push_back(std::move(body));
    }
    std::ranges::stable_sort(bodies, {}, [](const Body& body) { return body.box.low.x; });
    for (auto a = bodies.begin(); a != bodies.end(); ++a) {
      const kernel::Box near = a->box.grown(settings_.part_gap_mm);
      for (auto b = a + 1; b != bodies.end() && b->box.low.x <= near.high.x; ++b) {
        if (!near.meets(b->box)) continue;
        if (are_too_near(*a, *b)) return name_of(*a) + " and " + name_of(*b) + " are less than the gap apart";
        if (std::string fault = fault_within(*a, *b) + fault_within(*b, *a); !fault.empty()) return fault;
      }
    }
    return {};
  }

 private:
  [[nodiscard]] const PartShape::Wall& wall_of(const Body& body) const {
    return recipe_of(lots_[body.part->lot]).shape.walls.front();
  }

  [[nodiscard]] std::string name_of(const Body& body) const {
    return sentence({"part ", lots_[body.part->lot].label.id, " at ", body.part->placement.origin});
  }

  [[nodiscard]] bool is_turned_rightly(const PlacedPart& part) const {
    const Point x = part.placement.x_axis;
    const Point y = recipe_of(lots_[part.lot]).lies_upside_down ? Point{x.y, -x.x} : Point{-x.y, x.x};
    const bool is_along = std::abs(x.y) < kRounding;
    if (!(std::abs(norm(x) - 1) < kRounding && distance(y, part.placement.y_axis) < kRounding)) return false;
    if (settings_.rotation == "none") return is_along && x.x > 0;
    if (settings_.grain_lock) return is_along;
    return settings_.rotation == "straighten" || is_along || std::abs(x.x) < kRounding;
  }

  [[nodiscard]] bool are_too_near(const Body& a, const Body& b) const {
    const double least_mm = settings_.part_gap_mm - kSlackMm;
    std::vector<const Capsule*> facing;
    for (const Capsule& capsule : b.capsules) {
      if (capsule.box.grown(least_mm).meets(a.box)) facing.push_back(&capsule);
    }
    return std::ranges::any_of(a.capsules, [&](const Capsule& own) {
      const kernel::Box near = own.box.grown(least_mm);
      return near.meets(b.box) && std::ranges::any_of(facing, [&](const Capsule* other) {
               return near.meets(other->box) && apart_mm(own, *other) < least_mm;
             });
    });
  }

  // No edges cross, so one point says where all of `guest` is. Its last cut is the one round it.
  [[nodiscard]] std::string fault_within(const Body& host, const Body& guest) const {
    const PartShape::Wall& wall = wall_of(host);
    const Point point = host.part->placement.to_piece(guest.capsules.back().to);
    if (!kernel::encloses(wall.outline, point)) return {};
    const auto opening =
        std::ranges::find_if(wall.openings, [&](const Contour& each) { return kernel::encloses(each, point); });
    if (opening == wall.openings.end()) return name_of(guest) + " lies on " + name_of(host);
    // An opening that breaks the outline is a notch, and what reaches out of it is held by the sheet.
    const bool reaches_out = std::ranges::any_of(guest.capsules, [&](const Capsule& capsule) {
      return !kernel::encloses(wall.outline, host.part->placement.to_piece(capsule.from));
    });
    if (reaches_out || guest.turn_to_be_cut < host.turn_to_be_cut) return {};
    return name_of(guest) + " is cut after the hole that it lies in";
  }

  std::span<const Lot> lots_;
  const Settings& settings_;
};

}  // namespace

std::string fault_in(std::span<const SheetPlan> sheets, std::span<const Lot> lots, const Settings& settings,
                     const Yard& yard) {
  std::vector<std::uint64_t> made(lots.size());
  std::map<std::size_t, std::uint64_t> taken;
  for (const SheetPlan& sheet : sheets) {
    bool is_there = std::ranges::count(recipe_of(lots.front()).sheets_mm, sheet.size) > 0;
    if (sheet.yard_row) {
      const auto& row = yard.rows.at(*sheet.yard_row);
      taken[*sheet.yard_row] += sheet.repeat;
      is_there = taken[*sheet.yard_row] <= row.count && row.material == sheet.material &&
                 sheet.size == Point{row.length.mm, row.width.mm};
    }
    if (!is_there)
      return sentence({"it takes a sheet of ", sheet.size.x, " × ", Length{sheet.size.y}, " that is not there"});
    for (const PlacedPart& part : sheet.parts) made.at(part.lot) += sheet.repeat;
    if (std::string fault = Checker(lots, settings).fault_on(sheet); !fault.empty()) return fault;
  }
  for (std::size_t lot = 0; lot < lots.size(); ++lot) {
    if (made[lot] != lots[lot].count)
      return sentence({"it has ", made[lot], " of part ", lots[lot].label.id, ", and not ", lots[lot].count});
  }
  return {};
}

}  // namespace steelpost::drivers::plates
