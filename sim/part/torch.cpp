#include "sim/part/torch.hpp"

#include "sim/conversions.hpp"

namespace steelpost::sim {
namespace {

// All assumed.
constexpr double kCraterKerfs = 1.8;
constexpr double kMostSpeedShare = 1.1;
// A slower arc grows longer, and a height control that follows its voltage then drives the torch down.
constexpr double kDiveSpeedShare = 0.75;
constexpr double kDiveS = 0.3;
constexpr std::size_t kTrailPoints = 1000;

}  // namespace

bool ToolWork::on_held_steel() const {
  if (!workings.is_loose(facing.wall, at)) return true;
  model.defect("a tool worked on steel that was already cut free");
  return false;
}

Torch::Torch(Wiring& wiring, const std::string& prefix)
    : output_(wiring.output(prefix + "torch")),
      tilt_(wiring.output(prefix + "torch_tilt_mdeg")),
      follow_(wiring.output(prefix + "torch_follow_mm_min")),
      arc_(wiring.input(prefix + "torch_on")),
      chart_thickness_mm_(wiring.figures("cut_thickness_mm")),
      chart_speed_mm_min_(wiring.figures("cut_speed_mm_min")),
      chart_pierce_s_(wiring.figures("cut_pierce_s")),
      chart_kerf_mm_(wiring.figures("cut_kerf_mm")),
      chart_is_plasma_(wiring.figures("cut_is_plasma")),
      tick_s_(wiring.tick_s()) {
  for (const auto* column : {&chart_speed_mm_min_, &chart_pierce_s_, &chart_kerf_mm_, &chart_is_plasma_}) {
    if (column->size() != chart_thickness_mm_.size()) wiring.lacks("a whole cut chart");
  }
}

void Torch::step(const ToolWork& work) {
  if (work.scene.becomes(arc_)) light(work);
  if (burns_ && work.scene.is(arc_) && work.at_height()) {
    burn(work);
  } else if (burns_) {
    go_out(work);
  } else if (!trail_.empty() && work.height_mm > ToolWork::kMostStandoffMm) {
    // A pierce that was never finished is a dimple.
    if (pierce_left_s_ > 0) work.workings.details.scratches.push_back({work.facing.side, false, {trail_.front()}});
    trail_.clear();
  }
}

void Torch::light(const ToolWork& work) {
  const auto row = static_cast<std::size_t>(work.scene.outputs[output_] - 1);
  tilt_deg_ = std::remainder(work.scene.outputs[tilt_] / 1000.0, 360);
  const double slant = std::cos(tilt_deg_ * kRadiansPerDegree);
  if (row >= chart_kerf_mm_.size() || chart_thickness_mm_[row] * slant < work.facing.thickness_mm - 1e-3) {
    work.model.defect("the torch was too weak for the steel");
    return;
  }
  row_ = row;
  // Lit again over its own kerf, as after a hold or a lost arc, it goes on where it was.
  const auto is_under = [&](Point point) { return distance(work.at, point) < chart_kerf_mm_[row] / 2; };
  if (std::ranges::none_of(trail_, is_under)) {
    if (!work.on_held_steel()) return;
    pierce_left_s_ = chart_pierce_s_[row] - 2 * tick_s_;
    trail_ = {work.at};
  }
  burns_ = true;
  diving_s_ = 0;
  arc_at_ = work.at;
  path_ = {work.at};
}

void Torch::burn(const ToolWork& work) {
  const double speed_mm_min = distance(work.at, arc_at_) * 60 / tick_s_;
  const double chart_mm_min = chart_speed_mm_min_[row_];
  arc_at_ = work.at;
  if (speed_mm_min > kMostSpeedShare * chart_mm_min) work.model.defect("the torch ran too fast to cut through");
  const std::int32_t follows_from = work.scene.outputs[follow_];
  const bool misleads = chart_is_plasma_[row_] == 0 || speed_mm_min < kDiveSpeedShare * chart_mm_min;
  diving_s_ = follows_from != 0 && speed_mm_min >= follows_from && misleads ? diving_s_ + tick_s_ : 0;
  if (diving_s_ > kDiveS) work.model.defect("the torch's height control drove it into the steel");
  if (pierce_left_s_ > 0) {
    pierce_left_s_ -= tick_s_;
    if (pierce_left_s_ <= 0 && tilt_deg_ == 0) {
      work.workings.remove(work.facing.wall, {path_.front()}, kCraterKerfs * chart_kerf_mm_[row_]);
    }
  }
  const Point step = work.at - path_.back();
  if (dot(step, step) < ToolWork::kSampleMm * ToolWork::kSampleMm) return;
  if (pierce_left_s_ > 0) work.model.defect("the torch moved off before it had pierced");
  path_.push_back(work.at);
}

void Torch::go_out(const ToolWork& work) {
  burns_ = false;
  if (!work.at_height()) work.model.defect("the torch burnt at a height where it does not cut");
  if (pierce_left_s_ > 0) return;
  path_.push_back(arc_at_);
  trail_.insert(trail_.end(), path_.end() - static_cast<std::ptrdiff_t>(std::min(path_.size(), kTrailPoints)),
                path_.end());
  const Facing& facing = work.facing;
  if (tilt_deg_ == 0) {
    work.workings.cut(facing.wall, path_, chart_kerf_mm_[row_]);
  } else if (path_.size() > 3) {
    work.workings.details.slants.push_back({facing.wall, facing.side, thinned(path_),
                                            facing.q_sign < 0 ? -tilt_deg_ : tilt_deg_, chart_kerf_mm_[row_],
                                            facing.thickness_mm});
  }
}

}  // namespace steelpost::sim
