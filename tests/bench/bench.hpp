#pragma once

#include <filesystem>
#include <string>
#include <vector>

namespace steelpost::bench {

namespace fs = std::filesystem;

struct Usage {
  double seconds = 0;
  double peak_mb = 0;
  double cpu_seconds = 0;
};

// Starts a program, with its standard output and error in `log`, and returns its process.
int start(const std::vector<std::string>& command, const fs::path& log);
// Runs it to its end. Throws where it fails.
Usage run(const std::vector<std::string>& command, const fs::path& log, int most_status = 0);
// Runs two programs in turns, so that a busy machine slows both alike, and gives the medians of each. Their output goes
// to `scratch`/out, if anywhere.
std::pair<Usage, Usage> in_turns(const std::vector<std::string>& one, const std::vector<std::string>& other, int rounds,
                                 const fs::path& scratch, int most_status = 0);
std::string read_whole(const fs::path& path);
// The real files and the benchmark instances. Empty where STEELPOST_SHARED is not set, which it then says.
fs::path corpus_folder();
// The real NC files where they are at hand, and else the examples.
std::vector<fs::path> nc_files();
// That this process has used.
double cpu_s();
// A program beside this one.
std::string program(const std::string& name);
// The number after the first `key` in `text`.
double number_after(const std::string& text, const std::string& key);

void bench_read(const fs::path& scratch);
void bench_post(const fs::path& scratch);
void bench_nc(const fs::path& scratch);
void bench_scaling(const fs::path& scratch);
void bench_run(const fs::path& scratch);
void bench_check(const fs::path& scratch);
void bench_cutting(const fs::path& scratch);
void bench_mesh(const fs::path& scratch);
void bench_tours(const fs::path& scratch);
void bench_changeovers(const fs::path& scratch);
void bench_tick(const fs::path& scratch);
void bench_cortex_m7(const fs::path& scratch);
void bench_nesting(const fs::path& scratch);
void bench_plates(const fs::path& scratch);
void bench_lateness(const fs::path& scratch);
void bench_station(const fs::path& scratch);
// What `bench_read` compares, each as a process of its own.
int parse_only(const char* file);
int read_only(const char* file);

}  // namespace steelpost::bench
