#include <ostream>

#include "app/cli/feedback.hpp"
#include "app/cli/job_maker.hpp"
#include "app/cli/output.hpp"
#include "app/cli/plant_file.hpp"
#include "app/cli/terminal.hpp"
#include "drivers/rules/shop_rules.hpp"
#include "postproc/assembly/assemble.hpp"
#include "postproc/emit/emit.hpp"
#include "postproc/formats/inputs.hpp"
#include "postproc/order/cage.hpp"
#include "postproc/plan/day_plan.hpp"
#include "postproc/plan/hand_cuts.hpp"
#include "postproc/plan/stock_names.hpp"
#include "postproc/report/fitting.hpp"
#include "postproc/report/lists.hpp"
#include "postproc/report/papers.hpp"
#include "postproc/report/placing.hpp"
#include "postproc/report/saw_list.hpp"

namespace steelpost::app {
namespace {

using postproc::JobPlan;
using postproc::Order;

class OrderCommand {
 public:
  OrderCommand(Depth depth, const Options& options, const Console& console)
      : depth_(depth), options_(options), console_(console), folder_(options.out) {}

  int run() {
    plant_ = load_plant(options_.plant, report_.order);
    report_.units = plant_.shop_units();
    plant_.rules->effort = options_.effort;
    for (postproc::Machine& machine : plant_.machines) {
      if (!options_.dialect.empty()) machine.gcode.dialect = options_.dialect;
    }
    if (depth_ == Depth::check) return check();
    if (plant_.empty()) return show(report_, options_.json, "", console_);
    absl::Status status = folder_.open();
    if (status.ok()) read();
    // A mistyped name must not cost the last run's jobs.
    const bool writes = !report_.order.items.empty() || !report_.order.some_input_unreadable;
    if (status.ok() && writes) status = write();
    if (!status.ok()) {
      report_.jobs.reset();
      report_.files.clear();
      report_.order.refuse("CannotWrite", postproc::source_name(options_.out), 0,
                           {postproc::source_name(std::string(status.message())), ". No job of this run is there."});
    }
    if (!status.ok() || !writes) return show(report_, options_.json, "", console_);
    const std::filesystem::path file =
        std::filesystem::path(options_.out) / (depth_ == Depth::run ? "report.html" : "report.json");
    return show(report_, options_.json, file, console_);
  }

 private:
  // Whoever asks gets an answer, also where the fault is the plant file's.
  int check() {
    if (plant_.empty()) {
      files_ = list_files();
    } else {
      read();
    }
    if (!options_.plant.empty()) files_.push_back({options_.plant});
    if (!options_.stock.empty()) files_.push_back({options_.stock});
    if (!options_.feedback.empty()) write_feedback_file(options_.feedback, files_, assignments_, report_.order);
    return show(report_, options_.json, "", console_);
  }

  std::vector<postproc::InputFile> list_files() {
    const auto is_output = [&](const std::filesystem::path& path) {
      return depth_ == Depth::check ? is_earlier_feedback(path, options_.feedback) : folder_.owns(path);
    };
    return postproc::list_inputs(options_.inputs, is_output, report_.order);
  }

  void read() {
    Order& order = report_.order;
    files_ = list_files();
    ProgressBar progress(console_, "Reading", static_cast<double>(files_.size()));
    postproc::read_inputs(files_, order, [&](std::size_t) { progress.advance(1); }, read_settings(plant_, options_));
    const auto is_note = [](const postproc::Finding& finding) { return finding.severity == postproc::Severity::info; };
    if (order.items.empty() && std::ranges::all_of(order.findings, is_note)) {
      order.refuse("NoOrders", postproc::source_name(options_.inputs.front()), 0,
                   {"There is no PXML, BVBS, Unitechnik or DSTV file here."});
    }
    const postproc::StockFile stock = options_.stock.empty() ? postproc::StockFile{} : read_stock();
    report_.planning.yard.rows = stock.rows;
    assignments_ = postproc::assign_machines(plant_, order, report_.planning.yard);
    if (emits("gcode")) postproc::refuse_for_gcode(plant_, order, assignments_);
    report_.take_outcomes(assignments_);
    postproc::note_unused_stock(stock, plant_, assignments_, order);
  }

  postproc::StockFile read_stock() {
    Order& order = report_.order;
    const std::string name = postproc::source_name(options_.stock);
    absl::StatusOr<std::string> bytes = postproc::read_file(options_.stock, postproc::kMostStockBytes);
    if (!bytes.ok()) {
      order.refuse("CannotRead", name, 0,
                   {"The stock file cannot be read: ", std::string(bytes.status().message()), "."});
      return {};
    }
    return postproc::read_stock(name, std::move(*bytes), order, options_.code_page);
  }

  void plan_hand_cuts() {
    for (const JobPlan& plan : postproc::group_hand_cuts(assignments_, report_.order)) {
      drivers::JobWriter none(plan.machine->describe());
      for (const drivers::StockUse& use :
           postproc::write_job(plan, report_.order, assignments_, none, report_.planning))
        report_.add_stock(plan.machine->name, use);
    }
  }

  [[nodiscard]] bool emits(std::string_view what) const {
    return std::ranges::find(options_.emit, what) != options_.emit.end();
  }

  absl::Status write_for_machines(const postproc::PaperSink& sink) {
    report_.jobs.emplace();
    report_.stock.emplace();
    postproc::DayPlan day = postproc::plan_day(
        plant_, report_.order, assignments_,
        {options_.effort != optimise::Effort::none, options_.start, options_.calendar, !options_.any_mesh_order});
    day.report_to(report_.order, report_.planning);
    std::vector<JobPlan>& plans = day.jobs;
    ProgressBar progress(console_, depth_ == Depth::run ? "Simulating" : "Writing", static_cast<double>(plans.size()));
    JobMaker jobs(assignments_, depth_ == Depth::run, report_, folder_, progress);
    for (JobPlan& plan : plans) {
      jobs.drop_items_without_job(plan);
      if (plan.items.empty()) continue;
      const postproc::Machine& machine =
          *std::ranges::find(plant_.machines, plan.machine, [](const auto& each) { return each.driver.get(); });
      if (emits("gcode") && machine.takes_gcode()) {
        if (absl::Status status = jobs.finish(); !status.ok()) return status;
        for (const drivers::StockUse& use : postproc::emit_gcode(plan, machine, assignments_, report_, sink))
          report_.add_stock(plan.machine->name, use);
        continue;
      }
      jobs.add(plan);
    }
    if (absl::Status status = jobs.finish(); !status.ok()) return status;
    if (emits("gcode") && !report_.jobs->empty()) {
      report_.order.note(postproc::Severity::info, "NotEmitted", report_.jobs->front().file, 0,
                         {"Only a plate table takes G-code, so the other machines get jobs."});
    }
    return absl::OkStatus();
  }

  absl::Status write() {
    absl::Status status;
    const postproc::PaperSink sink = [&](const std::string& name, const auto& fill) {
      if (status.ok()) status = folder_.write(name, fill);
    };
    const bool feeds_machines = emits("job") || emits("gcode");
    if (feeds_machines) status.Update(write_for_machines(sink));
    if (!status.ok()) return status;
    plan_hand_cuts();
    postproc::note_cutting(report_.planning, report_.order);
    // A part or a bar may have been lost since it got its machine.
    postproc::judge_assemblies(report_.order);
    postproc::check_cages(report_.order);
    if (emits("dxf"))
      postproc::emit_dxf(report_, feeds_machines ? postproc::Severity::info : postproc::Severity::error, sink);
    if (emits("svg")) postproc::emit_svg(report_, sink);
    // It is all that people have to work from.
    report_.has_saw_list = postproc::write_saw_list(report_, assignments_, sink);
    if (depth_ == Depth::run || options_.papers) {
      postproc::write_tags(report_, plant_.bundle_kg, sink);
      postproc::write_schedule(report_, sink);
      postproc::write_fitting_sheets(report_, sink);
      postproc::write_placing_lists(report_, sink);
    }
    postproc::write_lists(report_.order, sink);
    if (depth_ == Depth::run) sink("report.html", [&](std::ostream& page) { postproc::write_html(report_, page); });
    status.Update(folder_.write("report.json", [&](std::ostream& json) { postproc::write_json(report_, json); }));
    return status.ok() ? folder_.commit() : status;
  }

  Depth depth_;
  const Options& options_;
  const Console& console_;
  OutputFolder folder_;
  postproc::Plant plant_;
  std::vector<postproc::InputFile> files_;
  std::vector<postproc::Assignment> assignments_;
  postproc::Report report_;
};

}  // namespace

int process_orders(Depth depth, const Options& options, const Console& console) {
  return OrderCommand(depth, options, console).run();
}

}  // namespace steelpost::app
