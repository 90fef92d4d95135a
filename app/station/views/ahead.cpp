#include "app/station/views/ahead.hpp"

#include "app/station/base/refusal.hpp"
#include "kernel/job/job_generated.h"
#include "sim/simulation.hpp"

namespace steelpost::station {
namespace {

constexpr std::uint64_t kMostTicks = 3'600'000;
constexpr std::size_t kMostSteps = 50'000;

// A job lists each item's operations in a row. Returns each one's place in its row.
std::vector<std::uint32_t> places_in_items(const fb::Job& job) {
  const auto& operations = *job.operations();
  std::vector<std::uint32_t> places(operations.size());
  for (std::uint32_t index = 1; index < operations.size(); ++index) {
    if (operations.Get(index)->item() == operations.Get(index - 1)->item()) places[index] = places[index - 1] + 1;
  }
  return places;
}

void add_measurements(std::span<const sim::ItemResult> items, Json& answer) {
  std::uint64_t formed = 0;
  std::uint64_t out_of_tolerance = 0;
  double deviation_mm = 0;
  Json defects = Json::list();
  for (const sim::ItemResult& item : items) {
    formed += item.formed;
    out_of_tolerance += item.out_of_tolerance;
    deviation_mm = std::max(deviation_mm, item.worst.deviation_mm);
    for (const std::string& defect : item.worst.defects) defects.add(defect);
  }
  answer.set("pieces", formed).set("out_of_tolerance", out_of_tolerance).set("defects", defects);
  if (formed > 0) answer.set("deviation_mm", deviation_mm);
}

}  // namespace

Json play_ahead(const std::vector<std::uint8_t>& job_bytes) {
  const sim::LoadedJob job(job_bytes);
  if (!job.refusal().empty())
    throw Refusal(Why::unusable, "JobRefused", "The controller would refuse this job: " + job.refusal() + ".");
  const std::vector<std::uint32_t> places = places_in_items(job.job());
  const double tick_s = job.spec().tick_us / 1e6;
  sim::Simulation simulation(job);
  const kernel::Status& status = simulation.status();
  Json steps = Json::list();
  std::size_t step_count = 0;
  std::uint64_t ticks = 0;
  std::pair<std::uint32_t, std::uint32_t> last{kernel::kNoOperation, 0};
  do {
    simulation.tick();
    ++ticks;
    const std::pair now(status.operation < places.size() ? places[status.operation] : kernel::kNoOperation,
                        status.pieces_done);
    if (now == last) continue;
    last = now;
    ++step_count;
    const std::int64_t operation = now.first == kernel::kNoOperation ? -1 : std::int64_t{now.first};
    steps.add(Json::list().add(static_cast<double>(ticks) * tick_s).add(operation).add(now.second));
  } while (!simulation.finished() && ticks < kMostTicks && step_count < kMostSteps);

  Json answer = Json::object();
  answer.set("seconds", static_cast<double>(ticks) * tick_s).set("whole", simulation.finished()).set("steps", steps);
  answer.set("tolerance_mm", kernel::machine_of(job.job()).tolerance_mm());
  if (status.fault) answer.set("fault", job.describe(status.fault));
  add_measurements(simulation.items(), answer);
  return answer;
}

}  // namespace steelpost::station
