#include "sim/beam_line/beam_line.hpp"

#include <optional>

#include "kernel/job/job_generated.h"
#include "sim/part/details.hpp"
#include "sim/part/head.hpp"
#include "sim/part/measure.hpp"

// The bar is a few flat walls, as DSTV takes a section apart. x runs from the stock's front, Y from the fence and Z
// from the table.
namespace steelpost::sim {
namespace {

using fb::Face;

constexpr double kRadiansPerDegree = std::numbers::pi / 180;
constexpr double kPlayMm = 0.1;

struct WallBody {
  Face face = Face::v;
  double near_mm = 0;  // from the fence for a flange, from the table for a web
  double far_mm = 0;
  double width_mm = 0;

  [[nodiscard]] bool is_flange() const { return face == Face::o || face == Face::u; }
};

std::vector<WallBody> walls_of(const fb::Stock& stock) {
  const double height = stock.height_mm();
  const double width = stock.width_mm();
  const double web = stock.web_mm();
  const WallBody u{Face::u, 0, stock.flange_mm(), width};
  const WallBody o{Face::o, height - stock.flange_mm(), height, width};
  switch (stock.section()) {
    case fb::SectionKind::i_beam: return {{Face::v, width / 2 - web / 2, width / 2 + web / 2, height}, u, o};
    case fb::SectionKind::channel: return {{Face::v, 0, web, height}, u, o};
    case fb::SectionKind::angle: return {{Face::v, 0, web, height}, u};
    case fb::SectionKind::box: return {{Face::v, width - web, width, height}, {Face::h, 0, web, height}, u, o};
    default: return {};
  }
}

struct SawCut {
  double centre_mm = 0;  // at the corner of fence and table
  double slope_y = 0;
  double slope_z = 0;
  double half_kerf_mm = 0;  // along the bar
  std::size_t removals_before = 0;

  // The end of the steel on one side of the kerf, where it reaches farthest through the wall's thickness.
  [[nodiscard]] Point corner(const WallBody& wall, double q_mm, bool upstream) const {
    const auto x_at = [&](double depth_mm) {
      return centre_mm - (wall.is_flange() ? depth_mm * slope_y + q_mm * slope_z : q_mm * slope_y + depth_mm * slope_z);
    };
    const auto [least, most] = std::minmax({x_at(wall.near_mm), x_at(wall.far_mm)});
    return {upstream ? least + half_kerf_mm : most - half_kerf_mm, q_mm};
  }
};

class BeamLine final : public Model {
 public:
  explicit BeamLine(Wiring& wiring)
      : stock_(*wiring.job().stock()),
        bar_(wiring.axis("bar")),
        chuck_(wiring.axis("chuck")),
        swing_(wiring.axis("saw_swing")),
        tilt_(wiring.axis("saw_tilt")),
        saw_(wiring.axis("saw_lift")),
        load_(wiring.output("load")),
        loaded_(wiring.input("load_on")),
        blade_runs_(wiring.input("blade_on")),
        kerf_mm_(wiring.figure("saw_kerf_mm")),
        dead_zone_mm_(wiring.figure("dead_zone_mm")),
        heads_behind_mm_(wiring.figure("heads_behind_saw_mm")),
        heads_{Head(wiring, "top_", "bar", "cross"), Head(wiring, "o_", "bar", "cross"),
               Head(wiring, "u_", "bar", "cross")} {}

  [[nodiscard]] kernel::AxisMask length_axes() const override { return kernel::axis_bit(bar_); }

  kernel::SignalMask step(const Scene& scene) override {
    if (scene.becomes(loaded_)) load(scene);
    if (walls_.empty()) return 0;
    saw(scene);
    const double turned_deg = scene.at(chuck_);
    const bool upright = turned_deg < 0.01;
    kernel::SignalMask touching = 0;
    for (std::size_t index = 0; index < heads_.size(); ++index) {
      if (heads_[index].rests(scene)) continue;
      if (!upright && (index != 0 || turned_deg < 179.99)) {
        defect("a head left its place while the bar was turned");
        continue;
      }
      touching |= heads_[index].step(scene, facings_[upright ? index : 3], workings_, *this);
    }
    return touching;
  }

 private:
  void load(const Scene& scene) {
    workings_ = {};
    cuts_.clear();
    cuts_taken_ = 0;
    walls_.clear();
    const auto number = static_cast<std::uint32_t>(scene.outputs[load_] - 1);
    if (number >= stock_.size()) return;
    bar_stock_ = stock_.Get(number);
    walls_ = walls_of(*bar_stock_);
    front_at_mm_ = scene.at(bar_);
    if (walls_.empty()) return;
    for (const Face side : {Face::v, Face::o, Face::u, Face::h})
      facings_[static_cast<std::size_t>(side)] = facing(side);
  }

  // A tool meets the wall of its own side, or else the one that is parallel to it.
  [[nodiscard]] Facing facing(Face side) const {
    auto wall = std::ranges::find(walls_, side, &WallBody::face);
    if (wall == walls_.end()) wall = std::ranges::find(walls_, side == Face::h ? Face::v : Face::u, &WallBody::face);
    const bool turned = side == Face::h;
    const double surface_mm = turned            ? bar_stock_->width_mm() - wall->near_mm
                              : side == Face::u ? -wall->near_mm
                                                : wall->far_mm;
    return {true,
            static_cast<std::uint8_t>(side),
            static_cast<std::uint8_t>(wall->face),
            surface_mm,
            wall->far_mm - wall->near_mm,
            heads_behind_mm_ - front_at_mm_,
            turned ? bar_stock_->height_mm() : 0,
            turned ? -1.0 : 1.0};
  }

  void saw(const Scene& scene) {
    const double blade_mm = scene.at(saw_);
    if (blade_mm > bar_stock_->width_mm()) {
      blade_entered_at_mm_.reset();
      return;
    }
    if (!blade_entered_at_mm_) {
      blade_entered_at_mm_ = scene.at(bar_);
      sawn_through_ = false;
    }
    if (!scene.is(blade_runs_)) defect("a blade that was not running hit the bar");
    if (std::abs(scene.at(bar_) - *blade_entered_at_mm_) > kPlayMm) defect("the bar moved with the blade in it");
    if (blade_mm > 0 || sawn_through_) return;
    sawn_through_ = true;
    if (scene.at(chuck_) > 0.01) defect("the bar was sawn while it was turned");
    const double slope_y = std::tan(scene.at(swing_) * kRadiansPerDegree);
    const double slope_z = std::tan(scene.at(tilt_) * kRadiansPerDegree);
    const SawCut cut{scene.at(bar_) - front_at_mm_, slope_y, slope_z, kerf_mm_ / 2 * std::hypot(1.0, slope_y, slope_z),
                     workings_.removals().size()};
    for (const WallBody& wall : walls_) {
      const double end_mm = std::max(cut.corner(wall, 0, false).x, cut.corner(wall, wall.width_mm, false).x);
      if (end_mm > bar_stock_->length_mm() - dead_zone_mm_ + kPlayMm) defect("the saw ran into the gripper");
    }
    cuts_.push_back(cut);
  }

  [[nodiscard]] Polyline blank_of(const WallBody& wall) const {
    const SawCut& first = cuts_[cuts_.size() - 2];
    const SawCut& second = cuts_.back();
    return {first.corner(wall, 0, true), second.corner(wall, 0, false), second.corner(wall, wall.width_mm, false),
            first.corner(wall, wall.width_mm, true)};
  }

  // The piece is what lies between the last two cuts. It is measured from its own tip, and from fence and table.
  Measurement measure(const fb::Item& ordered, const kernel::Placement& /*placement*/) override {
    const fb::PartShape* part = ordered.shape_as_PartShape();
    if (part == nullptr || part->walls()->size() != walls_.size())
      return {.defects = {"the stock has another section"}};
    if (cuts_.size() < 2 || cuts_.size() == cuts_taken_) return {.defects = {"the piece was not sawn off"}};
    cuts_taken_ = cuts_.size();

    std::vector<Rings> wanted(walls_.size());
    kernel::Box wanted_bounds;
    kernel::Box blank_bounds;
    for (std::size_t index = 0; index < walls_.size(); ++index) {
      for (const fb::Wall* wall : *part->walls()) {
        if (wall->face() == walls_[index].face) wanted[index] = ordered_rings(*wall);
      }
      if (wanted[index].empty()) return {.defects = {"the stock has another section"}};
      wanted_bounds.include(bounds_of(wanted[index].front()));
      blank_bounds.include(bounds_of(blank_of(walls_[index])));
    }
    kernel::Placement placement{{blank_bounds.low.x - wanted_bounds.low.x, 0}};
    const auto removals = std::span(workings_.removals()).first(cuts_.back().removals_before);
    std::vector<Rings> formed;
    kernel::Box formed_bounds;
    for (std::size_t index = 0; index < walls_.size(); ++index) {
      const auto face = static_cast<std::uint8_t>(walls_[index].face);
      formed.push_back(formed_rings(blank_of(walls_[index]), removals, face, placement, wanted[index]));
      if (!formed.back().empty()) formed_bounds.include(bounds_of(formed.back().front()));
    }
    // A cope may have taken the sawn tip away.
    const double shift_mm = formed_bounds.empty() ? 0 : formed_bounds.low.x - wanted_bounds.low.x;
    placement.origin.x += shift_mm;

    Measurement measurement;
    for (std::size_t index = 0; index < walls_.size(); ++index) {
      for (Polyline& ring : formed[index]) {
        for (Point& point : ring) point.x -= shift_mm;
      }
      compare_wall(formed[index], wanted[index], static_cast<std::uint8_t>(walls_[index].face), measurement);
    }
    compare_details(workings_.details, *part, placement, measurement);
    workings_.start_next_piece();
    return measurement;
  }

  const flatbuffers::Vector<flatbuffers::Offset<fb::Stock>>& stock_;
  std::size_t bar_;
  std::size_t chuck_;
  std::size_t swing_;
  std::size_t tilt_;
  std::size_t saw_;
  std::size_t load_;
  kernel::SignalMask loaded_;
  kernel::SignalMask blade_runs_;
  double kerf_mm_;
  double dead_zone_mm_;
  double heads_behind_mm_;
  std::array<Head, 3> heads_;

  const fb::Stock* bar_stock_ = nullptr;
  std::vector<WallBody> walls_;
  std::array<Facing, 4> facings_{};
  double front_at_mm_ = 0;
  std::optional<double> blade_entered_at_mm_;
  bool sawn_through_ = false;
  std::vector<SawCut> cuts_;
  std::size_t cuts_taken_ = 0;
  Workings workings_;
};

}  // namespace

std::unique_ptr<Model> make_beam_line(Wiring& wiring) { return std::make_unique<BeamLine>(wiring); }

}  // namespace steelpost::sim
