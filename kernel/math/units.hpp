#pragma once

#include <compare>
#include <numbers>

namespace steelpost::kernel {

struct Length {
  double mm = 0;

  friend constexpr auto operator<=>(Length, Length) = default;
  friend constexpr Length operator+(Length a, Length b) { return {a.mm + b.mm}; }
  friend constexpr Length operator-(Length a, Length b) { return {a.mm - b.mm}; }
  friend constexpr Length operator*(Length a, double factor) { return {a.mm * factor}; }
};

// Held in degrees, so that the right angles of an order stay exact.
struct Angle {
  double deg = 0;

  static constexpr Angle from_radians(double radians) { return {radians * (180 / std::numbers::pi)}; }
  [[nodiscard]] constexpr double radians() const { return deg * (std::numbers::pi / 180); }
  [[nodiscard]] constexpr Angle magnitude() const { return {deg < 0 ? -deg : deg}; }

  friend constexpr auto operator<=>(Angle, Angle) = default;
  friend constexpr Angle operator+(Angle a, Angle b) { return {a.deg + b.deg}; }
  friend constexpr Angle operator-(Angle a, Angle b) { return {a.deg - b.deg}; }
  friend constexpr Angle operator-(Angle a) { return {-a.deg}; }
  friend constexpr Angle operator*(Angle a, double factor) { return {a.deg * factor}; }
};

}  // namespace steelpost::kernel
