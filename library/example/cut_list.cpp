// cut-list FILE_OR_FOLDER...: what to cut for the bars and parts of an order.
#include <iomanip>
#include <iostream>
#include <steelpost/kernel.hpp>
#include <steelpost/readers.hpp>
#include <vector>

namespace {

namespace kernel = steelpost::kernel;

double cut_length_mm(steelpost::Bar bar) {
  // Where the order names no mandrel, this shop takes one of four diameters.
  for (kernel::BarSegment& segment : bar.segments) {
    if (segment.radius.mm == 0) segment.radius = bar.diameter * 2.5;
  }
  std::vector<kernel::BarLeg> legs(bar.segments.size());
  return kernel::expand_bar(bar.segments, legs).cut_length.mm;
}

void print(const steelpost::Item& item) {
  std::cout << title_of(item) << ": " << item.count << " x ";
  if (const auto* bar = item.workpiece.find<steelpost::Bar>()) {
    std::cout << cut_length_mm(*bar) << " mm of " << bar->diameter.mm << " mm " << bar->grade << '\n';
  } else if (const auto* part = item.workpiece.find<steelpost::Part>()) {
    std::cout << part->length.mm << " mm of " << part->profile << ' ' << part->grade << '\n';
  } else {
    std::cout << "(not on this list)\n";
  }
}

}  // namespace

int main(int count, char** arguments) {
  const steelpost::Reading reading = steelpost::read_files({arguments + 1, arguments + count});
  std::cout << std::fixed << std::setprecision(1);
  for (const steelpost::Item& item : reading.items) {
    if (item.is_to_be_made()) print(item);
  }
  bool has_error = false;
  for (const steelpost::Finding& finding : reading.findings) {
    std::cerr << finding.source << ':' << finding.line << ": " << finding.code << ": " << finding.message << '\n';
    has_error = has_error || finding.severity == steelpost::Severity::error;
  }
  return has_error ? 1 : 0;
}
