#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

namespace steelpost::drivers {

// Half a turn of a part on its bar.
enum class Turn : std::uint8_t {
  none,
  end_for_end,  // about Z: its faces o and u change places
  over,         // about X: so do v and h
  both,         // about Y: only v and h do
};

// Where each piece of one job lies on its stock bar. All figures are millimetres along the bar.
struct CuttingLayout {
  // An item, lying one way.
  struct Shape {
    std::size_t lot = 0;   // of the job
    std::size_t item = 0;  // of the order
    double length_mm = 0;
    Turn turn = Turn::none;
  };
  struct SawnEnd {
    // From the piece's front, at (Y, Z) = (0, 0), (height, 0), (0, width) and (height, width).
    std::array<double, 4> corners_mm{};
    double kerf_mm = 0;
    double reach_mm = 0;  // of tools beyond it
    bool is_burnt_off = false;
  };
  struct Ends {
    SawnEnd start;
    SawnEnd finish;
  };
  // Equal pieces in a row.
  struct Cut {
    std::uint32_t shape = 0;
    std::uint32_t count = 0;
    double front_mm = 0;  // of the first, from the front of the stock
    double pitch_mm = 0;
  };
  struct Bar {
    double length_mm = 0;
    std::uint64_t repeat = 1;
    std::optional<std::size_t> row;  // of the yard; empty for a length that the machine's settings name
    std::vector<Cut> cuts;
    double used_mm = 0;  // from the front of the stock to behind the last cut
    bool leaves_remnant = false;
  };

  std::string machine;
  std::string job;  // its file; empty for work by hand
  std::string material;
  std::vector<Shape> shapes;  // first each lot as it is ordered, and then the turned ones
  std::vector<Ends> ends;     // one for each shape; none on a shear, which cuts square and takes no kerf
  std::vector<Bar> bars;

  // The length of the whole bars that are cut, which remnants are not; and the least that any plan can take of them.
  double steel_mm = 0;
  double bound_mm = 0;
  bool has_stock_on_hand = false;
  std::string fault;  // for which the checker has refused a plan
};

}  // namespace steelpost::drivers
