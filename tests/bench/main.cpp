#include <fcntl.h>
#include <spawn.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <chrono>
#include <cstdlib>
#include <ctime>
#include <fstream>
#include <iostream>
#include <sstream>

#include "tests/bench/bench.hpp"

namespace steelpost::bench {

int start(const std::vector<std::string>& command, const fs::path& log) {
  std::vector<char*> arguments;
  for (const std::string& word : command) arguments.push_back(const_cast<char*>(word.c_str()));
  arguments.push_back(nullptr);
  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  posix_spawn_file_actions_addopen(&actions, STDOUT_FILENO, log.c_str(), O_WRONLY | O_CREAT | O_TRUNC, 0644);
  posix_spawn_file_actions_adddup2(&actions, STDOUT_FILENO, STDERR_FILENO);
  pid_t child = 0;
  const int failure = posix_spawnp(&child, arguments[0], &actions, nullptr, arguments.data(), environ);
  posix_spawn_file_actions_destroy(&actions);
  if (failure != 0) throw std::runtime_error(command[0] + " cannot be started.");
  return child;
}

Usage run(const std::vector<std::string>& command, const fs::path& log, int most_status) {
  const auto began = std::chrono::steady_clock::now();
  const pid_t child = start(command, log);
  int status = 0;
  rusage usage{};
  if (wait4(child, &status, 0, &usage) < 0 || !WIFEXITED(status) || WEXITSTATUS(status) > most_status)
    throw std::runtime_error(command[0] + " failed:\n" + read_whole(log).substr(0, 2000));
  return {std::chrono::duration<double>(std::chrono::steady_clock::now() - began).count(),
          static_cast<double>(usage.ru_maxrss) / 1024,
          static_cast<double>(usage.ru_utime.tv_sec + usage.ru_stime.tv_sec) +
              static_cast<double>(usage.ru_utime.tv_usec + usage.ru_stime.tv_usec) / 1e6};
}

std::pair<Usage, Usage> in_turns(const std::vector<std::string>& one, const std::vector<std::string>& other, int rounds,
                                 const fs::path& scratch, int most_status) {
  std::array<std::vector<Usage>, 2> runs;
  for (int turn = 0; turn < 2 * rounds; ++turn) {
    fs::remove_all(scratch / "out");
    runs[turn % 2 == 0 ? 0 : 1].push_back(run(turn % 2 == 0 ? one : other, scratch / "log", most_status));
  }
  const auto medians = [](std::vector<Usage>& all) {
    Usage middle;
    for (double Usage::* figure : {&Usage::seconds, &Usage::peak_mb, &Usage::cpu_seconds}) {
      std::ranges::sort(all, {}, figure);
      middle.*figure = all[all.size() / 2].*figure;
    }
    return middle;
  };
  return {medians(runs[0]), medians(runs[1])};
}

std::string read_whole(const fs::path& path) { return (std::ostringstream() << std::ifstream(path).rdbuf()).str(); }

fs::path corpus_folder() {
  const char* shared = std::getenv("STEELPOST_SHARED");
  if (shared != nullptr) return fs::path(shared) / "corpus";
  std::cout << "  The real files are left out, as STEELPOST_SHARED is not set.\n";
  return {};
}

std::vector<fs::path> nc_files() {
  const fs::path corpus = corpus_folder();
  const fs::path folder = corpus.empty() ? fs::path(STEELPOST_ROOT) / "examples" : corpus / "dstv";
  std::vector<fs::path> files;
  for (const fs::directory_entry& entry : fs::recursive_directory_iterator(folder)) {
    const std::string extension = entry.path().extension();
    if (extension.starts_with(".nc") || extension.starts_with(".NC")) files.push_back(entry.path());
  }
  if (files.empty()) throw std::runtime_error("there is no NC file in " + folder.native());
  std::ranges::sort(files);
  return files;
}

double cpu_s() { return static_cast<double>(std::clock()) / CLOCKS_PER_SEC; }

std::string program(const std::string& name) { return fs::read_symlink("/proc/self/exe").parent_path() / name; }

double number_after(const std::string& text, const std::string& key) {
  const std::size_t at = text.find(key);
  if (at == std::string::npos) throw std::runtime_error("no " + key + " in:\n" + text.substr(0, 2000));
  return std::stod(text.substr(at + key.size(), 40));
}

namespace {

int run_benchmarks(const std::string& wanted) {
  const std::vector<std::pair<std::string, void (*)(const fs::path&)>> all{{"read", bench_read},
                                                                           {"post", bench_post},
                                                                           {"nc", bench_nc},
                                                                           {"scaling", bench_scaling},
                                                                           {"run", bench_run},
                                                                           {"check", bench_check},
                                                                           {"mesh", bench_mesh},
                                                                           {"tick", bench_tick},
                                                                           {"cortex-m7", bench_cortex_m7},
                                                                           {"cutting", bench_cutting},
                                                                           {"nesting", bench_nesting},
                                                                           {"plates", bench_plates},
                                                                           {"tours", bench_tours},
                                                                           {"changeovers", bench_changeovers},
                                                                           {"lateness", bench_lateness},
                                                                           {"station", bench_station}};
  const fs::path scratch = fs::temp_directory_path() / ("steelpost-bench-" + std::to_string(getpid()));
  int status = 2;
  for (const auto& [name, benchmark] : all) {
    if (!wanted.empty() && wanted != name) continue;
    if (wanted.empty() && name == "nesting") {
      std::cout << "nesting: left out, as it takes eight minutes; \"./dev bench nesting\" runs it.\n";
      continue;
    }
    fs::create_directories(scratch);
    benchmark(scratch);
    fs::remove_all(scratch);
    status = 0;
  }
  if (status != 0) std::cerr << "There is no benchmark " << wanted << "; \"./dev help\" lists them.\n";
  return status;
}

}  // namespace
}  // namespace steelpost::bench

int main(int argc, char** argv) {
  try {
    const std::string first = argc > 1 ? argv[1] : "";
    if (first == "--read-only" && argc == 3) return steelpost::bench::read_only(argv[2]);
    return first == "--parse-only" && argc == 3 ? steelpost::bench::parse_only(argv[2])
                                                : steelpost::bench::run_benchmarks(first);
  } catch (const std::exception& error) {
    std::cerr << error.what() << '\n';
    return 1;
  }
}
