#pragma once

#include <string>
#include <vector>

#include "kernel/math/space.hpp"

// PSS models for tests, as text.
namespace steelpost::test {

// Each call adds entities, one to a line, and gives the last one's reference, such as "#7".
class Pss {
 public:
  using Ref = std::string;
  using Refs = std::vector<Ref>;
  using Vector = kernel::Vector;

  // In a polyline's x and z.
  struct Corner {
    double x = 0;
    double z = 0;
    double arc_deg = 0;
  };
  // KI, KJ and KR.
  struct System {
    Vector origin;
    Vector on_x{1, 0, 0};
    Vector by_z{0, 0, 1};
  };
  struct Fit {
    std::string flush = "M";
    double turn_deg = 0;
    Vector shift;
    Refs surfaces;
  };

  // Entity #n stands on line n + this.
  static constexpr int kHeaderLines = 7;

  Pss() { add("MATERIAL", "1,'S235JR',$,$,$,$,$,$,$,1.1"); }

  Ref add(const std::string& type, const std::string& attributes);
  Ref vertex(Vector at, double arc_deg = 0);
  Ref polyline(const std::vector<Corner>& corners);
  // Closed with its first corner, whose arc ends it.
  Ref ring(std::vector<Corner> corners);
  Ref box(double low_x, double low_z, double high_x, double high_z);
  Ref lines(const Refs& polylines) { return add("POLYLINE_LIST", "$," + list(polylines)); }
  // Three references, with commas between them.
  std::string system(const System& points);
  // `sizes` start with H; 0 is unset.
  Ref section(const std::string& type, const std::string& name, const std::vector<double>& sizes = {},
              const Ref& definition = "$");
  Ref member(const std::string& mark, const Ref& section, double length_mm, const Refs& work = {});
  Ref member(const std::string& mark, const Ref& section, const Ref& polylines, const Refs& work = {});
  Ref cutout(const Ref& outline, const System& points, double y1_mm, double y2_mm);
  // `sizes` are D, T and ALPHA_E.
  Ref hole(const std::vector<Corner>& pattern, const System& points, const std::string& sizes,
           const std::string& type = "DRILLING", const std::string& state = "$");
  Ref bend(const System& points, double angle_deg, const std::string& radius = "$");
  // "$" for no member makes a group.
  Ref locate(const Ref& member, const Ref& parent, const std::string& mark, const System& points, const Fit& fit);
  Ref locate(const Ref& member, const Ref& parent, const std::string& mark, const System& points);
  Ref locate(const Ref& member, const Ref& parent = "$");
  Ref connect(const Refs& locations, const System& points, const Ref& means, const Ref& pattern,
              const std::string& place);

  [[nodiscard]] std::string text() const;
  static std::string list(const Refs& references);

 private:
  std::string data_;
  int count_ = 0;
};

// A system at `origin` with the member's own axes: a cutout in it is drawn on the web.
inline Pss::System on_web(kernel::Vector origin = {}) {
  return {origin, origin + kernel::Vector{1, 0, 0}, origin + kernel::Vector{0, 0, 1}};
}
// A system whose y points down from `origin`, so that its z is the member's -y.
inline Pss::System from_above(kernel::Vector origin) {
  return {origin, origin + kernel::Vector{1, 0, 0}, origin - kernel::Vector{0, 1, 0}};
}

// The standard's examples, rebuilt from its tables. docs/pss.md says where they had to be mended.
Pss designed_members();  // 5.9.1 and 5.9.2
Pss worked_members();    // 5.10
Pss mitred_frame();      // 6.4
Pss end_plate_joint();   // 6.5
// Sections of every kind, with copes, mitres, bevels and holes.
Pss cut_members();

}  // namespace steelpost::test
