#include "sim/mesh_bender/mesh_bender.hpp"

#include <optional>
#include <utility>

#include "kernel/job/job_generated.h"
#include "sim/bar/steel.hpp"
#include "sim/conversions.hpp"
#include "sim/inspection.hpp"
#include "sim/mesh_bender/folding.hpp"

namespace steelpost::sim {
namespace {

class MeshBender final : public Model {
 public:
  explicit MeshBender(Wiring& wiring)
      : job_(wiring.job()),
        x_(wiring.axis("x")),
        y_(wiring.axis("y")),
        turn_(wiring.axis("turn")),
        tilt_(wiring.axis("tilt")),
        span_(wiring.axis("span")),
        fold_(wiring.axis("fold")),
        sheet_(wiring.output("sheet")),
        tool_(wiring.output("tool")),
        mandrel_(wiring.output("mandrel")),
        is_fitted_(wiring.input("tool_ready") | wiring.input("mandrel_ready")),
        loaded_(wiring.input("load_on")),
        clamped_(wiring.input("clamp_on")),
        ejected_(wiring.input("eject_on")),
        tool_radius_mm_(wiring.figure("tool_diameter_mm") / 2),
        give_mm_(wiring.figure("give_mm")) {
    if (job_.blanks() == nullptr) wiring.lacks("a sheet to bend");
  }

  [[nodiscard]] kernel::AxisMask length_axes() const override { return kernel::axis_bit(x_) | kernel::axis_bit(y_); }

  kernel::SignalMask step(const Scene& scene) override {
    if (grip_) {
      most_fold_deg_ = std::max(most_fold_deg_, scene.at(fold_));
      if (!scene.is(clamped_)) let_go(scene);
    }
    if (scene.just_arrived == 0) return 0;
    if (scene.becomes(loaded_)) load(scene);
    if (scene.becomes(clamped_) && on_table_) close_clamp(scene);
    if (scene.becomes(ejected_)) {
      ejected_cage_ = std::exchange(on_table_, std::nullopt).value_or(Cage{});
      grip_.reset();
    }
    return 0;
  }

 private:
  void load(const Scene& scene) {
    const auto number = static_cast<std::uint32_t>(scene.outputs[sheet_] - 1);
    if (number >= job_.pieces()->size()) return;
    const fb::Piece& piece = *job_.pieces()->Get(number);
    const fb::BentMeshShape* ordered = job_.items()->Get(piece.item())->shape_as_BentMeshShape();
    const fb::MeshShape* nominal = job_.blanks()->Get(piece.item())->shape_as_MeshShape();
    if (ordered == nullptr || nominal == nullptr) return;
    if (on_table_) defect("a sheet was laid on another");
    const Measurement* welded = take_blank(piece.item());
    on_table_ = cage_from(welded != nullptr ? welded->traces : traces_of(*nominal), *ordered);
    placement_ = placement_of(piece);
  }

  void close_clamp(const Scene& scene) {
    if ((scene.arrived & is_fitted_) != is_fitted_ || scene.at(fold_) > 1)
      defect("the clamp closed before the tool was ready");
    const Point at{scene.at(x_), scene.at(y_)};
    const double turn_rad = scene.at(turn_) * kRadiansPerDegree;
    grip_ = {.middle = placement_.to_piece(at),
             .outward = placement_.to_piece(placement_.origin + Point{std::cos(turn_rad), std::sin(turn_rad)}),
             .tilt_rad = (scene.at(tilt_) + (placement_.upside_down() ? 180 : 0)) * kRadiansPerDegree,
             .span_mm = scene.at(span_),
             .mandrel_mm = scene.outputs[mandrel_] / 1000.0,
             .is_head = scene.outputs[tool_] == 2,
             .tool_radius_mm = tool_radius_mm_,
             .give_mm = give_mm_};
    most_fold_deg_ = 0;
  }

  // A wire keeps the mandrel's radius, and springs back in angle.
  void let_go(const Scene& scene) {
    const std::optional<Grip> grip = std::exchange(grip_, std::nullopt);
    if (!grip || !on_table_) return;
    const auto kept_rad = [&](const Cage::Wire& wire, double radius_mm) {
      if (wire.stock - 1 >= job_.stock()->size()) return 0.0;
      const fb::Stock& steel = *job_.stock()->Get(wire.stock - 1);
      const double measured_deg =
          std::abs(scene.at(tilt_)) < 90.01 ? steel.springback_positive_deg() : steel.springback_negative_deg();
      return ((most_fold_deg_ - measured_deg) * share_kept(steel, 1 / radius_mm) - scene.faults.springback_deg) *
             kRadiansPerDegree;
    };
    for (const char* what : fold(*on_table_, *grip, kept_rad)) defect(what);
  }

  Measurement measure(const fb::Item& ordered, const kernel::Placement& /*placement*/) override {
    const fb::BentMeshShape* mesh = ordered.shape_as_BentMeshShape();
    if (mesh == nullptr) return {.defects = {"a mesh bender makes bent meshes only"}};
    return compare(std::exchange(ejected_cage_, {}), *mesh);
  }

  const fb::Job& job_;
  std::size_t x_;
  std::size_t y_;
  std::size_t turn_;
  std::size_t tilt_;
  std::size_t span_;
  std::size_t fold_;
  std::size_t sheet_;
  std::size_t tool_;
  std::size_t mandrel_;
  kernel::SignalMask is_fitted_;
  kernel::SignalMask loaded_;
  kernel::SignalMask clamped_;
  kernel::SignalMask ejected_;
  double tool_radius_mm_;
  double give_mm_;

  kernel::Placement placement_;
  std::optional<Cage> on_table_;
  std::optional<Grip> grip_;
  double most_fold_deg_ = 0;
  Cage ejected_cage_;
};

}  // namespace

std::unique_ptr<Model> make_mesh_bender(Wiring& wiring) { return std::make_unique<MeshBender>(wiring); }

}  // namespace steelpost::sim
