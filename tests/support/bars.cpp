#include "tests/support/bars.hpp"

#include <numeric>

#include "tests/support/check.hpp"
#include "tests/support/reading.hpp"

namespace steelpost::test {
namespace {

using postproc::Pose;
using postproc::Vector;

Vector normal_of(Vector a, Vector b) { return {a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x}; }
Vector unit(Vector a) { return a * (1 / std::max(norm(a), 1e-12)); }

// Rodrigues' formula.
Vector turned(Vector vector, Vector axis, double radians) {
  return vector * std::cos(radians) + normal_of(axis, vector) * std::sin(radians) +
         axis * (dot(axis, vector) * (1 - std::cos(radians)));
}

// Where `frame` is after that share of a leg's bend.
Pose bent(const Pose& frame, const kernel::BarLeg& leg, double share) {
  const double side = leg.bend.deg < 0 ? -1 : 1;
  const Vector axis = unit(frame.turned({leg.rise_mm(), -leg.radius.mm * side, 0}));
  const Vector spoke = frame.z_axis * (-side * leg.radius.mm);
  const double radians = leg.bend.magnitude().radians() * share;
  return {frame.origin - spoke + turned(spoke, axis, radians) + axis * (leg.rise_mm() * radians),
          turned(frame.x_axis, axis, radians), turned(frame.y_axis, axis, radians),
          turned(frame.z_axis, axis, radians)};
}

Pose pose_through(Vector origin, Vector on_x, Vector in_plane) {
  const Vector x_axis = unit(on_x - origin);
  const Vector z_axis = unit(normal_of(x_axis, in_plane - origin));
  return {origin, x_axis, normal_of(z_axis, x_axis), z_axis};
}

}  // namespace

Read::Read(const std::string& text, const postproc::ReadSettings& settings) {
  if (read_order("order", text, order, settings) != postproc::ReadOutcome::read)
    order.refuse("NotAnOrder", "order", 1, {});
}

std::string Read::codes() const { return codes_of(order); }

std::string Read::messages() const {
  std::string messages;
  for (const postproc::Finding& each : order.findings)
    messages += std::to_string(each.line) + ": " + each.message + "\n";
  return messages;
}

const postproc::Item& Read::item(std::size_t index) const {
  REQUIRE_MESSAGE(index < order.items.size(), messages());
  return order.items[index];
}

const drivers::Bar& Read::bar(std::size_t index) const {
  REQUIRE_MESSAGE(item(index).workpiece.is<drivers::Bar>(), messages());
  return item(index).workpiece.as<drivers::Bar>();
}

const drivers::Mesh& Read::mesh(std::size_t index) const {
  REQUIRE_MESSAGE(item(index).workpiece.is<drivers::Mesh>(), messages());
  return item(index).workpiece.as<drivers::Mesh>();
}

std::string closed(const std::string& body, int excess) {
  const int sum = std::accumulate(body.begin(), body.end(), int{'C'},
                                  [](int total, char byte) { return total + static_cast<unsigned char>(byte); });
  return body + "C" + std::to_string(65 + (31 - sum % 32 + excess) % 32) + "@\r\n";
}

std::string bvbs_bar(const std::string& blocks, const std::string& type) {
  return closed(type + "@HjDepot@rS-4@ib@p7@n2@d12@gB500B@s48@v@" + blocks);
}

std::string unitechnik(const std::string& blocks, const std::string& element_texts) {
  const std::string header = "Depot 4                                  09   \nNorth\n" + std::string(11, '\n') +
                             "01.02.2024\nOffice\n0 01 000\n";
  const std::string element =
      "W-12            0 00 00 00 000 00000 000 000 00 00\n"
      "01.204 000 00          0.000 00270.9 0090 000 000 000 000 000 0090\n";
  return uni_block("HEADER__", header) + uni_block("SLABDATE", element + element_texts) + blocks +
         "END SLABDATE\nEND HEADER__\n";
}

std::string uni_block(const std::string& keyword, const std::string& lines) {
  return keyword + "\n600\n" + lines + "END\n";
}

std::string uni_mesh(const std::string& blocks) {
  return uni_block("REFORCEM", "                         0\n") +
         uni_block("STEELMAT", "01 +00020 -00165 +00034 0 0 M1                   00700 00500 0\n\n\n") + blocks +
         "END STEELMAT\nEND REFORCEM\n";
}

Expanded expanded(const drivers::Bar& bar) {
  Expanded result{std::vector<kernel::BarLeg>(bar.segments.size())};
  const kernel::BarExpansion expansion = kernel::expand_bar(bar.segments, result.legs);
  result.legs.resize(expansion.legs.size());
  result.cut_mm = expansion.cut_length.mm;
  return result;
}

std::vector<Vector> points_along(const drivers::Bar& bar, int count) {
  const Expanded shape = expanded(bar);
  std::vector<Vector> points;
  Pose frame;
  double done_mm = 0;
  const auto ahead_mm = [&] { return shape.cut_mm * static_cast<double>(points.size()) / (count - 1) - done_mm; };
  for (const kernel::BarLeg& leg : shape.legs) {
    while (ahead_mm() < leg.straight.mm - 1e-6) points.push_back(frame.placed({ahead_mm(), 0, 0}));
    done_mm += leg.straight.mm;
    frame = frame * Pose{{leg.straight.mm, 0, 0}} * Pose::about_x(leg.twist);
    if (leg.arc().mm == 0) {
      frame = frame * Pose::about_y(-leg.bend);
      continue;
    }
    while (ahead_mm() < leg.arc().mm - 1e-6) points.push_back(bent(frame, leg, ahead_mm() / leg.arc().mm).origin);
    done_mm += leg.arc().mm;
    frame = bent(frame, leg, 1);
  }
  points.resize(static_cast<std::size_t>(count), frame.origin);
  return points;
}

double shape_difference_mm(const drivers::Bar& a, const drivers::Bar& b) {
  constexpr int kPoints = 17;
  const std::vector<Vector> own = points_along(a, kPoints);
  const std::vector<Vector> other = points_along(b, kPoints);
  // Both are laid on the same three points: the start, the farthest from it, and the farthest from that line.
  const auto index_of_most = [&](auto measure) {
    return static_cast<std::size_t>(std::ranges::max_element(own, {}, measure) - own.begin());
  };
  const std::size_t far = index_of_most([&](Vector point) { return norm(point - own[0]); });
  const std::size_t wide =
      index_of_most([&](Vector point) { return norm(normal_of(own[far] - own[0], point - own[0])); });
  const Pose to_own = pose_through(own[0], own[far], own[wide]).inverse();
  const Pose to_other = pose_through(other[0], other[far], other[wide]).inverse();
  double most_mm = std::abs(expanded(a).cut_mm - expanded(b).cut_mm);
  for (std::size_t index = 0; index < own.size(); ++index)
    most_mm = std::max(most_mm, norm(to_own.placed(own[index]) - to_other.placed(other[index])));
  return most_mm;
}

std::string corpus_path(const std::string& relative) {
  const char* shared = std::getenv("STEELPOST_SHARED");
  if (shared == nullptr) MESSAGE("SKIPPED: STEELPOST_SHARED is not set");
  return shared == nullptr ? "" : std::string(shared) + "/corpus/" + relative;
}

}  // namespace steelpost::test
