#pragma once

#include <map>

#include "postproc/report/report.hpp"
#include "sim/simulation.hpp"

// From a job that has been run to the report.
namespace steelpost::app {

struct JobRun {
  const sim::LoadedJob& job;
  const kernel::Status& status;
  std::vector<sim::ItemResult>& results;
  // A run from a restart point makes fewer than are ordered.
  bool is_whole = true;
};

// Adds the job's items to the report, for a command that has no order. Returns their places in it. An item that an
// earlier machine's job has brought in keeps its place.
std::vector<std::size_t> add_items_of(const fb::Job& job, postproc::Report& report);
postproc::JobEntry entry_for(const fb::Job& job, const std::string& file);

// The simulated pieces that lie between two machines. `items` are as for `record`.
class Floor {
 public:
  template <typename Simulation>
  void hand_in(std::span<const std::size_t> items, Simulation& simulation) {
    for (std::size_t index = 0; index < items.size(); ++index) {
      if (auto pieces = waiting_.extract(items[index])) simulation.hand_in(index, std::move(pieces.mapped()));
    }
  }
  void take_from(std::span<const std::size_t> items, std::vector<sim::ItemResult>& results);

 private:
  std::map<std::size_t, std::vector<sim::Stack>> waiting_;
};

// `items` are the places in the report of the job's items.
void record(const JobRun& run, std::span<const std::size_t> items, postproc::JobEntry& entry, postproc::Report& report);

}  // namespace steelpost::app
