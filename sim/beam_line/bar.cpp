#include "sim/beam_line/bar.hpp"

#include <algorithm>

#include "kernel/job/job_generated.h"
#include "sim/conversions.hpp"

namespace steelpost::sim::beam {
namespace {

constexpr double kPlayDeg = 0.01;

bool has_corners(const fb::Stock& stock) {
  const auto is_sane = [](const fb::Point* at) { return std::abs(at->x_mm()) + std::abs(at->y_mm()) <= 1e5; };
  const auto* corners = stock.corners();
  return corners != nullptr && corners->size() > 3 && std::all_of(corners->begin(), corners->end(), is_sane);
}

}  // namespace

std::vector<WallBody> walls_of(const fb::Stock& stock, Point size, double web_off_centre_mm) {
  const auto [height, width] = size;
  const double web = stock.web_mm();
  const double middle = width / 2 + web_off_centre_mm;
  const WallBody back{kFaceV, 0, web, height};
  const WallBody u{kFaceU, 0, stock.flange_mm(), width};
  const WallBody o{kFaceO, height - stock.flange_mm(), height, width};
  switch (stock.section()) {
    case fb::SectionKind::i_beam: return {{kFaceV, middle - web / 2, middle + web / 2, height}, u, o};
    case fb::SectionKind::special: return has_corners(stock) ? std::vector<WallBody>{} : std::vector{back, u, o};
    case fb::SectionKind::lipped_channel:
    case fb::SectionKind::channel: return {back, u, o};
    case fb::SectionKind::angle: return {back, u};
    case fb::SectionKind::tee:
      return {{kFaceV, 0, stock.flange_mm(), height}, {kFaceO, height / 2 - web / 2, height / 2 + web / 2, width}};
    case fb::SectionKind::box: return {{kFaceV, width - web, width, height}, {kFaceH, 0, web, height}, u, o};
    default: return {};
  }
}

Bar::Bar(const fb::Stock& stock, double rolling_mm)
    : stock_(stock),
      size_{stock.height_mm(), stock.width_mm()},
      is_round_(stock.section() == fb::SectionKind::tube || stock.section() == fb::SectionKind::round) {
  walls_ = walls_of(stock, size_ + Point{rolling_mm, rolling_mm}, rolling_mm / 4);
  if (!walls_.empty()) {
    size_ = size_ + Point{rolling_mm, rolling_mm};
  } else if (is_round_) {
    constexpr int kSteps = 240;
    const double radius_mm = size_.x / 2;
    size_.y = size_.x;
    for (int step = 0; step <= kSteps; ++step) {
      const double rad = 2 * std::numbers::pi * step / kSteps;
      girth_.push_back({rad * radius_mm, Point{1 - std::cos(rad), 1 + std::sin(rad)} * radius_mm});
    }
  } else if (has_corners(stock)) {
    // Each ring ends on its first corner, and the first ring is the outside.
    std::optional<Point> first;
    Point last;
    bool is_outside = true;
    for (const fb::Point* corner : *stock.corners()) {
      const Point at{corner->x_mm(), corner->y_mm()};
      if (is_outside) girth_.push_back({first ? girth_.back().q_mm + distance(last, at) : 0, at});
      if (first) sides_.emplace_back(last, at);
      last = at;
      is_outside = is_outside && first != at;
      first = !first ? std::optional(at) : first == at ? std::nullopt : first;
    }
  }
}

std::optional<Facing> Bar::facing(Side side, double cross_mm, double turned_deg) const {
  if (!walls_.empty() && std::abs(turned_deg) < kPlayDeg) return flat_facing(static_cast<Face>(side));
  if (side != kTop) return std::nullopt;
  if (!walls_.empty()) return std::abs(turned_deg - 180) < kPlayDeg ? std::optional(flat_facing(kFaceH)) : std::nullopt;
  if (!is_round_) return special_facing(cross_mm, turned_deg);
  const double radius_mm = size_.x / 2;
  const double aside_mm = cross_mm - radius_mm;
  if (std::abs(aside_mm) >= radius_mm) return Facing{};
  const double q_mm = radius_mm * ((turned_deg + 90) * kRadiansPerDegree + std::asin(aside_mm / radius_mm));
  return Facing{.has_steel = true,
                .surface_mm = radius_mm + std::sqrt(radius_mm * radius_mm - aside_mm * aside_mm),
                .thickness_mm = stock_.section() == fb::SectionKind::tube ? stock_.web_mm() : size_.x,
                .q_offset_mm = q_mm - cross_mm};
}

// A tool meets the wall of its own side, or else the one that is parallel to it.
Facing Bar::flat_facing(Face side) const {
  auto wall = std::ranges::find(walls_, side, &WallBody::face);
  if (wall == walls_.end()) wall = std::ranges::find(walls_, side != kFaceH, &WallBody::is_flange);
  const bool turned = side == kFaceH;
  return {.has_steel = true,
          .side = side,
          .wall = wall->face,
          .surface_mm = turned           ? size_.y - wall->near_mm
                        : side == kFaceU ? -wall->near_mm
                                         : wall->far_mm,
          .thickness_mm = wall->far_mm - wall->near_mm,
          .q_offset_mm = turned ? size_.x : 0,
          .q_sign = turned ? -1.0 : 1.0};
}

// The first side that the head's line meets, and how far it then runs in steel.
Facing Bar::special_facing(double cross_mm, double turned_deg) const {
  const double rad = turned_deg * kRadiansPerDegree;
  const Point across{std::cos(rad), -std::sin(rad)};
  const kernel::Placement turned{size_ * 0.5, across, left_of(across)};
  const double aside_mm = cross_mm - size_.x / 2;
  Facing facing{.surface_mm = -kernel::Box::kFar};
  double exit_mm = -kernel::Box::kFar;
  for (std::size_t index = 0; index < sides_.size(); ++index) {
    const Point from = turned.to_piece(sides_[index].first);
    const Point to = turned.to_piece(sides_[index].second);
    if ((from.x <= aside_mm) == (to.x <= aside_mm)) continue;
    const double share = (aside_mm - from.x) / (to.x - from.x);
    const double height_mm = size_.y / 2 + from.y + (to.y - from.y) * share;
    if (to.x < from.x) exit_mm = std::max(exit_mm, height_mm);
    if (to.x < from.x || height_mm < facing.surface_mm || index + 1 >= girth_.size()) continue;
    facing = {.has_steel = true,
              .surface_mm = height_mm,
              .q_offset_mm = girth_[index].q_mm + share * distance(from, to) - cross_mm};
  }
  if (facing.has_steel) facing.thickness_mm = facing.surface_mm - exit_mm;
  return facing;
}

double Bar::top_mm(Side side, double cross_mm, double radius_mm, bool turned_over) const {
  double top_mm = -kernel::Box::kFar;
  for (const WallBody& wall : walls_) {
    kernel::Box box{{0, wall.near_mm}, {wall.width_mm, wall.far_mm}};
    if (wall.is_flange()) box = {{wall.near_mm, 0}, {wall.far_mm, wall.width_mm}};
    if (turned_over) box = {size_ - box.high, size_ - box.low};
    const auto [low_mm, high_mm] = side == kTop ? std::pair(box.low.x, box.high.x) : std::pair(box.low.y, box.high.y);
    if (cross_mm + radius_mm < low_mm || cross_mm - radius_mm > high_mm) continue;
    top_mm = std::max(top_mm, side == kTop ? box.high.y : side == kSideO ? box.high.x : -box.low.x);
  }
  return top_mm;
}

}  // namespace steelpost::sim::beam
