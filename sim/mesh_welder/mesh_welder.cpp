#include "sim/mesh_welder/mesh_welder.hpp"

#include <optional>
#include <utility>

#include "kernel/job/job_generated.h"
#include "sim/mesh_welder/sheet.hpp"

namespace steelpost::sim {
namespace {

// The heat that a joint needs, in A^2 s for each mm^4 of the thinner wire's diameter (assumed: half of what usual
// programs give).
constexpr double kHeatPerMm4 = 1500;

class MeshWelder final : public Model {
 public:
  explicit MeshWelder(Wiring& wiring)
      : stock_(*wiring.job().stock()),
        tick_s_(wiring.tick_s()),
        feed_(wiring.axis("feed")),
        draw_(wiring.axis("draw")),
        placer_(wiring.axis("placer")),
        coil_(wiring.output("coil")),
        coil_ready_(wiring.input("coil_ready")),
        sheared_(wiring.input("shear_on")),
        line_laid_(wiring.input("lay_line_on")),
        cross_laid_(wiring.input("lay_cross_on")),
        ejected_(wiring.input("eject_on")),
        least_gap_(kernel::to_counts(wiring.figure("head_gap_mm") - 0.01)),
        half_electrode_mm_(wiring.figure("electrode_width_mm") / 2) {
    for (std::string name = "head1"; wiring.has_axis(name); name = "head" + std::to_string(heads_.size() + 1)) {
      heads_.push_back({wiring.axis(name), wiring.output(name + "_current_a"), wiring.input(name + "_press_on")});
    }
  }

  [[nodiscard]] kernel::AxisMask length_axes() const override {
    return kernel::axis_bit(feed_) | kernel::axis_bit(draw_);
  }

  kernel::SignalMask step(const Scene& scene) override {
    for (std::size_t index = 1; index < heads_.size(); ++index) {
      if (scene.positions[heads_[index].axis] - scene.positions[heads_[index - 1].axis] < least_gap_) {
        defect("two heads met");
      }
    }
    if (scene.outputs_changed) {
      for (Head& head : heads_) switch_current(head, scene);
    }
    if (scene.just_arrived == 0) return 0;
    if (scene.becomes(sheared_)) shear(scene);
    if (scene.becomes(line_laid_ | cross_laid_)) lay(scene);
    if (scene.becomes(ejected_)) {
      ejected_sheet_ = std::exchange(sheet_, {});
      sheet_origin_mm_ = scene.at(feed_);
    }
    return 0;
  }

 private:
  struct Head {
    std::size_t axis = 0;
    std::size_t current = 0;
    kernel::SignalMask closed = 0;
    double amperes = 0;
    std::uint64_t fired_at = 0;
  };

  void shear(const Scene& scene) {
    const double length_mm = scene.at(draw_) - std::exchange(draw_at_cut_mm_, scene.at(draw_));
    const auto coil = static_cast<std::uint32_t>(scene.outputs[coil_] - 1);
    if (coil >= stock_.size() || !scene.is(coil_ready_)) return;
    if (in_placer_) defect("a wire was cut while the placer still held one");
    in_placer_ = {length_mm, stock_.Get(coil)->height_mm()};
  }

  void lay(const Scene& scene) {
    if (!in_placer_) return;
    const auto [length_mm, diameter_mm] = *in_placer_;
    const bool is_line = scene.becomes(line_laid_);
    const Point from{scene.at(feed_) - sheet_origin_mm_, scene.at(placer_)};
    sheet_.wires.push_back({from, from + (is_line ? Point{length_mm, 0} : Point{0, length_mm}), diameter_mm, is_line});
    in_placer_.reset();
  }

  void switch_current(Head& head, const Scene& scene) {
    const double amperes = scene.outputs[head.current];
    if (amperes == head.amperes) return;
    if (amperes > 0 && !scene.is(head.closed)) defect("an open electrode was fired");
    if (head.amperes > 0 && scene.is(head.closed) && !is_dead(head, scene)) {
      const double heat = head.amperes * head.amperes * static_cast<double>(scene.tick - head.fired_at) * tick_s_;
      weld({scene.at(feed_) - sheet_origin_mm_, scene.at(head.axis)}, heat);
    }
    head.amperes = amperes;
    head.fired_at = scene.tick;
  }

  bool is_dead(const Head& head, const Scene& scene) {
    const int number = static_cast<int>(&head - heads_.data()) + 1;
    if (scene.faults.dead_electrode > 0) return scene.faults.dead_electrode == number;
    if (scene.faults.dead_electrode == 0 && dead_head_ == 0) dead_head_ = number;
    return dead_head_ == number;
  }

  [[nodiscard]] std::optional<std::size_t> wire_under(Point electrode, bool is_line) const {
    std::optional<std::size_t> nearest;
    double least_mm = half_electrode_mm_;
    for (std::size_t index = 0; index < sheet_.wires.size(); ++index) {
      const WeldedSheet::Wire& wire = sheet_.wires[index];
      const double across_mm = std::abs(is_line ? electrode.y - wire.from.y : electrode.x - wire.from.x);
      if (wire.is_line != is_line || across_mm > least_mm) continue;
      const double apart_mm = kernel::distance_to_segment(electrode, wire.from, wire.to);
      if (apart_mm > least_mm) continue;
      least_mm = apart_mm;
      nearest = index;
    }
    return nearest;
  }

  void weld(Point electrode, double heat) {
    const std::optional<std::size_t> line = wire_under(electrode, true);
    const std::optional<std::size_t> cross = wire_under(electrode, false);
    if (!line || !cross) {
      defect("a head fired on no crossing");
      return;
    }
    const double thinner_mm = std::min(sheet_.wires[*line].diameter_mm, sheet_.wires[*cross].diameter_mm);
    if (heat < kHeatPerMm4 * std::pow(thinner_mm, 4)) return;
    if (!sheet_.welds.emplace(*line, *cross).second) defect("a crossing was welded twice");
  }

  Measurement measure(const fb::Item& ordered, const kernel::Placement& placement) override {
    const fb::MeshShape* mesh = ordered.shape_as_MeshShape();
    if (mesh == nullptr) return {.defects = {"a mesh welder makes meshes only"}};
    return compare(std::exchange(ejected_sheet_, {}), *mesh, placement);
  }

  const flatbuffers::Vector<flatbuffers::Offset<fb::Stock>>& stock_;
  double tick_s_;
  std::size_t feed_;
  std::size_t draw_;
  std::size_t placer_;
  std::size_t coil_;
  kernel::SignalMask coil_ready_;
  kernel::SignalMask sheared_;
  kernel::SignalMask line_laid_;
  kernel::SignalMask cross_laid_;
  kernel::SignalMask ejected_;
  std::int64_t least_gap_;
  double half_electrode_mm_;
  std::vector<Head> heads_;

  int dead_head_ = 0;
  double draw_at_cut_mm_ = 0;
  double sheet_origin_mm_ = 0;
  std::optional<std::pair<double, double>> in_placer_;  // its length and diameter
  WeldedSheet sheet_;
  WeldedSheet ejected_sheet_;
};

}  // namespace

std::unique_ptr<Model> make_mesh_welder(Wiring& wiring) { return std::make_unique<MeshWelder>(wiring); }

}  // namespace steelpost::sim
