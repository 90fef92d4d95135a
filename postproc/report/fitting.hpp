#pragma once

#include "postproc/report/json_stream.hpp"
#include "postproc/report/papers.hpp"

// What the fitter of a welded assembly works from.
namespace steelpost::postproc {

// fitting.html: a sheet for each assembly, with pictures, each part's distances, and the weld seams.
void write_fitting_sheets(const Report& report, const PaperSink& sink);

// Where each assembly's sheet is, by its item.
class FittingLinks {
 public:
  explicit FittingLinks(const Order& order);

  [[nodiscard]] const std::vector<std::size_t>& items() const { return items_; }
  [[nodiscard]] std::string link_to(std::size_t item) const;

 private:
  std::vector<std::size_t> items_;
};

// For an assembly's card in the report.
std::string assembly_facts(const Report& report, const Item& item);
std::string draw_assembly(const Order& order, const Item& item);
inline constexpr const char* kAssemblyStyle = R"(
.m0{fill:#6f94bd}.m1{fill:#83a5ca}.m2{fill:#98b6d6}.m3{fill:#aec7e2}.m4{fill:#c5d8ec}.m5{fill:#dce8f5}
.a0{fill:#969ca4}.a1{fill:#a8aeb5}.a2{fill:#bbc0c6}.a3{fill:#cdd1d6}.a4{fill:#dee1e5}.a5{fill:#eff1f3}
.bore{fill:#39434f}.edge{stroke:#1c2530;stroke-width:.6}.seam{stroke:#d4500a;stroke-width:2.2;stroke-linecap:round}
.no{font-weight:700;font-size:13px}.weld{fill:#a83c05;font-size:10px}
)";

// Its figures, its `place` operations and its seams.
void write_assembly(JsonStream& json, const Report& report, const Item& item);

// Of one assembly. None where one of its parts has no machine, which is what weighs it.
std::optional<double> assembly_weight_kg(const Report& report, const Item& item);

}  // namespace steelpost::postproc
