#include "app/cli/measure.hpp"

#include "kernel/job/job_generated.h"
#include "kernel/job/machine_spec.hpp"
#include "postproc/formats/text.hpp"

namespace steelpost::app {
namespace {

using drivers::Length;
using postproc::ItemKind;

std::string text_of(const flatbuffers::String* text) {
  return text == nullptr ? "" : postproc::as_valid_utf8(text->string_view());
}

postproc::Remarks judge(const sim::ItemResult& result, const fb::Item& item, const fb::Machine& machine,
                        bool is_whole) {
  postproc::Remarks remarks;
  if (result.out_of_tolerance > 0) {
    std::string causes;
    if (result.worst.deviation_mm > machine.tolerance_mm()) {
      causes = drivers::sentence({"it is ", Length{result.worst.deviation_mm}, " from its order, and ",
                                  text_of(machine.name()), " allows ", Length{machine.tolerance_mm()}});
    }
    for (const std::string& defect : result.worst.defects) causes += (causes.empty() ? "" : "; ") + defect;
    remarks.error("OutOfTolerance", 0,
                  {"came out wrong in simulation", item.route() == nullptr ? "" : " on " + text_of(machine.name()),
                   ", in ", result.out_of_tolerance, " of ", result.formed, " pieces: ", causes,
                   ". Do not run this job until the cause is found."});
  }
  if (is_whole ? result.formed != item.count() : result.formed > item.count()) {
    remarks.error("WrongCount", 0,
                  {"was formed ", result.formed, " times in simulation, and ", item.count(), " are ordered."});
  }
  return remarks;
}

std::vector<std::string> route_of(const fb::Item& item) {
  std::vector<std::string> route;
  if (item.route() == nullptr) return route;
  for (const flatbuffers::String* machine : *item.route()) route.push_back(text_of(machine));
  return route;
}

// The first item of the report that is this one, and has come just as far as to this job's machine.
std::optional<std::size_t> find_begun(const fb::Item& item, const postproc::Report& report) {
  if (item.stage() == 0) return std::nullopt;
  for (std::size_t place = 0; place < report.outcomes.size(); ++place) {
    const postproc::Item& known = report.order.items[place];
    const postproc::Outcome& outcome = report.outcomes[place];
    if (outcome.next_stage == item.stage() && known.line == item.line() && known.count == item.count() &&
        outcome.weight_kg == item.weight_kg() && known.id == text_of(item.id()) &&
        known.source == text_of(item.source()) && known.order == text_of(item.order()) &&
        known.element == text_of(item.element()) && outcome.route == route_of(item)) {
      return place;
    }
  }
  return std::nullopt;
}

}  // namespace

std::vector<std::size_t> add_items_of(const fb::Job& job, postproc::Report& report) {
  std::vector<std::size_t> places;
  for (const fb::Item* item : *job.items()) {
    if (const std::optional<std::size_t> place = find_begun(*item, report)) {
      ++report.outcomes[*place].next_stage;
      places.push_back(*place);
      continue;
    }
    // What sort of thing it is shows in what its first machine makes.
    const fb::Item* first = item->stage() == 0 ? item : job.blanks()->Get(static_cast<std::uint32_t>(places.size()));
    const fb::MeshShape* mesh = first->shape_as_MeshShape();
    const ItemKind kind = mesh != nullptr                           ? ItemKind::mesh
                          : item->shape_as_BarShape() != nullptr    ? ItemKind::bar
                          : item->shape_as_GirderShape() != nullptr ? ItemKind::girder
                                                                    : ItemKind::part;
    places.push_back(report.order.items.size());
    report.order.items.push_back({.id = text_of(item->id()),
                                  .source = text_of(item->source()),
                                  .line = item->line(),
                                  .kind = kind,
                                  .count = item->count(),
                                  .order = text_of(item->order()),
                                  .element = text_of(item->element()),
                                  .grade = text_of(item->grade())});
    postproc::Outcome& outcome = report.outcomes.emplace_back();
    outcome = {.machine = text_of(kernel::machine_of(job).name()),
               .length_mm = item->length_mm(),
               .weight_kg = item->weight_kg()};
    outcome.route = route_of(*item);
    outcome.next_stage = item->stage() + 1U;
    if (!outcome.route.empty()) outcome.machine = outcome.route.front();
    if (mesh == nullptr) continue;
    outcome.wire_count = mesh->wires()->size();
    for (const fb::Wire* wire : *mesh->wires()) {
      outcome.wire_length_mm +=
          kernel::distance({wire->from().x_mm(), wire->from().y_mm()}, {wire->to().x_mm(), wire->to().y_mm()});
    }
  }
  return places;
}

postproc::JobEntry entry_for(const fb::Job& job, const std::string& file) {
  return {file, text_of(kernel::machine_of(job).name()), kernel::machine_of(job).tick_us(), job.planned_ticks()};
}

void Floor::take_from(std::span<const std::size_t> items, std::vector<sim::ItemResult>& results) {
  for (std::size_t index = 0; index < items.size(); ++index) {
    std::vector<sim::Stack>& pieces = results[index].passed_on;
    if (!pieces.empty()) waiting_[items[index]] = std::move(pieces);
  }
}

void record(const JobRun& run, std::span<const std::size_t> items, postproc::JobEntry& entry,
            postproc::Report& report) {
  const fb::Job& job = run.job.job();
  entry.ticks = run.status.ticks;
  entry.trace_hash = run.status.trace_hash;
  if (run.status.fault) {
    report.order.note(postproc::Severity::error,
                      run.status.fault.kind == kernel::FaultKind::emergency_stop ? "EmergencyStop" : "MachineFault",
                      entry.file, 0,
                      {"The job was aborted after ", run.status.ticks, " ticks: ", run.job.describe(run.status.fault),
                       ". Pieces done: ", run.status.pieces_done,
                       "; started and in doubt: ", run.status.pieces_started - run.status.pieces_done, "."});
  }
  for (std::uint32_t index = 0; index < items.size(); ++index) {
    sim::ItemResult& result = run.results[index];
    postproc::Outcome& outcome = report.outcomes[items[index]];
    report.order.attach(items[index], judge(result, *job.items()->Get(index), kernel::machine_of(job), run.is_whole));
    if (!run.is_whole) report.order.items[items[index]].count = result.formed;
    if (result.formed > 0) outcome.deviation_mm = std::max(outcome.deviation_mm.value_or(0), result.worst.deviation_mm);
    std::vector<postproc::FormedLine>& lines =
        job.items()->Get(index)->stage() == 0 ? outcome.formed : outcome.finished;
    lines.clear();
    for (sim::Trace& trace : result.worst.traces) {
      lines.push_back({static_cast<drivers::Face>(trace.face), std::move(trace.points), std::move(trace.depths_mm)});
    }
  }
}

}  // namespace steelpost::app
