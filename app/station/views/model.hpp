#pragma once

#include "app/station/base/json.hpp"
#include "kernel/mesh/flap.hpp"
#include "postproc/plan/routing.hpp"

namespace steelpost::station {

// A piece in space before any hinge is bent, in millimetres. Each thing in it names the operation that makes it,
// counted through all the item's machines. A bar that has operations needs none of this: they rebuild it.
struct Model {
  static constexpr int kNone = -1;

  struct Rod {
    kernel::Rod rod;
    int operation = kNone;
    int hinge = kNone;  // the outermost one that moves it
  };
  struct Weld {
    kernel::Vector at;
    int operation = kNone;
    int hinge = kNone;
  };
  struct Path {
    std::vector<kernel::Vector> points;
    int operation = kNone;
  };
  struct Hinge {
    kernel::Flap flap;
    int operation = kNone;
    int parent = kNone;  // the hinge that carries this one
  };

  std::vector<Rod> rods;
  std::vector<Weld> welds;
  std::vector<Path> faces;  // convex
  std::vector<Path> holes;  // their mouths, just above the faces
  std::vector<Path> lines;  // edges, and the tools' ways
  std::vector<Hinge> hinges;

  // Null where it is empty, or more than a page can draw.
  [[nodiscard]] Json json() const;
};

Model model_of_mesh(const postproc::Item& item, const postproc::Assignment& assignment);
Model model_of_girder(const postproc::Item& item, const postproc::Assignment& assignment);
Model model_of_part(const drivers::Part& part, const postproc::Assignment& assignment);
Model model_of(const postproc::Item& item, const postproc::Assignment& assignment);

}  // namespace steelpost::station
