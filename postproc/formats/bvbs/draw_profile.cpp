#include "postproc/formats/bvbs/draw_profile.hpp"

#include "drivers/shapes/bent_mesh.hpp"

namespace steelpost::postproc::bvbs {
namespace {

using drivers::Wire;
using kernel::Point;

constexpr double kSameMm = 0.1;

// A bend at the middle of its arc, along the flat sheet.
struct Line {
  double at_mm = 0;
  Angle angle;
  Length radius;

  [[nodiscard]] bool is_like(const Line& other) const {
    return std::abs(at_mm - other.at_mm) < kSameMm && (angle - other.angle).magnitude().deg < 0.01 &&
           std::abs((radius - other.radius).mm) < 0.01;
  }
};

class Profile {
 public:
  Profile(std::span<const Wire> wires, const drivers::BentForm& form) : wires_(wires), form_(form) {
    const Wire& first = *std::ranges::find_if(wires, [](const Wire& wire) { return !wire.bends.empty(); });
    along_y = std::abs(first.to.y - first.from.y) > std::abs(first.to.x - first.from.x);
  }

  // Null where one profile describes the whole mesh.
  const char* find_lines() {
    for (std::size_t index = 0; index < wires_.size(); ++index) {
      const Wire& wire = wires_[index];
      const bool runs_along = std::abs(place_of(wire.to) - place_of(wire.from)) > kSameMm;
      if (runs_along) thickest = std::max(thickest, wire.diameter);
      for (const kernel::WireBend& bend : form_.wires[index].bends) {
        if (!runs_along) return "it must be bent in one direction only";
        if (const char* obstacle = add(wire, bend, form_.wires[index].is_carried)) return obstacle;
      }
    }
    std::ranges::stable_sort(lines, {}, &Line::at_mm);
    for (std::size_t index = 0; index < wires_.size(); ++index) {
      const auto [low_mm, high_mm] = std::minmax({place_of(wires_[index].from), place_of(wires_[index].to)});
      std::size_t passed = 0;
      for (const Line& line : lines) passed += line.at_mm > low_mm && line.at_mm < high_mm ? 1 : 0;
      if (passed != wires_[index].bends.size()) return "all wires that pass a bend must be bent alike";
      if ((high_mm < held_from_mm_ || low_mm > held_to_mm_) != form_.wires[index].is_carried)
        return "each wire beyond a bend must go along with it";
    }
    return nullptr;
  }

  [[nodiscard]] double place_of(Point point) const { return along_y ? point.y : point.x; }

  bool along_y = false;
  std::vector<Line> lines;
  Length thickest;  // of the wires in the bent direction

 private:
  const char* add(const Wire& wire, const kernel::WireBend& bend, bool is_carried) {
    const kernel::SineCosine tilt = kernel::sine_cosine(bend.tilt);
    if (std::abs(tilt.sine) > 1e-4) return "its bends must go straight up or down";
    const double held_mm = place_of(wire.point_at(bend.at));
    const Line line{place_of(wire.point_at(bend.at + bend.arc() * (bend.raises_start ? -0.5 : 0.5))),
                    tilt.cosine > 0 ? bend.angle : -bend.angle, bend.radius};
    if (!lines.empty() && std::abs((line.radius - lines.front().radius).mm) >= 0.01)
      return "its bends must have one radius";
    if (!is_carried && line.at_mm > held_mm) held_to_mm_ = std::min(held_to_mm_, line.at_mm);
    if (!is_carried && line.at_mm < held_mm) held_from_mm_ = std::max(held_from_mm_, line.at_mm);
    if (std::ranges::none_of(lines, [&](const Line& known) { return known.is_like(line); })) lines.push_back(line);
    return nullptr;
  }

  std::span<const Wire> wires_;
  const drivers::BentForm& form_;
  double held_from_mm_ = -kernel::Box::kFar;
  double held_to_mm_ = kernel::Box::kFar;
};

}  // namespace

void draw_profile(std::span<const Wire> wires, const drivers::BentForm& form, const kernel::Box& bounds,
                  Drawing& drawing, Remarks& remarks) {
  Profile profile(wires, form);
  if (const char* obstacle = profile.find_lines())
    return remarks.error("NotConverted", 0, {"has no BVBS record, for which ", obstacle, ". Hand it over as PXML."});
  // Each place is rounded, and not each leg, so that the roundings do not add up.
  const auto rounded = [&](double at_mm) {
    return Length{std::round((at_mm - profile.place_of(bounds.low)) * 10) / 10};
  };
  drawing.blocks += profile.along_y ? "Gy" : "Gx";
  Length done;
  for (const Line& line : profile.lines) {
    drawing.blocks += field('l', rounded(line.at_mm) - done) + field('w', line.angle);
    done = rounded(line.at_mm);
  }
  drawing.blocks += field('l', rounded(profile.place_of(bounds.high)) - done) + field('w', Angle{});
  drawing.mandrel = profile.lines.front().radius * 2 - profile.thickest;
  remarks.warning(
      "Assumed", 0,
      {"is written with its legs measured on the flat sheet, to the middle of each bend, and with w positive "
       "upwards. Check that its reader takes them so."});
}

}  // namespace steelpost::postproc::bvbs
