#pragma once

#include "postproc/report/report.hpp"
#include "sim/simulation.hpp"
#include "tests/support/check.hpp"
#include "tests/support/orders.hpp"

namespace steelpost::test {

using JobBytes = std::vector<std::uint8_t>;

struct Simulated {
  kernel::Status status;
  std::uint64_t planned_ticks = 0;
  std::uint64_t formed = 0;
  std::uint64_t out_of_tolerance = 0;
  double deviation_mm = 0;
  std::string defects;
};

Simulated summary_of(sim::Simulation& simulation, const sim::LoadedJob& job);
Simulated simulate(const JobBytes& job, const std::vector<sim::InjectedFault>& faults = {});

// One order file, read and planned as `post` does it.
struct Shop {
  explicit Shop(const std::string& text, const std::string& plant_toml = "", const std::string& name = "order");

  // The codes of its warnings and errors, with a blank between them.
  [[nodiscard]] std::string codes() const;
  [[nodiscard]] const postproc::Finding& finding(const std::string& code) const;
  [[nodiscard]] const postproc::Item& item(std::size_t index = 0) const;
  [[nodiscard]] const drivers::Recipe& recipe(std::size_t index = 0) const;
  [[nodiscard]] std::vector<kernel::Operation> operations(kernel::OperationKind kind) const;
  [[nodiscard]] const JobBytes& job() const;
  // Every job runs in its planned time, and forms each ordered piece within `tolerance_mm`.
  void check_made(double tolerance_mm = 0.05) const;

  postproc::Order order;
  postproc::Plant plant;
  std::vector<postproc::Assignment> assignments;
  std::vector<JobBytes> jobs;
  std::vector<drivers::StockUse> stock;
};

// Watches setpoints, and says which limit of speed, acceleration, jerk or travel they break first.
class LimitWatch {
 public:
  explicit LimitWatch(const kernel::MachineSpec& spec) : spec_(spec), last_(spec.home()) {}

  void see(const kernel::Positions& setpoints);
  [[nodiscard]] const std::string& broken() const { return broken_; }

 private:
  const kernel::MachineSpec& spec_;
  kernel::Positions last_;
  kernel::Positions speed_{};
  kernel::Positions acceleration_{};
  std::uint64_t tick_ = 0;
  std::string broken_;
};

}  // namespace steelpost::test
