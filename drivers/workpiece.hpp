#pragma once

#include <concepts>
#include <memory>
#include <string>
#include <variant>
#include <vector>

#include "kernel/bar/bar.hpp"
#include "kernel/math/invariant.hpp"
#include "kernel/operation.hpp"

// The geometry that a driver is asked to make, free of any file format. A `line` is where the order's file says it.
namespace steelpost::drivers {

using kernel::Angle;
using kernel::Face;
using kernel::Length;
using kernel::Point;

inline constexpr double kSteelKgPerMm3 = 7.85e-6;

constexpr double wire_weight_kg(Length diameter, Length length) {
  return std::numbers::pi / 4 * diameter.mm * diameter.mm * length.mm * kSteelKgPerMm3;
}

struct Bar {
  Length diameter;
  std::string grade;
  // A radius of 0 leaves the mandrel to the machine.
  std::vector<kernel::BarSegment> segments;
};

// Each has a header in drivers/shapes/.
struct Assembly;
struct Girder;
struct Mesh;
struct Part;

// Any one shape; none for a cage, and for an item whose geometry could not be read. Bars come by the hundred thousand
// and are held in place. The larger shapes never change once read, so copies share them.
class Workpiece {
 public:
  Workpiece() = default;
  // NOLINTBEGIN(google-explicit-constructor)
  Workpiece(Bar bar) : shape_(std::move(bar)) {}
  template <typename Shape>
    requires std::same_as<Shape, Assembly> || std::same_as<Shape, Girder> || std::same_as<Shape, Mesh> ||
             std::same_as<Shape, Part>
  Workpiece(Shape shape) : shape_(std::make_shared<const Shape>(std::move(shape))) {}
  // NOLINTEND(google-explicit-constructor)

  // Null where it is another shape.
  template <typename Shape>
  [[nodiscard]] const Shape* find() const {
    if constexpr (std::same_as<Shape, Bar>) {
      return std::get_if<Bar>(&shape_);
    } else {
      const auto* held = std::get_if<Held<Shape>>(&shape_);
      return held != nullptr ? held->get() : nullptr;
    }
  }
  template <typename Shape>
  [[nodiscard]] bool is() const {
    return find<Shape>() != nullptr;
  }
  template <typename Shape>
  [[nodiscard]] const Shape& as() const {
    kernel::invariant(is<Shape>());
    return *find<Shape>();
  }
  [[nodiscard]] bool is_empty() const { return shape_.index() == 0; }

 private:
  template <typename Shape>
  using Held = std::shared_ptr<const Shape>;

  std::variant<std::monostate, Bar, Held<Mesh>, Held<Girder>, Held<Part>, Held<Assembly>> shape_;
};

}  // namespace steelpost::drivers
