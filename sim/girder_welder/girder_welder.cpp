#include "sim/girder_welder/girder_welder.hpp"

#include <utility>

#include "kernel/job/job_generated.h"
#include "sim/girder_welder/lattice.hpp"
#include "sim/weld.hpp"

namespace steelpost::sim {
namespace {

// A place on the strand is where the feed stood when that place lay on the weld line.
class GirderWelder final : public Welder {
 public:
  explicit GirderWelder(Wiring& wiring)
      : stock_(*wiring.job().stock()),
        tick_s_(wiring.tick_s()),
        feed_(wiring.axis("feed")),
        diagonal_(wiring.axis("diagonal")),
        apex_(wiring.axis("apex")),
        height_(wiring.axis("height")),
        spread_(wiring.axis("spread")),
        drop_(wiring.axis("drop")),
        coils_{wiring.output("top_coil"), wiring.output("bottom_coil"), wiring.output("diagonal_coil")},
        threaded_(wiring.input("thread_on")),
        folded_(wiring.input("fold_on")),
        flattened_(wiring.input("flatten_on")),
        cropped_(wiring.input("crop_on")),
        sheared_(wiring.input("shear_on")),
        stacked_(wiring.input("stack_on")),
        scrapped_(wiring.input("scrap_on")),
        shear_distance_mm_(wiring.figure("shear_distance_mm")),
        radius_diameters_(wiring.figure("bend_radius_diameters")),
        half_electrode_mm_(wiring.figure("electrode_width_mm") / 2),
        most_excess_mm_(wiring.figure("max_excess_mm")),
        electrodes_{{{wiring.output("top_current_a"), wiring.input("top_press_on")},
                     {wiring.output("left_current_a"), wiring.input("bottom_press_on")},
                     {wiring.output("right_current_a"), wiring.input("bottom_press_on")}}} {}

  [[nodiscard]] kernel::AxisMask length_axes() const override {
    return kernel::axis_bit(feed_) | kernel::axis_bit(diagonal_);
  }

  [[nodiscard]] std::size_t electrode_count() const override { return electrodes_.size(); }

  kernel::SignalMask step(const Scene& scene) override {
    if (scene.outputs_changed) {
      for (std::size_t index = 0; index < electrodes_.size(); ++index) switch_current(index, scene);
    }
    if (scene.just_arrived == 0) return 0;
    if (scene.becomes(threaded_)) thread(scene);
    if (scene.becomes(folded_ | flattened_) && hangs_on_coils()) fold(scene);
    if (scene.becomes(cropped_) && hangs_on_coils()) strand_->rear_mm = scene.at(feed_);
    if (scene.becomes(sheared_) && strand_) shear(scene.at(feed_) - shear_distance_mm_);
    if (scene.becomes(stacked_)) stacked_girder_ = std::exchange(cut_off_, {});
    if (scene.becomes(scrapped_)) {
      cut_off_ = {};
      if (strand_ && strand_->rear_mm <= scene.at(feed_) - shear_distance_mm_) strand_.reset();
    }
    return 0;
  }

 private:
  struct Electrode {
    std::size_t current = 0;
    kernel::SignalMask closed = 0;
    double amperes = 0;
    std::uint64_t fired_at = 0;
  };

  [[nodiscard]] bool hangs_on_coils() const { return strand_ && strand_->rear_mm == kernel::Box::kFar; }

  void thread(const Scene& scene) {
    if (strand_) defect("a strand was begun while the machine still held one");
    strand_ = {scene.at(feed_), kernel::Box::kFar};
    for (std::size_t wire = 0; wire < coils_.size(); ++wire) {
      const auto coil = static_cast<std::uint32_t>(scene.outputs[coils_[wire]] - 1);
      if (coil < stock_.size()) strand_->diameters_mm[wire] = stock_.Get(coil)->height_mm();
    }
    clamped_at_mm_ = scene.at(feed_);
    drawn_mm_ = scene.at(diagonal_);
  }

  void fold(const Scene& scene) {
    const auto [top_mm, bottom_mm, diagonal_mm] = strand_->diameters_mm;
    const double wire_mm = scene.at(diagonal_) - std::exchange(drawn_mm_, scene.at(diagonal_));
    Wave wave{.from_mm = std::exchange(clamped_at_mm_, scene.at(feed_)),
              .to_mm = scene.at(feed_),
              .radius_mm = radius_diameters_ * diagonal_mm,
              .foot = {(scene.at(spread_) - bottom_mm - diagonal_mm) / 2, -scene.at(drop_)},
              .bottom_chord = {scene.at(spread_) / 2, 0},
              .top_chord = {0, scene.at(height_)}};
    wave.head = wave.foot;
    const double slack_mm = wire_mm - (wave.to_mm - wave.from_mm);
    if (slack_mm < -0.5) defect("a diagonal was torn");
    if (scene.becomes(flattened_) && slack_mm > 0.5) defect("a diagonal buckled in a flat");
    if (scene.becomes(folded_)) {
      wave.apex_mm = std::max(wave.from_mm, wave.to_mm - scene.at(apex_));
      // The blade rises until the wire is taut, and brings it to the side of the top chord.
      double slant_mm = wire_mm / 2;
      for (int round = 2; round < 32; ++round)
        slant_mm += (wave.wire_mm(slant_mm) < wire_mm ? wire_mm : -wire_mm) / static_cast<double>(1U << round);
      const double lean_mm = wave.foot.x - (top_mm + diagonal_mm) / 2;
      wave.head = wave.foot + Point{-lean_mm, std::sqrt(std::max(1e-6, slant_mm * slant_mm - lean_mm * lean_mm))};
    }
    strand_->waves.push_back(wave);
  }

  void shear(double at_mm) {
    if (at_mm <= strand_->front_mm || at_mm >= strand_->rear_mm) return;
    if (!cut_off_.waves.empty()) defect("a girder ran into the piece before it");
    cut_off_ = *strand_;
    cut_off_.rear_mm = strand_->front_mm = at_mm;
    // A node on the cut is part of both pieces.
    std::erase_if(cut_off_.waves, [&](const Wave& wave) { return wave.from_mm > at_mm + 1; });
    std::erase_if(strand_->waves, [&](const Wave& wave) { return wave.to_mm < at_mm - 1; });
  }

  void switch_current(std::size_t index, const Scene& scene) {
    Electrode& electrode = electrodes_[index];
    const double amperes = scene.outputs[electrode.current];
    if (amperes == electrode.amperes) return;
    if (amperes > 0 && !scene.is(electrode.closed)) defect("an open electrode was fired");
    if (electrode.amperes > 0 && scene.is(electrode.closed) && !is_dead(index, scene)) {
      const double seconds = static_cast<double>(scene.tick - electrode.fired_at) * tick_s_;
      weld(index, electrode.amperes * electrode.amperes * seconds, scene);
    }
    electrode.amperes = amperes;
    electrode.fired_at = scene.tick;
  }

  // Whether the newest wave lies on that chord under its electrode.
  [[nodiscard]] bool has_node_under(std::size_t chord, const Scene& scene) const {
    if (!strand_ || strand_->waves.empty()) return false;
    const Wave& wave = strand_->waves.back();
    if (chord == 0 && !wave.apex_mm) return false;
    const double off_mm = chord == 0 ? *wave.apex_mm + scene.at(apex_) - scene.at(feed_) : wave.to_mm - scene.at(feed_);
    const double tip_past_axis_mm =
        strand_->diameters_mm[2] / 2 + (chord == 0 ? wave.head.y - wave.top_chord.y : -wave.foot.y);
    return std::abs(off_mm) <= half_electrode_mm_ && tip_past_axis_mm >= 0 &&
           tip_past_axis_mm <= strand_->diameters_mm[chord == 0 ? 0 : 1] + most_excess_mm_;
  }

  void weld(std::size_t chord, double heat, const Scene& scene) {
    if (!has_node_under(chord, scene)) return defect("an electrode fired on no node");
    if (!fuses(heat, std::min(strand_->diameters_mm[chord == 0 ? 0 : 1], strand_->diameters_mm[2]))) return;
    if (std::exchange(strand_->waves.back().welded[chord], true)) defect("a node was welded twice");
  }

  Measurement measure(const fb::Item& ordered, const kernel::Placement& /*placement*/) override {
    const fb::GirderShape* girder = ordered.shape_as_GirderShape();
    if (girder == nullptr) return {.defects = {"a girder welder makes girders only"}};
    return compare(std::exchange(stacked_girder_, {}), *girder, ordered.length_mm());
  }

  const flatbuffers::Vector<flatbuffers::Offset<fb::Stock>>& stock_;
  double tick_s_;
  std::size_t feed_;
  std::size_t diagonal_;
  std::size_t apex_;
  std::size_t height_;
  std::size_t spread_;
  std::size_t drop_;
  std::array<std::size_t, 3> coils_;
  kernel::SignalMask threaded_;
  kernel::SignalMask folded_;
  kernel::SignalMask flattened_;
  kernel::SignalMask cropped_;
  kernel::SignalMask sheared_;
  kernel::SignalMask stacked_;
  kernel::SignalMask scrapped_;
  double shear_distance_mm_;
  double radius_diameters_;
  double half_electrode_mm_;
  double most_excess_mm_;
  std::array<Electrode, 3> electrodes_;

  std::optional<Lattice> strand_;
  double clamped_at_mm_ = 0;
  double drawn_mm_ = 0;
  Lattice cut_off_;
  Lattice stacked_girder_;
};

}  // namespace

std::unique_ptr<Model> make_girder_welder(Wiring& wiring) { return std::make_unique<GirderWelder>(wiring); }

}  // namespace steelpost::sim
