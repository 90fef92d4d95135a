#include "postproc/formats/convert/convert.hpp"

#include <sstream>

#include "app/cli/output.hpp"
#include "app/cli/plant_file.hpp"
#include "app/cli/terminal.hpp"
#include "postproc/formats/file_source.hpp"
#include "postproc/formats/inputs.hpp"
#include "postproc/formats/text.hpp"

namespace steelpost::app {
namespace {

namespace fs = std::filesystem;
using postproc::source_name;
using postproc::Target;

std::optional<Target> target_of(const fs::path& out) {
  const std::string extension = postproc::upper_case(out.extension().native());
  if (extension == ".PXML") return Target::pxml;
  if (extension == ".ABS" || extension == ".BVBS") return Target::bvbs;
  if (extension == ".NC1" || extension == ".NC") return Target::nc;
  if (extension == ".XNC" || extension == ".XML") return Target::xnc;
  return std::nullopt;
}

// False, with a finding, where nothing is written.
bool write_converted(const fs::path& in, const fs::path& out, const Options& options, postproc::Order& order) {
  const auto refuse = [&](const char* code, const fs::path& path, drivers::Words words) {
    order.refuse(code, source_name(path), 0, words);
    return false;
  };
  const std::optional<Target> target = target_of(out);
  std::error_code unused;
  if (!target)
    return refuse("FormatNotSupported", out,
                  {"This version writes PXML, BVBS, NC and XNC. End the name in .pxml, .abs, .nc1 or .xnc."});
  if (fs::equivalent(in, out, unused))
    return refuse("CannotWrite", out, {"The file is the input itself. Give the result another name."});
  if (fs::is_directory(in, unused))
    return refuse("CannotRead", in, {"This is a folder. Convert its files one by one."});
  const postproc::Plant plant = load_plant(options.plant, order);
  if (plant.empty()) return false;
  absl::StatusOr<std::string> bytes = postproc::disk().read(in, postproc::kMostFileBytes);
  if (!bytes.ok()) {
    return refuse("CannotRead", in,
                  {"The file cannot be read: ", std::string(bytes.status().message()), ". Check its path and rights."});
  }

  postproc::ReadSettings settings = plant.read_settings();
  settings.accept_damaged = options.accept_damaged;
  settings.accept_unreleased = options.accept_unreleased;
  settings.accept_unknown = options.accept_unknown;
  settings.code_page = options.code_page;
  const std::optional<std::string> text = convert(source_name(in), std::move(*bytes), *target, settings, order);
  if (!text) return false;
  StagedFiles files;
  absl::Status status = files.write(out, [&](std::ostream& file) { file << *text; });
  if (status.ok()) status = files.commit();
  return status.ok() || refuse("CannotWrite", out, {source_name(std::string(status.message())), "."});
}

}  // namespace

int convert_order(const Options& options, const Console& console) {
  if (std::error_code unused;
      options.out.ends_with('/') || (fs::is_directory(options.out, unused) && !target_of(options.out)))
    return convert_model(options, console);
  postproc::Report report;
  const bool written = write_converted(options.inputs.front(), options.out, options, report.order);
  const std::vector<postproc::Item>& items = report.order.items;
  report.outcomes.resize(items.size());
  // The table of a run has nothing to say here.
  std::ostringstream table;
  const int status = show(report, options.json, "", {options.json ? console.out : table, console.err});
  std::string summary = printable(source_name(options.out)) + (written ? " is written" : " is not written");
  if (written && !items.empty()) {
    summary += drivers::sentence(
        {", with ", std::ranges::count_if(items, &postproc::Item::is_to_be_made), " of ", items.size(), " items"});
  }
  console.err << summary << ".\n";
  return status;
}

}  // namespace steelpost::app
