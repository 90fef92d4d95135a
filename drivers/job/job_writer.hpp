#pragma once

#include "drivers/driver.hpp"
#include "drivers/job/program.hpp"

namespace steelpost::drivers {

struct Stock {
  std::string name;
  kernel::Section section;
  Length length;  // 0 for a coil
  double yield_mpa = 0;
  Angle springback_positive;  // measured, beyond what the yield stress explains
  Angle springback_negative;
};

inline constexpr double kSteelModulusMpa = 200'000;

struct MeshShape {
  struct Wire {
    Point from;
    Point to;
    Length diameter;
    bool upper_layer = false;
  };
  std::vector<Wire> wires;
  std::vector<Point> welds;
};

struct PartShape {
  struct Wall {
    Face face = Face::v;
    Contour outline;
    std::vector<Contour> openings;  // holes too
  };
  std::vector<Wall> walls;
  std::vector<Mark> marks;
};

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
  // The shape is what the simulator holds the formed piece against.
  JobItem add_item(const Lot& lot, const Bar& shape);
  JobItem add_item(const Lot& lot, const MeshShape& shape);
  JobItem add_item(const Lot& lot, const PartShape& shape);
  std::uint32_t add_piece(JobItem item, const kernel::Placement& placement = {});

  Program& program() { return *program_; }
  // Ends the block. All since the last run is done `repeat` times, so it must end in the state that it starts from.
  void end_run(std::uint32_t repeat = 1);
  // The same for the runs on one coil, stock bar or sheet.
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

  JobItem add_item(const Lot& lot, std::uint8_t shape_type, std::uint32_t shape_offset);

  Description machine_;
  kernel::MachineSpec spec_;
  bool machine_is_usable_ = false;
  std::unique_ptr<Tables> tables_;
  std::unique_ptr<Program> program_;
  JobRun last_run_;
  std::uint32_t run_first_block_ = 0;
  std::uint32_t batch_first_run_ = 0;
  std::uint64_t run_ticks_ = 0;
  std::uint64_t batch_ticks_ = 0;
  std::uint64_t job_ticks_ = 0;
};

}  // namespace steelpost::drivers
