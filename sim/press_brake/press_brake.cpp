#include "sim/press_brake/press_brake.hpp"

#include <optional>
#include <utility>

#include "kernel/job/job_generated.h"
#include "sim/conversions.hpp"
#include "sim/part/measure.hpp"
#include "sim/press_brake/creased_plate.hpp"

namespace steelpost::sim {
namespace {

// The operator pushes the plate on by at most this much to find the gauge.
constexpr double kMostPushMm = 100;

// How the plate lies. In the press, x runs along the die, y back to the gauge, and z up from the shoulders.
struct Lay {
  Point middle;  // the flat plate's point over the die's middle
  Point back;
  double up = 1;

  [[nodiscard]] Point along() const { return left_of(back) * -up; }
};

class PressBrake final : public Model {
 public:
  explicit PressBrake(Wiring& wiring)
      : job_(wiring.job()),
        ram_(wiring.axis("ram")),
        die_(wiring.output("die_um")),
        punch_(wiring.output("punch_radius_um")),
        neck_(wiring.output("punch_neck")),
        punch_length_(wiring.output("punch_length_mm")),
        force_(wiring.output("force_kn")),
        shown_{wiring.output("lay_x_um"), wiring.output("lay_y_um"), wiring.output("lay_turn_mdeg"),
               wiring.output("lay_over")},
        load_(wiring.output("load")),
        loaded_(wiring.input("load_on")),
        trodden_(wiring.input("pedal_on")),
        unloaded_(wiring.input("unload_on")),
        screen_origin_mm_(wiring.figure("screen_origin_mm")),
        half_finger_mm_(wiring.figure("finger_height_mm") / 2),
        punch_slope_(kernel::tangent({wiring.figure("punch_angle_deg") / 2})),
        half_punch_mm_(wiring.figure("punch_thickness_mm") / 2),
        punch_height_mm_(wiring.figure("punch_height_mm")),
        gooseneck_mm_(wiring.figure("gooseneck_mm")),
        gooseneck_lean_(wiring.figure("gooseneck_lean")),
        half_ram_mm_(wiring.figure("ram_thickness_mm") / 2),
        die_wall_mm_(wiring.figure("die_wall_mm")),
        die_height_mm_(wiring.figure("die_height_mm")),
        half_bed_mm_(wiring.figure("bed_thickness_mm") / 2) {
    for (const std::string side : {"left", "right"})
      fingers_.push_back({wiring.axis(side + "_along"), wiring.axis(side + "_gauge"), wiring.axis(side + "_lift")});
    if (job_.blanks() == nullptr) wiring.lacks("blanks");
  }

  [[nodiscard]] kernel::AxisMask length_axes() const override {
    return kernel::axis_bit(fingers_[0][1]) | kernel::axis_bit(fingers_[1][1]);
  }

  kernel::SignalMask step(const Scene& scene) override {
    if (scene.positions[ram_] < pinch_) {
      lowest_ = std::min(lowest_, scene.positions[ram_]);
    } else if (lowest_ < pinch_) {
      fold(kernel::to_units(std::exchange(lowest_, kNever)), scene);
    }
    if (scene.just_arrived == 0) return 0;
    if (scene.becomes(loaded_)) load(static_cast<std::uint32_t>(scene.outputs[load_] - 1));
    if (scene.becomes(trodden_) && plate_) lay(scene);
    if (scene.becomes(unloaded_)) {
      done_ = std::exchange(plate_, std::nullopt);
      pinch_ = -kNever;
      lowest_ = kNever;
    }
    return 0;
  }

 private:
  static constexpr std::int64_t kNever = std::numeric_limits<std::int64_t>::max();

  [[nodiscard]] Polyline nominal_outline(std::uint32_t item) const {
    const fb::PartShape* blank = job_.blanks()->Get(item)->shape_as_PartShape();
    const Rings rings = blank == nullptr ? Rings{} : ordered_rings(*blank->walls()->Get(0));
    return rings.empty() ? Polyline{} : rings.front();
  }

  void load(std::uint32_t item) {
    if (plate_) defect("a blank was loaded while the press still held one");
    const fb::FoldedShape* shape =
        item < job_.items()->size() ? job_.items()->Get(item)->shape_as_FoldedShape() : nullptr;
    if (shape == nullptr) return;
    done_.reset();
    nominal_ = nominal_outline(item);
    const Measurement* cut = take_blank(item);
    const Polyline& outline = cut != nullptr && !cut->traces.empty() ? cut->traces.front().points : nominal_;
    if (outline.size() < 3 || nominal_.size() < 3) return;
    plate_.emplace(outline, shape->thickness_mm());
    tensile_mpa_ = shape->tensile_mpa();
  }

  [[nodiscard]] Vector in_press(const Lay& lay, Point point, double z_mm) const {
    const Vector at = plate_->place(point, z_mm);
    const Point from_middle = Point{at.x, at.y} - lay.middle;
    return {dot(from_middle, lay.along()), dot(from_middle, lay.back), at.z * lay.up + plate_->thickness_mm() / 2};
  }

  // From a finger's face to the rearmost steel in front of it.
  [[nodiscard]] double gap_mm(const Lay& lay, Vector finger) const {
    const Point start = lay.middle + lay.along() * finger.x;
    const std::vector<double> edges_mm = plate_->crossings(start, lay.back);
    if (edges_mm.empty()) return kernel::Box::kFar;
    std::vector<double> places_mm{edges_mm.back()};
    for (const Crease& crease : plate_->creases()) {
      const double slope = dot(crease.normal, lay.back);
      if (std::abs(slope) < 0.5) continue;
      constexpr int kSteps = 60;
      for (int step = -kSteps; step <= kSteps; ++step) {
        const double place_mm = (plate_->half_arc_mm(crease) * step / kSteps - crease.offset_mm(start)) / slope;
        if (place_mm > 0 && place_mm < edges_mm.back()) places_mm.push_back(place_mm);
      }
    }
    double gap_mm = kernel::Box::kFar;
    for (const double place_mm : places_mm) {
      for (const double z_mm : {-plate_->thickness_mm() / 2, plate_->thickness_mm() / 2}) {
        const Vector at = in_press(lay, start + lay.back * place_mm, z_mm);
        if (std::abs(at.z - finger.z) <= half_finger_mm_) gap_mm = std::min(gap_mm, finger.y - at.y);
      }
    }
    return gap_mm;
  }

  // The screen says roughly how the plate goes in. It is then pushed and turned until it touches both fingers.
  void lay(const Scene& scene) {
    const auto shown = [&](std::size_t index) { return scene.outputs[shown_[index]] / 1000.0; };
    Lay lay{Point{shown(0), shown(1)} - Point{screen_origin_mm_, screen_origin_mm_}, turned(Point{1, 0}, {shown(2)}),
            scene.outputs[shown_[3]] == 0 ? 1.0 : -1.0};
    plate_->hold(steel_near(lay));
    const auto gaps_mm = [&](const Lay& tried) {
      const auto gap = [&](const auto& axes) {
        return gap_mm(tried, {scene.at(axes[0]), scene.at(axes[1]), scene.at(axes[2])});
      };
      return Point{gap(fingers_[0]), gap(fingers_[1])};
    };
    const auto moved = [&](double push_mm, double turn_deg) {
      return Lay{lay.middle - lay.back * push_mm, turned(lay.back, {turn_deg}), lay.up};
    };
    constexpr double kTrialDeg = 0.01;
    Point gaps = gaps_mm(lay);
    for (int round = 0; round < 8 && norm(gaps) > 1e-5 && norm(gaps) < kMostPushMm; ++round) {
      const Point by_turn = (gaps_mm(moved(0, kTrialDeg)) - gaps) * (1 / kTrialDeg);
      const double leverage = by_turn.y - by_turn.x;
      if (std::abs(leverage) < 1e-6 || norm(by_turn) > 1e6) break;
      const double turn_deg = (gaps.x - gaps.y) / leverage;
      lay = moved(gaps.x + by_turn.x * turn_deg, turn_deg);
      gaps = gaps_mm(lay);
    }
    if (norm(gaps) > 0.05) defect("the plate did not lie against the back gauge");
    lay_ = lay;
    pinch_ = kernel::to_counts(plate_->thickness_mm() - 0.01);
  }

  // The middle of the first stretch of steel over the die.
  [[nodiscard]] Point steel_near(const Lay& lay) const {
    const Polyline tabs = plate_->tabs_of({lay.middle, lay.back});
    return tabs.empty() ? lay.middle : tabs.front();
  }

  // Of the steel that has plate on both sides of the die's centre.
  [[nodiscard]] double pressed_length_mm(double half_mm) const {
    double least_mm = kernel::Box::kFar;
    for (const double aside_mm : {-0.5, 0.5}) {
      const std::vector<double> edges_mm = plate_->crossings(lay_.middle + lay_.back * aside_mm, lay_.along());
      double sum_mm = 0;
      for (std::size_t end = 1; end < edges_mm.size(); end += 2)
        sum_mm += std::max(0.0, std::min(edges_mm[end], half_mm) - std::max(edges_mm[end - 1], -half_mm));
      least_mm = std::min(least_mm, sum_mm);
    }
    return least_mm;
  }

  void fold(double tip_mm, const Scene& scene) {
    pinch_ = -kNever;
    const double thickness_mm = plate_->thickness_mm();
    const double die_mm = std::max(1.0, scene.outputs[die_] / 1000.0);
    const double radius_mm = std::max(0.16 * die_mm, scene.outputs[punch_] / 1000.0);
    const double length_mm = pressed_length_mm(scene.outputs[punch_length_] / 2.0);
    if (length_mm <= 0) return defect("the punch missed the plate");
    if (scene.outputs[force_] * 1000.0 * die_mm < 0.99 * 1.42 * tensile_mpa_ * thickness_mm * thickness_mm * length_mm)
      return defect("the ram stalled in the plate");

    // The plate's underside leaves its arc along the tangent through a shoulder.
    const Point shoulder{die_mm / 2, tip_mm + radius_mm};
    const kernel::Angle wing =
        kernel::arc_sine((radius_mm + thickness_mm) / norm(shoulder)) - kernel::arc_tangent(shoulder.y, shoulder.x);
    check_clearance(wing, radius_mm, die_mm, scene);
    // The elastic core unbends the section by the ratio of the moment to the elastic one.
    const fb::Stock& steel = *job_.stock()->Get(0);
    const double core = std::min(1.0, 2 * steel.yield_mpa() / steel.modulus_mpa() * (radius_mm / thickness_mm + 0.5));
    const double left_deg = 2 * wing.deg * (1 - core * (3 - core * core) / 2) - scene.faults.springback_deg;
    if (left_deg > 1e-3) plate_->add({steel_near(lay_), lay_.back, left_deg * lay_.up, radius_mm});
  }

  // As the plate lies, and at the bottom of the stroke.
  void check_clearance(kernel::Angle wing, double radius_mm, double die_mm, const Scene& scene) {
    const double neck = scene.outputs[neck_] == 2 ? -1 : scene.outputs[neck_];
    constexpr double kStepMm = 4;
    const double outer_mm = radius_mm + plate_->thickness_mm();
    const double arc_mm = plate_->half_arc_mm({.angle_deg = 2 * wing.deg, .inner_radius_mm = radius_mm});
    Polyline points = plate_->rim(kStepMm);
    const std::vector<double> edges_mm = plate_->crossings(lay_.middle, lay_.back);
    for (std::size_t end = 1; end < edges_mm.size(); end += 2) {
      const int steps = static_cast<int>(std::min((edges_mm[end] - edges_mm[end - 1]) / kStepMm, 5000.0));
      for (int step = 0; step <= steps; ++step)
        points.push_back(lay_.middle + lay_.back * (edges_mm[end - 1] + step * kStepMm));
    }
    const auto [sine, cosine] = kernel::sine_cosine(wing);
    for (const Point point : points) {
      const Vector lying = in_press(lay_, point, 0);
      const double across_mm = dot(point - lay_.middle, lay_.back);
      if (std::abs(across_mm) < arc_mm) continue;
      const bool is_by_tools = 2 * std::abs(lying.x) < scene.outputs[punch_length_];
      const double half_die_mm = is_by_tools ? die_mm / 2 + die_wall_mm_ : 0;
      if (lying.z < 0 && std::abs(lying.y) < (lying.z > -die_height_mm_ ? half_die_mm : half_bed_mm_))
        defect("a flange kept the plate off the die");
      const double side = across_mm < 0 ? -1 : 1;
      const Point arm{lying.y * side - arc_mm, lying.z - outer_mm};
      const double back_mm = (arm.x * cosine - arm.y * sine) * side;
      const double above_tip_mm = arm.x * sine + arm.y * cosine + radius_mm;
      const double off_punch_mm = std::abs(back_mm - neck * std::min(gooseneck_mm_, above_tip_mm * gooseneck_lean_));
      if (above_tip_mm > punch_height_mm_) {
        if (std::abs(back_mm) < half_ram_mm_) defect("the plate ran into the ram");
      } else if (is_by_tools && off_punch_mm < std::min(half_punch_mm_, above_tip_mm * punch_slope_)) {
        defect("the plate ran into the punch");
      }
    }
  }

  Measurement measure(const fb::Item& ordered, const kernel::Placement& /*placement*/) override {
    const fb::FoldedShape* shape = ordered.shape_as_FoldedShape();
    if (shape == nullptr) return {.defects = {"a press brake folds plates only"}};
    if (!done_) return {.defects = {"no plate came off the press"}};
    CreasedPlate wanted(nominal_, shape->thickness_mm());
    for (const fb::Fold* fold : *shape->folds()) {
      wanted.add({point_of(fold->at()), point_of(fold->normal()), fold->angle_deg(), fold->inner_radius_mm()});
    }
    return compare(*std::exchange(done_, std::nullopt), std::move(wanted));
  }

  const fb::Job& job_;
  std::size_t ram_;
  std::size_t die_;
  std::size_t punch_;
  std::size_t neck_;
  std::size_t punch_length_;
  std::size_t force_;
  std::array<std::size_t, 4> shown_;
  std::size_t load_;
  kernel::SignalMask loaded_;
  kernel::SignalMask trodden_;
  kernel::SignalMask unloaded_;
  double screen_origin_mm_;
  double half_finger_mm_;
  double punch_slope_;
  double half_punch_mm_;
  double punch_height_mm_;
  double gooseneck_mm_;
  double gooseneck_lean_;
  double half_ram_mm_;
  double die_wall_mm_;
  double die_height_mm_;
  double half_bed_mm_;
  std::vector<std::array<std::size_t, 3>> fingers_;  // the axes along the die, back and up

  Polyline nominal_;
  double tensile_mpa_ = 0;
  std::optional<CreasedPlate> plate_;
  std::optional<CreasedPlate> done_;
  Lay lay_;
  std::int64_t pinch_ = -kNever;  // where the ram meets the plate that lies ready
  std::int64_t lowest_ = kNever;
};

}  // namespace

std::unique_ptr<Model> make_press_brake(Wiring& wiring) { return std::make_unique<PressBrake>(wiring); }

}  // namespace steelpost::sim
