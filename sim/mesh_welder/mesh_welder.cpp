#include "sim/mesh_welder/mesh_welder.hpp"

#include <deque>
#include <optional>
#include <utility>

#include "kernel/job/job_generated.h"
#include "sim/mesh_welder/sheet.hpp"
#include "sim/weld.hpp"

namespace steelpost::sim {
namespace {

// With this value the cross shear also moves the store on by a row.
constexpr std::int32_t kClosesRow = 2;
// For the rounding of times to ticks.
constexpr double kHeatSlack = 1.005;

struct CutWire {
  double length_mm = 0;
  double diameter_mm = 0;
  int level = 0;
  double y_mm = 0;
};

struct Cutter {
  Cutter(Wiring& wiring, const std::string& name)
      : draw(wiring.axis(name + "_draw")),
        placer(wiring.axis(name + "_placer")),
        coil(wiring.output(name + "_coil")),
        level(wiring.output(name + "_level")),
        shear(wiring.output(name + "_shear")),
        coil_ready(wiring.input(name + "_coil_ready")),
        sheared(wiring.input(name + "_shear_on")) {}

  std::size_t draw;
  std::size_t placer;
  std::size_t coil;
  std::size_t level;
  std::size_t shear;
  kernel::SignalMask coil_ready;
  kernel::SignalMask sheared;
  double draw_at_cut_mm = 0;
};

// That of a travelling head, or one of a fixed press.
struct Electrode {
  std::size_t current = 0;
  kernel::SignalMask closed = 0;
  std::size_t axis = 0;
  std::size_t bank = 0;
  std::uint32_t bit = 0;  // in its bank; 0 for a travelling one
  double fixed_mm = 0;
  double amperes = 0;
  std::uint64_t changed_at = 0;
  double warmth_a2s = 0;  // of its transformer, when it last stopped firing
  std::uint64_t warmed_at = 0;
};

class MeshWelder final : public Welder {
 public:
  explicit MeshWelder(Wiring& wiring)
      : stock_(*wiring.job().stock()),
        tick_s_(wiring.tick_s()),
        feed_(wiring.axis("feed")),
        line_(wiring, "line"),
        cross_(wiring, "cross"),
        line_laid_(wiring.input("lay_line_on")),
        cross_laid_(wiring.input("lay_cross_on")),
        ejected_(wiring.input("eject_on")),
        electrode_radius_mm_(wiring.figure("electrode_width_mm") / 2),
        least_heat_per_mm4_(wiring.figure("min_heat_a2s_mm4")),
        supply_a_(wiring.figure("supply_a")),
        sheds_a2_(wiring.figure("transformer_ka2") * 1e6),
        holds_a2s_(sheds_a2_ * wiring.figure("duty_time_s")) {
    if (wiring.has_axis("swivel")) swivel_ = wiring.axis("swivel");
    for (std::string name = "head1"; wiring.has_axis(name); name = "head" + std::to_string(rail_.size() + 1)) {
      electrodes_.push_back({wiring.output(name + "_current_a"), wiring.input(name + "_press_on"), wiring.axis(name)});
      rail_.push_back(electrodes_.back().axis);
    }
    if (rail_.empty()) {
      add_fixed_press(wiring);
    } else {
      least_gap_ = kernel::to_counts(wiring.figure("head_gap_mm") - 0.01);
    }
  }

  [[nodiscard]] kernel::AxisMask length_axes() const override {
    return kernel::axis_bit(feed_) | kernel::axis_bit(line_.draw) | kernel::axis_bit(cross_.draw);
  }

  [[nodiscard]] std::size_t electrode_count() const override { return electrodes_.size(); }

  kernel::SignalMask step(const Scene& scene) override {
    for (std::size_t index = 1; index < rail_.size(); ++index) {
      if (scene.positions[rail_[index]] - scene.positions[rail_[index - 1]] < least_gap_) defect("two heads met");
    }
    if (scene.outputs_changed) switch_currents(scene);
    if (scene.just_arrived == 0) return 0;
    if (scene.becomes(line_.sheared)) shear_line(scene);
    if (scene.becomes(cross_.sheared)) shear_cross(scene);
    if (scene.becomes(line_laid_)) lay_line(scene);
    if (scene.becomes(cross_laid_)) lay_row(scene);
    if (scene.becomes(ejected_)) eject(scene);
    return 0;
  }

 private:
  void add_fixed_press(Wiring& wiring) {
    const std::vector<double> banks = wiring.figures("electrode_banks");
    const double pitch_mm = wiring.figure("press_pitch_mm");
    const Electrode press{wiring.output("row_current_a"), wiring.input("row_press_on")};
    for (int bank = 1; bank <= banks.front() && wiring.missing().empty(); ++bank) {
      const std::size_t output = wiring.output("electrodes" + std::to_string(bank));
      for (int bit = 0; bit < std::min(banks.back(), 31.0); ++bit) {
        electrodes_.push_back({.current = press.current,
                               .closed = press.closed,
                               .bank = output,
                               .bit = 1U << bit,
                               .fixed_mm = pitch_mm * static_cast<double>(electrodes_.size())});
      }
    }
  }

  [[nodiscard]] double x_mm(const Scene& scene) const { return scene.at(feed_) - sheet_origin_mm_; }

  std::optional<CutWire> cut(Cutter& cutter, const Scene& scene) {
    const double length_mm = scene.at(cutter.draw) - std::exchange(cutter.draw_at_cut_mm, scene.at(cutter.draw));
    const auto coil = static_cast<std::uint32_t>(scene.outputs[cutter.coil] - 1);
    if (coil >= stock_.size() || !scene.is(cutter.coil_ready) || length_mm <= 0) return std::nullopt;
    return CutWire{length_mm, stock_.Get(coil)->height_mm(), scene.outputs[cutter.level], scene.at(cutter.placer)};
  }

  void shear_line(const Scene& scene) {
    const std::optional<CutWire> wire = cut(line_, scene);
    if (!wire) return;
    if (in_placer_) defect("a wire was cut while the placer still held one");
    in_placer_ = wire;
  }

  void shear_cross(const Scene& scene) {
    if (const std::optional<CutWire> wire = cut(cross_, scene)) open_row_.push_back(*wire);
    if (scene.outputs[cross_.shear] == kClosesRow) store_.push_back(std::exchange(open_row_, {}));
  }

  void lay(const CutWire& wire, Point from, Point direction) {
    sheet_.wires.push_back({from, from + direction * wire.length_mm, wire.diameter_mm, wire.level});
  }

  void lay_line(const Scene& scene) {
    if (!in_placer_) return;
    lay(*in_placer_, {x_mm(scene), scene.at(line_.placer)}, kernel::turned({1, 0}, {swivel_ ? scene.at(*swivel_) : 0}));
    in_placer_.reset();
  }

  void lay_row(const Scene& scene) {
    if (store_.empty()) return;
    for (const CutWire& wire : store_.front()) lay(wire, {x_mm(scene), wire.y_mm}, {0, 1});
    store_.pop_front();
  }

  void eject(const Scene& scene) {
    ejected_sheets_.push_back(std::exchange(sheet_, {}));
    sheet_origin_mm_ = scene.at(feed_);
    store_.clear();
    open_row_.clear();
  }

  void switch_currents(const Scene& scene) {
    double drawn_a = 0;
    for (Electrode& electrode : electrodes_) {
      const bool is_chosen =
          electrode.bit == 0 || (static_cast<std::uint32_t>(scene.outputs[electrode.bank]) & electrode.bit) != 0;
      const double amperes = is_chosen ? scene.outputs[electrode.current] : 0;
      drawn_a += amperes;
      if (amperes == electrode.amperes) continue;
      if (amperes > 0 && !scene.is(electrode.closed)) defect("an open electrode was fired");
      if (electrode.amperes > 0) end_pulse(electrode, scene);
      electrode.amperes = amperes;
      electrode.changed_at = scene.tick;
    }
    if (drawn_a > supply_a_) defect("the electrodes drew more current than the supply gives");
  }

  void end_pulse(Electrode& electrode, const Scene& scene) {
    const auto since_s = [&](std::uint64_t tick) { return static_cast<double>(scene.tick - tick) * tick_s_; };
    const double heat_a2s = electrode.amperes * electrode.amperes * since_s(electrode.changed_at);
    electrode.warmth_a2s = std::max(0.0, electrode.warmth_a2s - sheds_a2_ * since_s(electrode.warmed_at)) + heat_a2s;
    electrode.warmed_at = scene.tick;
    if (electrode.warmth_a2s > holds_a2s_ * kHeatSlack) defect("a transformer was past its duty");
    if (!scene.is(electrode.closed) || is_dead(static_cast<std::size_t>(&electrode - electrodes_.data()), scene))
      return;
    const Point at{x_mm(scene), electrode.bit == 0 ? scene.at(electrode.axis) : electrode.fixed_mm};
    const WeldedSheet::Firing firing = sheet_.fire(at, electrode_radius_mm_, heat_a2s, least_heat_per_mm4_);
    if (firing == WeldedSheet::Firing::on_no_crossing) defect("a head fired on no crossing");
    if (firing == WeldedSheet::Firing::repeated) defect("a crossing was welded twice");
  }

  // What came off before the mesh's own sheets was scrap.
  Measurement measure(const fb::Item& ordered, const kernel::Placement& placement) override {
    const fb::MeshShape* mesh = ordered.shape_as_MeshShape();
    if (mesh == nullptr) return {.defects = {"a mesh welder makes meshes only"}};
    std::ptrdiff_t count = 1;
    for (const fb::Wire* wire : *mesh->wires()) count = std::max<std::ptrdiff_t>(count, wire->sheet() + 1);
    std::vector<WeldedSheet> sheets = std::exchange(ejected_sheets_, {});
    sheets.erase(sheets.begin(), sheets.end() - std::min(count, std::ssize(sheets)));
    return compare(sheets, *mesh, placement);
  }

  const flatbuffers::Vector<flatbuffers::Offset<fb::Stock>>& stock_;
  double tick_s_;
  std::size_t feed_;
  std::optional<std::size_t> swivel_;
  Cutter line_;
  Cutter cross_;
  kernel::SignalMask line_laid_;
  kernel::SignalMask cross_laid_;
  kernel::SignalMask ejected_;
  double electrode_radius_mm_;
  double least_heat_per_mm4_;
  double supply_a_;
  double sheds_a2_;
  double holds_a2s_;
  std::vector<std::size_t> rail_;  // the axes of the travelling heads
  std::int64_t least_gap_ = 0;
  std::vector<Electrode> electrodes_;

  double sheet_origin_mm_ = 0;
  std::optional<CutWire> in_placer_;
  std::vector<CutWire> open_row_;
  std::deque<std::vector<CutWire>> store_;
  WeldedSheet sheet_;
  std::vector<WeldedSheet> ejected_sheets_;
};

}  // namespace

std::unique_ptr<Model> make_mesh_welder(Wiring& wiring) { return std::make_unique<MeshWelder>(wiring); }

}  // namespace steelpost::sim
