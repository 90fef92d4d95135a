#include <absl/strings/str_format.h>
#include <fcntl.h>
#include <unistd.h>

#include <algorithm>
#include <charconv>
#include <iostream>

#include "postproc/formats/formats.hpp"
#include "postproc/formats/inputs.hpp"
#include "tests/bench/bench.hpp"

namespace steelpost::bench {
namespace {

constexpr std::size_t kFilesInRound = 2000;
constexpr int kRounds = 21;

// Counts the numbers, so that they cannot be left unread.
std::size_t read_bare(const std::vector<fs::path>& files) {
  static std::vector<char> buffer(1 << 20);
  std::size_t numbers = 0;
  for (const fs::path& path : files) {
    const int file = open(path.c_str(), O_RDONLY | O_CLOEXEC);
    const ssize_t size = read(file, buffer.data(), buffer.size());
    close(file);
    if (size < 0) throw std::runtime_error(path.native() + " cannot be read");
    const char* end = buffer.data() + size;
    for (const char* at = buffer.data(); at < end; ++at) {
      if ((*at < '0' || *at > '9') && *at != '-') continue;
      double number = 0;
      const std::from_chars_result result = std::from_chars(at, end, number);
      numbers += result.ec == std::errc{} && number > -1e300 ? 1 : 0;
      at = std::max(at, result.ptr - 1);
    }
  }
  return numbers;
}

// All that `check` does before it asks a machine: from the path to the part in the order, with its findings.
std::size_t read_parts(const std::vector<fs::path>& files) {
  postproc::Order order;
  for (const fs::path& path : files) postproc::read_order(path, postproc::read_file(path).value_or(""), order);
  return order.items.size();
}

}  // namespace

void bench_nc(const fs::path&) {
  const std::vector<fs::path> files = nc_files();
  const std::size_t passes = 1 + kFilesInRound / files.size();
  const auto seconds_for_each = [&](auto reader) {
    const double start_s = cpu_s();
    for (std::size_t pass = 0; pass < passes; ++pass) reader(files);
    return (cpu_s() - start_s) / static_cast<double>(passes * files.size());
  };
  std::vector<std::array<double, 3>> rounds;
  for (int round = 0; round < kRounds; ++round) {
    const double bare = seconds_for_each(read_bare);
    const double whole = seconds_for_each(read_parts);
    rounds.push_back({whole / bare, whole, bare});
  }
  std::ranges::sort(rounds);
  const auto [ratio, whole, bare] = rounds[kRounds / 2];
  std::cout << absl::StrFormat(
      "nc: %d files, %d parts, %d numbers; CPU time, the median of %d rounds\n"
      "  read to parts         %8.0f files/s\n  bytes and from_chars  %8.0f files/s\n"
      "  ratio                 %8.2f (%.2f to %.2f; at most 3)\n",
      files.size(), read_parts(files), read_bare(files), kRounds, 1 / whole, 1 / bare, ratio, rounds.front()[0],
      rounds.back()[0]);
}

}  // namespace steelpost::bench
