#pragma once

#include "drivers/driver.hpp"
#include "drivers/job/program.hpp"
#include "kernel/part/section.hpp"

namespace steelpost::drivers {

struct Stock {
  std::string name;
  kernel::Section section;
  Length length;  // 0 for a coil
  double yield_mpa = 0;
  Angle springback_positive;  // measured, beyond what the yield stress explains
  Angle springback_negative;
  std::vector<Point> corners;  // of a special section, clockwise
};

inline constexpr double kSteelModulusMpa = 200'000;

// A shape in the job's builder.
struct StoredShape {
  std::uint8_t type = 0;  // an fb::Shape
  std::uint32_t offset = 0;
};

StoredShape store(JobWriter& job, const Bar& shape);

struct JobItem {
  std::uint32_t index = 0;
  std::uint32_t first_operation = 0;
};

struct JobRun {
  std::uint32_t first_block = 0;
  std::uint32_t block_count = 0;
  std::uint64_t ticks = 0;
};

// Builds one job. A driver adds the stock and the items, and writes the program for them.
class JobWriter {
 public:
  explicit JobWriter(Description machine);
  JobWriter(const JobWriter&) = delete;
  JobWriter& operator=(const JobWriter&) = delete;
  ~JobWriter();

  // Returns the value by which an output asks for this stock: its place in the job's list, from 1.
  std::int32_t add_stock(const Stock& stock);
  // The shape is what the simulator holds the formed piece against. Each sort has a `store` beside its type.
  template <typename Shape>
  JobItem add_item(const Lot& lot, const Shape& shape) {
    return add_stored_item(lot, store(*this, shape));
  }
  // On a machine that goes on with another's work, each item also needs the nominal piece that comes from there.
  template <typename Shape>
  void add_blank(const Lot& lot, const Shape& shape) {
    turn_into_blank(add_item(lot, shape));
  }
  std::uint32_t add_piece(JobItem item, const kernel::Placement& placement = {});

  Program& program() { return *program_; }
  // Ends the block. All since the last run is done `repeat` times, so it must end in the state that it starts from.
  void end_run(std::uint32_t repeat = 1);
  // All since the last run, which began with `Program::start_afresh`, is the next run's lead-in: only a restart runs
  // it.
  void end_lead_in();
  // As `end_run`, for the runs on one coil, stock bar or sheet.
  void end_batch(std::uint32_t repeat = 1);
  [[nodiscard]] const JobRun& last_run() const { return last_run_; }
  // Shares an earlier run's blocks. It must start and end in the present state, with no tool still on its way.
  void run_again(const JobRun& run, std::uint32_t repeat);

  // The job's bytes live as long as the writer. They are empty where `failure()` is not.
  kernel::Bytes finish();
  [[nodiscard]] std::string failure() const;
  [[nodiscard]] std::uint64_t planned_ticks() const { return job_ticks_; }
  [[nodiscard]] const kernel::MachineSpec& spec() const { return spec_; }

 private:
  struct Tables;

  friend struct JobBuilder;

  JobItem add_stored_item(const Lot& lot, StoredShape shape);
  void turn_into_blank(JobItem last);

  Description machine_;
  kernel::MachineSpec spec_;
  bool machine_is_usable_ = false;
  std::unique_ptr<Tables> tables_;
  std::unique_ptr<Program> program_;
  JobRun last_run_;
  JobRun lead_in_;
  std::uint32_t run_first_block_ = 0;
  std::uint32_t batch_first_run_ = 0;
  std::uint64_t run_ticks_ = 0;
  std::uint64_t batch_ticks_ = 0;
  std::uint64_t job_ticks_ = 0;
};

}  // namespace steelpost::drivers
