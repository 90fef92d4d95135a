#pragma once

#include <optional>

#include "sim/part/torch.hpp"

namespace steelpost::fb {
struct Stock;
}

// The bar as it was really rolled. x runs from the stock's front, Y from the fence and Z from the table.
namespace steelpost::sim::beam {

// As the job numbers them.
enum Face : std::uint8_t { kFaceV, kFaceO, kFaceU, kFaceH };
// A lift axis counts away from the steel: Z from above, Y from the o side, -Y from the u side.
enum Side : std::uint8_t { kTop, kSideO, kSideU };

// One of the flat walls that DSTV takes a section apart into.
struct WallBody {
  Face face = kFaceV;
  double near_mm = 0;  // from the fence for a flange, from the table for a web
  double far_mm = 0;
  double width_mm = 0;

  [[nodiscard]] bool is_flange() const { return face == kFaceO || face == kFaceU; }
};

// The walls of that kind of stock at this size, with an I section's web off its middle. None where it is unrolled.
std::vector<WallBody> walls_of(const fb::Stock& stock, Point size, double web_off_centre_mm = 0);

// A point of the surface of a section that is unrolled into one wall.
struct Girth {
  double q_mm = 0;
  Point place;  // (Y, Z)
};

class Bar {
 public:
  // A section of flat walls is `rolling_mm` higher and wider than its stock says, and its web a quarter of that off
  // its middle.
  Bar(const fb::Stock& stock, double rolling_mm);

  [[nodiscard]] const fb::Stock& stock() const { return stock_; }
  [[nodiscard]] Point size() const { return size_; }
  [[nodiscard]] bool is_round() const { return is_round_; }
  [[nodiscard]] const std::vector<WallBody>& walls() const { return walls_; }
  // Once round, for a section without flat walls.
  [[nodiscard]] const std::vector<Girth>& girth() const { return girth_; }

  // What the head at `cross_mm` has before it. Empty where the bar is turned so that this head must keep away.
  [[nodiscard]] std::optional<Facing> facing(Side side, double cross_mm, double turned_deg) const;
  // How high the flat walls reach on that head's lift axis, within `radius_mm` of `cross_mm`.
  [[nodiscard]] double top_mm(Side side, double cross_mm, double radius_mm, bool turned_over) const;

 private:
  [[nodiscard]] Facing flat_facing(Face side) const;
  [[nodiscard]] Facing special_facing(double cross_mm, double turned_deg) const;

  const fb::Stock& stock_;
  Point size_;
  bool is_round_ = false;
  std::vector<WallBody> walls_;
  std::vector<Girth> girth_;
  std::vector<std::pair<Point, Point>> sides_;  // of a special section, with the steel on their right
};

}  // namespace steelpost::sim::beam
