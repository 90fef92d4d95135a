#pragma once

#include <optional>

#include "app/cli/commands.hpp"
#include "app/cli/job_files.hpp"
#include "kernel/link/messages.hpp"
#include "transport/channel.hpp"

// The commands of steelpost-rig. Each returns its exit status, or throws a transport::Failure.
namespace steelpost::app::rig {

// Where a controller is.
struct Place {
  std::string connect;
  std::string key_file;
  std::string serial;
  int baud = 115'200;
};

struct RunOptions {
  std::string job;
  std::string target;
  Place place;
  bool live = false;
  bool replay = false;
  bool json = false;
  std::uint32_t first_piece = 1;
  std::vector<std::string> faults;
  std::string fault_trace;
};

struct CampaignOptions {
  std::vector<std::string> jobs;
  std::uint64_t seeds = 2000;
  std::uint64_t first_seed = 1;
  std::optional<std::uint64_t> seed;
  unsigned threads = 0;
};

int write_machine(const std::string& name, const std::string& plant, const std::string& out, const Console& console);
int run_job(const RunOptions& options, const Console& console);
int run_console(const std::string& job, const std::string& journal, const Place& place, const Console& console);
int run_campaign(const CampaignOptions& options, const Console& console);

std::unique_ptr<JobFile> load_job(const std::string& path);
std::unique_ptr<transport::Channel> open_channel(const Place& place);
// The last seconds before a fault, as CSV.
void write_fault_trace(const std::string& path, const fb::Machine& machine,
                       std::span<const kernel::link::Sample> samples);

}  // namespace steelpost::app::rig
