#include "app/cli/feedback.hpp"

#include "app/cli/output.hpp"
#include "postproc/formats/pxml/feedback.hpp"

namespace steelpost::app {
namespace {

bool is_same_file(const std::filesystem::path& a, const std::filesystem::path& b) {
  std::error_code ignored;
  return std::filesystem::equivalent(a, b, ignored);
}

// As after "--feedback *.pxml", where the first order stands in the place of the forgotten name.
bool holds_items(const std::filesystem::path& path) {
  absl::StatusOr<std::string> bytes = postproc::read_file(path);
  postproc::Order order;
  if (bytes.ok()) postproc::read_order(path, std::move(*bytes), order);
  return !order.items.empty();
}

}  // namespace

bool is_earlier_feedback(const std::filesystem::path& entry, const std::filesystem::path& feedback) {
  if (!is_same_file(entry, feedback)) return false;
  const absl::StatusOr<std::string> text = postproc::read_file(entry);
  return text.ok() && text->find("<PXML_Document") != std::string::npos && text->find("<Order") == std::string::npos;
}

void write_test_answer(const postproc::Order& order, const std::vector<postproc::Assignment>& assignments,
                       std::ostream& out) {
  std::vector<postproc::pxml::Forecast> forecasts(assignments.size());
  const bool wants_time = order.wants_production_time();
  for (std::size_t item = 0; item < assignments.size(); ++item) {
    if (assignments[item].machine == nullptr) continue;
    forecasts[item] = {assignments[item].machine->name,
                       wants_time ? postproc::production_seconds(item, order, assignments) : 0};
  }
  postproc::pxml::write_feedback(order, forecasts, out);
}

void write_feedback_file(const std::filesystem::path& path, const std::vector<postproc::InputFile>& read,
                         const std::vector<postproc::Assignment>& assignments, postproc::Order& order) {
  const std::string name = postproc::source_name(path);
  if (std::ranges::any_of(read, [&](const postproc::InputFile& file) { return is_same_file(file.path, path); }))
    return order.refuse("CannotWrite", name, 0,
                        {"The feedback would replace this input. Give --feedback another name."});
  if (holds_items(path))
    return order.refuse("CannotWrite", name, 0,
                        {"The feedback would replace this order. Give --feedback another name."});

  write_file(path, [&](std::ostream& file) { write_test_answer(order, assignments, file); }, order);
}

}  // namespace steelpost::app
