#pragma once

#include "app/cli/commands.hpp"
#include "postproc/report/report.hpp"

namespace steelpost::app {

// One line on a terminal, which is gone again when this is.
class ProgressBar {
 public:
  ProgressBar(const Console& console, const char* doing, double total)
      : console_(console), doing_(doing), total_(total) {}
  ProgressBar(const ProgressBar&) = delete;
  ProgressBar& operator=(const ProgressBar&) = delete;
  ~ProgressBar();

  void advance(double amount);

 private:
  const Console& console_;
  const char* doing_;
  double total_;
  double done_ = 0;
  int shown_percent_ = -1;
};

// With a blank for each control character, so that a file's text cannot steer the terminal.
std::string printable(std::string_view text);

// The gravest first. Where a `report_file` has them all, only so many as a screen holds.
void show_findings(const postproc::Order& order, const std::string& report_file, std::ostream& stream);

// Findings to standard error; the JSON report or a short table to standard output. `report_file` is where the user
// finds the rest, if anywhere. Returns the exit status.
int show(const postproc::Report& report, bool json, const std::string& report_file, const Console& console);

}  // namespace steelpost::app
