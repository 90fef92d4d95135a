#pragma once

#include <cstdint>
#include <iosfwd>
#include <string>
#include <vector>

#include "optimise/effort.hpp"
#include "postproc/plan/calendar.hpp"

// Each command returns its exit status.
namespace steelpost::app {

inline constexpr int kExitUnusable = 2;

struct Console {
  std::ostream& out;
  std::ostream& err;
  bool shows_progress = false;
};

struct Options {
  std::vector<std::string> inputs;
  std::string out = "out";
  std::string plant;
  bool json = false;
  std::string stock;
  optimise::Effort effort = optimise::Effort::normal;
  std::optional<postproc::Day> start;
  postproc::Calendar calendar;
  bool any_mesh_order = false;
  bool accept_damaged = false;
  bool accept_unreleased = false;
  bool accept_unknown = false;
  std::string code_page;
  bool papers = false;
  std::vector<std::string> emit{"job"};
  std::string dialect;  // empty for the plant file's
  std::string feedback;
  std::string trace;
  std::vector<std::string> faults;
};

// How far an order is taken.
enum class Depth : std::uint8_t { check, post, run };

int process_orders(Depth depth, const Options& options, const Console& console);
int simulate_jobs(const Options& options, const Console& console);
int convert_order(const Options& options, const Console& console);
int dump_job(const std::string& path, const Console& console);
int print_plant(const Options& options, const Console& console);

// "springback=DEGREES, slip=PERCENT, ..."
std::string fault_usage();

}  // namespace steelpost::app
