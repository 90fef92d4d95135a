#pragma once

#include "sim/beam_line/bar.hpp"

namespace steelpost::fb {
struct PartShape;
}

namespace steelpost::sim::beam {

struct SawCut {
  double centre_mm = 0;     // at the corner of fence and table
  Point slopes;             // x falls by these along Y and Z
  double half_kerf_mm = 0;  // along the bar

  [[nodiscard]] double x_mm(Point place) const { return centre_mm - dot(place, slopes); }
};

// Where a leaning torch was, and how far its jet moved aside for each millimetre of depth.
struct Jet {
  Point at;
  Point aside;
};

// What has been done to a bar.
struct Worked {
  Workings workings;
  std::vector<Jet> jets;
};

// Holds what lies between two saw cuts against its order, and takes that piece's details out of `worked`. It is
// measured from its own tip. Saw cuts count from fence and table, and all else from its reference edge.
// The traces of its walls come first, and `wall_traces` is told how many they are.
Measurement measure_piece(const Bar& bar, const SawCut& first, const SawCut& second, Worked& worked,
                          const fb::PartShape& ordered, std::size_t* wall_traces = nullptr);

}  // namespace steelpost::sim::beam
