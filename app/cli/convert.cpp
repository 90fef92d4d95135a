#include "postproc/formats/convert/convert.hpp"

#include <ostream>
#include <set>

#include "app/cli/output.hpp"
#include "app/cli/plant_file.hpp"
#include "app/cli/terminal.hpp"
#include "postproc/formats/file_source.hpp"
#include "postproc/formats/inputs.hpp"
#include "postproc/formats/pss/convert.hpp"
#include "postproc/formats/text.hpp"

namespace steelpost::app {
namespace {

namespace fs = std::filesystem;
using postproc::source_name;
using postproc::Target;
using postproc::pss::NamedText;

std::optional<Target> target_of(const fs::path& out) {
  const std::string extension = postproc::upper_case(out.extension().native());
  if (extension == ".PXML") return Target::pxml;
  if (extension == ".ABS" || extension == ".BVBS") return Target::bvbs;
  if (extension == ".NC1" || extension == ".NC") return Target::nc;
  if (extension == ".XNC" || extension == ".XML") return Target::xnc;
  return std::nullopt;
}

struct Input {
  std::string bytes;
  postproc::ReadSettings settings;
};

// None, with a finding, where the file or the plant file cannot be read.
std::optional<Input> load_input(const fs::path& in, const Options& options, postproc::Order& order) {
  if (std::error_code unused; fs::is_directory(in, unused)) {
    order.refuse("CannotRead", source_name(in), 0, {"This is a folder. Convert its files one by one."});
    return std::nullopt;
  }
  const postproc::Plant plant = load_plant(options.plant, order);
  if (plant.empty()) return std::nullopt;
  absl::StatusOr<std::string> bytes = postproc::disk().read(in, postproc::kMostFileBytes);
  if (bytes.ok()) return Input{std::move(*bytes), read_settings(plant, options)};
  order.refuse("CannotRead", source_name(in), 0,
               {"The file cannot be read: ", std::string(bytes.status().message()), ". Check its path and rights."});
  return std::nullopt;
}

// False, with a finding, where nothing is written.
bool write_converted(const fs::path& in, const fs::path& out, const Options& options, postproc::Order& order) {
  const auto refuse = [&](const char* code, drivers::Words words) {
    order.refuse(code, source_name(out), 0, words);
    return false;
  };
  const std::optional<Target> target = target_of(out);
  std::error_code unused;
  if (!target)
    return refuse("FormatNotSupported",
                  {"This version writes PXML, BVBS, NC and XNC. End the name in .pxml, .abs, .nc1 or .xnc."});
  if (fs::equivalent(in, out, unused))
    return refuse("CannotWrite", {"The file is the input itself. Give the result another name."});
  std::optional<Input> input = load_input(in, options, order);
  if (!input) return false;
  const std::optional<std::string> text =
      convert(source_name(in), std::move(input->bytes), *target, input->settings, order);
  return text && write_file(out, [&](std::ostream& file) { file << *text; }, order);
}

// The folder is run as a whole, so a part of an earlier revision would be made too.
void warn_of_other_orders(const fs::path& folder, const std::vector<NamedText>& files, postproc::Order& order) {
  std::set<std::string> others;
  std::error_code ignored;
  for (const fs::directory_entry& entry : fs::directory_iterator(folder, ignored)) {
    const std::string extension = postproc::upper_case(entry.path().extension().native());
    if (extension == ".NC1" || extension == ".XAS") others.insert(entry.path().filename());
  }
  for (const NamedText& file : files) others.erase(file.name);
  if (others.empty()) return;
  order.note(postproc::Severity::warning, "OtherFiles", source_name(folder), 0,
             {"The folder holds ", others.size(), " NC or XAS files that are not of this model, such as ",
              source_name(*others.begin()), ". They are made with it: remove them if they are out of date."});
}

// A PSS model, as NC and XAS files. Returns how many are written.
std::size_t write_model(const fs::path& in, const fs::path& folder, const Options& options, postproc::Order& order) {
  std::optional<Input> input = load_input(in, options, order);
  if (!input) return 0;
  const std::vector<NamedText> files =
      postproc::pss::convert_model(source_name(in), std::move(input->bytes), input->settings, order);
  if (files.empty()) return 0;
  std::error_code ignored;
  fs::create_directories(folder, ignored);
  StagedFiles staged;
  absl::Status status;
  for (const NamedText& file : files) {
    if (status.ok()) status = staged.write(folder / file.name, [&](std::ostream& stream) { stream << file.text; });
  }
  if (status.ok()) status = staged.commit();
  if (!status.ok()) {
    order.refuse("CannotWrite", source_name(folder), 0, {source_name(std::string(status.message())), "."});
    return 0;
  }
  warn_of_other_orders(folder, files, order);
  return files.size();
}

// Converts, and says what is written.
std::string convert_and_sum_up(const Options& options, postproc::Order& order) {
  const std::string out = printable(source_name(options.out));
  if (std::error_code unused;
      options.out.ends_with('/') || (fs::is_directory(options.out, unused) && !target_of(options.out))) {
    const std::size_t written = write_model(options.inputs.front(), options.out, options, order);
    return drivers::sentence({written, written == 1 ? " file is" : " files are", " written to ", out});
  }
  if (!write_converted(options.inputs.front(), options.out, options, order)) return out + " is not written";
  if (order.items.empty()) return out + " is written";
  return drivers::sentence({out, " is written, with ",
                            std::ranges::count_if(order.items, &postproc::Item::is_to_be_made), " of ",
                            order.items.size(), " items"});
}

}  // namespace

int convert_order(const Options& options, const Console& console) {
  postproc::Report report;
  const std::string summary = convert_and_sum_up(options, report.order);
  report.outcomes.resize(report.order.items.size());
  show_findings(report.order, "", console.err);
  if (options.json) postproc::write_json(report, console.out);
  console.err << summary << ".\n";
  return report.exit_status();
}

}  // namespace steelpost::app
