#include "sim/beam_line/piece.hpp"

#include <algorithm>

#include "kernel/job/job_generated.h"
#include "sim/conversions.hpp"
#include "sim/part/details.hpp"
#include "sim/part/measure.hpp"

namespace steelpost::sim::beam {
namespace {

using kernel::Box;

// The most that a plant may call one section.
constexpr double kSameSectionMm = 2.1;

// One ordered wall, or one piece of it.
struct Sheet {
  std::uint8_t face = 0;
  double shift_mm = 0;  // of its outline's reference, on the real bar
  Rings wanted;         // these two without that shift
  Rings formed;
  Polyline blank;
};

class Piece {
 public:
  Piece(const Bar& bar, const SawCut& first, const SawCut& second, const fb::PartShape& ordered)
      : bar_(bar), first_(first), second_(second), ordered_(ordered) {}

  // False where the bar is not of the ordered section.
  bool lay_out() {
    Point size;
    for (const fb::Wall* wall : *ordered_.walls())
      (wall->face() == fb::Face::o || wall->face() == fb::Face::u ? size.y : size.x) = wall->width_mm();
    const bool is_unrolled = bar_.walls().empty();
    const Point stock_size = is_unrolled ? Point{bar_.girth().empty() ? 0 : bar_.girth().back().q_mm, 0}
                                         : Point{bar_.stock().height_mm(), bar_.stock().width_mm()};
    const bool is_alike =
        std::abs(size.x - stock_size.x) <= kSameSectionMm && std::abs(size.y - stock_size.y) <= kSameSectionMm;
    if (!is_alike || size.x <= 0 || stock_size.x <= 0) return false;
    nominal_ = walls_of(bar_.stock(), size);
    for (std::size_t index = 0; index < nominal_.size(); ++index) find_shifts(nominal_[index], bar_.walls()[index]);
    for (const fb::Wall* wall : *ordered_.walls()) {
      if (!(is_unrolled ? add_unrolled(*wall) : add_flat(*wall)) || sheets_.back().wanted.empty()) return false;
    }
    return std::ranges::all_of(
        nominal_, [&](const WallBody& wall) { return std::ranges::count(sheets_, wall.face, &Sheet::face) > 0; });
  }

  Measurement measure(Worked& worked) {
    Box wanted;
    Box blank;
    for (const Sheet& sheet : sheets_) {
      wanted.include(bounds_of(sheet.wanted.front()));
      blank.include(bounds_of(sheet.blank));
    }
    const std::vector<Removal> removals = removals_near(worked.workings.removals(), blank);
    const Details details = take_details(worked.workings.details, blank);
    // The torch may have taken the sawn tip away, so the piece is also tried from each of its own two ends.
    Measurement best;
    std::vector<double> origins_mm{blank.low.x - wanted.low.x};
    const Box formed = form(removals, origins_mm.front());
    if (!formed.empty() && std::abs(formed.low.x - wanted.low.x) > 0.02) {
      origins_mm.push_back(origins_mm.front() + formed.low.x - wanted.low.x);
      origins_mm.push_back(origins_mm.front() + formed.high.x - wanted.high.x);
    }
    for (const double& origin_mm : origins_mm) {
      Measurement found = compare(origin_mm, origin_mm - origins_mm.front(), details, worked.jets);
      if (&origin_mm == origins_mm.data() ||
          std::pair(found.defects.size(), found.deviation_mm) < std::pair(best.defects.size(), best.deviation_mm))
        best = std::move(found);
    }
    std::erase_if(worked.jets, [&](const Jet& jet) { return jet.at.x < blank.low.x; });
    return best;
  }

  [[nodiscard]] std::size_t wall_traces() const { return wall_traces_; }

 private:
  // The axis of an I section's flange is its web.
  void find_shifts(const WallBody& nominal, const WallBody& real) {
    const double wider_mm = real.width_mm - nominal.width_mm;
    const bool follows_web = real.is_flange() && bar_.stock().section() == fb::SectionKind::i_beam;
    const double axis_mm = follows_web ? bar_.walls().front().near_mm - nominal_.front().near_mm : wider_mm / 2;
    for (const Face side : {kFaceV, kFaceO, kFaceU, kFaceH}) {
      if ((side == kFaceO || side == kFaceU) == real.is_flange()) shifts_[side] = {0, wider_mm, axis_mm, 0};
    }
  }

  // The end of the steel on one side of the kerf, where it reaches farthest through the wall's thickness.
  static double end_mm(const SawCut& cut, const WallBody& wall, double q_mm, bool upstream) {
    const auto x_at = [&](double depth_mm) {
      return cut.x_mm(wall.is_flange() ? Point{depth_mm, q_mm} : Point{q_mm, depth_mm});
    };
    const auto [least, most] = std::minmax({x_at(wall.near_mm), x_at(wall.far_mm)});
    return upstream ? least + cut.half_kerf_mm : most - cut.half_kerf_mm;
  }

  bool add_flat(const fb::Wall& wall) {
    const auto body = std::ranges::find(nominal_, static_cast<Face>(wall.face()), &WallBody::face);
    if (body == nominal_.end()) return false;
    ReferenceShifts shifts = shifts_[body->face];
    const double wider_mm = shifts[static_cast<std::size_t>(fb::Reference::top)];
    const double shift_mm = shift_of(shifts, wall.outline()->reference());
    for (double& each : shifts) each -= shift_mm;
    Sheet& sheet = sheets_.emplace_back(Sheet{body->face, shift_mm, ordered_rings(wall, shifts)});
    // It is as wide as the real wall, so that a cut which stops short of the real edge frees nothing.
    const double low_mm = std::min(0.0, -shift_mm);
    const double high_mm = body->width_mm + std::max(0.0, wider_mm - shift_mm);
    sheet.blank = {{end_mm(first_, *body, low_mm, true), low_mm + shift_mm},
                   {end_mm(second_, *body, low_mm, false), low_mm + shift_mm},
                   {end_mm(second_, *body, high_mm, false), high_mm + shift_mm},
                   {end_mm(first_, *body, high_mm, true), high_mm + shift_mm}};
    return true;
  }

  bool add_unrolled(const fb::Wall& wall) {
    Sheet& sheet = sheets_.emplace_back(Sheet{kFaceV, 0, ordered_rings(wall, {}, girth_mm())});
    for (const Girth& at : bar_.girth())
      sheet.blank.push_back({second_.x_mm(at.place) - second_.half_kerf_mm, at.q_mm});
    for (auto at = bar_.girth().rbegin(); at != bar_.girth().rend(); ++at)
      sheet.blank.push_back({first_.x_mm(at->place) + first_.half_kerf_mm, at->q_mm});
    return wall.face() == fb::Face::v;
  }

  // How far q runs before it comes round to the same steel; 0 where it does not.
  [[nodiscard]] double girth_mm() const { return bar_.is_round() ? bar_.girth().back().q_mm : 0; }

  [[nodiscard]] std::vector<Removal> removals_near(std::span<const Removal> all, const Box& blank) const {
    std::vector<Removal> near;
    const int laps = bar_.is_round() ? 2 : 0;
    for (const Removal& removal : all) {
      for (int lap = -laps; lap <= laps; ++lap) {
        const Point shift{0, lap * girth_mm()};
        if (!blank.meets({removal.bounds.low + shift, removal.bounds.high + shift})) continue;
        Removal& moved = near.emplace_back(removal);
        for (Point& point : moved.path) point = point + shift;
        moved.bounds = {moved.bounds.low + shift, moved.bounds.high + shift};
      }
    }
    return near;
  }

  // Whether that point of a face has been sawn off.
  [[nodiscard]] bool is_ahead(std::uint8_t side, Point point) const {
    Point place;
    if (bar_.walls().empty()) {
      const double q_mm = bar_.is_round() ? point.y - girth_mm() * std::floor(point.y / girth_mm()) : point.y;
      const auto next =
          std::ranges::lower_bound(bar_.girth().begin() + 1, bar_.girth().end() - 1, q_mm, {}, &Girth::q_mm);
      const double share = (q_mm - next[-1].q_mm) / std::max(1e-9, next->q_mm - next[-1].q_mm);
      place = next[-1].place + (next->place - next[-1].place) * share;
    } else {
      const bool is_flange = side == kFaceO || side == kFaceU;
      auto wall = std::ranges::find(bar_.walls(), side, &WallBody::face);
      if (wall == bar_.walls().end()) wall = std::ranges::find(bar_.walls(), is_flange, &WallBody::is_flange);
      const double depth_mm = side == kFaceV || side == kFaceO ? wall->far_mm : wall->near_mm;
      place = is_flange ? Point{depth_mm, point.y} : Point{point.y, depth_mm};
    }
    return point.x <= second_.x_mm(place);
  }

  // A tilted kerf between two pieces could harm either, so both are shown it.
  Details take_details(Details& all, const Box& blank) const {
    Details taken;
    const auto take = [](auto& from, auto& into, auto is_own) {
      const auto own = std::ranges::stable_partition(from, std::not_fn(is_own));
      into.assign(own.begin(), own.end());
      from.erase(own.begin(), own.end());
    };
    take(all.scratches, taken.scratches, [&](const Scratch& scratch) {
      return is_ahead(scratch.side, (scratch.path.front() + scratch.path[scratch.path.size() / 2]) * 0.5);
    });
    take(all.recesses, taken.recesses, [&](const Recess& recess) { return is_ahead(recess.side, recess.from); });
    const auto reach_of = [](const Slant& slant) {
      return bounds_of(slant.path)
          .grown(slant.thickness_mm * std::abs(std::tan(slant.tilt_deg * kRadiansPerDegree)) + slant.kerf_mm);
    };
    std::erase_if(all.slants, [&](const Slant& slant) { return reach_of(slant).high.x < blank.low.x; });
    std::ranges::copy_if(all.slants, std::back_inserter(taken.slants),
                         [&](const Slant& slant) { return reach_of(slant).low.x <= blank.high.x; });
    return taken;
  }

  // Gives the bounds of what is left.
  Box form(std::span<const Removal> removals, double origin_mm) {
    Box bounds;
    for (std::uint32_t index = 0; index < sheets_.size(); ++index) {
      Sheet& sheet = sheets_[index];
      sheet.formed = formed_rings(sheet.blank, removals, sheet.face, {{origin_mm, sheet.shift_mm}}, sheet.wanted);
      const double width_mm = ordered_.walls()->Get(index)->width_mm();
      if (bounds_of(sheet.blank).size().y > width_mm + 1e-6) sheet.formed = within_width(sheet.formed, width_mm);
      if (!sheet.formed.empty()) bounds.include(bounds_of(sheet.formed.front()));
    }
    return bounds;
  }

  [[nodiscard]] Measurement compare(double origin_mm, double moved_mm, const Details& details,
                                    std::span<const Jet> jets) {
    Measurement measurement;
    for (const Sheet& sheet : sheets_) {
      Rings formed = sheet.formed;
      for (Polyline& ring : formed) {
        for (Point& point : ring) point.x -= moved_mm;
      }
      compare_wall(formed, sheet.wanted, sheet.face, measurement, girth_mm());
    }
    wall_traces_ = measurement.traces.size();
    compare_details(details, ordered_, {{origin_mm, 0}}, measurement, {.shifts_mm = shifts_});
    for (const fb::Wall* wall : *ordered_.walls()) {
      if (wall->leans() == nullptr) continue;
      for (const fb::Lean* lean : *wall->leans()) compare_lean(*lean, jets, origin_mm, measurement);
    }
    return measurement;
  }

  // At the inside of the wall, and square to the cut's face.
  void compare_lean(const fb::Lean& lean, std::span<const Jet> jets, double origin_mm, Measurement& measurement) const {
    // The torch passes a shorter edge on its way round the corners.
    constexpr double kShortestMm = 2;
    constexpr double kBesideMm = 3.5;
    const Point from = point_of(lean.from());
    const Point to = point_of(lean.to());
    if (!(distance(from, to) >= kShortestMm)) return;
    // Not its very middle, where the torch may have led in.
    const Point middle = from + (to - from) * 0.3 + Point{origin_mm, 0};
    const auto apart_mm = [&](const Jet& jet) {
      return norm(Point{jet.at.x - middle.x, std::remainder(jet.at.y - middle.y, std::max(girth_mm(), 1.0))});
    };
    const auto nearest = std::ranges::min_element(jets, {}, apart_mm);
    const Point aside = nearest != jets.end() && apart_mm(*nearest) < kBesideMm ? nearest->aside : Point{};
    const double rad = lean.angle_deg() * kRadiansPerDegree;
    const double off = dot(aside, left_of(unit(from - to))) - std::tan(rad);
    measurement.deviates_by(std::abs(off * std::cos(rad)) * bar_.stock().web_mm());
  }

  const Bar& bar_;
  const SawCut& first_;
  const SawCut& second_;
  const fb::PartShape& ordered_;
  std::vector<WallBody> nominal_;
  std::array<ReferenceShifts, 4> shifts_{};  // by face
  std::vector<Sheet> sheets_;                // one for each of the order's walls
  std::size_t wall_traces_ = 0;
};

}  // namespace

Measurement measure_piece(const Bar& bar, const SawCut& first, const SawCut& second, Worked& worked,
                          const fb::PartShape& ordered, std::size_t* wall_traces) {
  Piece piece(bar, first, second, ordered);
  if (!piece.lay_out()) return {.defects = {"the stock has another section"}};
  Measurement measurement = piece.measure(worked);
  if (wall_traces != nullptr) *wall_traces = piece.wall_traces();
  return measurement;
}

}  // namespace steelpost::sim::beam
