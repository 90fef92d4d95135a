#include "postproc/formats/pss/piece.hpp"

namespace steelpost::postproc::pss {
namespace {

constexpr double kSquare = 0.9999;

// A bend in the plate's system.
struct Hinge {
  drivers::Fold fold;
  Point towards;  // from the line into the leaf that moves

  [[nodiscard]] bool moves(Point point) const { return dot(point - fold.from, towards) > 0; }
  [[nodiscard]] Point just_beyond() const { return (fold.from + fold.to) * 0.5 + towards * 0.1; }

  // Takes the leaf from flat to bent. The middle of the plate keeps its length, and the bend is centred on the line.
  [[nodiscard]] Pose pose(Length thickness) const {
    const Vector out{towards.x, towards.y, 0};
    const Vector axis = cross(out, {0, 0, 1});
    const kernel::SineCosine turn = kernel::sine_cosine(fold.angle);
    Pose turning{{}, turned({1, 0, 0}, axis, turn), turned({0, 1, 0}, axis, turn), turned({0, 0, 1}, axis, turn)};
    const double radius_mm = fold.inner_radius.mm > 0 ? fold.inner_radius.mm + thickness.mm / 2 : 0;
    const double half_mm = radius_mm * fold.angle.magnitude().radians() / 2;
    const Vector line{fold.from.x, fold.from.y, thickness.mm / 2};
    const Vector to_centre{0, 0, std::copysign(radius_mm, fold.angle.deg)};
    turning.origin = line - out * half_mm + to_centre - turning.turned(line + out * half_mm + to_centre);
    return turning;
  }
};

Hinge hinge_of(const Record& bend, const Piece& piece) {
  const Pose to_part = piece.in_member.inverse();
  const Pose system = to_part * bend.system(2);
  if (std::abs(system.y_axis.z) < kSquare) {
    bend.fail("BadSystem", {"has KI, KJ and KR in another plane than the flat plate's. Give them on the flat plate."});
  }
  const Vector to = to_part.placed(bend.follow({3, "KJ"}, {"VERTEX"}).vertex().at);
  const Angle angle{bend.number({5, "ALPHA"})};
  const Length radius = bend.number_or({6, "R"}, 0) == 0 ? Length{} : bend.size({6, "R"});
  if (angle.deg == 0 || angle.magnitude().deg > 180) {
    bend.fail("BadEntity", {"bends by ", angle, "; a fold is above 0° and at most 180°, either way. Correct ALPHA."});
  }
  // A positive turn about x takes the leaf on the side of z towards -y.
  return {{{system.origin.x, system.origin.y}, {to.x, to.y}, system.y_axis.z < 0 ? angle : -angle, radius, bend.line()},
          unit(Point{system.z_axis.x, system.z_axis.y})};
}

}  // namespace

void add_fold(const Record& bend, Piece& piece) { piece.part.folds.push_back(hinge_of(bend, piece).fold); }

Ray unbent(const Ray& ray, std::span<const Record> bends, const Piece& piece) {
  std::vector<Hinge> hinges;
  for (const Record& bend : bends) hinges.push_back(hinge_of(bend, piece));
  const auto hinges_before = [&](Point point) {
    std::vector<const Hinge*> moving;
    for (const Hinge& hinge : hinges) {
      if (hinge.moves(point)) moving.push_back(&hinge);
    }
    return moving;
  };
  // The base is a leaf that no hinge moves. Others lie beyond a hinge's middle or one of its ends.
  std::vector<std::vector<const Hinge*>> leaves{{}};
  for (const Hinge& hinge : hinges) {
    for (const double share : {0.0, -0.49, 0.49}) {
      leaves.push_back(hinges_before(hinge.just_beyond() + (hinge.fold.to - hinge.fold.from) * share));
    }
  }
  const Length thickness = piece.part.section.web;
  Ray best = ray;
  double least_mm = kernel::Box::kFar;
  for (const std::vector<const Hinge*>& leaf : leaves) {
    std::vector<const Hinge*> outwards = leaf;
    std::ranges::stable_sort(outwards, {},
                             [&](const Hinge* hinge) { return hinges_before(hinge->just_beyond()).size(); });
    Pose bent;
    for (const Hinge* hinge : outwards) bent = bent * hinge->pose(thickness);
    const Ray flat{bent.inverse().placed(ray.from), bent.inverse().turned(ray.along)};
    const double off_mm = std::abs(flat.from.z - thickness.mm / 2);
    if (std::abs(flat.along.z) < kSquare || off_mm >= least_mm || hinges_before({flat.from.x, flat.from.y}) != leaf)
      continue;
    least_mm = off_mm;
    // The maker's bend allowance may set the surface a little off ours.
    best = {{flat.from.x, flat.from.y, flat.along.z > 0 ? 0 : thickness.mm}, flat.along};
  }
  return best;
}

}  // namespace steelpost::postproc::pss
