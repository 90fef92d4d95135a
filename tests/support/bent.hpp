#pragma once

#include <map>

#include "tests/support/shop.hpp"

namespace steelpost::test {

using Keys = std::map<std::string, double>;

drivers::Bar bar_of(double diameter_mm, const std::vector<Segment>& segments);
// A straight, an arc or a spiral that is given as such, and a straight.
drivers::Bar coil_of(double diameter_mm, double radius_mm, double angle_deg, double pitch_mm, double lead_mm = 0);

// One bar on one machine, whose `keys` differ from the built-in ones.
struct Bent {
  Bent(const std::string& kind, const drivers::Bar& bar, const Keys& keys = {}, std::uint32_t pieces = 1);

  // Of its errors, with a blank between them.
  [[nodiscard]] std::string codes() const;
  [[nodiscard]] std::string message() const;
  // "feed 275, bend 90, feed 275, cut"; with `steps`, in the order of making and without the feeds.
  [[nodiscard]] std::string operations(bool steps = false) const;
  // Empty where the job runs in its planned time, and forms each piece within `tolerance_mm` and with no defect.
  [[nodiscard]] std::string fault(double tolerance_mm = 0.05) const;

  std::uint32_t count;
  drivers::Remarks remarks;
  std::unique_ptr<drivers::Recipe> recipe;
  JobBytes job;
  std::vector<drivers::StockUse> stock;
};

// The same instructions on a machine whose figures differ.
JobBytes with_figures(JobBytes job, const Keys& figures);

// The least and the most that an axis is asked for, and its top speed in a second.
struct AxisUse {
  double least = 0;
  double most = 0;
  double speed = 0;
};
AxisUse use_of(const JobBytes& job, const std::string& axis);

}  // namespace steelpost::test
