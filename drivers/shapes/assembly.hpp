#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "drivers/workpiece.hpp"
#include "kernel/math/space.hpp"

// Parts that are welded together in the shop. Machines make the parts, and people fit them.
namespace steelpost::drivers {

// Where a member meets another.
struct Touch {
  std::size_t member = 0;
  std::vector<Face> scribed_on;  // the faces of that other one which get this one's outline
  Length from_x;                 // of that outline, along the other one
  Length to_x;
};

// One piece of one part.
struct Member {
  // Which of the order's items it is. Empty, with an error of the assembly, where its part is unknown.
  std::optional<std::size_t> item;
  bool is_main = false;
  bool is_placed = true;  // false, with an error of the assembly, where its place is unknown
  // A point of the part lies at origin + X x_axis + Y y_axis + Z (x_axis × y_axis). The axes are square directions.
  kernel::Vector origin;
  kernel::Vector x_axis{1, 0, 0};
  kernel::Vector y_axis{0, 1, 0};
  std::string name;  // a description, such as "End plate"
  std::string id;    // the design system's; may be empty
  std::string file;  // the part's, where it has one of its own
  std::uint32_t line = 0;
  std::vector<Touch> touches;  // worked out when the assembly is added to an order
};

struct Seam {
  std::string name;
  std::string kind;  // as the order spells it, such as FILLET
  Length throat;     // 0 where the order does not say
  std::vector<kernel::Vector> path;
  std::vector<std::size_t> members;
  std::uint32_t line = 0;

  [[nodiscard]] Length length() const {
    Length sum;
    for (std::size_t index = 1; index < path.size(); ++index) sum.mm += norm(path[index] - path[index - 1]);
    return sum;
  }
};

// Whatever else the order says about the whole.
struct AssemblyValue {
  enum class Kind : std::uint8_t { text, whole, number };
  Kind kind = Kind::text;
  std::string name;
  std::string text;
};

// Members and seams are in one system. In an order, that is the system of the first main part, which is member 0.
struct Assembly {
  std::vector<Member> members;
  std::vector<Seam> seams;
  std::string state;  // DESIGN, MANUFACTURING, FINISHED or empty
  std::vector<AssemblyValue> values;
};

}  // namespace steelpost::drivers
