#include <algorithm>
#include <cmath>

#include "postproc/formats/inputs.hpp"
#include "postproc/formats/memory_files.hpp"
#include "postproc/formats/pxml/prod_control.hpp"
#include "postproc/formats/stock/stock.hpp"
#include "postproc/formats/text.hpp"
#include "postproc/plan/plan.hpp"
#include "tests/fuzz/targets.hpp"

namespace steelpost::fuzz {
namespace {

using namespace postproc;

constexpr const char* kOrderPath = "/in/order";
// More would only make each try slower.
constexpr std::size_t kMostItemsToPlan = 24;

constexpr const char* kThreeBars = R"(<PXML_Document><DocInfo GlobalID="1"><MajorVersion>1</MajorVersion>
<MinorVersion>3</MinorVersion></DocInfo><Order><OrderNo>A1</OrderNo><Product><ElementNo>E1</ElementNo>
<PieceCount>1</PieceCount><Slab><PartType>01</PartType><Steel Type="none"><Bar><PieceCount>3</PieceCount>
<Diameter>8</Diameter><Segment><L>150</L></Segment><Segment><BendY>90</BendY><L>150</L></Segment></Bar>
</Steel></Slab></Product></Order></PXML_Document>)";

std::shared_ptr<MemoryFiles> files_in(std::string_view input) {
  auto files = std::make_shared<MemoryFiles>();
  std::string_view name = kOrderPath;
  for (std::size_t end = input.find("\n\f"); end != std::string_view::npos; end = input.find("\n\f")) {
    files->add(name, input.substr(0, end + 1));
    input.remove_prefix(end + 2);
    name = input.substr(0, input.find('\n'));
    input.remove_prefix(std::min(name.size() + 1, input.size()));
  }
  files->add(name, input);
  return files;
}

const Plant& plant() {
  static const Plant built_in = built_in_plant();
  return built_in;
}

// With every leave given, so that a checksum or a count keeps no change from the code behind it.
Order order_in(std::string_view input) {
  ReadSettings settings = plant().read_settings();
  settings.accept_damaged = settings.accept_unreleased = settings.accept_unknown = true;
  settings.files = files_in(input);
  Order order;
  read_inputs({{kOrderPath, true, {}}}, order, [](std::size_t) {}, settings);
  return order;
}

bool is_text(std::string_view text) { return valid_utf8_length(text) == text.size(); }
bool is_size(double value) { return std::isfinite(value) && value >= 0; }

std::string fault_in_findings(const Order& order) {
  for (const Finding& finding : order.findings) {
    if (finding.message.empty() || !is_text(finding.message))
      return std::string("the message of ") + finding.code + " is no text: " + finding.message;
    if (finding.item && *finding.item >= order.items.size()) return std::string(finding.code) + " is of no item";
  }
  return {};
}

std::string fault_in(const drivers::Recipe& recipe) {
  if (!is_size(recipe.length.mm) || !is_size(recipe.weight_kg) || !is_size(recipe.seconds) || std::isnan(recipe.rank))
    return "a recipe's length, weight, time or rank is no size";
  for (const kernel::Operation& operation : recipe.operations) {
    if (!std::ranges::all_of(operation.figures, [](double figure) { return std::isfinite(figure); }))
      return std::string("a figure is no number in the operation ") + names_of(operation.kind).kind;
  }
  return {};
}

std::string fault_in_items(const Order& order) {
  const auto is_error = [](const Finding& finding) { return finding.severity == Severity::error; };
  const bool has_error = std::ranges::any_of(order.findings, is_error);
  for (const Item& item : order.items) {
    if (!is_text(item.id) || !is_text(item.order) || !is_text(item.element) || !is_text(item.grade) ||
        !is_text(item.mark))
      return "a name is no text in " + title_of(item);
    if (item.status == ItemStatus::error && !has_error) return "no finding refuses " + title_of(item);
    if (item.is_to_be_made() && (item.count == 0 || item.count > kMostPieces))
      return "the count is past its limits in " + title_of(item);
  }
  return {};
}

}  // namespace

std::string try_order(std::string_view input) {
  Order order = order_in(input);
  if (order.items.size() <= kMostItemsToPlan) {
    for (const Assignment& assignment : assign_machines(plant(), order)) {
      for (std::size_t stage = 0; stage < assignment.stage_count(); ++stage) {
        if (std::string fault = fault_in(*assignment.stage(stage).recipe); !fault.empty()) return fault;
      }
    }
  }
  return fault_in_items(order) + fault_in_findings(order);
}

std::string try_control(std::string_view input) {
  static const Order bars = order_in(kThreeBars);
  const ReadSettings settings{.files = files_in(kThreeBars)};
  Order order;
  const auto entries = pxml::read_control({"/in/list", decode(std::string(input)).text, settings}, order);
  if (entries) {
    std::vector<std::vector<pxml::ControlFilter>> sets;
    for (const pxml::ControlEntry& entry : *entries) sets.push_back(entry.filters);
    if (pxml::pass_filters({kOrderPath, kThreeBars, settings}, bars.items, sets).size() != sets.size())
      return "a set of filters has no verdict";
  }
  return fault_in_findings(order);
}

std::string try_stock(std::string_view input) {
  Order order;
  const StockFile file = read_stock("stock.csv", std::string(input), order);
  if (file.lines.size() != file.rows.size()) return "a row has no line";
  for (const drivers::StockRow& row : file.rows) {
    if (!is_size(row.length.mm) || row.length.mm == 0 || !is_size(row.width.mm)) return "no size in the row " + row.id;
    if (!is_text(row.id) || !is_text(row.material) || !is_text(row.heat)) return "no text in the row " + row.id;
  }
  return fault_in_findings(order);
}

std::string try_plant(std::string_view input) {
  Order order;
  Plant read = read_plant("/in/plant.toml", std::string(input), order);
  if (read.empty()) return order.findings.empty() ? "a plant is refused without a finding" : fault_in_findings(order);
  if (read_plant("/in/plant.toml", plant_as_toml(std::move(read)), order).empty())
    return "a plant cannot be read as it is printed: " + order.findings.back().message;
  return fault_in_findings(order);
}

const std::vector<std::uint8_t>& small_job() {
  static const std::vector<std::uint8_t> bytes = [] {
    Order order = order_in(kThreeBars);
    const std::vector<Assignment> assignments = assign_machines(plant(), order);
    const JobPlan plan = group_into_jobs(plant(), order, assignments, false).at(0);
    drivers::JobWriter job(plan.machine->describe());
    write_job(plan, order, assignments, job);
    const kernel::Bytes written = job.finish();
    return std::vector(written.begin(), written.end());
  }();
  return bytes;
}

}  // namespace steelpost::fuzz
